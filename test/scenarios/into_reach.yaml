# A can is too far from a thirsty person, so the robot moves it into reach.
robot: bert2
things:
  - {id: a, name: cup, shape: cup, colour: white, at: left}
  - {id: b, name: can, shape: cylinder, colour: orange, at: [0.9, 0.0]}
people: [{name: Ann, at: left}]
steps:
  - operate: {node: partners, command: initiative, arguments: ["on"]}
  - holds: not Ann canReach b
  - do: {action: fiddle, object: a}
  - expect: I will move the can closer to you
  - expect: There you are
  - holds: Ann canReach b
  - check: {b: {held_by: null}}
