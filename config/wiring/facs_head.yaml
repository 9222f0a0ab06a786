# Which channel of the SSC-32 turns which of the FACS head's joints. No such table is published, so
# copy this one and put in your own head's channels, zeros and ratios.
format: 1
servos:
  neck_yaw: {id: 0}
  neck_pitch: {id: 1}
  neck_roll: {id: 2}
  left_inner_brow: {id: 3}
  left_outer_brow: {id: 4}
  right_inner_brow: {id: 5, ratio: -1}
  right_outer_brow: {id: 6, ratio: -1}
  left_eye_tilt: {id: 7}
  left_eye_pan: {id: 8}
  right_eye_tilt: {id: 9, ratio: -1}
  right_eye_pan: {id: 10}
  left_upper_lid: {id: 11}
  left_lower_lid: {id: 12}
  right_upper_lid: {id: 13, ratio: -1}
  right_lower_lid: {id: 14, ratio: -1}
  left_levator: {id: 15}
  left_zygomaticus: {id: 16}
  right_levator: {id: 17, ratio: -1}
  right_zygomaticus: {id: 18, ratio: -1}
  left_mentalis: {id: 19}
  right_mentalis: {id: 20, ratio: -1}
  jaw: {id: 21}
  jaw_thrust: {id: 22}
