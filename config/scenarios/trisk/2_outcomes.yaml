# The battery slips out of the hand, so Trisk moves the other thing instead.
format: 1
robot: trisk
things:
  - {id: block, shape: block, colour: green, at: [-0.6, 0.5]}
  - {id: battery, shape: block, colour: grey, size: large, mass: 2, at: right}
steps:
  - {say: Group the green block and the gray block., wait: false}
  - {until: robot touches battery, timeout: 15}
  - {until: robot holds block, timeout: 15}
  - {until: [block isOn table, not robot isNear block, not robot moves true], timeout: 15}
  - expect: move the green block instead, because the grey block is heavy.*Done
  - check: {block: {place: right}, battery: {place: right}}
  - say: Is the green block next to the gray block?
  - expect: ^Yes
