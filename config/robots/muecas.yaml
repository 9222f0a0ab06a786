# To have the simulated head see you: `tandem up --robot muecas --set faces.source=webcam`.
format: 1
name: muecas
title: Muecas
simulator: floor
body: ../bodies/muecas.yaml

interlocutors: [expression, faces]

skills:
  expression: [express, gaze, mirror, follow_joystick]
  dialogue: [say]

processes:
  perception: [faces, egosphere]
  mind: [knowledge, executive, dialogue, expression]
  voice: [speech]
  console: [console]

drivers: [dynamixel]
emulators:
  dynamixel_emulator:
    [joint_states, stopped, head/joint_trajectory, eyes/joint_trajectory, brows/joint_trajectory,
     mouth/joint_trajectory, eyelids/joint_trajectory]

parameters:
  dynamixel: {wiring: ../wiring/muecas.yaml}
  expression: {head: ../heads/muecas.yaml}
  faces: {mount: [0.1, 0.0, 1.42, 0.0, 0.0]}
