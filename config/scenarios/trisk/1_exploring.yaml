# Left to itself, a curious Trisk lifts each thing, and notes what it is like.
format: 1
robot: trisk
things:
  - {id: block, shape: block, colour: green, at: [-0.4, 0.5]}
  - {id: battery, shape: block, colour: grey, size: large, mass: 2, at: [0.4, 0.5]}
steps:
  - operate: {node: schemas, command: curiosity, arguments: "on"}
  - {until: robot holds block, timeout: 20}
  - {until: robot touches battery, timeout: 30}
  - {until: [not robot isNear battery, not robot moves true], timeout: 20}
  - wait: 3
  - holds: [not robot moves true, block isOn table, battery isOn table]
  - say: Describe the green block.
  - expect: green block.*light.* [456]0 grams.*I can lift it
  - say: Describe the grey block.
  - expect: grey block.*It is heavy
  - say: Pick up the liftable one.
  - check: {block: {held_by: robot}}
