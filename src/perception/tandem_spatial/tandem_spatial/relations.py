"""The facts that follow from a layout."""

import math
from collections.abc import Iterator, Set

import numpy as np

from tandem_core.facts import TABLE, Fact, Relation
from tandem_core.names import ROBOT
from tandem_core.scene import Thing, Vector
from tandem_core.workspace import Workspace
from tandem_spatial.geometry import nearest_pairs
from tandem_spatial.layout import FIT, Layout, Placement, is_over

Facing = tuple[float, float]
"""The level direction in which a believer faces the table."""

NEIGHBOURS, NEIGHBOURHOOD = 6, 0.6
"""Left, right, in front and behind are said of this many nearest things, within these metres."""

HIGHEST = 0.5
"""Metres above the table up to which a thing is at one of its places."""

NEXT_TO = 0.07
"""Metres between two outlines."""

SECTOR = math.radians(60)
"""Half the angle of each direction, so that a diagonal neighbour is both left and behind."""

STICKY_DISTANCE, STICKY_ANGLE = 0.015, math.radians(8)
"""How much further than its threshold a relation lasts, once it holds."""

_DIRECTIONS = (
    (Relation.IS_BEHIND, Relation.IS_IN_FRONT_OF, 0.0),
    (Relation.IS_LEFT_OF, Relation.IS_RIGHT_OF, math.pi / 2),
    (Relation.IS_IN_FRONT_OF, Relation.IS_BEHIND, math.pi),
    (Relation.IS_RIGHT_OF, Relation.IS_LEFT_OF, -math.pi / 2),
)


def describe(
    layout: Layout, workspace: Workspace, facing: Facing, before: Set[Fact]
) -> frozenset[Fact]:
    """`before` is the last description, which borderline cases stay with."""
    facts: list[Fact] = []
    on_table = []
    for name, placement in layout.placements.items():
        if placement.aloft:
            if placement.agent:
                facts.append(Fact(placement.agent, Relation.HOLDS, name))
        elif placement.agent not in ("", ROBOT):
            facts.append(Fact(name, Relation.IS_WITH, placement.agent))
        else:
            on_table.append(placement.thing)
            facts += _supports(placement.thing, layout, workspace)
            facts += _place(placement, workspace, before)
    points = np.array([thing.position[:2] for thing in on_table], float).reshape(-1, 2)
    for first, second in nearest_pairs(points, NEIGHBOURS, NEIGHBOURHOOD):
        facts += _side_by_side(on_table[first], on_table[second], facing, before)
    return frozenset(facts)


def is_over_table(position: Vector, workspace: Workspace) -> bool:
    return workspace.far_edge - workspace.table_depth <= position[0] <= workspace.far_edge


def _supports(thing: Thing, layout: Layout, workspace: Workspace) -> Iterator[Fact]:
    height = thing.bottom - workspace.table_height
    if cover := layout.bases(Relation.COVERS).get(thing.id):
        yield Fact(cover, Relation.COVERS, thing.id)
    if container := layout.bases(Relation.IS_IN).get(thing.id):
        yield Fact(thing.id, Relation.IS_IN, container)
    elif base := layout.bases(Relation.IS_ON).get(thing.id):
        yield Fact(thing.id, Relation.IS_ON, base)
    elif abs(height) < 1.5 * FIT and is_over_table(thing.position, workspace):
        yield Fact(thing.id, Relation.IS_ON, TABLE)


def _place(placement: Placement, workspace: Workspace, before: Set[Fact]) -> Iterator[Fact]:
    thing = placement.thing
    x, y, z = thing.position
    if not 0 < z - workspace.table_height < HIGHEST:
        return
    place = workspace.place_at(thing.position)
    former = next((p for p in workspace.places if (thing.id, Relation.IS_AT, p) in before), None)
    if placement.nudged and former and former != place:
        step = STICKY_DISTANCE / 2
        around = ((x + step, y, z), (x - step, y, z), (x, y + step, z), (x, y - step, z))
        place = former if former in map(workspace.place_at, around) else place
    if place:
        yield Fact(thing.id, Relation.IS_AT, place)


def _side_by_side(first: Thing, second: Thing, facing: Facing, before: Set[Fact]) -> Iterator[Fact]:
    if is_over(first, second) or is_over(second, first):
        return
    x, y = first.position[0] - second.position[0], first.position[1] - second.position[1]
    next_to = Fact(first.id, Relation.IS_NEXT_TO, second.id)
    gap = math.hypot(x, y) - first.radius - second.radius
    if gap < NEXT_TO + STICKY_DISTANCE * (next_to in before):
        yield next_to
        yield Fact(second.id, Relation.IS_NEXT_TO, first.id)
    bearing = math.atan2(y, x) - math.atan2(facing[1], facing[0])
    for relation, inverse, angle in _DIRECTIONS:
        off = abs(math.remainder(bearing - angle, math.tau))
        if off < SECTOR + STICKY_ANGLE * ((first.id, relation, second.id) in before):
            yield Fact(first.id, relation, second.id)
            yield Fact(second.id, inverse, first.id)
