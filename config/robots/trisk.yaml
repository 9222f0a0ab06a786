format: 1
name: trisk
title: Trisk
body: ../bodies/trisk.yaml
sensors: ../sensors/trisk.yaml

workspace:
  table_height: 0.75
  near: 0.32
  far: 0.6
  half_width: 0.31

skills:
  motor: [grasp, release, reach, touch, point, orient, heft, feel, rest]
  dialogue: [say]

interlocutors: [schemas]

processes:
  vision: [vision]
  perception: [egosphere, primitives, recognition, spatial]
  motion: [motor]
  mind: [knowledge, executive, dialogue, schemas, peers]
  voice: [speech]
  console: [console]

drivers: [trisk]
emulators:
  trisk_emulator:
    [joint_states, stopped, head/joint_trajectory, right_arm/joint_trajectory,
     right_hand/joint_trajectory]

parameters:
  vision: {depth: camera/depth/image_raw}
  spatial: {robot_field_of_view: 0.73}  # the camera's, up and down
  simulator: {abreast: [vision]}
