# A plan may use actions that were only watched, and a wrong name for one can be put right.
robot: bert2
things:
  - {id: a, name: marble, shape: ball, colour: green, size: small, at: left}
  - {id: b, name: hat, shape: box, colour: yellow, at: right}
people: [Zoë]
steps:
  - say: Watch my actions.
  - do: {action: cover, object: a, with: b}
  - say: Zoë hid the marble with the hat.
  - do: {action: uncover, object: a}
  - say: I revealed the marble.
  - do: {action: touch, object: a}
  - say: Zoë stroked the marble.
  - say: No, that was a tap.
  - do: {action: touch, object: b}
  - expect: I saw Zoë tap the hat
  - say: Why?
  - expect: tap
  - say: What did Zoë do?
  - expect: revealed the marble, then tapped the marble, then tapped the hat
  - say: Learn a shared plan called peekaboo.
  - say: You hide the marble with the hat.
  - say: I reveal the marble.
  - say: You tap it.
  - say: It is finished.
  - say: Let's play peekaboo.
  - say: You go first.
  - check: {a: {covered_by: b}}
  - do: {action: uncover, object: a}
  - expect: we did it
  - check: {a: {covered_by: null}}
