format: 1
name: reem
title: REEM
simulator: floor
body: ../bodies/reem.yaml
sensors: ../sensors/reem.yaml
site: flat

base: {radius: 0.3, speed: 0.8, turn_rate: 1.5, acceleration: 0.4, turn_acceleration: 1.5}

# The surface before it, when it stands at a place: the front edge is then 0.5 m ahead.
workspace:
  table_height: 0.75
  near: 0.57
  far: 0.72
  half_width: 0.32
  table_margin: 0.14
  table_depth: 0.7
  places: {}

skills:
  motor: [grasp, release, reach, touch, point, orient]
  navigation: [go_to, turn, follow, guide]
  service:
    [attend, search_objects, search_person, approach, come_back, pick_up, deliver, hand_over,
     point_at, point_out, introduce, greet, tell, answer, follow_person, guide_person, memorise,
     recognise, count_objects, count_people, compare, describe, list_objects, report, leave]
  reasoner: [errand]
  dialogue: [say]

interlocutors: [faces, service, reasoner]
stood_in_for: [faces]

processes:
  perception: [egosphere, localization, navigation]
  motion: [motor]
  mind: [knowledge, executive, dialogue, reasoner, service]
  faces: [faces]
  voice: [speech]
  console: [console]

drivers: [reem]
emulators:
  reem_emulator:
    [joint_states, stopped, cmd_vel, odom, tf, torso_controller/joint_trajectory,
     head_controller/joint_trajectory, left_arm_controller/joint_trajectory,
     right_arm_controller/joint_trajectory, left_hand/joint_trajectory, right_hand/joint_trajectory]

parameters:
  egosphere: {plain_range: 1.2, forget_after: 900}
  executive: {longest_skill: 900}
  reasoner:
    goals: [../goals/tidying.yaml]
    left_alone: [grasp, release, reach, touch, point, orient, follow, guide]
