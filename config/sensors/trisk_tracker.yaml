# The simulated Trisk with a tracker in place of its camera and vision. It needs no OpenGL.
format: 1
sensors:
  forces: {type: forces, rate: 20, noise: 0.03}

  tracker:
    type: tracker
    rate: 10
    kinds: [object]
    view_degrees: [62, 42]
    noise: 0.001
    depth_noise: 0.002
    size_noise: 0.03
    turn_noise: 0.03
    dropouts: 0.1
    dropout_length: 0.2
    outliers: 0.003

  # Wide and level, so that people are known to be there while the robot looks at the table.
  people_tracker:
    type: tracker
    rate: 15
    kinds: [hand, head, body]
    view_degrees: [170, 170]
    follows_gaze: false
    occlusion: false
    noise: 0.003
    depth_noise: 0.006
    size_noise: 0.05
    turn_noise: 0.04
    dropouts: 0.08
    dropout_length: 0.2
    outliers: 0.003
