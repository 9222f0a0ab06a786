# How far each of Muecas's joints moves, in radians: for an action unit at full intensity, or for a
# radian that the head or the eyes turn. Limits and speeds are in ../bodies/muecas.yaml.
format: 1
servos:
  neck_yaw: {moves: {head_yaw: 1}}
  neck_pitch: {moves: {head_pitch: 1}}
  neck_roll: {moves: {head_roll: 1}}

  eyes_tilt: {moves: {eye_pitch: 1}}
  left_eye_pan: {moves: {eye_yaw: 1}}
  right_eye_pan: {moves: {eye_yaw: 1}}

  left_brow_lift: {side: left, moves: &lift {AU1: 0.09, AU2: 0.1, AU4: -0.1, AU9: -0.04}}
  right_brow_lift: {side: right, moves: *lift}
  left_brow_tilt: {side: left, moves: &tilt {AU1: 0.45, AU2: -0.35, AU4: -0.35}}
  right_brow_tilt: {side: right, moves: *tilt}

  jaw: {moves: {AU25: 0.08, AU26: 0.27}}
  lip_corners: {moves: {AU12: 0.3, AU15: -0.25}}

  left_upper_lid: {side: left, moves: &upper {AU5: -0.35, AU45: 1.1}}
  right_upper_lid: {side: right, moves: *upper}
  left_lower_lid: {side: left, moves: &lower {AU6: 0.25, AU7: 0.3}}
  right_lower_lid: {side: right, moves: *lower}
