"""Getting the fingers round a thing, from above."""

import contextlib
import functools
import math
from collections.abc import Iterator

import numpy as np

from tandem_core.errors import Failure, SkillFailed
from tandem_core.scene import Array
from tandem_description import Arm
from tandem_motor.bridge import Bridge
from tandem_motor.kinematics import Goal, yaw_of
from tandem_motor.motor import Motor
from tandem_motor.routes import Route, roomiest
from tandem_motor.solids import Solid

DEPTH = 0.024
"""How far below a thing's top it is grasped, unless its middle is higher."""

LOWEST = 0.021
"""How near to what a thing stands on the hand's centre may come."""

PLAY = (0.03, 0.016)
"""How much wider than a thing the hand opens: by choice, and between close neighbours."""

MOVED = 0.015
"""A thing that is seen this far from where the hand is going has been moved."""

ATTEMPTS = 4


class _Moved(Exception):
    pass


def width_across(solid: Solid, yaw: float) -> float:
    """A thing's width between the fingers of a hand that is square with it."""
    return solid.size[1] if abs(math.cos(yaw - solid.yaw)) > math.sqrt(0.5) else solid.size[0]


async def enclose(motor: Motor, thing: str) -> tuple[Arm, Solid, float]:
    """Bring an open hand down round a thing, starting again if the thing is moved meanwhile.

    Returns the arm, the thing, and its width between the fingers.
    """
    for _ in range(ATTEMPTS):
        bridge = motor.bridge()
        solid = bridge.exposed(bridge.world.find(thing))
        route = roomiest(_routes(motor, bridge, solid), thing)
        with contextlib.suppress(_Moved):
            await motor.drive.follow(route.trajectory, functools.partial(_watch, motor, solid))
            return route.arm, solid, width_across(solid, yaw_of(motor.pose(route.arm)[1]))
        await motor.rest()
    raise SkillFailed(Failure.BLOCKED, thing, "it keeps moving")


def _watch(motor: Motor, solid: Solid) -> None:
    seen = motor.steady.position(solid.id)
    if seen is None or math.dist(seen[:2], (solid.x, solid.y)) > MOVED:
        raise _Moved


def _routes(motor: Motor, bridge: Bridge, solid: Solid) -> Iterator[Route]:
    arms = motor.free_arms(solid.centre, solid.id)
    if all(min(solid.size[:2]) + PLAY[-1] > motor.jaws[arm.name].widest for arm in arms):
        raise SkillFailed(Failure.TOO_LARGE, solid.id)
    position = _grasp_point(solid)
    routers = [motor.router(arms[0], bridge.solids.values())]
    routers += [routers[0].for_arm(arm) for arm in arms[1:]]
    for play in PLAY:
        for router in routers:
            jaws = motor.jaws[router.arm.name]
            for yaw in router.yaws(position, None if solid.is_round else solid.yaw):
                width = width_across(solid, yaw)
                if width + PLAY[-1] <= jaws.widest:
                    fingers = jaws.opened(router.start, width + play)
                    yield from router.down_to(Goal(position, yaw), fingers)


def _grasp_point(solid: Solid) -> Array:
    middle = solid.bottom + solid.size[2] / 2
    height = middle if solid.shape == "ball" else max(middle, solid.top - DEPTH)
    return np.array([solid.x, solid.y, max(height, solid.bottom + LOWEST)])
