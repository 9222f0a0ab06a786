"""The way to one goal: whether the robot is getting on, and what to do when it is not."""

import math

import numpy as np

from tandem_core.clock import now
from tandem_core.errors import SkillFailed
from tandem_navigation import steering
from tandem_navigation.chassis import Chassis
from tandem_navigation.planner import Planner
from tandem_navigation.points import NOWHERE, Points, outward
from tandem_navigation.steering import Course
from tandem_navigation.surroundings import Kind
from tandem_navigation.trip import Goal

ON_THE_SPOT = 0.015

STALLED = 3.0
"""Seconds without headway after which the robot is blocked."""

RETHINK = 1.0
"""The fewest seconds between two plans."""

DETOUR = 3.0
"""Metres of detour that are taken at once. The longer the robot stands, the further it will go."""

ASTRAY = 0.8
"""Metres from its route at which the robot plans another."""

WATCHED, HALTING = 2.5, 0.7
"""Metres ahead at which an obstacle on the route calls for a way round, and for a halt."""


class Headway:
    """The least that has been left of a distance or an angle, and since when."""

    def __init__(self, remaining: float) -> None:
        self.least, self.since = remaining, now()

    @property
    def stood(self) -> float:
        return now() - self.since

    def note(self, remaining: float) -> None:
        if remaining < self.least - min(0.15, self.least / 3):
            self.least, self.since = remaining, now()


class Approach:
    def __init__(self, chassis: Chassis, planner: Planner, goal: Goal) -> None:
        self._chassis, self._planner, self._goal = chassis, planner, goal
        self.course = self._plan(goal.slack)
        self.headway = Headway(self.course.remaining)
        self.blocked = False
        self._planned_at = now() - RETHINK
        self._jams = NOWHERE
        """Spots on earlier routes that proved narrower than the map has them."""
        self._shut = False
        """Whether the last search for a way round found none."""
        self.observe()

    def observe(self) -> None:
        self._pose, self._around = self._chassis.pose, self._chassis.look()
        self._still = self._around.points[self._around.kinds == Kind.STILL]
        self.course.advance(self._pose)
        self.headway.note(self.course.remaining)
        turning = abs(self._chassis.odometry.turn_rate) > 0.3 and not self.blocked
        self.blocked = self.headway.stood > STALLED * (2 if turning else 1)

    @property
    def is_there(self) -> bool:
        """A spot that is just beside the robot counts, since turning for it would gain nothing."""
        remaining, end = self.course.remaining, self.course.end
        ahead = remaining * math.cos(self._pose.bearing((end.real, end.imag)))
        abreast = remaining < 1.6 * ON_THE_SPOT and ahead < ON_THE_SPOT / 2
        return abreast or remaining <= max(self._goal.short, ON_THE_SPOT)

    @property
    def is_near_enough(self) -> bool:
        """Whether the robot is kept from the spot, but has as good as arrived."""
        stood, course = self.headway.stood, self.course
        if stood < STALLED / 3:
            return False
        if course.remaining < self._goal.short + 0.06:
            return stood > STALLED
        others = np.abs(outward(self._pose, self._still) - course.end)
        taken = others.min(initial=math.inf) < self._chassis.limits.radius + 0.1
        return bool(taken or self.blocked) and self._goal.will_do(self._pose.point)

    def reconsider(self, afresh: bool) -> None:
        """Plan again if the route is obstructed or, `afresh`, if it can no longer be relied on."""
        afresh = afresh or self.course.astray > ASTRAY
        stood = self.headway.stood
        if not afresh and now() - self._planned_at < RETHINK:
            return
        obstructed = self._obstructed(WATCHED)
        if not (afresh or obstructed or self.blocked):
            self._shut = False
            return
        others = np.abs(self._around.points[self._around.kinds >= Kind.STILL])
        if stood > 2 * STALLED and not obstructed and not (others < 1.2).any():
            self._jams = np.append(self._jams, self.course.ahead(HALTING))
        longest = math.inf if afresh else self.course.remaining + DETOUR + stood**2 / STALLED
        before, other = self.course, self._way_round(longest)
        self._shut, self._planned_at = other is None, now()
        if other is None:
            self._jams = NOWHERE
        self.course = other or (self._plan(self._goal.slack) if afresh else before)
        self.headway.least += self.course.remaining - before.remaining

    def command(self) -> tuple[float, float]:
        """The speed and the turn rate for now."""
        limits, turn_rate = self._chassis.limits, self._chassis.odometry.turn_rate
        if not (self._shut and self._obstructed(HALTING)):
            command = steering.follow(limits, self.course, self._pose, turn_rate, self._around)
            if command is not None:
                return command
        ahead = self.course.ahead(HALTING)  # face what is in the way, so as to see it go
        return 0.0, steering.turning(
            limits, self._pose.bearing((ahead.real, ahead.imag)), turn_rate
        )

    def _obstructed(self, within: float) -> bool:
        stretch = min(within, self.course.remaining - self._goal.short + 0.01)
        return self.course.obstructed(self._pose, self._still, self._chassis.limits.radius, stretch)

    def _plan(self, slack: float, avoid: Points = NOWHERE) -> Course:
        start, end = complex(*self._chassis.pose.point), complex(*self._goal.point)
        return Course(self._planner.route(start, end, slack, avoid))

    def _way_round(self, longest: float) -> Course | None:
        """A way round what is not on the map, unless there is none or it is too long."""
        goal, end = self._goal, complex(*self._goal.point)
        avoid = np.append(outward(self._pose, self._still), self._jams)
        if goal.short:  # whoever the robot is going to is no obstacle
            avoid = avoid[np.abs(avoid - end) > 0.5]
        try:
            course = self._plan(max(goal.slack, 0.7), avoid)
        except SkillFailed:
            return None
        ends = course.end
        arrives = abs(ends - end) <= goal.slack or goal.will_do((ends.real, ends.imag))
        return course if arrives and course.remaining <= longest else None
