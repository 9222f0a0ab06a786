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
  motor: [grasp, release, reach, touch, point, orient, touch_both]
  dialogue: [say]

processes:
  vision: [vision]
  perception: [egosphere, primitives, recognition, spatial]
  motion: [motor]
  mind: [knowledge, executive, dialogue, peers]
  voice: [speech]
  console: [console]

parameters:
  vision: {depth: camera/depth/image_raw}
  simulator: {abreast: [vision]}
