"""Keeping track of one person, whose track may break and come back under another name."""

import math
from collections.abc import Callable

from tandem_core.errors import Failure, SkillFailed
from tandem_core.names import ROBOT, plain
from tandem_core.planar import Point, Pose
from tandem_core.scene import Kind, Scene
from tandem_core.workspace import PERSON
from tandem_navigation.chassis import Chassis, now

BRISK = 1.0
"""How fast someone who is out of sight may be getting away, in m/s."""


class Companion:
    """`person` is a track's id or its agent, or else the word for whoever is nearest."""

    def __init__(self, person: str, scene: Callable[[], Scene], chassis: Chassis) -> None:
        self.name = person
        self.seen_at = -math.inf
        self._scene = scene
        self._chassis = chassis
        self._spot: Point | None = None
        """In `odom`."""
        self._others: set[str] = set()
        """Those who were seen at the same time as this person, and so are someone else."""

    @property
    def is_known(self) -> bool:
        return self._spot is not None

    @property
    def point(self) -> Point:
        """Where they were last seen, in `map`."""
        if self._spot is None:
            raise SkillFailed(Failure.NOBODY_THERE, "" if self.name == PERSON else self.name)
        return self._chassis.correction.then(Pose(*self._spot)).point

    @property
    def distance(self) -> float:
        return self._chassis.pose.distance(self.point)

    @property
    def unseen_for(self) -> float:
        return now() - self.seen_at

    def look(self) -> bool:
        """Whether they are in view now."""
        scene = self._scene()
        robot = self._chassis.odometry_at(scene.time)
        bodies = [thing for thing in scene if thing.kind == Kind.BODY and thing.agent != ROBOT]
        spots = {body.id: robot.then(Pose(*body.position[:2])).point for body in bodies}
        in_view = [body.id for body in bodies if body.visible]
        named = [b.id for b in bodies if plain(self.name) in (plain(b.id), plain(b.agent))]
        if named and self._spot is None:
            self.name, self._spot = named[0], spots[named[0]]
        if self.name not in in_view:
            if self._spot is None and plain(self.name) != PERSON:
                return False
            around = self._spot or robot.point
            reach = min(0.6 + BRISK * self.unseen_for, 3.0) if self._spot else math.inf
            fitting = [(math.dist(spots[n], around), n) for n in set(in_view) - self._others]
            if not fitting or min(fitting)[0] > reach:
                return False
            self.name = min(fitting)[1]
        self._spot, self.seen_at = spots[self.name], now()
        self._others |= set(in_view) - {self.name}
        return True
