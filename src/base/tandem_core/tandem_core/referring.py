"""What the words for things, places and relations stand for, whoever it is that listens."""

from tandem_core.facts import ANYTHING, TABLE, Fact, Relation, matching
from tandem_core.meaning import SPEAKER, Entity
from tandem_core.names import ROBOT, plain
from tandem_core.workspace import PERSON
from tandem_core.world import World

PRONOUNS = frozenset({"it", "this", "that", "them", "this one", "that one"})
ANY_THING = frozenset({"one", "thing", "object", "item", "something", "anything"})

RELATIONS = {
    "on": Relation.IS_ON,
    "in": Relation.IS_IN,
    "at": Relation.IS_AT,
    "with": Relation.IS_WITH,
    "next_to": Relation.IS_NEXT_TO,
    "near": Relation.IS_NEXT_TO,
    "left_of": Relation.IS_LEFT_OF,
    "right_of": Relation.IS_RIGHT_OF,
    "in_front_of": Relation.IS_IN_FRONT_OF,
    "behind": Relation.IS_BEHIND,
    "above": Relation.IS_ON,
}
FROM_A_VIEWPOINT = frozenset({"left_of", "right_of", "in_front_of", "behind"})

# Directions in `base_link`, as the speaker sees them from across the table.
SIDES = {
    "left_of": (0, -1),
    "right_of": (0, 1),
    "in_front_of": (1, 0),
    "behind": (-1, 0),
    "next_to": (0, 0),
    "near": (0, 0),
}


def fixed_place(world: World, entity: Entity) -> str | None:
    """A place that is not a thing: a named one, the table, or a person."""
    name, workspace = plain(entity.name), world.workspace
    if name in workspace.places:
        if entity.anchor and plain(entity.anchor.name) == SPEAKER:  # who stands across the table
            return {"left": "right", "right": "left"}.get(name, name)
        return name
    if name in world.site.names:
        return world.site.names[name]
    if name in (TABLE, SPEAKER):
        return TABLE if name == TABLE else PERSON
    return next((person for person in world.people if plain(person) == name), None)


def stands(world: World, speaker: str, name: str, relation: str, other: str) -> bool:
    """Whether a thing is so placed. Left, right, in front and behind are as the speaker sees."""
    viewer = speaker if relation in FROM_A_VIEWPOINT else ROBOT
    facts = world.beliefs.get(viewer, world.facts)
    if other in world.workspace.places:
        return Fact(name, Relation.IS_AT, other) in facts
    if other == PERSON or other in world.people:
        return bool(matching(facts, name, Relation.IS_WITH, ANYTHING if other == PERSON else other))
    if relation in ("under", "below", "in") and Fact(other, Relation.COVERS, name) in facts:
        return True
    if relation in ("under", "below"):
        return Fact(other, Relation.IS_ON, name) in facts
    return Fact(name, RELATIONS.get(relation, relation), other) in facts
