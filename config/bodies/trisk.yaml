# Trisk: one arm with a Barrett hand, and a head on a long neck, on a fixed torso.
format: 1
name: trisk
approximate: true
urdf: trisk.urdf

controllers:
  head:
    joints: [neck_pan, neck_lower_tilt, neck_upper_tilt, neck_roll]
    velocity: 2.0
    acceleration: 12
  right_arm:
    joints: [shoulder_pan, shoulder_lift, elbow, wrist_pitch, wrist_yaw, wrist_roll]
    velocity: 2.0
    acceleration: 8

arms:
  right:
    controllers: [right_arm]
    hand: barrett.yaml
    mount: {link: flange, at: [0.58, -0.19, 0.91]}

head:
  controller: head
  camera: {link: head, at: [0.02, 0, 1.54], rpy: [0, 0.35, 0]}

# Looking at the table, with the hand upright beside it and out of the picture.
rest:
  neck_lower_tilt: 0.3
  neck_upper_tilt: 0.38
  shoulder_pan: -0.8
  shoulder_lift: -0.168
  elbow: 0.442
  wrist_pitch: -0.274

shapes:
  # The column stands to the left, so that the elbow can swing behind the shoulder.
  torso:
    - {box: [0.44, 0.5, 0.04], at: [-0.04, 0.06, 0.02], grey: 0.3}
    - {capsule: 0.045, at: [-0.02, 0.14, 0.06], to: [-0.02, 0.14, 1.27], grey: 0.5}
    - {capsule: 0.04, at: [-0.02, 0.14, 1.27], to: [-0.1, 0, 1.33], grey: 0.5}
    - {capsule: 0.04, at: [-0.1, 0, 1.33], to: [0.02, -0.16, 1.36], grey: 0.5}
  neck:
    - {capsule: 0.028, at: [-0.1, 0, 1.38], to: [-0.1, 0, 1.48], grey: 0.35}
  head:
    - {box: [0.15, 0.17, 0.09], at: [-0.08, 0, 1.545], grey: 0.75}
    - {sphere: 0.02, at: [-0.005, 0.045, 1.54], grey: 0.15}
    - {sphere: 0.02, at: [-0.005, -0.045, 1.54], grey: 0.15}
  upper_arm:
    - {sphere: 0.058, at: [0.04, -0.19, 1.33], grey: 0.35}
    - {capsule: 0.038, at: [0.04, -0.19, 1.26], to: [0.04, -0.19, 1.02], grey: 0.6}
  forearm:
    - {sphere: 0.042, at: [0.04, -0.19, 0.97], grey: 0.35}
    - {capsule: 0.028, at: [0.09, -0.19, 0.97], to: [0.54, -0.19, 0.97], grey: 0.6}
  flange:
    - {capsule: 0.03, at: [0.58, -0.19, 0.97], to: [0.58, -0.19, 0.945], grey: 0.35}
