"""Getting the fingers round a thing, from above or from the side."""

import contextlib
import functools
import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from tandem_core.errors import Failure, SkillFailed
from tandem_core.scene import Array
from tandem_description import Arm
from tandem_motor.bridge import Bridge
from tandem_motor.kinematics import Goal, yaw_of
from tandem_motor.motor import Motor
from tandem_motor.routes import Route, Router, roomiest
from tandem_motor.solids import Solid

DEPTH = 0.024
"""How far below a thing's top it is grasped, unless its middle is higher."""

LOWEST = 0.021
"""How near to what a thing stands on the hand's centre may come."""

PLAY = (0.03, 0.016)
"""How much wider than a thing the hand opens: by choice, and between close neighbours."""

MOVED = 0.015
"""A thing that is seen this far from where the hand is going has been moved."""

OVER_RIM = 0.015
"""How near to the rim of a cup the hand's centre may come, to take a thing out."""

LEANS = {"top": 0.0, "side": math.radians(65)}
"""For each manner of grasp. A hand that lay quite level would be in the table."""

ATTEMPTS = 4

Routes = Callable[[Bridge, Solid], Iterator[Route]]


class _Moved(Exception):
    pass


def width_across(solid: Solid, yaw: float) -> float:
    """A thing's width between the fingers of a hand that is square with it."""
    return solid.size[1] if abs(math.cos(yaw - solid.yaw)) > math.sqrt(0.5) else solid.size[0]


async def approach(motor: Motor, thing: str, routes: Routes) -> tuple[Route, Solid]:
    """Follow the best of the routes to a thing, and turn after it if it is moved meanwhile."""
    solid: Solid

    def afresh() -> Route:
        nonlocal solid
        bridge = motor.bridge()
        found = bridge.world.find(thing)
        if motor.reflex.shaken and not found.visible:  # it may be what was hit, and behind the hand
            raise SkillFailed(Failure.NOT_SEEN, thing)
        solid = bridge.exposed(found)
        return roomiest(routes(bridge, solid), thing)

    for _ in range(ATTEMPTS):
        route = await motor.plan(afresh)
        with contextlib.suppress(_Moved):
            await motor.drive.follow(route.trajectory, functools.partial(_watch, motor, solid))
            return route, solid
        await motor.drive.settle()
    raise SkillFailed(Failure.BLOCKED, thing, "it keeps moving")


async def enclose(motor: Motor, thing: str, lean: float = 0.0) -> tuple[Arm, Solid, float]:
    """Bring an open hand down round a thing.

    Returns the arm, the thing, and its width between the fingers.
    """

    def routes(bridge: Bridge, solid: Solid) -> Iterator[Route]:
        arms = motor.free_arms(solid.centre, solid.id)
        first = motor.router(arms[0], bridge.solids.values())
        routers = [first, *(first.for_arm(arm) for arm in arms[1:])]
        if lean:
            routers = [router.leaning(lean, solid.centre) for router in routers]
        return routes_round(motor, routers, solid, bridge.rim_round(solid))

    route, solid = await approach(motor, thing, routes)
    arm = motor.body.arms[route.arm.name]
    return arm, solid, width_across(solid, yaw_of(motor.pose(arm)[1]))


def routes_round(
    motor: Motor, routers: Sequence[Router], solid: Solid, rim: float = -math.inf
) -> Iterator[Route]:
    """For each opening, arm and yaw in turn. The fingers stay above a `rim` round the thing."""
    if all(min(solid.size[:2]) + PLAY[-1] > motor.jaws[r.arm.name].widest for r in routers):
        raise SkillFailed(Failure.TOO_LARGE, solid.id)
    position = grasp_point(solid, rim, motor.offsets.of(motor.world(), solid.id)[2])
    for play in PLAY:
        for router in routers:
            jaws = motor.jaws[router.arm.name]
            for yaw in router.yaws(position, None if solid.is_round else solid.yaw):
                width = width_across(solid, yaw)
                if width + PLAY[-1] <= jaws.widest:
                    fingers = jaws.opened(router.start, width + play)
                    yield from router.down_to(Goal.leaning(position, yaw, router.lean), fingers)


def _watch(motor: Motor, solid: Solid) -> None:
    seen = motor.steady.position(solid.id)
    x, y, _ = motor.offsets.of(motor.world(), solid.id)
    if seen is None or math.dist(seen[:2], (solid.x - x, solid.y - y)) > MOVED:
        raise _Moved


def grasp_point(solid: Solid, rim: float = -math.inf, raised: float = 0.0) -> Array:
    middle = solid.bottom + solid.size[2] / 2
    height = middle if solid.shape == "ball" else max(middle, solid.top - DEPTH)
    return np.array([solid.x, solid.y, max(height + raised, solid.bottom + LOWEST, rim + OVER_RIM)])
