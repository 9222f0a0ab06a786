# "Could you?" is tried in a world made from what the robot believes. Nothing moves, and what the
# robot cannot have seen, such as a weight, is not in it.
robot: bert2
things:
  - {id: a, name: toy, shape: ball, colour: red, at: middle}
  - {id: b, name: box, shape: box, colour: blue, at: right}
  - {id: c, name: ingot, shape: block, colour: yellow, mass: 2, at: left}
people: [Larry]
steps:
  - do: {action: cover, object: a, with: b}
  - say: Would you be able to grasp the toy?
  - expect: under the box
  - say: Would you be able to grasp the ingot?
  - expect: yes, I could grasp the ingot
  - check: {a: {covered_by: b}, c: {place: left, held_by: null}}
  - say: "Yes."
  - expect: slipped
