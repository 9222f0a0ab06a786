# A small humanoid that gives therapy sessions. See docs/therapy.md.
format: 1
name: nao
title: Nao
simulator: floor
body: ../bodies/nao.yaml
sensors: ../sensors/nao.yaml

# It walks, at about the pace of the real one. The steps themselves are a driver's business.
base: {radius: 0.16, speed: 0.1, turn_rate: 0.5, acceleration: 0.3, turn_acceleration: 1.5}

interlocutors: [therapy]

skills:
  therapy: [speak, play_sound, move, settle, lights, walk, turn, approach, wait_for_button,
            breakpoint]
  dialogue: [say]

processes:
  mind: [egosphere, knowledge, executive, dialogue]
  therapy: [therapy]
  voice: [speech]
  console: [console]

drivers: [nao, wiimote]
emulators:
  wiimote_emulator: [joy]
  nao_emulator:
    [joint_states, stopped, cmd_vel, odom, tf, joy, head/joint_trajectory,
     left_arm/joint_trajectory, right_arm/joint_trajectory, left_leg/joint_trajectory,
     right_leg/joint_trajectory]

parameters:
  executive: {longest_skill: 3600}  # a wait for a button is a skill
