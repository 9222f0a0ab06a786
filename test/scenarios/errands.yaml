# REEM is sent for a drink that is not where it was said to be, counts, and learns a command.
robot: reem
things:
  - {id: milk, label: milk, at: kitchen counter}
  - {id: pear, label: pear, at: kitchen counter}
  - {id: glue, label: glue, at: hallway cabinet}
people:
  - {name: Larry, at: 1.6 2.2}
  - {name: Ben, at: hallway, qualities: [waving]}
steps:
  - {say: Bring me the milk from the hallway cabinet., wait: false}
  - wait: 3
  - {say: "Why?", wait: false}
  - {until: [Larry holds milk], timeout: 400}
  - wait: 20
  - expect: so that I can search for the milk
  - expect: did not find the milk at the hallway cabinet. I will look at the kitchen counter
  - say: Tell me how many waving people are in the hallway.
  - expect: There is 1 person waving in the hallway
  - say: Dispatch the pear.
  - expect: don't know what "dispatch" means
  - say: Bring the pear to the waving person. Come back. It is finished.
  - expect: I know what "dispatch" means
  - say: Dispatch the glue.
  - expect: Done
  - holds: [Ben holds glue]
