# Each failure is put into words, with its cause, and the robot goes on.
robot: icub
things:
  - {id: a, name: toy, shape: ball, colour: red, at: middle}
  - {id: b, name: box, shape: box, colour: blue, at: right}
  - {id: c, name: anvil, shape: block, colour: green, mass: 2, at: left}
people: [Larry]
steps:
  - say: Grasp the banana.
  - expect: cannot grasp the banana because I don't know where it is
  - say: Release the toy.
  - expect: none of my hands is holding the toy
  - say: Frobnicate the widget.
  - expect: don't know what "frobnicate" means
  - say: colourless ideas furiously green
  - expect: did not understand
  - say: Grasp the anvil.
  - expect: slipped
  - check: {c: {held_by: null}}
  - do: {action: cover, object: a, with: b}
  - say: Grasp the toy.
  - expect: it is under the box
  - say: Why?
  - expect: because the toy is under the box
  - do: {action: grasp, object: b}
  - say: Grasp the box.
  - expect: Larry has it
  - say: Let's do the tango.
  - expect: don't know a plan
  - say: Pick up the toy.
  - check: {a: {held_by: robot}}
