# A flat to give errands in: ./tandem up --robot reem
robot: reem
things:
  - {id: coke, label: coke, at: kitchen counter}
  - {id: milk, label: milk, at: kitchen counter, size: large}
  - {id: water, label: water, at: coffee table}  # not where drinks are kept
  - {id: apple, label: apple, at: kitchen table}
  - {id: pear, label: pear, at: kitchen table}
  - {id: crisps, label: crisps, at: cupboard}
  - {id: cup, label: cup, at: sink}
  - {id: stapler, label: stapler, at: desk}
people:
  - {name: Larry, at: 1.6 2.2}
  - {name: Ann, at: sofa, qualities: [female, sitting, red sweater]}
  - {name: Ben, at: office, qualities: [male, waving, blue shirt]}
