# The three-fingered Barrett hand, in approximate geometry of our own. Each finger is one bent link.
# It pinches with its fingertips, which open to 0.14 m. They point down z and close along y.
format: 1
urdf: barrett.urdf
force: 7
velocity: 1.8
acceleration: 18
open: {finger_1: 1.017, finger_2: 1.017, finger_3: 1.017, spread_1: 0, spread_2: 0}
closed: {finger_1: 1.586, finger_2: 1.586, finger_3: 1.586, spread_1: 0, spread_2: 0}
centre: [0, 0, -0.141]
pads:
  - [{link: finger_3, at: [0, 0.1508, -0.0481]}]
  - - {link: finger_1, at: [0.009, -0.1508, -0.0481]}
    - {link: finger_2, at: [-0.009, -0.1508, -0.0481]}

shapes:
  palm:
    - {box: [0.062, 0.08, 0.034], at: [0, 0, 0], grey: 0.45}
  finger_1:
    - {capsule: 0.009, at: [0.02, -0.032, -0.02], to: [0.012, -0.102, -0.02], grey: 0.6}
    - {capsule: 0.008, at: [0.012, -0.102, -0.02], to: [0.009, -0.1521, -0.0402], grey: 0.45}
  finger_2:
    - {capsule: 0.009, at: [-0.02, -0.032, -0.02], to: [-0.012, -0.102, -0.02], grey: 0.6}
    - {capsule: 0.008, at: [-0.012, -0.102, -0.02], to: [-0.009, -0.1521, -0.0402], grey: 0.45}
  finger_3:
    - {capsule: 0.009, at: [0, 0.032, -0.02], to: [0, 0.102, -0.02], grey: 0.6}
    - {capsule: 0.008, at: [0, 0.102, -0.02], to: [0, 0.1521, -0.0402], grey: 0.45}
