# The curious robot asks a stranger, and serves someone it knows without asking.
robot: bert2
things:
  - {id: a, name: cup, shape: cup, colour: white, at: left}
  - {id: b, name: juice, shape: cylinder, colour: orange, at: [0.6, 0.1]}
people: [Ann]
steps:
  - do: {action: fiddle, object: a}
  - expect_no: drink
  - operate: {node: partners, command: initiative, arguments: ["on"]}
  - do: {action: fiddle, object: a}
  - expect: Would you like a drink, Ann\?
  - check: {b: {place: right}}
  - do: {action: nod}
  - expect: There you are, Ann
  - check: {b: {place: middle, held_by: null}}
  - operate: {node: partners, command: introduce, arguments: [Bill]}
then:
  robot: bert2
  things:
    - {id: a, name: cup, shape: cup, colour: white, at: left}
    - {id: b, name: water, shape: cylinder, colour: orange, at: [0.6, 0.1]}
  people: [Bill]
  steps:
    - operate: {node: partners, command: initiative, arguments: ["on"]}
    - do: {action: fiddle, object: a}
    - expect: Bill, I will give you the water
    - expect_no: would you like
    - expect: There you are, Bill
    - check: {b: {place: middle, held_by: null}}
