# Told once what to do about a failure, the robot never asks again: not for other things, nor
# within a taught command, nor with another body.
robot: bert2
things:
  - {id: a, name: toy, shape: ball, colour: red, at: middle}
  - {id: b, name: box, shape: box, colour: blue, at: right}
people: [Larry]
steps:
  - do: {action: cover, object: a, with: b}
  - say: Touch the toy.
  - expect: under the box. What should I do\?
  - say: Pick up the box, release it on the right and try again.
  - expect: next time I will grasp the obstacle
  - check: {a: {covered_by: null}, b: {place: right}}
  - do: {action: cover, object: a, with: b}
  - say: Touch the toy.
  - expect: so I will grasp the box
  - expect_no: what should I do
  - check: {a: {covered_by: null}, b: {place: right}}
then:
  robot: bert2
  things:
    - {id: c, name: die, shape: block, colour: green, at: left}
    - {id: d, name: hood, shape: box, colour: orange, at: middle}
  people: [Ann]
  steps:
    - do: {action: cover, object: c, with: d}
    - say: Touch the die.
    - expect_no: what should I do
    - expect: done
    - check: {c: {covered_by: null}, d: {place: right}}
