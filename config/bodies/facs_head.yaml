# The mechatronic head of Loza and others, whose servos stand for the muscles of a face.
format: 1
name: facs_head
approximate: true
urdf: facs_head.urdf

controllers:
  head: {joints: [neck_yaw, neck_pitch, neck_roll], velocity: 2, acceleration: 15}
  face:
    joints: [left_inner_brow, left_outer_brow, right_inner_brow, right_outer_brow,
             left_eye_tilt, left_eye_pan, right_eye_tilt, right_eye_pan,
             left_upper_lid, left_lower_lid, right_upper_lid, right_lower_lid,
             left_levator, left_zygomaticus, right_levator, right_zygomaticus,
             left_mentalis, right_mentalis, jaw, jaw_thrust]
    velocity: 10.4
    acceleration: 200

head:
  controller: head
  camera: {link: left_eye, at: [0.1, 0.04, 1.42]}

shapes:
  stand:
    - {box: [0.3, 0.3, 0.03], at: [0, 0, 0.015], grey: 0.3}
    - {capsule: 0.04, at: [0, 0, 0.04], to: [0, 0, 1.14], grey: 0.5}
    - {capsule: 0.055, at: [0, -0.11, 1.17], to: [0, 0.11, 1.17], grey: 0.8}
  neck: [{capsule: 0.032, at: [0, 0, 1.22], to: [0, 0, 1.31], grey: 0.35}]
  head: [{capsule: 0.092, at: [0, 0, 1.39], to: [0, 0, 1.44], grey: 0.8}]
  left_eye:
    - {sphere: 0.021, at: [0.078, 0.04, 1.42], grey: 1}
    - {sphere: 0.01, at: [0.091, 0.04, 1.42], grey: 0.1}
  left_upper_lid_shell: [{sphere: 0.02, at: [0.078, 0.04, 1.427], grey: 0.6}]
  left_lower_lid_shell: [{sphere: 0.019, at: [0.078, 0.04, 1.414], grey: 0.6}]
  left_inner_brow_pad:
    - {capsule: 0.005, at: [0.092, 0.014, 1.455], to: [0.088, 0.036, 1.457], grey: 0.2}
  left_outer_brow_pad:
    - {capsule: 0.005, at: [0.085, 0.042, 1.457], to: [0.07, 0.064, 1.454], grey: 0.2}
  left_upper_lip:
    - {capsule: 0.005, at: [0.09, 0.003, 1.358], to: [0.087, 0.022, 1.357], grey: 0.4}
  left_lower_lip:
    - {capsule: 0.006, at: [0.086, 0.003, 1.346], to: [0.083, 0.022, 1.347], grey: 0.4}
  left_lip_corner: [{sphere: 0.006, at: [0.08, 0.032, 1.354], grey: 0.4}]
  right_eye:
    - {sphere: 0.021, at: [0.078, -0.04, 1.42], grey: 1}
    - {sphere: 0.01, at: [0.091, -0.04, 1.42], grey: 0.1}
  right_upper_lid_shell: [{sphere: 0.02, at: [0.078, -0.04, 1.427], grey: 0.6}]
  right_lower_lid_shell: [{sphere: 0.019, at: [0.078, -0.04, 1.414], grey: 0.6}]
  right_inner_brow_pad:
    - {capsule: 0.005, at: [0.092, -0.014, 1.455], to: [0.088, -0.036, 1.457], grey: 0.2}
  right_outer_brow_pad:
    - {capsule: 0.005, at: [0.085, -0.042, 1.457], to: [0.07, -0.064, 1.454], grey: 0.2}
  right_upper_lip:
    - {capsule: 0.005, at: [0.09, -0.003, 1.358], to: [0.087, -0.022, 1.357], grey: 0.4}
  right_lower_lip:
    - {capsule: 0.006, at: [0.086, -0.003, 1.346], to: [0.083, -0.022, 1.347], grey: 0.4}
  right_lip_corner: [{sphere: 0.006, at: [0.08, -0.032, 1.354], grey: 0.4}]
