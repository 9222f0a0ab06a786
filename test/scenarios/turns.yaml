# In the partner's turn the robot waits, prompts, and notices a wrong step.
robot: bert2
things:
  - {id: a, name: toy, shape: ball, colour: red, at: middle}
  - {id: b, name: box, shape: box, colour: blue, at: right}
people: [Larry]
steps:
  - do: {action: cover, object: a, with: b}
  - say: Learn a shared plan.
  - say: Robert grasps the box.
  - say: Larry puts the toy on the left.
  - expect: don't know what "put" means
  - say: Grasp the toy.
  - say: Release the toy on the left.
  - say: It is finished.
  - say: Robert releases the box on middle.
  - say: It is finished.
  - expect: what is it called
  - say: uncover the toy
  - say: Let's do uncover the toy. You go first.
  - expect: "your turn, Larry: put the toy on the left"
  - wait: 10
  - expect: waiting for you
  - say: Done.
  - expect: have not seen you put the toy on the left
  - say: Why?
  - expect: step 2
  - do: {action: put, object: a, to: right}
  - expect: wrong step
  - check: {b: {held_by: robot}}
  - do: {action: put, object: a, to: left}
  - expect: we did it
  - expect_no: wrong step
  - check: {a: {place: left}, b: {place: middle, held_by: null}}
