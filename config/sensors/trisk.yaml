# The simulated Trisk sees things through a camera with depth. A noisy tracker reports people.
format: 1
sensors:
  forces: {type: forces, rate: 20, noise: 0.03}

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

  # One picture for each tick of the clock, with the smallest thing about 14 pixels wide.
  camera:
    type: camera
    rate: 10
    width: 440
    height: 280
    vertical_degrees: 42
    depth_noise: 0.0015
