# Tandem's own hand. It opens to 0.14 m, and its fingers are long enough to take a small ball from
# beside a large box. The fingers point down z and close along y.
format: 1
urdf: hand.urdf
force: 7
velocity: 0.2
acceleration: 2.0
open: {thumb: 0.07, fingers: 0.07}
closed: {thumb: 0.002, fingers: 0.002}
centre: [0, 0, -0.102]
pads:
  - [{link: thumb, at: [0, 0, -0.102]}]
  - [{link: fingers, at: [0, 0, -0.102]}]

shapes:
  palm:
    - {box: [0.044, 0.08, 0.022], at: [0, 0, 0], grey: 0.8}
  thumb:
    - {capsule: 0.007, at: [0, -0.026, -0.008], to: [0, 0.004, -0.008], grey: 0.3}
    - {box: [0.016, 0.008, 0.07], at: [0, 0.004, -0.043], grey: 0.8}
    - {box: [0.022, 0.007, 0.035], at: [0, 0.0035, -0.0955], grey: 0.25}
  fingers:
    - {capsule: 0.007, at: [0, 0.026, -0.008], to: [0, -0.004, -0.008], grey: 0.3}
    - {box: [0.024, 0.008, 0.07], at: [0, -0.004, -0.043], grey: 0.8}
    - {box: [0.024, 0.007, 0.035], at: [0, -0.0035, -0.0955], grey: 0.25}
