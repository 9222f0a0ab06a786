"""Driving to a goal: along a planned route, round what is in the way, and onto the spot."""

import math
from dataclasses import dataclass

import numpy as np

from tandem_core.errors import Failure, SkillFailed
from tandem_core.planar import Pose, wrapped
from tandem_navigation import steering
from tandem_navigation.chassis import Chassis, now
from tandem_navigation.local_map import Kind, Surroundings
from tandem_navigation.planner import Planner
from tandem_navigation.points import NOWHERE, Points, outward
from tandem_navigation.steering import Course
from tandem_navigation.trip import Goal, State, Trip
from tandem_navigation.watchdog import Quality
from tandem_navigation.zones import Zones

ON_THE_SPOT = 0.015
FACING = math.radians(1)

STALLED = 3.0
"""Seconds without headway after which the robot is blocked, and looks for another way."""

RETHINK = 1.0
"""The fewest seconds between two plans."""

DETOUR = 1.0
"""Metres of detour that each second of standing blocked makes worth taking."""

LOOK_ROUND = 2.0
"""Seconds for which a lost robot stands, before it turns on the spot to find itself."""


@dataclass
class _Headway:
    """The nearest that the robot has been to its goal on this route, and when."""

    least: float
    at: float

    def note(self, remaining: float) -> None:
        if remaining < self.least - min(0.15, self.least / 3):
            self.least, self.at = remaining, now()


