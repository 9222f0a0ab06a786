"""Where one believer takes each thing to be. It changes only when something happens."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tandem_core.facts import Relation
from tandem_core.scene import Array, Thing
from tandem_spatial.geometry import pairs_within

FIT = 0.02
"""Metres by which measured surfaces may miss each other and still meet."""


@dataclass(frozen=True)
class Placement:
    """A thing, and who has it."""

    thing: Thing
    aloft: bool = False
    agent: str = ""
    """Who holds it while it is aloft, and otherwise with whom it rests off the table."""
    base: str = ""
    """The lifted thing on or in which it rides."""
    nudged: bool = False
    """Whether it is so near its last rest that the difference may be noise."""


def moved(thing: Thing, to: Array) -> Thing:
    return replace(thing, position=tuple(to.tolist()))


def is_over(thing: Thing, other: Thing, slack: float = 0.0) -> bool:
    """Whether the centre of `thing` is within the outline of `other`, seen from above."""
    return math.dist(thing.position[:2], other.position[:2]) < other.radius + slack


def can_cover(cover: Thing, thing: Thing) -> bool:
    return cover.shape in ("box", "") and cover.radius > thing.radius


def can_contain(container: Thing, thing: Thing) -> bool:
    return container.shape == "cup" and container.radius > thing.radius


def stacking(thing: Thing, base: Thing) -> Relation | None:
    """Whether `thing` is on `base`, is in it, or is what it covers."""
    if not is_over(thing, base):
        return None
    if base.bottom < thing.position[2] < base.top:
        if can_cover(base, thing):
            return Relation.COVERS
        if can_contain(base, thing):
            return Relation.IS_IN
    if abs(thing.bottom - base.top) < FIT and thing.position[2] > base.top:
        return Relation.IS_ON
    return None


class Arrangement:
    """One state of a layout, with what follows from it worked out when first asked for."""

    def __init__(self, placements: list[Placement]) -> None:
        self.placements = placements
        self.ids = [placement.thing.id for placement in placements]
        self.resting = [placement for placement in placements if not placement.aloft]

    @cached_property
    def positions(self) -> Array:
        return np.array([p.thing.position for p in self.placements], float).reshape(-1, 3)

    @cached_property
    def sizes(self) -> Array:
        return np.array([p.thing.size for p in self.placements], float).reshape(-1, 3)


class Layout:
    def __init__(self) -> None:
        self.placements: dict[str, Placement] = {}
        self.revision = 0
        """Grows whenever a thing comes to rest, leaves its rest or changes hands."""
        self._arrangement: Arrangement | None = None
        self._stacks: dict[Relation, dict[str, str]] | None = None

    def place(self, placement: Placement, *, watched: bool = True) -> None:
        """What is on or in a thing goes along, for a believer who `watched` it move.

        So does what it covers, if it slides.
        """
        name = placement.thing.id
        before = self.placements.get(name)
        if before and watched:
            shift = np.subtract(placement.thing.position, before.thing.position)
            for other, base in self._load(before, slides=not placement.aloft):
                thing = self.placements[other].thing
                self.placements[other] = replace(
                    placement,
                    thing=moved(thing, thing.position + shift),
                    base=base if placement.aloft else "",
                )
        self.placements[name] = placement
        carried = before and before.aloft and placement.aloft and before.agent == placement.agent
        self._arrangement = None
        if not carried:
            self._changed()

    def lose(self, name: str) -> None:
        if self.placements.pop(name, None):
            self._changed()

    @property
    def arrangement(self) -> Arrangement:
        if self._arrangement is None:
            self._arrangement = Arrangement(list(self.placements.values()))
        return self._arrangement

    def bases(self, relation: Relation) -> dict[str, str]:
        """For each thing, the one that it is on, is in or is covered by."""
        if self._stacks is None:
            self._stacks = _stacks([placement.thing for placement in self.arrangement.resting])
        return self._stacks[relation]

    def surface_under(self, thing: Thing, table_height: float) -> float:
        """The height of whatever a thing would come down on."""
        things, surface = self.arrangement, table_height
        near = np.abs(things.positions[:, :2] - thing.position[:2]) < things.sizes[:, :2]
        for row in np.flatnonzero(near.all(axis=1)):
            base = things.placements[row].thing
            if things.placements[row].aloft or base.id == thing.id or not is_over(thing, base):
                continue
            if can_contain(base, thing) and thing.bottom < base.top - FIT / 2:
                surface = max(surface, base.bottom)
            elif base.top < thing.position[2] and not can_cover(thing, base):
                surface = max(surface, base.top)
        return surface

    def _load(self, moving: Placement, *, slides: bool) -> list[tuple[str, str]]:
        """Each thing that moves with this one, and the base on which it does."""
        if moving.aloft:
            bases = {name: other.base for name, other in self.placements.items() if other.base}
        else:
            bases = self.bases(Relation.IS_ON) | self.bases(Relation.IS_IN)
            bases = self.bases(Relation.COVERS) | bases if slides else bases
        load = [(moving.thing.id, "")]
        for carrier, _ in load:
            load += [(name, bases.pop(name)) for name in list(bases) if bases[name] == carrier]
        return [pair for pair in load[1:] if pair[0] != moving.thing.id]

    def _changed(self) -> None:
        self.revision += 1
        self._arrangement = self._stacks = None


def _stacks(things: list[Thing]) -> dict[Relation, dict[str, str]]:
    stacks: dict[Relation, dict[str, str]] = {
        relation: {} for relation in (Relation.IS_ON, Relation.IS_IN, Relation.COVERS)
    }
    points = np.array([thing.position[:2] for thing in things], float).reshape(-1, 2)
    bases, rows = pairs_within(points, np.array([thing.radius for thing in things]), points)
    for base, row in zip(bases.tolist(), rows.tolist(), strict=True):
        if base != row and (relation := stacking(things[row], things[base])):
            stacks[relation][things[row].id] = things[base].id
    return stacks
