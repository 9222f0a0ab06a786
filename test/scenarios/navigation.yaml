# A robot with no reasoner goes where it is told, round an obstacle, and after a person.
robot: pioneer
site: flat
people:
  - {name: Ann, at: [4.4, 7.2]}
steps:
  - stage: {action: block, object: crate, place: [2.4, 2.6]}
  - say: Go to the kitchen.
  - holds: [robot isIn kitchen]
  - say: Come here.
  - holds: [robot isNextTo Ann, robot faces Ann]
  - say: Turn left.
  - holds: [not robot faces Ann]
  - {say: Follow me to the sofa., wait: false}
  - stage: {action: lead, who: Ann, place: sofa}
  - {until: [robot isNextTo Ann, robot isIn "living room"], timeout: 60}
  - wait: 5
  - expect: Done
  - say: Go to the moon.
  - expect: don't know where the moon is
  - holds: ["not robot bumped ?"]