class Pilot:
    def __init__(self, chassis: Chassis, planner: Planner, zones: Zones, give_up: float) -> None:
        """It gives up after `give_up` seconds of being blocked, lost or without a sensor."""
        self._chassis = chassis
        self._planner = planner
        self._zones = zones
        self._give_up = give_up

    async def travel(self, goal: Goal, trip: Trip) -> None:
        await self._chassis.ready(on_the_map=True)
        await self._cleared(trip, on_the_map=True)
        for _ in range(3):  # turning shows the localisation more, and it may then know better
            spot = await self._approach(goal, trip)
            if goal.heading is None:
                return
            await self.turn(wrapped(goal.heading - self._chassis.pose.theta), trip)
            if spot is None or abs(spot - complex(*self._chassis.pose.point)) < 2 * ON_THE_SPOT:
                break
        await self.turn(wrapped(goal.heading - self._chassis.pose.theta), trip)

    async def turn(self, angle: float, trip: Trip) -> None:
        """Turn on the spot, by odometry, for which a round robot always has room."""
        chassis = self._chassis
        await chassis.ready(on_the_map=False)
        facing, headway = chassis.odometry.pose.theta, _Headway(abs(angle), now())
        while abs(angle) > FACING or abs(chassis.odometry.turn_rate) > 0.05:
            chassis.drive(0.0, steering.turning(chassis.limits, angle, chassis.odometry.turn_rate))
            await chassis.step()
            if await self._cleared(trip, on_the_map=False):
                headway.at = now()
            angle -= wrapped(chassis.odometry.pose.theta - facing)
            facing = chassis.odometry.pose.theta
            headway.note(abs(angle))
            if now() - headway.at > self._give_up:
                raise SkillFailed(Failure.BLOCKED, detail="my wheels do not turn me")
        chassis.halt()

    async def _approach(self, goal: Goal, trip: Trip) -> complex | None:
        """Drive to the goal's point. Returns the spot, unless the robot had to stop short of it."""
        chassis = self._chassis
        course = self._plan(goal, trip)
        headway = _Headway(course.remaining, now())
        planned, revision, jams, shut = now() - RETHINK, self._zones.revision, NOWHERE, False
        deadline = now() + 4 * self._give_up + 20 * course.remaining
        while True:
            pose, around = chassis.pose, chassis.look()
            course.advance(pose)
            headway.note(course.remaining)
            trip.remaining, stood = course.remaining, now() - headway.at
            if course.remaining <= max(goal.short, ON_THE_SPOT) or _abreast(pose, course):
                return course.end
            if self._near_enough(goal, course, around, stood):
                return None
            if stood > self._give_up or now() > deadline:
                raise SkillFailed(Failure.BLOCKED, detail="my way stays blocked")

            still = around.points[around.kinds == Kind.STILL]
            stretch = min(2.5, course.remaining - goal.short + 0.01)
            obstructed = course.obstructed(pose, still, chassis.limits.radius, stretch)
            changed = revision != self._zones.revision or course.astray > 0.8
            if changed or (now() - planned >= RETHINK and (obstructed or stood > STALLED)):
                if stood > 2 * STALLED and not obstructed and not self._crowded(around):
                    jams = np.append(jams, course.ahead(0.7))  # narrower than the map has it
                avoid = np.append(outward(pose, still), jams)
                longest = course.remaining + 3.0 + DETOUR * stood**2 / STALLED
                other = self._replan(goal, trip, avoid, math.inf if changed else longest)
                shut, jams = other is None, NOWHERE if other is None else jams
                course = other or (self._plan(goal, trip) if changed else course)
                headway.least += course.remaining - trip.remaining
                planned, revision = now(), self._zones.revision

            waits = shut and course.obstructed(
                pose, still, chassis.limits.radius, min(0.7, stretch)
            )
            self._steer(course, around, trip, waits)
            blocked = stood > STALLED or (waits and stood > STALLED / 2)
            trip.stands(
                *((State.BLOCKED, "something is in my way") if blocked else (State.MOVING,))
            )
            await chassis.step()
            if await self._cleared(trip, on_the_map=True):
                revision, headway.at = -1, now()

    def _steer(self, course: Course, around: Surroundings, trip: Trip, waits: bool) -> None:
        chassis = self._chassis
        pose, limits, turn_rate = chassis.pose, chassis.limits, chassis.odometry.turn_rate
        command = None if waits else steering.follow(limits, course, pose, turn_rate, around)
        if command is None:  # face what is in the way, so as to see it go
            target = course.ahead(0.8)
            bearing = pose.bearing((target.real, target.imag))
            command = (0.0, steering.turning(limits, bearing, turn_rate))
        unsure = chassis.watchdog.quality != Quality.GOOD
        most = min(trip.pace, self._zones.speed_limit, limits.speed * (0.7 if unsure else 1))
        chassis.drive(min(command[0], most), command[1])

    def _near_enough(self, goal: Goal, course: Course, around: Surroundings, stood: float) -> bool:
        """Whether the robot is kept from the spot, but has as good as arrived."""
        if stood > STALLED / 2 and course.remaining < goal.short + 0.06:
            return True
        pose = self._chassis.pose
        if course.remaining > 2.0 or not goal.will_do(pose.point):
            return False
        others = outward(pose, around.points[around.kinds == Kind.STILL])
        taken = np.abs(others - course.end).min(initial=9) < self._chassis.limits.radius + 0.1
        return bool(stood > (STALLED / 3 if taken else STALLED))

    def _crowded(self, around: Surroundings) -> bool:
        return bool((np.abs(around.points[around.kinds >= Kind.STILL]) < 1.2).any())

    def _plan(self, goal: Goal, trip: Trip) -> Course:
        start = complex(*self._chassis.pose.point)
        trip.route = self._planner.route(start, complex(*goal.point), goal.slack)
        return Course(trip.route)

    def _replan(self, goal: Goal, trip: Trip, avoid: Points, longest: float) -> Course | None:
        """Another way, round what is not on the map, unless there is none or it is too long."""
        start, end = complex(*self._chassis.pose.point), complex(*goal.point)
        if goal.short:  # whoever the robot is going to is no obstacle
            avoid = avoid[np.abs(avoid - end) > 0.5]
        try:
            route = self._planner.route(start, end, max(goal.slack, 0.7), avoid)
        except SkillFailed:
            return None
        ends = (route[-1].real, route[-1].imag)
        arrives = abs(route[-1] - end) <= goal.slack or goal.will_do(ends)
        if not arrives or (course := Course(route)).remaining > longest:
            return None
        trip.route = route
        return course

    async def _cleared(self, trip: Trip, on_the_map: bool) -> bool:
        """Stand for as long as the watchdog objects. Returns whether it did."""
        chassis, began, before = self._chassis, now(), (trip.state, trip.cause)
        held = False
        while objection := chassis.watchdog.objection(now(), on_the_map):
            held, lost = True, objection.failure == Failure.LOST
            if objection.failure == Failure.STOPPED or now() - began > self._give_up:
                raise objection
            trip.stands(State.LOST if lost else State.BLOCKED, objection.detail)
            if lost and now() - began > LOOK_ROUND:
                chassis.drive(0.0, chassis.limits.turn_rate / 2)
            else:
                chassis.halt()
            await chassis.step()
        trip.stands(*before)
        return held


def _abreast(pose: Pose, course: Course) -> bool:
    """Whether the spot is just beside the robot, where turning for it would gain nothing."""
    step = pose.to(Pose(course.end.real, course.end.imag))
    return course.remaining < 1.6 * ON_THE_SPOT and step.x < ON_THE_SPOT / 2
