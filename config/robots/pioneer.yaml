format: 1
name: pioneer
title: Pioneer 3-DX
simulator: floor
sensors: ../sensors/pioneer.yaml
site: hall

base: {radius: 0.25, speed: 0.7, turn_rate: 1.5, acceleration: 0.8, turn_acceleration: 3.0}

skills:
  navigation: [go_to, turn, follow, guide, nudges]
  feedback: [practise]
  dialogue: [say]

processes:
  perception: [egosphere, localization, slam, navigation, feedback]
  mind: [knowledge, executive, dialogue]
  voice: [speech]
  console: [console]

drivers: [stargazer, wiimote]
emulators:
  stargazer_emulator: [stargazer/landmarks]
  wiimote_emulator: [wiimote/blobs, joy]

parameters:
  localization: {sources: [slam/pose]}
  stargazer: {mount: [0.0, 0.0, 0.4, 0.0]}
  wiimote: {mount: [0.0, 0.0, 0.4, 0.0]}
  executive: {longest_skill: 86400}  # a driving lesson has no end of its own
