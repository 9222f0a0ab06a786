# BERT2: an upper body of an adult's size on a pedestal.
format: 1
name: bert2
approximate: true
urdf: bert2.urdf

controllers:
  torso: {joints: [hip_rotation, hip_flexion], velocity: 1.2, acceleration: 5}
  head: {joints: [neck_rotation, neck_flexion], velocity: 2.5, acceleration: 14}
  left_arm:
    joints: [left_shoulder_flexion, left_shoulder_abduction, left_humeral_rotation,
             left_elbow_flexion, left_wrist_pronation, left_wrist_flexion, left_wrist_abduction]
    velocity: 2.2
    acceleration: 12
  right_arm:
    joints: [right_shoulder_flexion, right_shoulder_abduction, right_humeral_rotation,
             right_elbow_flexion, right_wrist_pronation, right_wrist_flexion, right_wrist_abduction]
    velocity: 2.2
    acceleration: 12

arms:
  left:
    controllers: [torso, left_arm]
    hand: hand.yaml
    mount: {link: left_carpus, at: [-0.015, 0.2, 0.635], rpy: [0, 1.25, 0]}
  right:
    controllers: [torso, right_arm]
    hand: hand.yaml
    mount: {link: right_carpus, at: [-0.015, -0.2, 0.635], rpy: [0, 1.25, 0]}

head:
  controller: head
  camera: {link: head, at: [0.115, 0, 1.49], rpy: [0, 0.3, 0]}

# Looking at the table, with the hands upright and out of the way, high enough to hold a box.
rest:
  neck_flexion: 0.58
  left_shoulder_flexion: -0.12
  left_shoulder_abduction: 0.51
  left_humeral_rotation: -0.53
  left_elbow_flexion: 1.81
  left_wrist_pronation: -0.47
  left_wrist_flexion: -0.16
  left_wrist_abduction: -0.67
  right_shoulder_flexion: -0.12
  right_shoulder_abduction: 0.51
  right_humeral_rotation: -0.53
  right_elbow_flexion: 1.81
  right_wrist_pronation: -0.47
  right_wrist_flexion: -0.16
  right_wrist_abduction: -0.67

shapes:
  pedestal:
    - {box: [0.4, 0.44, 0.04], at: [-0.04, 0, 0.02], grey: 0.3}
    - {capsule: 0.06, at: [0, 0, 0.06], to: [0, 0, 0.76], grey: 0.5}
  pelvis:
    - {capsule: 0.08, at: [0, -0.04, 0.82], to: [0, 0.04, 0.82], grey: 0.35}
  chest:
    - {capsule: 0.08, at: [0, 0, 0.92], to: [0, 0, 1.1], grey: 0.5}
    - {capsule: 0.09, at: [0, 0.02, 1.03], to: [0, 0.06, 1.2]}
    - {capsule: 0.09, at: [0, -0.02, 1.03], to: [0, -0.06, 1.2]}
    - {capsule: 0.05, at: [0, -0.17, 1.25], to: [0, 0.17, 1.25]}
  neck:
    - {capsule: 0.03, at: [0, 0, 1.3], to: [0, 0, 1.39], grey: 0.35}
  head:
    - {capsule: 0.095, at: [0.005, 0, 1.46], to: [0.005, 0, 1.5]}
    - {capsule: 0.03, at: [0.068, -0.032, 1.49], to: [0.068, 0.032, 1.49], grey: 0.15}
    - {sphere: 0.012, at: [0.091, 0.032, 1.49], grey: 1}
    - {sphere: 0.012, at: [0.091, -0.032, 1.49], grey: 1}
  left_upper_arm:
    - {sphere: 0.058, at: [0, 0.2, 1.25], grey: 0.35}
    - {capsule: 0.042, at: [0, 0.2, 1.19], to: [0, 0.2, 1.01]}
  left_forearm:
    - {sphere: 0.042, at: [0, 0.2, 0.96], grey: 0.35}
    - {capsule: 0.033, at: [0, 0.2, 0.91], to: [0, 0.2, 0.74]}
  left_carpus:
    - {capsule: 0.022, at: [0, 0.2, 0.7], to: [0, 0.2, 0.65], grey: 0.35}
  right_upper_arm:
    - {sphere: 0.058, at: [0, -0.2, 1.25], grey: 0.35}
    - {capsule: 0.042, at: [0, -0.2, 1.19], to: [0, -0.2, 1.01]}
  right_forearm:
    - {sphere: 0.042, at: [0, -0.2, 0.96], grey: 0.35}
    - {capsule: 0.033, at: [0, -0.2, 0.91], to: [0, -0.2, 0.74]}
  right_carpus:
    - {capsule: 0.022, at: [0, -0.2, 0.7], to: [0, -0.2, 0.65], grey: 0.35}
