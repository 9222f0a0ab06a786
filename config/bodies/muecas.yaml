# Muecas, on a stand.
format: 1
name: muecas
approximate: true
urdf: muecas.urdf

controllers:
  head: {joints: [neck_yaw, neck_pitch, neck_roll], velocity: 2, acceleration: 15}
  eyes: {joints: [eyes_tilt, left_eye_pan, right_eye_pan], velocity: 6, acceleration: 120}
  brows:
    joints: [left_brow_lift, left_brow_tilt, right_brow_lift, right_brow_tilt]
    velocity: 5
    acceleration: 100
  mouth: {joints: [jaw, lip_corners], velocity: 5, acceleration: 100}
  eyelids:  # only the avatar has these
    joints: [left_upper_lid, left_lower_lid, right_upper_lid, right_lower_lid]
    velocity: 10
    acceleration: 200

head:
  controller: head
  camera: {link: left_eye, at: [0.1, 0.04, 1.42]}

shapes:
  stand:
    - {box: [0.3, 0.3, 0.03], at: [0, 0, 0.015], grey: 0.3}
    - {capsule: 0.04, at: [0, 0, 0.04], to: [0, 0, 1.14], grey: 0.5}
    - {capsule: 0.055, at: [0, -0.11, 1.17], to: [0, 0.11, 1.17], grey: 0.88}
  neck: [{capsule: 0.032, at: [0, 0, 1.22], to: [0, 0, 1.31], grey: 0.35}]
  head: [{capsule: 0.092, at: [0, 0, 1.39], to: [0, 0, 1.44], grey: 0.88}]
  left_eye:
    - {sphere: 0.021, at: [0.078, 0.04, 1.42], grey: 1}
    - {sphere: 0.01, at: [0.091, 0.04, 1.42], grey: 0.1}
  left_upper_lid_shell: [{sphere: 0.02, at: [0.078, 0.04, 1.427], grey: 0.6}]
  left_lower_lid_shell: [{sphere: 0.019, at: [0.078, 0.04, 1.414], grey: 0.6}]
  left_brow:
    - {capsule: 0.005, at: [0.092, 0.018, 1.46], to: [0.076, 0.062, 1.46], grey: 0.2}
  right_eye:
    - {sphere: 0.021, at: [0.078, -0.04, 1.42], grey: 1}
    - {sphere: 0.01, at: [0.091, -0.04, 1.42], grey: 0.1}
  right_upper_lid_shell: [{sphere: 0.02, at: [0.078, -0.04, 1.427], grey: 0.6}]
  right_lower_lid_shell: [{sphere: 0.019, at: [0.078, -0.04, 1.414], grey: 0.6}]
  right_brow:
    - {capsule: 0.005, at: [0.092, -0.018, 1.46], to: [0.076, -0.062, 1.46], grey: 0.2}
  lower_jaw:
    - {capsule: 0.008, at: [0.087, -0.022, 1.345], to: [0.087, 0.022, 1.345], grey: 0.3}
  lip_bar:
    - {capsule: 0.005, at: [0.083, -0.036, 1.357], to: [0.083, 0.036, 1.357], grey: 0.3}
