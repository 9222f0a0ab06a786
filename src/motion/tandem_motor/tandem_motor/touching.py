"""Ways to touch a thing: a tap, a pinch, or a press with something that is held."""

import functools
from collections.abc import Iterator, Sequence

import numpy as np

from tandem_core.errors import Failure, SkillFailed
from tandem_core.scene import Array
from tandem_description import Arm
from tandem_motor.bridge import Bridge
from tandem_motor.feeling import Contact
from tandem_motor.grasping import approach, enclose
from tandem_motor.kinematics import Goal
from tandem_motor.motor import FINGERTIP, Motor
from tandem_motor.routes import Route
from tandem_motor.solids import Solid
from tandem_motor.trajectory import creeping

PRESSES = (0.006, 0.016, 0.028)
"""How much narrower than the thing the fingers close, until they feel it."""

FELT = 0.0015
DWELL = 0.25

STAND_OFF, BEYOND = 0.01, 0.018
"""How far above a thing's top a guarded descent starts, and how far below it gives up."""

BLIND_PRESS = 0.0025
"""How far below a thing's top an instrument goes, in a hand that feels no forces."""

CREEP = 0.04
"""In m/s."""


async def touch_with_fingers(motor: Motor, thing: str) -> None:
    """A tap needs no room beside the thing, but it does need force sensors and a top to land on."""
    bridge = motor.bridge()
    solid = bridge.exposed(bridge.world.find(thing))
    if motor.feeling.available and solid.shape != "cup" and not bridge.riders(solid):
        route, _ = await approach(motor, thing, functools.partial(_above, motor))
        await _press(motor, route.arm, thing)
    else:
        arm, _, width = await enclose(motor, thing)
        await pinch(motor, [(arm, thing, width)])


async def touch_with_load(motor: Motor, arm: Arm, thing: str) -> None:
    """Lower what an arm holds onto a thing."""
    held = motor.held[arm.name]

    def routes(bridge: Bridge, solid: Solid) -> Iterator[Route]:
        if riders := bridge.riders(solid):
            raise SkillFailed(Failure.BLOCKED, thing, riders[0].id)
        # A cup is met on its rim, and a box meets things with its own.
        rims = [
            s.width / 2 for s, shape in ((solid, "cup"), (held.origin, "box")) if s.shape == shape
        ]
        aside = max(rims, default=0.0)
        over = held.origin.at(solid.x - aside, solid.y, solid.top + STAND_OFF)
        router = motor.router(arm, bridge.solids.values(), frozenset({thing}))
        for yaw in router.yaws(over.centre, None):
            yield from router.down_to(held.goal(over, yaw), router.start)

    await approach(motor, thing, routes)
    if arm.name not in motor.held:
        raise SkillFailed(Failure.SLIPPED, held.id)
    await _press(motor, arm, thing)


async def pinch(motor: Motor, hands: Sequence[tuple[Arm, str, float]]) -> None:
    """Close each hand lightly on the thing that it is round, of the given width."""
    motor.around.update(arm.name for arm, _, _ in hands)
    for press in PRESSES:
        posture, wanted = motor.drive.posture, {}
        for arm, _, width in hands:
            jaws = motor.jaws[arm.name]
            wanted[arm.name] = max(width - press, jaws.narrowest)
            posture = jaws.opened(posture, wanted[arm.name])
        await motor.move(posture, pace=0.6)
        apertures = {arm: motor.jaws[arm].aperture(motor.drive.posture) for arm in wanted}
        hands = [hand for hand in hands if apertures[hand[0].name] <= wanted[hand[0].name] + FELT]
        if not hands:
            await motor.drive.pause(DWELL * len(motor.around))
            return
    raise SkillFailed(Failure.NOT_SEEN, hands[0][1])


def fingertips_to(motor: Motor, bridge: Bridge, point: Array, subject: str) -> Iterator[Route]:
    """Routes that bring closed fingertips down to a point."""
    position = np.add(point, (0, 0, FINGERTIP))
    for arm in motor.free_arms(point, subject):
        router = motor.router(arm, bridge.solids.values())
        closed = motor.jaws[arm.name].opened(router.start, 0.0)
        for yaw in router.yaws(position, None):
            yield from router.down_to(Goal(position, yaw), closed)


async def feel_down(motor: Motor, arm: Arm, depth: float) -> Contact | None:
    """Go slowly straight down, and stop at the first contact."""
    stroke = motor.router(arm, ()).lowering(depth)
    drop = motor.pose(arm)[0][2] - motor.kinematics.frame(arm.hand.centre, stroke[-1])[0][2]
    return await motor.reflex.guarded(arm, creeping(stroke, max(drop, 1e-3) / CREEP))


def _above(motor: Motor, bridge: Bridge, solid: Solid) -> Iterator[Route]:
    return fingertips_to(
        motor, bridge, np.array([solid.x, solid.y, solid.top + STAND_OFF]), solid.id
    )


async def _press(motor: Motor, arm: Arm, thing: str) -> None:
    if not motor.feeling.available:
        await feel_down(motor, arm, STAND_OFF + BLIND_PRESS)
    elif not await feel_down(motor, arm, STAND_OFF + BEYOND):
        raise SkillFailed(Failure.NOT_SEEN, thing)
    await motor.drive.pause(DWELL)
