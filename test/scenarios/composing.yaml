# Taught commands nest, and generalise to other things and places.
robot: icub
things:
  - {id: a, name: die, shape: block, colour: yellow, size: small, at: left}
  - {id: b, name: lid, shape: box, colour: green, at: right}
people: [Mia]
steps:
  - say: Stash the die under the lid.
  - say: Never mind.
  - say: Hide the die with the lid.
  - expect: don't know what "hide" means
  - say: Shift the die to the middle.
  - expect: don't know what "shift" means
  - say: Hide the die with the lid.
  - expect: would call itself
  - say: Grasp the die and release it in the middle.
  - say: It is finished.
  - expect: I know what "shift" means
  - say: Shift the lid to the middle.
  - say: That's all.
  - expect: I know what "hide" means
  - check: {a: {place: middle, covered_by: b}}
  - say: What does hide mean?
  - expect: shift the object to the middle, then shift the instrument to the middle
  - say: Forget shift.
  - expect: hide
  - say: Shift the lid to the left, then shift the die to the right.
  - check: {a: {place: right, covered_by: null}, b: {place: left}}
  - say: Hide the die with the lid.
  - check: {a: {place: middle, covered_by: b}}
