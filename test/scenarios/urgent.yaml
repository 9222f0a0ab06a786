# An urgent request interrupts a task, which goes on afterwards. An ordinary one waits its turn.
robot: bert2
things:
  - {id: a, name: toy, shape: ball, colour: red, at: left}
  - {id: b, name: bell, shape: block, colour: blue, at: right}
people: [Larry]
steps:
  - {say: Pick up the toy and release it in the middle., wait: false}
  - until: robot isNear a
  - say: Touch the bell, it is urgent!
  - expect: first I will touch the bell
  - expect: now I go on
  - check: {a: {place: middle, held_by: null}}
