# The simulated BERT2 sees through optical motion capture, as the real one does.
format: 1
sensors:
  mocap:
    type: mocap
    topic: mocap/markers
    rate: 30
    kinds: [object, hand, head, body]
    noise: [0.0002, 0.0008]
    turn_noise: 0.004
    dropouts: 0.05
    dropout_length: 0.12
