"""Keeping track of one person, whose track may break and come back under another name."""

import math
from collections.abc import Callable, Mapping

from tandem_core.clock import now
from tandem_core.errors import Failure, SkillFailed
from tandem_core.names import ROBOT, plain
from tandem_core.planar import Point, Pose
from tandem_core.scene import Kind, Scene, Thing
from tandem_core.workspace import PERSON
from tandem_navigation.chassis import Chassis

BRISK = 1.0
"""How fast someone who is out of sight may be getting away, in m/s."""

STRAYING = 3.0
"""A new track that is further than this from where they were lost is someone else's."""

PARTY = 1.5
"""Metres beyond the nearest person within which others may be of the same party."""

HIDDEN = 1.0
"""Seconds for which someone may be hidden before another of their party stands in."""

ALONGSIDE = 2.2
"""Whoever keeps within so many metres, while they and the robot go as far, has come along."""

GATHERING = 2.0
"""Seconds for which a party forms, and for which one of it must be back to count again."""


class Party:
    """Who is with the robot. In a crowd there is no telling who spoke, but they will come along."""

    def __init__(self, reach: float) -> None:
        self._reach = reach
        self._formed = now()
        self._gathered: set[str] = set()
        """Those who stood near at the start."""
        self._come_along: set[str] = set()
        self._near_since: dict[str, tuple[float, Point, Pose]] = {}
        """When each came near, and where they and the robot were then."""

    def nearest(self, robot: Pose, spots: Mapping[str, Point]) -> str | None:
        """Of the party's members among those in view."""
        back = set()
        for name, spot in spots.items():
            if now() - self._formed < GATHERING and robot.distance(spot) <= self._reach:
                self._gathered.add(name)
            if robot.distance(spot) > ALONGSIDE:
                self._near_since.pop(name, None)
                continue
            since, theirs, own = self._near_since.setdefault(name, (now(), spot, robot))
            if min(math.dist(theirs, spot), own.distance(robot.point)) > ALONGSIDE:
                self._come_along.add(name)
            if name in self._gathered and now() - since > GATHERING:
                back.add(name)
        members = (self._come_along or self._gathered) | back
        present = sorted(members & spots.keys())
        return min(present, key=lambda name: robot.distance(spots[name]), default=None)


class Companion:
    """`person` is a track's id or its agent, or else the word for whoever is nearest."""

    def __init__(self, person: str, scene: Callable[[], Scene], chassis: Chassis) -> None:
        self.name = person
        self.seen_at = -math.inf
        self._seen_from = chassis.odometer
        self._scene = scene
        self._chassis = chassis
        self._spot: Point | None = None
        """In `odom`."""
        self._others: set[str] = set()
        """Those who were seen at the same time as this person, and so are someone else."""
        self._party: Party | None = None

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

    def admit_party(self) -> None:
        """From now on, the person is whoever of their party keeps nearest."""
        self._party = Party(self.distance + PARTY)

    def look(self) -> bool:
        """Whether they are in view now."""
        robot, bodies = self._chassis.odometry_at(self._scene().time), self._bodies()
        spots = {body.id: robot.then(Pose(*body.position[:2])).point for body in bodies}
        in_view = [body.id for body in bodies if body.visible]
        named = [b.id for b in bodies if plain(self.name) in (plain(b.id), plain(b.agent))]
        if named and self._spot is None:
            self.name, self._spot = named[0], spots[named[0]]
        if self._party:
            nearest = self._party.nearest(robot, {name: spots[name] for name in in_view})
            # Whoever is hidden for a moment is not given up for someone further off.
            if nearest and (self.name in in_view or self.unseen_for > HIDDEN):
                self.name = nearest
        if self.name not in in_view:
            if self._spot is None and plain(self.name) != PERSON:
                return False
            around = self._spot or robot.point
            furthest = STRAYING + self._chassis.odometer - self._seen_from  # they may have kept up
            reach = min(0.6 + BRISK * self.unseen_for, furthest) if self._spot else math.inf
            fitting = [(math.dist(spots[n], around), n) for n in set(in_view) - self._others]
            if not fitting or min(fitting)[0] > reach:
                return False
            self.name = min(fitting)[1]
        self._spot, self.seen_at = spots[self.name], now()
        self._seen_from = self._chassis.odometer
        self._others |= set(in_view) - {self.name}
        return True

    def _bodies(self) -> list[Thing]:
        return [t for t in self._scene() if t.kind == Kind.BODY and t.agent != ROBOT]
