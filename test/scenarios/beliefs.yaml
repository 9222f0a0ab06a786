# The false-belief test, points of view, and an event on a pattern.
robot: bert2
things:
  - {id: a, name: toy, shape: ball, colour: red, at: middle}
  - {id: b, name: box, shape: box, colour: blue, at: right}
  - {id: c, name: mug, shape: cup, colour: yellow, at: person}
people: [Larry, Ann]
steps:
  - say: I am Ann.
  - say: What is left of the toy?
  - expect: the box is left of the toy, as you see it
  - do: {who: Larry, action: cover, object: a, with: b}
  - say: Can Larry see the toy?
  - expect: ^no
  - say: Who can reach the box?
  - expect: and I can reach
  - do: {who: Larry, action: leave}
  - do: {who: Ann, action: put, object: b, to: right}
  - do: {who: Ann, action: put, object: a, to: left}
  - add: {id: d, name: hat, shape: box, colour: green, at: [0, 0.9]}
  - do: {who: Ann, action: cover, object: a, with: d}
  - do: {who: Ann, action: put, object: b, to: middle}
  - do: {who: Larry, action: return}
  - say: Where is the toy?
  - expect: under the hat, on the left
  - say: Where does Larry think the toy is?
  - expect: Larry thinks the toy is under the box
  - say: Where does Ann think the toy is?
  - expect: Ann thinks the toy is under the hat
  - say: Larry is going to take the toy.
  - expect: careful
  - do: {who: Larry, action: grasp, object: b}
  - expect: "careful, Larry: the toy is no longer under the box.*under the hat"

  - say: Tell me when any tableware is on the table.
  - expect_no: mug
  - do: {who: Larry, action: release, object: b, to: middle}
  - do: {who: Larry, action: put, object: c, to: right}
  - expect: the mug is on the table
