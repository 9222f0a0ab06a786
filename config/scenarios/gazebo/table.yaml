# A first run in Gazebo: ./tandem play config/scenarios/gazebo/table.yaml --sim gazebo
robot: bert2
things:
  - {id: toy, name: toy, shape: ball, colour: red, at: middle}
  - {id: box, name: box, shape: box, colour: blue, at: right}
people: [Larry]
steps:
  - say: Pick up the toy.
  - check: {toy: {held_by: robot}}
  - say: Release the toy on the left.
  - check: {toy: {place: left, held_by: null}}
  - do: {who: Larry, action: cover, object: toy, with: box}
  - check: {toy: {covered_by: box}}
  - say: Pick up the box.
  - check: {box: {held_by: robot}, toy: {covered_by: null, place: left}}
