"""Driving to a goal: along a planned route, round what is in the way, and onto the spot."""

import math

from tandem_core.clock import now
from tandem_core.errors import Failure, SkillFailed
from tandem_core.planar import wrapped
from tandem_navigation import steering
from tandem_navigation.approach import ON_THE_SPOT, Approach, Headway
from tandem_navigation.chassis import Chassis
from tandem_navigation.planner import Planner
from tandem_navigation.trip import Goal, State, Trip
from tandem_navigation.watchdog import Quality
from tandem_navigation.zones import Zones

FACING = math.radians(1)

DAWDLE = 0.05
"""A trip that averages less than this, in m/s, is going round in circles."""

LOOK_ROUND = 2.0
"""Seconds for which a lost robot stands, before it turns on the spot to find itself."""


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
        if goal.heading is None:
            await self._approach(goal, trip)
            return
        for _ in range(3):  # turning shows the localisation more, and it may then know better
            spot = await self._approach(goal, trip)
            trip.stands(State.MOVING)
            await self.turn(wrapped(goal.heading - self._chassis.pose.theta), trip)
            if spot is None or abs(spot - complex(*self._chassis.pose.point)) < 2 * ON_THE_SPOT:
                break
        await self.turn(wrapped(goal.heading - self._chassis.pose.theta), trip)

    async def turn(self, angle: float, trip: Trip) -> None:
        """Turn on the spot, by odometry, for which a round robot always has room."""
        chassis = self._chassis
        await chassis.ready(on_the_map=False)
        facing, headway = chassis.odometry.pose.theta, Headway(abs(angle))
        while abs(angle) > FACING or abs(chassis.odometry.turn_rate) > 0.05:
            chassis.drive(0.0, steering.turning(chassis.limits, angle, chassis.odometry.turn_rate))
            await chassis.step()
            if await self._cleared(trip, on_the_map=False):
                headway.since = now()
            angle -= wrapped(chassis.odometry.pose.theta - facing)
            facing = chassis.odometry.pose.theta
            headway.note(abs(angle))
            if headway.stood > self._give_up:
                raise SkillFailed(Failure.BLOCKED, detail="my wheels do not turn me")
        chassis.halt()

    async def _approach(self, goal: Goal, trip: Trip) -> complex | None:
        """Drive to the goal's point. Returns the spot, unless the robot had to stop short of it."""
        chassis, zones = self._chassis, self._zones
        approach = Approach(chassis, self._planner, goal)
        deadline = now() + 4 * self._give_up + approach.course.remaining / DAWDLE
        revision, held = zones.revision, False
        while not approach.is_there:
            if approach.is_near_enough:
                return None
            if approach.headway.stood > self._give_up or now() > deadline:
                raise SkillFailed(Failure.BLOCKED, detail="my way stays blocked")
            approach.reconsider(afresh=held or revision != zones.revision)
            revision = zones.revision
            speed, turn_rate = approach.command()
            caution = 1.0 if chassis.watchdog.quality == Quality.GOOD else 0.7
            most = min(trip.pace, zones.speed_limit, chassis.limits.speed * caution)
            chassis.drive(min(speed, most), turn_rate)

            trip.route, trip.remaining = approach.course.route, approach.course.remaining
            if approach.blocked:
                trip.stands(State.BLOCKED, "something is in my way")
            else:
                trip.stands(State.MOVING)
            await chassis.step()
            if held := await self._cleared(trip, on_the_map=True):
                approach.headway.since = now()
            approach.observe()
        return approach.course.end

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
