# When its partner stalls, the robot offers to take the step.
robot: bert2
things:
  - {id: a, name: toy, shape: ball, colour: red, at: middle}
  - {id: b, name: die, shape: block, colour: green, at: right}
people: [Larry]
steps:
  - say: Learn a shared plan called tap and take.
  - say: Robert touches the die.
  - say: Larry grasps the toy.
  - say: It is finished.
  - say: Let's do tap and take. You go first.
  - expect: your turn
  - wait: 28
  - expect: shall I grasp the toy for you
  - check: {a: {held_by: null}}
  - say: Yes, please.
  - expect: we did it
  - check: {a: {held_by: robot}}
