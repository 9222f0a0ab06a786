# What a robot may do unasked. See docs/partners.md.
format: 1
initiatives:
  # Somebody who plays with a cup is probably thirsty.
  - name: drink
    things: {cup: [cup, mug, glass]}
    when: [$person holds $cup]
    lasting: 2
    ways:
      - goal: move the $drink closer to you
        things: {drink: [can]}
        if: [$person sees $drink, not $person canReach $drink, robot canReach $drink]
        steps:
          - {do: grasp, with: {object: $drink}}
          - {do: release, with: {object: $drink, destination: $person}}
        achieved: [$person canReach $drink]
        undo: [{do: release, with: {object: $drink}}]

      - goal: give you the $drink
        things: {drink: [juice, water, bottle, drink]}
        offer: Would you like a drink
        if: [robot canReach $drink, "not ? holds $drink", "not $drink isWith ?"]
        steps:
          - {do: grasp, with: {object: $drink}}
          - {do: release, with: {object: $drink, destination: $person}}
        achieved: [$person canReach $drink, not robot holds $drink]
        undo: [{do: release, with: {object: $drink}}]
