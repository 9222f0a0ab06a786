"""Which thing is meant by `at X Y Z`, for those who know where a thing is but not its id."""

import math
from dataclasses import replace

from tandem_core.errors import Refused
from tandem_core.staging import Direction
from tandem_sim.layout import Placed
from tandem_sim.person import Person
from tandem_sim.table import Table

NEAR = 0.1
"""Metres by which a position may be out."""


def with_id(direction: Direction, person: Person, table: Table) -> Direction:
    """The same direction, with an id in place of a position."""
    things = table.physics.things()
    if not direction.object.startswith("at ") or direction.object in things:
        return direction
    try:
        x, y, z = map(float, direction.object.split()[1:])
    except ValueError:
        raise Refused(f"{direction.object!r} is not 'at' and three numbers") from None

    def distance(thing: Placed) -> float:
        return math.dist(thing.position, (x, y, z))

    alike = [
        thing
        for thing in things.values()
        if direction.shape in ("", thing.prop.shape) and direction.colour in ("", thing.prop.colour)
    ]
    # A sensor loses sight of what is taken away, and remembers it somewhere along the way.
    own = [t for t in alike if t.id in table.custody and table.custody[t.id].person is person]
    found = [thing for thing in alike if distance(thing) < NEAR] or own
    if not found:
        looks = f"{direction.colour} {direction.shape or 'thing'}".strip()
        raise Refused(f"there is no {looks} there")
    meant = min(found, key=lambda thing: (thing.id in table.covers(), distance(thing)))
    return replace(direction, object=meant.id)
