# In a quiet room the offer is a gesture. A shake of the head ends a goal that is under way.
robot: bert2
things:
  - {id: a, name: cup, shape: cup, colour: white, at: left}
  - {id: b, name: juice, shape: cylinder, colour: orange, at: [0.6, 0.1]}
people: [Ann]
steps:
  - operate: {node: partners, command: initiative, arguments: ["on"]}
  - operate: {node: partners, command: quiet, arguments: ["on"]}
  - do: {action: fiddle, object: a}
  - expect_no: drink
  - {say: "Yes, please.", wait: false}
  - do: {action: decline}
  - expect: I will not give you the juice
  - check: {b: {place: right, held_by: null}}
