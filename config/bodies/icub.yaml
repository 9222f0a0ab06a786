# iCub 2.5, with the maker's kinematics and joint limits, and our hands. It stands on a plinth so
# that it shares a table with adults. The legs have no controller, so they are fixed.
format: 1
name: icub
urdf: package://iCub/robots/iCubGazeboV2_5/model.urdf
root: {at: [0, 0, 0.88], rpy: [0, 0, 3.14159265]}

controllers:
  torso: {joints: [torso_pitch, torso_roll, torso_yaw], velocity: 1.2, acceleration: 6}
  head: {joints: [neck_pitch, neck_roll, neck_yaw], velocity: 2.5, acceleration: 14}
  left_arm:
    joints: [l_shoulder_pitch, l_shoulder_roll, l_shoulder_yaw, l_elbow,
             l_wrist_prosup, l_wrist_pitch, l_wrist_yaw]
    velocity: 2.2
    acceleration: 14
  right_arm:
    joints: [r_shoulder_pitch, r_shoulder_roll, r_shoulder_yaw, r_elbow,
             r_wrist_prosup, r_wrist_pitch, r_wrist_yaw]
    velocity: 2.2
    acceleration: 14

arms:
  left:
    controllers: [torso, left_arm]
    hand: hand.yaml
    mount: {link: l_hand, at: [0, 0.11, 0.71], rpy: [0, 1.45, 0]}
  right:
    controllers: [torso, right_arm]
    hand: hand.yaml
    mount: {link: r_hand, at: [0, -0.11, 0.71], rpy: [0, 1.45, 0]}

head:
  controller: head
  camera: {link: head, at: [0.1, 0, 1.22], rpy: [0, 0.45, 0]}

# Looking at the table, with the hands upright and out of the way, high enough to hold a box.
rest:
  neck_pitch: -0.48
  l_shoulder_pitch: 0.01
  l_shoulder_roll: 0.87
  l_shoulder_yaw: -0.38
  l_elbow: 1.31
  l_wrist_prosup: -0.57
  l_wrist_pitch: -0.42
  l_wrist_yaw: 0.43
  r_shoulder_pitch: 0.01
  r_shoulder_roll: 0.87
  r_shoulder_yaw: -0.38
  r_elbow: 1.31
  r_wrist_prosup: -0.57
  r_wrist_pitch: -0.42
  r_wrist_yaw: 0.43

shapes:
  base_link:
    - {box: [0.26, 0.34, 0.26], at: [-0.02, 0, 0.13], grey: 0.3}
  root_link:
    - {capsule: 0.06, at: [-0.005, -0.035, 0.79], to: [-0.005, 0.035, 0.79]}
    - {capsule: 0.045, at: [-0.005, 0, 0.82], to: [-0.005, 0, 0.91], grey: 0.35}
  chest:
    - {capsule: 0.058, at: [0.005, 0.012, 0.96], to: [0.012, 0.028, 1.045]}
    - {capsule: 0.058, at: [0.005, -0.012, 0.96], to: [0.012, -0.028, 1.045]}
    - {capsule: 0.022, at: [0.011, 0, 1.09], to: [0.011, 0, 1.15], grey: 0.35}
  head:
    - {sphere: 0.082, at: [0.012, 0, 1.232], grey: 0.95}
    - {sphere: 0.06, at: [0.028, 0, 1.195], grey: 0.95}
    - {sphere: 0.016, at: [0.075, 0.034, 1.225], grey: 0.12}
    - {sphere: 0.016, at: [0.075, -0.034, 1.225], grey: 0.12}
    - {capsule: 0.018, at: [0.01, -0.068, 1.22], to: [0.01, 0.068, 1.22], grey: 0.6}
  l_upper_arm:
    - {sphere: 0.04, at: [0.011, 0.109, 1.055], grey: 0.6}
    - {capsule: 0.03, at: [0.011, 0.109, 1.01], to: [0.014, 0.109, 0.93]}
  l_forearm:
    - {sphere: 0.028, at: [0.022, 0.109, 0.896], grey: 0.35}
    - {capsule: 0.026, at: [0.011, 0.109, 0.86], to: [0.011, 0.109, 0.785]}
  l_hand:
    - {capsule: 0.017, at: [0.011, 0.109, 0.753], to: [0.006, 0.109, 0.725], grey: 0.35}
  l_upper_leg:
    - {capsule: 0.046, at: [-0.007, 0.07, 0.73], to: [-0.007, 0.07, 0.57]}
  l_lower_leg:
    - {sphere: 0.04, at: [-0.007, 0.07, 0.526], grey: 0.35}
    - {capsule: 0.038, at: [-0.007, 0.07, 0.48], to: [-0.007, 0.07, 0.33]}
  l_ankle_2:
    - {box: [0.14, 0.07, 0.04], at: [0.02, 0.07, 0.28], grey: 0.6}
  r_upper_arm:
    - {sphere: 0.04, at: [0.011, -0.109, 1.055], grey: 0.6}
    - {capsule: 0.03, at: [0.011, -0.109, 1.01], to: [0.014, -0.109, 0.93]}
  r_forearm:
    - {sphere: 0.028, at: [0.022, -0.109, 0.896], grey: 0.35}
    - {capsule: 0.026, at: [0.011, -0.109, 0.86], to: [0.011, -0.109, 0.785]}
  r_hand:
    - {capsule: 0.017, at: [0.011, -0.109, 0.753], to: [0.006, -0.109, 0.725], grey: 0.35}
  r_upper_leg:
    - {capsule: 0.046, at: [-0.007, -0.07, 0.73], to: [-0.007, -0.07, 0.57]}
  r_lower_leg:
    - {sphere: 0.04, at: [-0.007, -0.07, 0.526], grey: 0.35}
    - {capsule: 0.038, at: [-0.007, -0.07, 0.48], to: [-0.007, -0.07, 0.33]}
  r_ankle_2:
    - {box: [0.14, 0.07, 0.04], at: [0.02, -0.07, 0.28], grey: 0.6}
