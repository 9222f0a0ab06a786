"""Short walks and turns, measured by odometry. Nothing here looks for obstacles."""

import asyncio
import math
from collections.abc import Callable

from tandem_core.errors import Failure, SkillFailed
from tandem_core.planar import Pose, wrapped
from tandem_core.profile import Base
from tandem_therapy.actor import Actor, Mark

PERIOD = 0.1
GAIN = 1.2
"""For each second: low enough not to overshoot with a few tenths of a second of delay."""
CREEP = 0.2
"""The least share of full speed, so that the last centimetres do not take for ever."""
NEAR_ENOUGH = 0.1
"""Seconds at full speed."""
STALL = 4.0
"""Seconds with no headway, after which something must be in the way."""


async def walk(actor: Actor, distance: float, mark: Mark) -> None:
    await _travel(
        actor,
        distance,
        mark,
        _base(actor).speed,
        lambda step: step.x,
        lambda speed: actor.robot.drive(speed, 0.0),
    )


async def turn(actor: Actor, angle: float, mark: Mark) -> None:
    await _travel(
        actor,
        angle,
        mark,
        _base(actor).turn_rate,
        lambda step: wrapped(step.theta),
        lambda rate: actor.robot.drive(0.0, rate),
    )


def _base(actor: Actor) -> Base:
    if actor.base is None:
        raise SkillFailed(Failure.UNAVAILABLE, "base", "the robot's profile has no `base`")
    return actor.base


async def _travel(
    actor: Actor,
    amount: float,
    mark: Mark,
    fastest: float,
    measure: Callable[[Pose], float],
    command: Callable[[float], None],
) -> None:
    clock, tolerance = asyncio.get_running_loop().time, NEAR_ENOUGH * fastest
    with actor.components.using("legs"):
        async with actor.robot.odometry() as pose:
            last, bumps, best, best_at = pose(), actor.bumps, math.inf, clock()
            try:
                while (left := (amount - mark.done) * math.copysign(1, amount)) > tolerance:
                    if actor.bumps != bumps:
                        raise SkillFailed(Failure.COLLIDED, detail="a foot touched something")
                    if left < best - tolerance:
                        best, best_at = left, clock()
                    elif clock() > best_at + STALL:
                        raise SkillFailed(Failure.BLOCKED, detail="something is in the way")
                    command(math.copysign(min(max(GAIN * left, CREEP * fastest), fastest), amount))
                    await asyncio.sleep(PERIOD)
                    mark.done, last = mark.done + measure(last.to(pose())), pose()
            finally:
                command(0.0)
