"""What is true on the table, as facts. They are for judging the robot, which never reads them."""

import math
from collections.abc import Iterable, Iterator

from tandem_core.facts import TABLE, Fact, Relation
from tandem_core.names import ROBOT
from tandem_core.workspace import PERSON
from tandem_sim.person import Person
from tandem_sim.table import Table, Truth

NEAR = 0.12
"""Metres between the centres of a hand and a thing."""

MOVING = 0.01
"""In m/s, of a hand."""

REACH = 0.95
"""Metres over the table that a person reaches from where they stand, leaning but with no step."""


def true_facts(table: Table, people: Iterable[Person]) -> frozenset[Fact]:
    physics, contacts = table.physics, table.physics.contacts
    hands = [physics.hand(arm) for arm in physics.robot.body.arms.values()]
    facts = {Fact(ROBOT, Relation.TOUCHES, thing) for thing in physics.robot.touching}
    facts |= {Fact(ROBOT, "bumped", other) for other in contacts.bumped}
    facts |= {Fact(one, Relation.TOUCHES, other) for one, other in contacts.between_things()}
    facts |= {Fact(load, "hasTouched", other) for load, other in contacts.touched_with}
    facts |= {Fact(ROBOT, event, f"{time:.3f}") for event, time in physics.reactions.times.items()}
    if any(math.hypot(*velocity) > MOVING for _, velocity in hands):
        facts.add(Fact(ROBOT, "moves", "true"))
    for name, truth in table.truth().items():
        facts.update(_whereabouts(table, name, truth))
        if any(math.dist(hand, truth.thing.position) < NEAR for hand, _ in hands):
            facts.add(Fact(ROBOT, "isNear", name))
    facts |= {
        Fact(person.name, Relation.CAN_REACH, thing.id)
        for person in people
        for thing in table.standing()
        if person.present and math.dist(person.stand[:2], thing.point) <= REACH
    }
    return frozenset(facts)


def _whereabouts(table: Table, name: str, truth: Truth) -> Iterator[Fact]:
    if truth.covered_by:
        yield Fact(truth.covered_by, Relation.COVERS, name)
    if truth.held_by:
        yield Fact(
            *(name, Relation.IS_WITH, truth.held_by)
            if truth.place == PERSON
            else (truth.held_by, Relation.HOLDS, name)
        )
    elif truth.place:
        yield Fact(name, Relation.IS_AT, truth.place)
    if truth.on:
        inside = table.find(truth.on).prop.can_hold(table.find(name).prop)
        yield Fact(name, Relation.IS_IN if inside else Relation.IS_ON, truth.on)
    elif not truth.height and not truth.held_by:
        yield Fact(name, Relation.IS_ON, TABLE)
