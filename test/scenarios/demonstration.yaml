# One showing becomes a program: without its detour, tried in the inner model, and confirmed.
robot: bert2
things:
  - {id: a, name: toy, shape: ball, colour: red, at: middle}
  - {id: b, name: die, shape: block, colour: green, at: [0.7, 0.8]}
people: [Larry]
steps:
  - say: Watch me stow the toy.
  - do: {action: put, object: a, to: right}
  - do: {action: put, object: a, to: left}
  - say: It is finished.
  - expect: '"stow" is: put the toy on the left\.'
  - expect: tried it in my head, and it works. Shall I keep it
  - say: "Yes."
  - do: {action: put, object: a, to: middle}
  - say: Could you do stow the die?
  - expect: yes, I could stow the die
  - check: {b: {place: right}}
  - say: "Yes."
  - check: {b: {place: left, held_by: null}, a: {place: middle}}
