# To have the simulated head see you: `tandem up --robot facs_head --set faces.source=webcam`.
format: 1
name: facs_head
title: FACS head
simulator: floor
body: ../bodies/facs_head.yaml

interlocutors: [expression, faces]

skills:
  expression: [express, gaze, mirror, follow_joystick]
  dialogue: [say]

processes:
  perception: [faces, egosphere]
  mind: [knowledge, executive, dialogue, expression]
  voice: [speech]
  console: [console]

drivers: [ssc32]
emulators:
  ssc32_emulator: [joint_states, stopped, head/joint_trajectory, face/joint_trajectory]

parameters:
  ssc32: {wiring: ../wiring/facs_head.yaml}
  expression: {head: ../heads/facs_head.yaml}
  faces: {mount: [0.1, 0.0, 1.42, 0.0, 0.0]}
