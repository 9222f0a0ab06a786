# How Tandem's two sliding fingers move REEM's hand: each axis in radians, with the side shut and
# then wide open. These are estimates, so fit them to your robot. See docs/drivers/reem.md.
format: 1
joints:
  left_hand_thumb:
    hand_left_thumb_joint: [1.5, 0.6]
  left_hand_fingers:
    hand_left_index_joint: [3.8, 0.2]
    hand_left_middle_joint: [3.8, 0.2]
  right_hand_thumb:
    hand_right_thumb_joint: [1.5, 0.6]
  right_hand_fingers:
    hand_right_index_joint: [3.8, 0.2]
    hand_right_middle_joint: [3.8, 0.2]
