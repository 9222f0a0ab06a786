"""What the navigation skills work with: the site, the base, and whoever drives it."""

import contextlib
import math
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import Fact, Relation
from tandem_core.names import ROBOT, plain
from tandem_core.planar import Point
from tandem_core.profile import Base
from tandem_core.scene import Scene
from tandem_core.site import Corners, Site, within
from tandem_navigation.chassis import Chassis, Patience
from tandem_navigation.local_map import LocalMap
from tandem_navigation.pilot import Pilot
from tandem_navigation.planner import Planner
from tandem_navigation.trip import Driver, Goal, State, Trip
from tandem_navigation.watchdog import Watchdog
from tandem_navigation.zones import Zones

AT_A_PLACE = 0.9
"""Metres from a place that has no target zone, within which the robot is at it."""


@dataclass(frozen=True)
class Timing:
    """In seconds."""

    stale_after: float = 0.6
    give_up: float = 30.0
    wait_for: float = 15.0


class Navigator:
    def __init__(
        self,
        site: Site,
        limits: Base,
        send: Callable[[float, float], None],
        scene: Callable[[], Scene],
        patience: Patience,
        timing: Timing = Timing(),
    ) -> None:
        self.site = site
        self.scene = scene
        self.wait_for = timing.wait_for
        self.planner = planner = Planner(site.grid, limits.radius)
        self.zones = Zones(site, planner)
        watchdog = Watchdog(timing.stale_after)
        self.chassis = Chassis(limits, LocalMap(planner), watchdog, send, patience)
        self._pilot = Pilot(self.chassis, planner, self.zones, timing.give_up)
        self.driver: Driver = self._pilot
        self.trip = Trip()
        self.trail: deque[Point] = deque(maxlen=4)
        """Where the robot has just been, oldest first."""

    def keep_track(self) -> None:
        """Call this as the robot moves."""
        if self.chassis.is_located:
            point = self.chassis.pose.point
            self.zones.track(point)
            if not self.trail or math.dist(point, self.trail[-1]) > 0.5:
                self.trail.append(point)

    def facts(self) -> frozenset[Fact]:
        point = self.chassis.pose.point
        in_one = any(kind == "target" for _, kind in self.zones.inside)
        targeted = (name for name in self.site.places if in_one and self._in_target(point, name))
        place = self.site.place_at(point) or next(targeted, None)
        found = {Relation.IS_AT: place, Relation.IS_IN: self.site.room_at(point)}
        return frozenset(
            Fact(ROBOT, relation.value, name)
            for relation, name in found.items()
            if name and self.chassis.is_located
        )

    @contextlib.contextmanager
    def setting_out(self, goal: str) -> Iterator[None]:
        """A skill drives within this block, and the base halts however that ends."""
        if self.chassis.watchdog.stopped:
            raise SkillFailed(Failure.STOPPED)
        if self.trip.state != State.IDLE:
            raise SkillFailed(Failure.BLOCKED, detail="I am already on my way somewhere")
        self.trip = Trip(goal, State.MOVING, set_out_at=self.chassis.odometer)
        try:
            yield
        except SkillFailed as failed:
            if failed.failure in (Failure.NO_PATH, Failure.BLOCKED):
                failed.subject = failed.subject or goal
            raise
        finally:
            self.chassis.halt()
            self.trip = Trip(set_out_at=self.trip.set_out_at)

    def goal(self, destination: str) -> Goal | None:
        """For a place, a room, a target zone, or the numbers "x y" or "x y theta"."""
        site, pose = self.site, self.site.pose_of(destination)
        name = site.names.get(plain(destination), "")
        if pose is None:
            corners = self._targets().get(plain(destination))
            if corners is None:
                return None
            x, y = (sum(values) / len(values) for values in zip(*corners, strict=True))
            return Goal((x, y), slack=1.0, will_do=lambda point: within(point, corners))
        if not name:
            return Goal(pose.point, pose.theta if len(destination.split()) == 3 else None)

        def will_do(point: Point) -> bool:
            if name not in site.places:
                return site.room_at(point) == name
            return site.place_at(point, AT_A_PLACE) == name or self._in_target(point, name)

        return Goal(pose.point, pose.theta, slack=0.3, will_do=will_do)

    async def travel(self, goal: Goal) -> None:
        self.trip.stands(State.MOVING)
        await self.driver.travel(goal, self.trip)

    async def turn(self, angle: float) -> None:
        await self._pilot.turn(angle, self.trip)

    async def face(self, point: Point) -> None:
        await self.turn(self.chassis.pose.bearing(point))

    def _targets(self) -> dict[str, Corners]:
        return {plain(n): z.corners for n, z in self.zones.zones.items() if z.kind == "target"}

    def _in_target(self, point: Point, place: str) -> bool:
        """Whether a point is in a target zone that also holds the place."""
        spot = self.site.places[place].at.point
        return any(within(point, zone) and within(spot, zone) for zone in self._targets().values())
