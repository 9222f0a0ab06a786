# What motion capture's rigid bodies are, by their names there. It is an example, so copy it and put
# in your own. See docs/drivers/bert2.md.
format: 1
base: {at: [1.2, -0.4, 0], rpy: [0, 0, 1.5708]}  # the robot, in the capture's frame
objects:
  toy: {shape: ball, colour: red, size: [0.045, 0.045, 0.045]}
  box: {shape: box, colour: blue, size: [0.095, 0.095, 0.08], at: [0, 0, -0.04]}  # marked on top
  left_glove: {kind: hand, agent: Partner, size: [0.1, 0.1, 0.1]}
  right_glove: {kind: hand, agent: Partner, size: [0.1, 0.1, 0.1]}
  hat: {kind: head, agent: Partner, size: [0.2, 0.2, 0.2], at: [0, 0, -0.1]}
