# Goals beyond the reasoner's own: a verb, and the state of the world that it asks for.
format: 1
goals:
  - verbs: [empty, clear]
    says: empty $object
    state: [robot surveyed $object, "not ? isAt $object", "not robot holds ?"]
    # On a site with no such place, each thing goes where it is kept, or to the nearest surface.
    with: {destination: [trash bin]}
