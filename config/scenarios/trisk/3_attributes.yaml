# Told in mid-reach that the apple is heavy, Trisk backs away from it and moves the block.
format: 1
robot: trisk
things:
  - {id: block, shape: block, colour: green, at: [-0.6, 0.5]}
steps:
  - add: {id: apple, name: apple, shape: ball, colour: red, at: right}
  - {say: Group the green block and the red apple., wait: false}
  - {until: robot moves true, timeout: 5}
  - say: The red apple is heavy.
  - expect: move the green block instead, because the apple is heavy.*Done
  - check: {block: {place: right, held_by: null}, apple: {place: right}}
  - say: Is the green block next to the apple?
  - expect: ^Yes
  - say: Describe the apple.
  - expect: I was told that it is heavy. I don't expect that I can lift it
