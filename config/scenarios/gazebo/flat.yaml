# An errand in Gazebo: ./tandem play config/scenarios/gazebo/flat.yaml --sim gazebo
robot: reem
things:
  - {id: coke, label: coke, at: kitchen counter}
people:
  - {name: Larry, at: 1.6 2.2}
steps:
  - say: Take the coke from the kitchen counter to the kitchen table.
  - holds: [coke isAt "kitchen table", not robot holds coke, not robot bumped wall]
