# A stop halts the arm, latches, and leaves the task to go on with.
robot: icub
things:
  - {id: b, name: box, shape: box, colour: blue, at: right}
people: [Larry]
steps:
  - {say: Pick up the box., wait: false}
  - wait: 0.5
  - say: Stop!
  - expect: I have stopped
  - wait: 4
  - check: {b: {held_by: null, place: right}}
  - say: Touch the box.
  - expect: I am stopped
  - say: Go on.
  - check: {b: {held_by: robot}}
