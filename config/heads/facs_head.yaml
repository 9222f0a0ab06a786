# How far each of the FACS head's joints moves, in radians: for an action unit at full intensity, or
# for a radian that the head or the eyes turn. Which units move which servos is from the paper's
# table VI, and the numbers in the comments from its table IV. The amounts are estimates.
format: 1
servos:
  # 1 and 2: frontalis
  left_inner_brow: {side: left, moves: &inner {AU1: 0.18, AU4: -0.12, AU9: -0.04}}
  right_inner_brow: {side: right, moves: *inner}
  left_outer_brow: {side: left, moves: &outer {AU2: 0.18, AU4: -0.06, AU9: -0.02}}
  right_outer_brow: {side: right, moves: *outer}

  # 3: levator labii superioris
  left_levator: {side: left, moves: &levator {AU9: 0.07, AU10: 0.12, AU11: 0.05}}
  right_levator: {side: right, moves: *levator}

  # 4: zygomaticus major
  left_zygomaticus: {side: left, moves: &corner {AU6: 0.04, AU12: 0.25, AU15: -0.22, AU25: 0.02}}
  right_zygomaticus: {side: right, moves: *corner}

  # 5: triangularis and mentalis
  left_mentalis: {side: left, moves: &chin {AU15: -0.03, AU17: 0.14, AU25: -0.1}}
  right_mentalis: {side: right, moves: *chin}

  # 7 and 10: the eyelid's lift, and orbicularis oculi
  left_upper_lid: {side: left, moves: &upper {AU5: -0.35, AU7: 0.12, AU45: 1.1}}
  right_upper_lid: {side: right, moves: *upper}
  left_lower_lid: {side: left, moves: &lower {AU6: 0.25, AU7: 0.3}}
  right_lower_lid: {side: right, moves: *lower}

  # 8 and 9: the recti
  left_eye_tilt: {moves: {eye_pitch: 1}}
  right_eye_tilt: {moves: {eye_pitch: 1}}
  left_eye_pan: {moves: {eye_yaw: 1}}
  right_eye_pan: {moves: {eye_yaw: 1}}

  # 11: masseter, temporalis and pterygoid
  jaw: {moves: {AU26: 0.33}}
  jaw_thrust: {moves: {AU29: 0.08}}

  # 6 and 12: the neck
  neck_yaw: {moves: {head_yaw: 1}}
  neck_pitch: {moves: {head_pitch: 1}}
  neck_roll: {moves: {head_roll: 1}}
