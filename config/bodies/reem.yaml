# REEM: a torso, a head and two arms on a wheeled base. It has Tandem's own hand in place of PAL's.
format: 1
name: reem
approximate: true
urdf: reem.urdf

controllers:
  torso_controller: {joints: [torso_1_joint, torso_2_joint], velocity: 1.2, acceleration: 5}
  head_controller: {joints: [head_1_joint, head_2_joint], velocity: 2.5, acceleration: 14}
  left_arm_controller:
    joints: [arm_left_1_joint, arm_left_2_joint, arm_left_3_joint, arm_left_4_joint,
             arm_left_5_joint, arm_left_6_joint, arm_left_7_joint]
    velocity: 2.2
    acceleration: 12
  right_arm_controller:
    joints: [arm_right_1_joint, arm_right_2_joint, arm_right_3_joint, arm_right_4_joint,
             arm_right_5_joint, arm_right_6_joint, arm_right_7_joint]
    velocity: 2.2
    acceleration: 12

arms:
  left:
    controllers: [torso_controller, left_arm_controller]
    hand: hand.yaml
    mount: {link: arm_left_7_link, at: [0.045, 0.22, 0.635], rpy: [0, 1.25, 0]}
  right:
    controllers: [torso_controller, right_arm_controller]
    hand: hand.yaml
    mount: {link: arm_right_7_link, at: [0.045, -0.22, 0.635], rpy: [0, 1.25, 0]}

head:
  controller: head_controller
  camera: {link: head_2_link, at: [0.17, 0, 1.58], rpy: [0, 0.2, 0]}

# The elbows are back, so that the hands and what they carry stay over the base.
rest:
  head_2_joint: 0.2
  arm_left_1_joint: -0.7
  arm_left_2_joint: 0.1
  arm_left_3_joint: 0.15
  arm_left_4_joint: 2.2
  arm_left_7_joint: -0.25
  arm_right_1_joint: -0.7
  arm_right_2_joint: 0.1
  arm_right_3_joint: 0.15
  arm_right_4_joint: 2.2
  arm_right_7_joint: -0.25

shapes:
  chassis:
    - {box: [0.46, 0.4, 0.3], at: [-0.02, 0, 0.17], grey: 0.9}
    - {capsule: 0.13, at: [0.04, 0, 0.35], to: [0.06, 0, 0.72]}
  torso_1_link:
    - {capsule: 0.09, at: [0.06, -0.03, 0.87], to: [0.06, 0.03, 0.87], grey: 0.35}
  torso_2_link:
    - {capsule: 0.11, at: [0.06, 0, 1.02], to: [0.06, 0, 1.25]}
    - {capsule: 0.06, at: [0.06, -0.17, 1.32], to: [0.06, 0.17, 1.32]}
    - {box: [0.02, 0.2, 0.16], at: [0.17, 0, 1.2], grey: 0.15}
  head_1_link:
    - {capsule: 0.035, at: [0.06, 0, 1.38], to: [0.06, 0, 1.47], grey: 0.35}
  head_2_link:
    - {capsule: 0.1, at: [0.06, 0, 1.55], to: [0.06, 0, 1.59]}
    - {capsule: 0.03, at: [0.13, -0.035, 1.58], to: [0.13, 0.035, 1.58], grey: 0.15}
  arm_left_3_link:
    - {sphere: 0.06, at: [0.06, 0.22, 1.32], grey: 0.35}
    - {capsule: 0.045, at: [0.06, 0.22, 1.26], to: [0.06, 0.22, 1.05]}
  arm_left_5_link:
    - {sphere: 0.045, at: [0.06, 0.22, 1.0], grey: 0.35}
    - {capsule: 0.035, at: [0.06, 0.22, 0.95], to: [0.06, 0.22, 0.74]}
  arm_left_7_link:
    - {capsule: 0.022, at: [0.06, 0.22, 0.7], to: [0.06, 0.22, 0.65], grey: 0.35}
  arm_right_3_link:
    - {sphere: 0.06, at: [0.06, -0.22, 1.32], grey: 0.35}
    - {capsule: 0.045, at: [0.06, -0.22, 1.26], to: [0.06, -0.22, 1.05]}
  arm_right_5_link:
    - {sphere: 0.045, at: [0.06, -0.22, 1.0], grey: 0.35}
    - {capsule: 0.035, at: [0.06, -0.22, 0.95], to: [0.06, -0.22, 0.74]}
  arm_right_7_link:
    - {capsule: 0.022, at: [0.06, -0.22, 0.7], to: [0.06, -0.22, 0.65], grey: 0.35}
