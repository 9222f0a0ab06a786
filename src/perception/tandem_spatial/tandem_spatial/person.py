"""One person: whether they are here, what they see and reach, and what they believe."""

import math
from collections.abc import Sequence, Set

import numpy as np

from tandem_core.facts import Fact, Relation
from tandem_core.scene import Array, Kind
from tandem_core.workspace import Workspace
from tandem_spatial.debounce import Debounced
from tandem_spatial.geometry import directions
from tandem_spatial.layout import Arrangement, Layout, Placement
from tandem_spatial.perspective import (
    Anatomy,
    View,
    gaze_of,
    in_plain_view,
    in_sight,
    within_arms_reach,
)
from tandem_spatial.relations import Facing
from tandem_spatial.tracks import Tracks

GONE = 0.8
"""Seconds without a sight of any part of them, after which a person has left."""

ATTENTIVE = 0.35
"""For longer than this unseen, they may already have left, so they learn nothing new."""

GLANCE = 0.25
"""Seconds for which a thing must be in or out of sight or reach for that to count."""

STOOP, SETTLING = 0.04, 0.002
"""Metres by which a lean lowers the head, and by which a lowered one becomes usual at each look."""

EYES_ABOVE_TABLE, EYES_BEYOND_EDGE = 0.75, 0.25
"""Where a person is taken to stand if only their hands are tracked."""


class Person:
    def __init__(self, name: str, workspace: Workspace, anatomy: Anatomy) -> None:
        self.name = name
        self.layout = Layout()
        self.present = False
        self.facing: Facing = (-1.0, 0.0)
        self.sees: frozenset[str] = frozenset()
        self.reaches: frozenset[str] = frozenset()
        self.view: View | None = None
        self._workspace, self._anatomy = workspace, anatomy
        self._centre = np.array(workspace.point((0.0, 0.5)))
        self._attentive = False
        self._upright: Array = np.zeros(3)
        """Where their eyes are when they do not lean, since leaning does not add to their reach."""
        self._tallest = 0.0
        self._sight: Debounced[str] = Debounced(GLANCE, GLANCE)
        self._reach: Debounced[str] = Debounced(GLANCE, GLANCE)
        self._in_sight: frozenset[str] = frozenset()
        self._in_reach: frozenset[str] = frozenset()
        self._surveyed: tuple[View, Arrangement] | None = None
        self._noticed: tuple[object, ...] = ()

    def follow(self, tracks: Tracks, parts: Sequence[int]) -> None:
        """Take in where the person is. `parts` are the rows of their hands, head and body."""
        unseen = min((tracks.unseen[row] for row in parts), default=math.inf)
        arrived = any(tracks.counts[row] >= 2 and tracks.unseen[row] < GONE for row in parts)
        self.present = bool(unseen < GONE if self.present else arrived)
        self._attentive = self.present and unseen < ATTENTIVE
        if self._attentive:
            view = self._view(tracks, parts)
            self._tallest = max(self._tallest - SETTLING, view.eye[2])
            if view.eye[2] > self._tallest - STOOP and math.dist(view.eye, self._upright) > STOOP:
                self._upright, self.view = view.eye, view
                self._turn_to_table(view.eye)
            elif self.view is None or not view.is_like(self.view):
                self.view = view

    def witness(self, placement: Placement, touches: Set[Fact]) -> None:
        """Something happens to a thing, and they learn of it if they see it or do it themselves."""
        name = placement.thing.id
        known = self.layout.placements.get(name)
        theirs = any(p and p.agent == self.name for p in (placement, known))
        theirs = theirs or (self.name, Relation.TOUCHES, name) in touches
        if self._attentive and (theirs or name in self.sees & self._in_sight):
            self.layout.place(placement)

    def look(self, now: float, world: Layout) -> None:
        """Bring their beliefs up to date with whatever is in their view."""
        if not self.present or self.view is None:
            self.sees = self.reaches = self._in_sight = frozenset()
            self._sight.members = self._reach.members = frozenset()
            self._surveyed = None
            return
        things = world.arrangement
        if self._surveyed != (self.view, things):
            self._surveyed = (self.view, things)
            self._in_sight = in_sight(self.view, world, self.sees)
            reach = self._anatomy.reach
            self._in_reach = within_arms_reach(self._upright, reach, things, self.reaches)
        self.sees = self._sight.update(now, self._in_sight)
        self.reaches = self._reach.update(now, self._in_reach)
        if self._attentive and self._noticed != (self._surveyed, self.sees):
            self._noticed = (self._surveyed, self.sees)
            self._notice(self.view, world)

    def perspective(self, known: Set[str] | None = None) -> list[Fact]:
        """Their presence, sight and reach; of the things in `known` alone, if it is given."""
        if not self.present:
            return []
        reached = self.reaches if known is None else self.reaches & known
        return [
            Fact(self.name, Relation.IS_PRESENT, "true"),
            *(Fact(self.name, Relation.SEES, name) for name in self.sees),
            *(Fact(self.name, Relation.CAN_REACH, name) for name in reached),
        ]

    def _notice(self, view: View, world: Layout) -> None:
        believed = self.layout.placements
        for name in self.sees & self._in_sight:
            if believed.get(name) != world.placements[name]:
                self.layout.place(world.placements[name], watched=False)
        covered = self.layout.bases(Relation.COVERS)
        doubtful = [
            placement.thing
            for name, placement in believed.items()
            if name not in covered
            and name not in self._in_sight
            and not _same_spot(placement, world.placements.get(name))
        ]
        if doubtful:
            things = world.arrangement
            spots = np.array([thing.position for thing in doubtful])
            empty = in_plain_view(view, spots, things.positions, things.sizes)
            for row in np.flatnonzero(empty):
                self.layout.lose(doubtful[row].id)

    def _view(self, tracks: Tracks, parts: Sequence[int]) -> View:
        """A head that is out of the sensors' view is taken to look at the table."""
        scene, field = tracks.scene, self._anatomy.field_of_view
        rows = {scene.kinds[row]: row for row in parts if tracks.unseen[row] < GONE}
        if Kind.HEAD in rows:
            head = rows[Kind.HEAD]
            return View(tracks.positions[head], gaze_of(scene.orientations[head]), field)
        height = self._workspace.table_height + EYES_ABOVE_TABLE
        if Kind.BODY in rows:
            eye = np.append(tracks.positions[rows[Kind.BODY], :2], height)
        elif self.view and self._surveyed:
            eye = self.view.eye
        else:
            across = self._workspace.far_edge + EYES_BEYOND_EDGE
            eye = np.array([across, tracks.positions[rows[Kind.HAND], 1], height])
        return View(eye, directions(self._centre - eye), field)

    def _turn_to_table(self, eye: Array) -> None:
        """People speak in the table's own directions, so only the side they stand at matters."""
        x, y, _ = directions((self._centre - eye) * (1, 1, 0))
        near = math.dist(self._centre[:2], eye[:2]) < 1.2 * self._anatomy.reach
        if near and x * self.facing[0] + y * self.facing[1] < 0.4:
            self.facing = (math.copysign(1, x), 0) if abs(x) > abs(y) else (0, math.copysign(1, y))


def _same_spot(believed: Placement, real: Placement | None) -> bool:
    return real is not None and math.dist(believed.thing.position, real.thing.position) < 0.03
