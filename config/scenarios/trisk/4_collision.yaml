# The block is moved into the path of the hand. Trisk bumps it, backs away, and grasps it there.
format: 1
robot: trisk
things:
  - {id: block, shape: block, colour: red, at: middle}
steps:
  - stage: {action: intercept, object: block}
  - operate: {node: schemas, command: curiosity, arguments: "on"}
  - {until: [robot bumped block, robot backedAwayAt ?], timeout: 15}
  - {until: robot holds block, timeout: 20}
  - expect: bumped into the red block
