# The ball is switched for a block as the hand closes. Sight and touch then disagree, so Trisk
# stops believing that it has the ball, puts down whatever it has, and starts again.
format: 1
robot: trisk
things:
  - {id: ball, shape: ball, colour: red, at: [-0.2, 0.5]}
  - {id: block, shape: block, colour: green, at: [-0.65, 0.5]}
steps:
  - stage: {action: switch, object: ball, other: block}
  - {say: Move the red ball to the right., wait: false}
  - {until: robot holds block, timeout: 15}
  - {until: robot holds ball, timeout: 30}
  - {until: [ball isAt right, not robot isNear ball, not robot moves true], timeout: 15}
  - expect: I am holding is not the red ball.*Done
  - check: {ball: {place: right, held_by: null}, block: {held_by: null}}
