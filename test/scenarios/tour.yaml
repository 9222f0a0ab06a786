# A visitor changes her mind, is held up by the stop, lags, leaves, and is greeted by name.
robot: rackham
steps:
  - stage: {action: enter, who: Ann}
  - wait: 4
  - expect: I can guide you to the meteorite
  - operate: {node: faces, command: enrol, arguments: Ann}
  - stage: {action: follow, who: Ann}
  - {say: Please take me to the telescope., wait: false}
  - until: robot moves true
  - say: No, I would rather see the meteorite.
  - expect: meteorite instead
  - expect: Here we are at the meteorite. This lump of iron
  - holds: [robot isAt meteorite]

  - {say: Where is the rocket engine?, wait: false}
  - {until: robot isIn archway, timeout: 90}
  - say: Stop!
  - wait: 1
  - holds: [not robot moves true]
  - stage: {action: stay, who: Ann}
  - {say: Go on., wait: false}
  - wait: 12
  - expect: I will wait for you
  - holds: [not robot isAt "rocket engine"]
  - stage: {action: follow, who: Ann}
  - {until: robot isAt "rocket engine", timeout: 60}
  - wait: 8

  - {say: Show me the greenhouse., wait: false}
  - wait: 3
  - holds: ["not robot bumped ?"]
  - stage: {action: clear}  # one who walked out might go the guide's way, and be taken to follow
  - wait: 30
  - expect: Where are you
  - expect: I give up
  - holds: [not robot isAt greenhouse]

  - stage: {action: enter, who: Ann}
  - wait: 10
  - expect: Hello, Ann
