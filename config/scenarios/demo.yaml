# The main job. Only the people are scripted: all that the robots say and do is their own.
robot: bert2
things:
  - {id: toy, name: toy, shape: ball, colour: red, at: middle}
  - {id: box, name: box, shape: box, colour: blue, at: right}
  - {id: cup, shape: cup, colour: green, at: left}
people: [Larry, Robert]
steps:
  - narrate: BERT2 learns the name of a thing that it has never seen.
  - do: {who: Larry, action: touch, object: cup}
  - expect: what is it called
  - say: coffee cup
  - expect: what kind
  - say: A cup.
  - expect: coffee cup is a cup

  - narrate: It learns five actions, each from one showing and one sentence.
  - say: Watch my actions.
  - do: {who: Larry, action: cover, object: toy, with: box}
  - expect: need to learn
  - say: Larry covered the toy with the box.
  - do: {who: Larry, action: uncover, object: toy}
  - expect: need to learn
  - say: Larry uncovered the toy.
  - do: {who: Larry, action: take, object: cup}
  - expect: need to learn
  - say: Larry took the coffee cup.
  - do: {who: Larry, action: put, object: cup, to: left}
  - expect: need to learn
  - say: Larry put the coffee cup.
  - do: {who: Larry, action: touch, object: toy}
  - expect: need to learn
  - say: Larry touched the toy.

  - narrate: It knows them again, done by someone else to something else.
  - do: {who: Robert, action: take, object: cup}
  - expect: I saw Robert take the coffee cup
  - do: {who: Robert, action: touch, object: box}
  - expect: I saw Robert touch the box
  - say: It is finished.

  - narrate: It is told how to do "put" with its own hands.
  - say: Put the toy on the left.
  - expect: don't know what "put" means
  - say: Grasp the toy.
  - say: Release the toy on the left.
  - say: It is finished.
  - expect: I know what "put" means
  - check: {toy: {place: left, held_by: null}}

  - narrate: It is told a plan for two.
  - say: Learn a shared plan called uncover the toy.
  - say: Robert grasps the box.
  - say: Larry puts the toy on the left.
  - say: Robert releases the box in the middle.
  - say: It is finished.
  - expect: I know .*uncover the toy

then:
  robot: icub
  things:
    - {id: toy, name: toy, shape: ball, colour: red, at: middle}
    - {id: box, name: box, shape: box, colour: blue, at: right}
    - {id: book, name: book, shape: block, colour: yellow, at: person}
  people: [Ann]
  steps:
    - narrate: An iCub loads what BERT2 learned. It has another body, other senses and a new partner.
    - say: What can you do?
    - expect: uncover the toy
    - say: Watch my actions.
    - do: {who: Ann, action: put, object: book, to: left}
    - expect: I saw Ann put the book
    - do: {who: Ann, action: touch, object: toy}
    - expect: I saw Ann touch the toy
    - do: {who: Ann, action: take, object: book}
    - expect: I saw Ann take the book
    - do: {who: Ann, action: cover, object: toy, with: box}
    - expect: I saw Ann cover the toy with the box
    - do: {who: Ann, action: uncover, object: toy}
    - expect: I saw Ann uncover the toy
    - do: {who: Ann, action: cover, object: toy, with: box}
    - say: It is finished.

    - narrate: They play the plan. The robot goes first, and waits until it sees Ann's step done.
    - say: Let's do uncover the toy.
    - expect: who goes first
    - say: You go first.
    - expect: your turn.*put the toy on the left
    - check: {box: {held_by: robot}, toy: {covered_by: null}}
    - do: {who: Ann, action: put, object: toy, to: left}
    - expect: we did it
    - check: {toy: {place: left}, box: {place: middle, held_by: null}}

    - narrate: Ann hides the toy again, and they swap roles.
    - do: {who: Ann, action: put, object: box, to: right}
    - do: {who: Ann, action: put, object: toy, to: middle}
    - do: {who: Ann, action: cover, object: toy, with: box}
    - say: Let's swap roles.
    - expect: your turn.*grasp the box
    - do: {who: Ann, action: grasp, object: box}
    - expect: your turn.*release the box
    - do: {who: Ann, action: release, object: box, to: middle}
    - expect: we did it

    - narrate: The simulator's true state, which the robot never reads.
    - check:
        toy: {place: left, held_by: null, covered_by: null}
        box: {place: middle, held_by: null}
