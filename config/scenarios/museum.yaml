# The scene that `tandem up --robot rackham` starts with: a visitor who will come along, and a crowd.
robot: rackham
people:
  - {name: Ann, at: [3.4, 3.2]}
steps:
  - stage: {action: follow, who: Ann}
  - stage: {action: wander, who: Ben}
  - stage: {action: wander, who: Cleo}
  - stage: {action: wander, who: Dev}
  - stage: {action: wander, who: Eva}
  - stage: {action: wander, who: Finn}
  - stage: {action: wander, who: Gita}
