"""From scenes to what the robot, and each person, believes."""

import math
from collections.abc import Mapping, Set
from dataclasses import replace

import numpy as np

from tandem_core.facts import Fact, Relation
from tandem_core.names import ROBOT
from tandem_core.scene import Array, Kind, Scene
from tandem_core.workspace import Workspace
from tandem_spatial.absence import would_notice
from tandem_spatial.debounce import Debounced
from tandem_spatial.geometry import Rows
from tandem_spatial.handling import REST, Handling
from tandem_spatial.hands import Hands
from tandem_spatial.layout import Arrangement, Layout, Placement
from tandem_spatial.person import Person
from tandem_spatial.perspective import Anatomy, within_workspace
from tandem_spatial.relations import Facing, describe
from tandem_spatial.tracks import Tracks

PERIOD = 0.1
"""Seconds between assessments."""

OUT_OF_SIGHT = 0.7
"""Seconds for which the robot still `sees` a thing that its sensors have dropped."""

MISSED, LOST = 0.25, 0.8
"""Seconds of seeing its spot empty before a thing is in the hand that was there, or lost."""

DISPLACED = 4.0
"""How many times its noise a thing must be from its rest to be looked into."""

Beliefs = Mapping[str, frozenset[Fact]]


class Situation:
    def __init__(self, workspace: Workspace, anatomy: Anatomy | None = None) -> None:
        self.beliefs: Beliefs = {ROBOT: frozenset()}
        """It stays the same object for as long as no fact changes."""
        self.layout = Layout()
        self.people: dict[str, Person] = {}
        self._workspace, self._anatomy = workspace, anatomy or Anatomy()
        self._tracks = Tracks()
        self._hands = Hands(self._tracks)
        self._handling = Handling(workspace, self._tracks, self._hands, self.layout)
        self._touches: Debounced[Fact] = Debounced(0.0, PERIOD / 2)
        self._missed: Debounced[str] = Debounced(MISSED, 0.0)
        self._lost: Debounced[str] = Debounced(LOST, 0.0)
        self._due = -math.inf
        self._objects: Rows = np.empty(0, np.intp)
        self._parts: dict[str, list[int]] = {}
        self._indexed: Arrangement | None = None
        self._placed: Array = np.empty((0, 3))
        self._aloft = self._covered = np.empty(0, bool)
        self._reaches: frozenset[str] = frozenset()
        self._described: dict[str, tuple[object, frozenset[Fact]]] = {}
        self._state: object = None

    @property
    def layouts(self) -> dict[str, Layout]:
        return {ROBOT: self.layout} | {name: who.layout for name, who in self.people.items()}

    def wants(self, time: float) -> bool:
        """Whether a scene of this time would be looked at, so that no other need be decoded."""
        return not self._due - 1.0 < time < self._due

    def assess(self, scene: Scene, robot_holds: Set[str] = frozenset()) -> Beliefs:
        if not self.wants(scene.time):
            return self.beliefs
        if scene.time < self._due:
            self._tracks.forget_times()
        late = not 0 <= scene.time - self._due < PERIOD
        self._due = (scene.time - 0.01 if late else self._due) + PERIOD
        before = self._tracks.scene
        self._tracks.update(scene)
        if (scene.ids, scene.kinds, scene.agents) != (before.ids, before.kinds, before.agents):
            self._take_stock(scene, before)
        for name, person in self.people.items():
            person.follow(self._tracks, self._parts.get(name, ()))
        self._follow_things(robot_holds)
        self._feel()
        for person in self.people.values():
            person.look(scene.time, self.layout)
        self._conclude()
        return self.beliefs

    def _take_stock(self, scene: Scene, before: Scene) -> None:
        self._objects = np.flatnonzero([kind == Kind.OBJECT for kind in scene.kinds])
        self._parts = {}
        for row, (kind, agent) in enumerate(zip(scene.kinds, scene.agents, strict=True)):
            if agent and kind in (Kind.HAND, Kind.HEAD, Kind.BODY):
                self._parts.setdefault(agent, []).append(row)
        for name in sorted(self._parts.keys() - self.people.keys() - {ROBOT}):
            self.people[name] = Person(name, self._workspace, self._anatomy)
        parts = (row for rows in self._parts.values() for row in rows)
        self._hands.rows = [row for row in parts if scene.kinds[row] == Kind.HAND]
        objects = {scene.ids[row] for row in self._objects}
        for layout in self.layouts.values():
            for name in layout.placements.keys() - objects:
                layout.lose(name)
                self._handling.slides.pop(name, None)
        self._hands.keep_only(scene.index.keys())
        for row in self._objects[~scene.visible[self._objects]]:
            if scene.ids[row] not in before:
                self.layout.place(self._handling.at_rest(self._tracks.thing(row)))
        self._indexed = None

    def _index(self) -> None:
        """The layout as arrays parallel to the scene, to find what has moved without a loop."""
        things, scene = self.layout.arrangement, self._tracks.scene
        if things is self._indexed:
            return
        self._indexed = things
        rows = [scene.index[name] for name in things.ids]
        self._placed = np.full((len(scene), 3), np.nan)
        self._placed[rows] = things.positions
        self._aloft, self._covered = np.zeros((2, len(scene)), bool)
        self._aloft[rows] = [placement.aloft for placement in things.placements]
        self._covered[[scene.index[name] for name in self.layout.bases(Relation.COVERS)]] = True
        self._reaches = within_workspace(self._workspace, things, self._reaches)

    def _follow_things(self, robot_holds: Set[str]) -> None:
        tracks, scene, handling = self._tracks, self._tracks.scene, self._handling
        empty = self._empty_spots()
        missed = self._missed.update(scene.time, empty)
        handling.people = {
            name: who.view.eye for name, who in self.people.items() if who.present and who.view
        }
        in_place = np.abs(tracks.positions - self._placed).max(axis=1) <= DISPLACED * tracks.noise
        restless = self._aloft | (~in_place & tracks.steady)
        for name in (*self._hands.grips, *handling.slides, *(robot_holds & scene.index.keys())):
            row = scene.index[name]
            restless[row] |= name in robot_holds or not tracks.steady[row]
            if not restless[row]:
                handling.slides.pop(name, None)
        for name in handling.guessed & scene.index.keys():
            restless[scene.index[name]] |= tracks.steady[scene.index[name]]
        rows = self._objects[restless[self._objects]]
        for row in rows[np.argsort(self._placed[rows, 2])].tolist():  # a base before its load
            name = scene.ids[row]
            if name in robot_holds or not self._rides(row):
                for placement in handling.changes(
                    row, robot_holds=name in robot_holds, missed=name in missed
                ):
                    self._place(placement)
        for name in self._lost.update(scene.time, empty - self._hands.grips.keys()):
            if not self.layout.placements[name].agent:
                self.layout.lose(name)

    def _rides(self, row: int) -> bool:
        """Whether a thing is only moved by its base, and has not been seen to stay behind."""
        tracks, layout, name = self._tracks, self.layout, self._tracks.scene.ids[row]
        known = layout.placements.get(name)
        if known is None:
            return False
        if known.base:
            apart = math.dist(tracks.positions[row], known.thing.position) > 0.1
            left = tracks.steady[row] and apart and tracks.pause(row).seconds > REST
            return known.base in layout.placements and not left
        bases = (layout.bases(relation).get(name) for relation in (Relation.IS_ON, Relation.IS_IN))
        return any(base in self._handling.slides for base in bases)

    def _place(self, placement: Placement) -> None:
        self.layout.place(placement)
        for person in self.people.values():
            person.witness(placement, self._touches.members)

    def _empty_spots(self) -> set[str]:
        """The things that are not seen, although the robot would see them where they should be."""
        tracks, objects = self._tracks, self._objects
        self._index()
        expected = ~np.isnan(self._placed[:, 0]) & ~self._aloft & ~self._covered
        rows = objects[(expected & (tracks.unseen > 1.5 * PERIOD))[objects]]
        if len(rows):
            field = self._anatomy.robot_field_of_view
            rows = rows[
                would_notice(self._placed[rows], tracks, self._parts, self._workspace, field)
            ]
        return {tracks.scene.ids[row] for row in rows}

    def _feel(self) -> None:
        objects, scene = self._objects, self._tracks.scene
        self._index()
        rows = objects[(~np.isnan(self._placed[:, 0]) & ~self._covered & ~self._aloft)[objects]]
        moving = {scene.ids[row] for row in np.flatnonzero(self._aloft)}
        self._hands.feel(rows, self._placed[rows], moving | self._handling.slides.keys())
        touches = {
            Fact(scene.agents[scene.index[hand]], Relation.TOUCHES, name)
            for hand, name in self._hands.touching
        }
        self._touches.update(scene.time, touches)

    def _conclude(self) -> None:
        tracks, objects, people = self._tracks, self._objects, self.people.values()
        known = ~np.isnan(self._placed[:, 0]) & ~self._covered
        seen = objects[(known & (tracks.unseen < OUT_OF_SIGHT))[objects]]
        state = (
            (tracks.scene.ids, seen.tobytes(), self._reaches, self._touches.members),
            self.layout.revision,
            [(p.present, p.sees, p.reaches, p.facing, p.layout.revision) for p in people],
        )
        if state == self._state:
            return
        self._state = state
        own = [Fact(ROBOT, Relation.SEES, tracks.scene.ids[row]) for row in seen]
        own += [Fact(ROBOT, Relation.CAN_REACH, name) for name in self._reaches]
        own += [fact for person in people for fact in person.perspective()]
        placed = self._describe(ROBOT, self.layout, (1.0, 0.0))
        holds = {fact for fact in placed if fact.predicate == Relation.HOLDS}
        touches = self._touches.members | {f._replace(predicate=Relation.TOUCHES) for f in holds}
        # The motor says what the robot holds. An echo from here would outlast its word.
        placed -= {fact for fact in holds if fact.subject == ROBOT}
        beliefs = {ROBOT: placed.union(own, touches)}
        present = {Fact(p.name, Relation.IS_PRESENT, "true") for p in people if p.present}
        for person in people:
            beliefs[person.name] = self._describe(person.name, person.layout, person.facing).union(
                person.perspective(person.layout.placements.keys()),
                (fact for fact in touches if fact.object in person.sees),
                present if person.present else (),
            )
        if beliefs != self.beliefs:
            self.beliefs = beliefs

    def _describe(self, believer: str, layout: Layout, facing: Facing) -> frozenset[Fact]:
        key, facts = self._described.get(believer, (None, frozenset()))
        if key != (layout.revision, facing):
            facts = describe(layout, self._workspace, facing, facts)
            self._described[believer] = ((layout.revision, facing), facts)
        return facts

    def believed_scene(self) -> Scene:
        """One row for each believer and thing, with the believer as its agent."""
        rows = (
            replace(placement.thing, agent=believer)
            for believer, layout in self.layouts.items()
            for placement in layout.placements.values()
        )
        return Scene.of(rows, self._tracks.scene.time)
