"""From what the robot believes of the things on its table to things that obey physics.

Beliefs are measurements, so a thing may float, sink into another, or poke through its cover.
"""

import math
from dataclasses import dataclass, replace
from statistics import fmean

from tandem_core.facts import Relation, matching
from tandem_core.names import ROBOT
from tandem_core.scene import Kind, Thing
from tandem_core.world import World
from tandem_motor.bridge import Bridge
from tandem_motor.proprioception import WEIGHS
from tandem_motor.solids import Solid
from tandem_sim.catalogue import COLOURS, HEAVIEST, LIGHTEST, SHAPES, WALL, Prop
from tandem_sim.layout import SNUG, Placed, facing

SMALLEST = 4 * WALL
"""Metres. A cup or a box any smaller would have no inside."""

_WHEREABOUTS = (Relation.IS_ON, Relation.IS_IN, Relation.IS_AT)


@dataclass(frozen=True)
class Load:
    """A thing in one of the robot's hands, with what is in it."""

    hand: str
    thing: Placed
    contents: tuple[Placed, ...] = ()


@dataclass(frozen=True)
class Likeness:
    """A thing that is in none of these is only a memory: the robot has lost track of it."""

    standing: tuple[Placed, ...]
    loads: tuple[Load, ...]
    kept: tuple[tuple[str, Placed], ...]
    """Each with the person who has it."""


def likeness_of(world: World) -> Likeness:
    holders = {f.subject: f.object for f in matching(world.facts, predicate=Relation.IS_WITH)}
    holders |= {f.object: f.subject for f in matching(world.facts, predicate=Relation.HOLDS)}
    things = {thing.id: thing for thing in world.scene.objects()}
    solids = {name: Solid.of(thing) for name, thing in things.items()}
    lifted = [solids[name] for name, who in holders.items() if who == ROBOT and name in things]
    loads = []
    for solid in lifted:
        load = _placed(solid, world)
        inside = (_placed(other, world) for other in solids.values() if solid.contains(other))
        contents = tuple(_within(thing, load) for thing in inside)
        loads.append(Load(_hand_at(things[solid.id], world), load, contents))
    carried = {thing.id for load in loads for thing in (load.thing, *load.contents)}
    kept = [
        (who, _placed(solids[name], world))
        for name, who in holders.items()
        if who in world.people and name in things.keys() - carried
    ]
    standing = [
        solid
        for solid in Bridge(world, carried | holders.keys()).solids.values()
        if things[solid.id].visible or _is_located(solid.id, world)
    ]
    return Likeness(_settled(standing, world), tuple(loads), tuple(kept))


def _is_located(name: str, world: World) -> bool:
    """Spatial reasoning drops a thing once its spot is seen to be empty."""
    return any(matching(world.facts, name, relation) for relation in _WHEREABOUTS)


def _settled(solids: list[Solid], world: World) -> tuple[Placed, ...]:
    """Each thing just on, in or under whatever it is believed to be."""
    placed = {solid.id: _placed(solid, world) for solid in solids}
    homes = {f.object: f.subject for f in matching(world.facts, predicate=Relation.COVERS)}
    homes |= {f.subject: f.object for f in matching(world.facts, predicate=Relation.IS_IN)}
    for solid in sorted(solids, key=lambda solid: -solid.width):  # a home before what is in it
        if homes.get(solid.id) in placed:
            placed[solid.id] = _within(placed[solid.id], placed[homes[solid.id]])
    for solid in sorted(solids, key=lambda solid: solid.bottom):
        tops = [placed[base.id].top for base in solids if base.bears(solid)]
        if tops and solid.id not in homes:
            placed[solid.id] = _at(placed[solid.id], *placed[solid.id].point, max(tops))
    return tuple(placed.values())


def _placed(solid: Solid, world: World) -> Placed:
    """The simulator's things are square or round. A long one keeps the width that a hand takes."""
    width, height = min(solid.size[:2]), solid.size[2]
    if solid.shape == "ball":
        width = height = fmean(solid.size)
    width, height = max(width, SMALLEST), max(height, SMALLEST)
    colour = world.scene[solid.id].colour
    usual = Prop.of(
        "usual",
        solid.shape if solid.shape in SHAPES else "",
        colour if colour in COLOURS else "grey",
    )
    mass = _weight(solid.id, world) or usual.mass * width**2 * height / math.prod(usual.size)
    mass = min(max(mass, LIGHTEST), HEAVIEST)
    prop = replace(usual, id=solid.id, size=(width, width, height), mass=mass)
    return Placed(prop, (solid.x, solid.y, solid.bottom + height / 2), facing(solid.yaw))


def _weight(name: str, world: World) -> float | None:
    for fact in matching(world.facts, name, WEIGHS):
        if fact.object.replace(".", "", 1).isdecimal():
            return float(fact.object)
    return None


def _within(thing: Placed, home: Placed) -> Placed:
    """Under a box or in a cup, clear of its walls. It may have been pushed along unseen."""
    prop, in_cup = thing.prop, home.prop.shape == "cup"
    room = home.prop.width - 2 * (WALL + SNUG / 2)
    width = min(prop.width, room / math.sqrt(2) if in_cup and thing.is_square else room)
    height = prop.height if in_cup else min(prop.height, home.prop.height - WALL - SNUG)
    if prop.shape == "ball":
        width = height = min(width, height)
    thing = replace(thing, prop=replace(prop, size=(width, width, height)))
    if in_cup or not home.is_over(thing.point, WALL + width * (0.71 if thing.is_square else 0.5)):
        thing = replace(thing, position=home.position, orientation=home.orientation)
    return _at(thing, *thing.point, home.bottom + WALL * in_cup)


def _at(thing: Placed, x: float, y: float, bottom: float) -> Placed:
    return replace(thing, position=(x, y, bottom + thing.prop.height / 2))


def _hand_at(thing: Thing, world: World) -> str:
    hands = [part for part in world.scene if part.kind == Kind.HAND and part.agent == ROBOT]
    hand = min(hands, key=lambda hand: math.dist(hand.position, thing.position), default=None)
    return hand.id.removeprefix(f"{ROBOT}/") if hand else ""
