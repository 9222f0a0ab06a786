# A plan is learned by watching two people, with no action taught before, and played in both roles.
robot: icub
things:
  - {id: a, name: toy, shape: cylinder, colour: orange, at: middle}
  - {id: b, name: box, shape: box, colour: purple, at: right}
people: [Larry, Robert]
steps:
  - do: {who: Larry, action: cover, object: a, with: b}
  - say: Watch us do the rescue.
  - do: {who: Robert, action: grasp, object: b}
  - expect: I saw Robert grasp the box
  - do: {who: Larry, action: put, object: a, to: left}
  - expect: I saw Larry put the toy on the left
  - do: {who: Robert, action: release, object: b, to: right}
  - do: {who: Larry, action: touch, object: a}
  - say: It is finished.
  - expect: 4 steps for Robert and Larry

  - do: {who: Larry, action: put, object: a, to: middle}
  - do: {who: Larry, action: cover, object: a, with: b}
  - say: Let's do the rescue.
  - say: I go first.
  - do: {who: Robert, action: grasp, object: b}
  - check: {a: {place: left}}
  - do: {who: Robert, action: release, object: b, to: right}
  - expect: we did it

  - do: {who: Larry, action: put, object: a, to: middle}
  - do: {who: Larry, action: cover, object: a, with: b}
  - say: Let's swap roles.
  - check: {b: {held_by: robot}}
  - do: {who: Larry, action: put, object: a, to: left}
  - expect: your turn.*touch the toy
  - do: {who: Larry, action: touch, object: a}
  - expect: we did it
  - check: {a: {place: left}, b: {place: right, held_by: null}}
