format: 1
name: icub
title: iCub
body: ../bodies/icub.yaml
sensors: ../sensors/icub.yaml

workspace:
  table_height: 0.68
  near: 0.2
  far: 0.38
  half_width: 0.24

skills:
  motor: [grasp, release, reach, touch, point, orient, touch_both, practise_grasping]
  dialogue: [say]

interlocutors: [partners]

processes:
  vision: [vision]
  perception: [egosphere, primitives, recognition, spatial]
  motion: [motor]
  mind: [knowledge, executive, dialogue, partners, imagination, peers]
  voice: [speech]
  console: [console]

drivers: [icub]
emulators:
  icub_emulator:
    [joint_states, stopped, torso/joint_trajectory, head/joint_trajectory,
     left_arm/joint_trajectory, right_arm/joint_trajectory, left_hand/joint_trajectory,
     right_hand/joint_trajectory]

parameters:
  motor: {contact_force: 4.0}  # its sensors are in the upper arms, and coarse
  vision: {depth: camera/depth/image_raw}
  simulator: {abreast: [vision]}
