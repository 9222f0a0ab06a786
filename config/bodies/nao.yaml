# Nao: a humanoid 57 cm tall. Its joints are the maker's, and its shapes are our own.
format: 1
name: nao
urdf: nao.urdf
root: {at: [0, 0, 0.33301]}

# A controller's speed is that of its fastest joint, so that each joint keeps its own. The maker
# publishes no accelerations: these let a joint reach its full speed within two frames of a motion.
controllers:
  head: {joints: [HeadYaw, HeadPitch], velocity: 8.27, acceleration: 150}
  left_arm:
    joints: [LShoulderPitch, LShoulderRoll, LElbowYaw, LElbowRoll, LWristYaw, LHand]
    velocity: 24.63
    acceleration: 320
  right_arm:
    joints: [RShoulderPitch, RShoulderRoll, RElbowYaw, RElbowRoll, RWristYaw, RHand]
    velocity: 24.63
    acceleration: 320
  left_leg:
    joints: [LHipYawPitch, LHipRoll, LHipPitch, LKneePitch, LAnklePitch, LAnkleRoll]
    velocity: 6.41
    acceleration: 100
  right_leg:
    joints: [RHipYawPitch, RHipRoll, RHipPitch, RKneePitch, RAnklePitch, RAnkleRoll]
    velocity: 6.41
    acceleration: 100

head:
  controller: head
  camera: {link: head, at: [0.05871, 0, 0.52315]}

# Standing, with the arms at its sides.
rest:
  LShoulderPitch: 1.45
  LShoulderRoll: 0.18
  LElbowYaw: -1.2
  LElbowRoll: -0.42
  LHand: 0.3
  RShoulderPitch: 1.45
  RShoulderRoll: -0.18
  RElbowYaw: 1.2
  RElbowRoll: 0.42
  RHand: 0.3

shapes:
  torso:
    - {capsule: 0.054, at: [0, -0.017, 0.39], to: [0, 0.017, 0.39], grey: 0.95}
    - {capsule: 0.044, at: [0, 0, 0.325], to: [0, 0, 0.37], grey: 0.95}
    - {capsule: 0.024, at: [0, -0.075, 0.425], to: [0, 0.075, 0.425], grey: 0.55}
    - {capsule: 0.03, at: [0, -0.02, 0.275], to: [0, 0.02, 0.275], grey: 0.55}
  chest_light:
    - {sphere: 0.015, at: [0.045, 0, 0.395], grey: 1}
  neck:
    - {capsule: 0.016, at: [0, 0, 0.44], to: [0, 0, 0.475], grey: 0.4}
  head:
    - {capsule: 0.056, at: [0.004, -0.008, 0.517], to: [0.004, 0.008, 0.517], grey: 0.95}
    - {sphere: 0.0058, at: [0.0595, 0.027, 0.517], grey: 0.1}
    - {sphere: 0.0058, at: [0.0595, -0.027, 0.517], grey: 0.1}
    - {capsule: 0.0028, at: [0.0515, -0.007, 0.489], to: [0.0515, 0.007, 0.489], grey: 0.3}
  eyes_light:
    - {sphere: 0.017, at: [0.0455, 0.023, 0.517], grey: 1}
    - {sphere: 0.017, at: [0.0455, -0.023, 0.517], grey: 1}
  ears_light:
    - {capsule: 0.028, at: [0, -0.045, 0.517], to: [0, 0.045, 0.517], grey: 1}
  l_upper_arm:
    - {sphere: 0.032, at: [0.004, 0.104, 0.433], grey: 0.55}
    - {capsule: 0.022, at: [0.03, 0.109, 0.433], to: [0.082, 0.113, 0.433], grey: 0.95}
  l_forearm:
    - {sphere: 0.019, at: [0.105, 0.113, 0.433], grey: 0.4}
    - {capsule: 0.025, at: [0.135, 0.113, 0.433], to: [0.165, 0.113, 0.433], grey: 0.95}
  l_wrist:
    - {capsule: 0.019, at: [0.18, 0.113, 0.433], to: [0.205, 0.113, 0.433], grey: 0.55}
    - {capsule: 0.006, at: [0.2, 0.113, 0.418], to: [0.218, 0.113, 0.402], grey: 0.4}
  l_fingers:
    - {capsule: 0.006, at: [0.219, 0.104, 0.436], to: [0.233, 0.104, 0.41], grey: 0.4}
    - {capsule: 0.006, at: [0.219, 0.122, 0.436], to: [0.233, 0.122, 0.41], grey: 0.4}
  l_thigh:
    - {sphere: 0.028, at: [0, 0.05, 0.248], grey: 0.4}
    - {capsule: 0.033, at: [0, 0.05, 0.218], to: [0, 0.05, 0.182], grey: 0.95}
  l_shin:
    - {sphere: 0.028, at: [0.003, 0.05, 0.148], grey: 0.55}
    - {capsule: 0.036, at: [0, 0.05, 0.108], to: [0, 0.05, 0.078], grey: 0.95}
  l_foot:
    - {capsule: 0.024, at: [-0.015, 0.052, 0.03], to: [0.065, 0.054, 0.025], grey: 0.95}
  l_sole:
    - {box: [0.145, 0.078, 0.014], at: [0.025, 0.054, 0.007], grey: 0.55}
  l_feet_light:
    - {sphere: 0.012, at: [0.06, 0.054, 0.043], grey: 1}
  r_upper_arm:
    - {sphere: 0.032, at: [0.004, -0.104, 0.433], grey: 0.55}
    - {capsule: 0.022, at: [0.03, -0.109, 0.433], to: [0.082, -0.113, 0.433], grey: 0.95}
  r_forearm:
    - {sphere: 0.019, at: [0.105, -0.113, 0.433], grey: 0.4}
    - {capsule: 0.025, at: [0.135, -0.113, 0.433], to: [0.165, -0.113, 0.433], grey: 0.95}
  r_wrist:
    - {capsule: 0.019, at: [0.18, -0.113, 0.433], to: [0.205, -0.113, 0.433], grey: 0.55}
    - {capsule: 0.006, at: [0.2, -0.113, 0.418], to: [0.218, -0.113, 0.402], grey: 0.4}
  r_fingers:
    - {capsule: 0.006, at: [0.219, -0.104, 0.436], to: [0.233, -0.104, 0.41], grey: 0.4}
    - {capsule: 0.006, at: [0.219, -0.122, 0.436], to: [0.233, -0.122, 0.41], grey: 0.4}
  r_thigh:
    - {sphere: 0.028, at: [0, -0.05, 0.248], grey: 0.4}
    - {capsule: 0.033, at: [0, -0.05, 0.218], to: [0, -0.05, 0.182], grey: 0.95}
  r_shin:
    - {sphere: 0.028, at: [0.003, -0.05, 0.148], grey: 0.55}
    - {capsule: 0.036, at: [0, -0.05, 0.108], to: [0, -0.05, 0.078], grey: 0.95}
  r_foot:
    - {capsule: 0.024, at: [-0.015, -0.052, 0.03], to: [0.065, -0.054, 0.025], grey: 0.95}
  r_sole:
    - {box: [0.145, 0.078, 0.014], at: [0.025, -0.054, 0.007], grey: 0.55}
  r_feet_light:
    - {sphere: 0.012, at: [0.06, -0.054, 0.043], grey: 1}
