# A webcam over a table, and no body: it watches, learns and talks. Run `tandem calibrate` once,
# and then `tandem up --robot laptop --sim none`.
format: 1
name: laptop
title: Tandem

# `tandem calibrate` puts the middle of this area where the sheet lies.
workspace:
  table_height: 0.75
  near: 0.25
  far: 0.5
  half_width: 0.25
  table_depth: 0.5
  table_margin: 0.12

skills:
  dialogue: [say]

processes:
  vision: [vision]
  perception: [egosphere, primitives, recognition, spatial]
  mind: [knowledge, executive, dialogue, peers]
  voice: [speech]
  console: [console]

parameters:
  vision:
    source: webcam
    person: Partner
