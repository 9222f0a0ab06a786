format: 1
name: bert2
title: BERT2
body: ../bodies/bert2.yaml
sensors: ../sensors/bert2.yaml

workspace:
  table_height: 0.75
  near: 0.3
  far: 0.58
  half_width: 0.35

skills:
  motor: [grasp, release, reach, touch, point, orient, touch_both]
  dialogue: [say]

interlocutors: [partners]

processes:
  perception: [mocap, egosphere, primitives, recognition, spatial]
  motion: [motor]
  mind: [knowledge, executive, dialogue, partners, imagination, peers]
  voice: [speech]
  console: [console]

drivers: [epos, vicon]
emulators:
  epos_emulator:
    [joint_states, stopped, torso/joint_trajectory, head/joint_trajectory,
     left_arm/joint_trajectory, right_arm/joint_trajectory, left_hand/joint_trajectory,
     right_hand/joint_trajectory]
  vicon_emulator: [mocap/markers]

parameters:
  spatial: {robot_field_of_view: 6.28}  # motion capture sees all round
