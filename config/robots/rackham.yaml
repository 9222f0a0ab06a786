format: 1
name: rackham
title: Rackham
simulator: floor
sensors: ../sensors/rackham.yaml
site: museum

base: {radius: 0.26, speed: 0.6, turn_rate: 1.2, acceleration: 0.8, turn_acceleration: 2.5}

interlocutors: [faces, tour, expression]
stood_in_for: [faces]

skills:
  navigation: [go_to, turn, follow, guide, nudges]
  expression: [express, gaze]
  dialogue: [say]

processes:
  perception: [egosphere, localization, navigation]
  mind: [knowledge, executive, dialogue, tour, expression]
  faces: [faces]
  voice: [speech]
  console: [console]

drivers: [stargazer]
emulators:
  stargazer_emulator: [stargazer/landmarks]

parameters:
  stargazer: {mount: [0.0, 0.0, 0.5, 0.0]}
  executive: {longest_skill: 900}
