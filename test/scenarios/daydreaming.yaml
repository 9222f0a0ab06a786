# In a shared plan, the robot checks on a partner who looks away, and gives up on one who leaves.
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
  - wait: 6
  - expect_no: still with me
  - do: {action: daydream}
  - wait: 14
  - expect: Are you still with me
  - say: "Yes."
  - do: {action: leave}
  - wait: 35
  - expect: (left|gone)
  - check: {a: {place: middle}}
