"""From names to things and places that a hand can go to, or to the reason why it cannot."""

from collections.abc import Set

import numpy as np

from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import TABLE, Relation, matching
from tandem_core.names import ROBOT, plain
from tandem_core.scene import Array, Kind, Thing
from tandem_core.workspace import PERSON
from tandem_core.world import World
from tandem_motor.solids import Solid, solids_of

OCCLUDED = 10.0
"""Seconds for which a thing that is out of sight is taken to be where it was."""

HEAD_ABOVE_TABLE = 0.7

PROTRUDING = 0.019
"""How far a thing must stand out of a cup, for fingers above the rim to get hold of it."""


class Bridge:
    """The world at one moment, as the arms need it. `carried` has the ids in the robot's hands."""

    def __init__(self, world: World, carried: Set[str] = frozenset()) -> None:
        self.world = world
        self.workspace = world.workspace
        self.carried = carried
        things = [
            thing
            for thing in world.scene.objects()
            if thing.id not in carried and (thing.visible or not self._holder(thing.id))
        ]
        self.solids = solids_of(things, self.workspace.table_height)
        for thing in things:
            if self._is_lost(thing):
                del self.solids[thing.id]

    def exposed(self, thing: Thing) -> Solid:
        """A thing that a hand can get at."""
        if thing.kind != Kind.OBJECT:
            raise SkillFailed(Failure.BAD_ARGUMENTS, thing.id, f"a {thing.kind} is not a thing")
        if thing.id in self.carried:
            raise SkillFailed(Failure.BLOCKED, thing.id, ROBOT)
        if holder := self._holder(thing.id):
            raise SkillFailed(Failure.HELD_BY_OTHER, thing.id, holder)
        if thing.id not in self.solids:
            raise SkillFailed(Failure.NOT_SEEN, thing.id)
        if cover := self.cover_of(thing.id):
            raise SkillFailed(Failure.COVERED, thing.id, cover)
        solid = self.solids[thing.id]
        for cup in self.solids.values():
            if cup.contains(solid) and solid.top < cup.top + PROTRUDING:
                raise SkillFailed(Failure.BLOCKED, thing.id, cup.id)
        return solid

    def cover_of(self, thing: str) -> str:
        """The id of the outermost box over a thing, if there is one."""
        solid = self.solids[thing]
        boxes = [box for box in self.solids.values() if box.covers(solid)]
        if not self.world.scene[thing].visible:
            known = matching(self.world.facts, predicate=Relation.COVERS, to=thing)
            boxes += [self.solids[fact.subject] for fact in known if fact.subject in self.solids]
        return max(boxes, key=lambda box: box.width).id if boxes else ""

    def riders(self, solid: Solid) -> list[Solid]:
        """What stands on top of a thing."""
        return [o for o in self.solids.values() if solid.bears(o) and not solid.contains(o)]

    def rim_round(self, solid: Solid) -> float:
        """The height of the rim of the cup that a thing is in, or else of its own underside."""
        return max(
            [solid.bottom, *(cup.top for cup in self.solids.values() if cup.contains(solid))]
        )

    def person(self, reference: str) -> str | None:
        """The name of the person who is meant: empty for anyone, and None if it is no person."""
        agents = {agent for agent in self.world.scene.agents if agent not in ("", ROBOT)}
        names = {plain(name): name for name in sorted({*agents, *self.world.people})}
        return names.get(plain(reference), "" if plain(reference) in (PERSON, "me") else None)

    def subject(self, reference: str) -> str:
        """The id of the thing that is meant. A place or a person stays as it was said."""
        is_thing = reference in self.world.scene or self.world.candidates(reference)
        return self.world.find(reference).id if is_thing else reference

    def position(self, reference: str) -> Array:
        """Where to look or point: at a thing, covered or not, at a place, or at a person."""
        workspace, scene = self.workspace, self.world.scene
        if reference not in scene and not self.world.candidates(reference):
            spot = (0.0, 0.5) if plain(reference) == TABLE else workspace.spot_called(reference)
            if spot:
                return np.array(workspace.point(spot))
            if (name := self.person(reference)) is not None:
                return self._face(name)
        thing = self.world.find(reference)
        if not thing.visible and (holder := self._holder(thing.id)):
            return self._face(holder)
        if thing.kind == Kind.OBJECT and thing.id not in {*self.solids, *self.carried}:
            raise SkillFailed(Failure.NOT_SEEN, thing.id)
        return np.array(thing.position)

    def _face(self, name: str) -> Array:
        """A person's head or, if no sensor reports it, where it would be across the table."""
        heads = [
            thing
            for thing in self.world.scene
            if thing.kind == Kind.HEAD and thing.agent != ROBOT and name in ("", thing.agent)
        ]
        if heads:
            return np.array(min(heads, key=lambda head: head.age).position)
        workspace = self.workspace
        return np.array([workspace.far_edge + 0.2, 0, workspace.table_height + HEAD_ABOVE_TABLE])

    def _holder(self, thing: str) -> str:
        facts = self.world.facts
        holders = [fact.subject for fact in matching(facts, predicate=Relation.HOLDS, to=thing)]
        holders += [fact.object for fact in matching(facts, thing, Relation.IS_WITH)]
        return next((holder for holder in holders if holder != ROBOT), "")

    def _is_lost(self, thing: Thing) -> bool:
        """Long out of sight, with nothing near it that could be hiding it."""
        if thing.visible or thing.age < OCCLUDED:
            return False
        solid = self.solids[thing.id]
        seen = (other for other in self.solids.values() if self.world.scene[other.id].visible)
        table = self.workspace.table_height
        return not any(other.gap(solid) < other.top - table for other in seen)
