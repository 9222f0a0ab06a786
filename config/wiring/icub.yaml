# How Tandem's two sliding fingers move the iCub's hand: each axis in radians, with the side shut
# and then wide open. These are estimates, so fit them to your robot. See docs/drivers/icub.md.
format: 1
joints:
  left_hand_thumb:
    l_thumb_oppose: [1.4, 1.4]
    l_thumb_proximal: [0.7, 0.1]
    l_thumb_distal: [1.0, 0.2]
  left_hand_fingers:
    l_hand_finger: [0.7, 0.7]
    l_index_proximal: [1.1, 0.1]
    l_index_distal: [0.9, 0.1]
    l_middle_proximal: [1.1, 0.1]
    l_middle_distal: [0.9, 0.1]
    l_pinky: [2.2, 0.2]
  right_hand_thumb:
    r_thumb_oppose: [1.4, 1.4]
    r_thumb_proximal: [0.7, 0.1]
    r_thumb_distal: [1.0, 0.2]
  right_hand_fingers:
    r_hand_finger: [0.7, 0.7]
    r_index_proximal: [1.1, 0.1]
    r_index_distal: [0.9, 0.1]
    r_middle_proximal: [1.1, 0.1]
    r_middle_distal: [0.9, 0.1]
    r_pinky: [2.2, 0.2]
