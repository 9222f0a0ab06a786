# The scene that `tandem up` and the launch file start with.
things:
  - {id: toy, name: toy, shape: ball, colour: red, at: middle}
  - {id: box, name: box, shape: box, colour: blue, at: right}
  - {id: block, shape: block, colour: green, at: left}
people: [Larry]
