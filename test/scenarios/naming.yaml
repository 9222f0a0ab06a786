# Names and kinds are learned, used at once, and reasoned about.
robot: bert2
things:
  - {id: a, shape: cup, colour: red, at: left}
  - {id: b, shape: cup, colour: blue, at: right}
  - {id: c, shape: block, colour: green, at: middle}
people: [John]
steps:
  - do: {action: push, object: a, to: [-0.8, 0.8]}
  - expect: what is it called
  - say: coffee cup
  - expect: what kind of object is coffee cup
  - say: A cup
  - expect: so coffee cup is a cup
  - do: {action: touch, object: a}
  - expect: this is the coffee cup
  - say: Is the coffee cup a kind of tableware?
  - expect: ^yes
  - say: The coffee cup is a person.
  - expect: that cannot be

  - do: {action: touch, object: c}
  - say: O'Brien's café
  - say: toy
  - say: Where is O'Brien's café?
  - expect: in the middle
  - say: Could you show me a toy?
  - expect: pointing

  - say: Grasp the cup.
  - expect: "which cup: the red one or the blue one"
  - say: The blue one.
  - check: {b: {held_by: robot}, a: {held_by: null}}
  - say: Put it down.
  - check: {b: {held_by: null}}
  - say: Forget the coffee cup.
  - say: Who taught you the coffee cup?
  - expect: don't know anything called
