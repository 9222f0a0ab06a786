# Which EPOS turns which of BERT2's joints. No such table is published, so copy this one and put in
# your own ids, counts and zeros. It assumes 2,000 counts a turn behind gears of 100:1, and a
# gripper with a drive for each side. See docs/drivers/bert2.md.
format: 1
generation: 2
axes:
  hip_rotation: {id: 1, counts: 31831}
  hip_flexion: {id: 2, counts: 31831}
  neck_rotation: {id: 3, counts: 31831}
  neck_flexion: {id: 4, counts: 31831}
  left_shoulder_flexion: {id: 5, counts: 31831}
  left_shoulder_abduction: {id: 6, counts: 31831}
  left_humeral_rotation: {id: 7, counts: 31831}
  left_elbow_flexion: {id: 8, counts: 31831}
  left_wrist_pronation: {id: 9, counts: 31831}
  left_wrist_flexion: {id: 10, counts: 31831}
  left_wrist_abduction: {id: 11, counts: 31831}
  right_shoulder_flexion: {id: 12, counts: -31831}
  right_shoulder_abduction: {id: 13, counts: -31831}
  right_humeral_rotation: {id: 14, counts: -31831}
  right_elbow_flexion: {id: 15, counts: -31831}
  right_wrist_pronation: {id: 16, counts: -31831}
  right_wrist_flexion: {id: 17, counts: -31831}
  right_wrist_abduction: {id: 18, counts: -31831}
  left_hand_thumb: {id: 19, counts: 1000000}
  left_hand_fingers: {id: 20, counts: 1000000}
  right_hand_thumb: {id: 21, counts: 1000000}
  right_hand_fingers: {id: 22, counts: 1000000}
