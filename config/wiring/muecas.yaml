# Which Dynamixel turns which of Muecas's joints. No such table is published, so copy this one and
# put in your own head's ids, zeros and ratios. The eyelids have no servos.
format: 1
servos:
  neck_yaw: {id: 1}
  neck_pitch: {id: 2}
  neck_roll: {id: 3}
  eyes_tilt: {id: 4}
  left_eye_pan: {id: 5}
  right_eye_pan: {id: 6}
  left_brow_lift: {id: 7}
  left_brow_tilt: {id: 8}
  right_brow_lift: {id: 9, ratio: -1}
  right_brow_tilt: {id: 10, ratio: -1}
  jaw: {id: 11}
  lip_corners: {id: 12}
