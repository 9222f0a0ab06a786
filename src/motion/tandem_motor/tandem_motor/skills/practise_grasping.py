"""Coaching: yield to a person who guides the hand round a thing, and grasp it there from now on."""

import functools
from collections.abc import Iterator

import numpy as np

from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_description import Arm
from tandem_motor.bridge import Bridge
from tandem_motor.grasping import LOWEST, approach, grasp_point
from tandem_motor.kinematics import Goal, yaw_of
from tandem_motor.motor import FINGERTIP, Motor
from tandem_motor.routes import Route
from tandem_motor.solids import Solid
from tandem_motor.trajectory import Trajectory

HOVER = 0.02

DEADBAND, YIELD, FASTEST = 1.0, 0.006, 0.06
"""Newtons that do not move the hand, m/s for each further newton, and the most."""

LEASH = 0.15
"""How far the hand may be led."""

STRIDE = 0.15
"""Seconds in which the arm is to take each step. The next one comes sooner."""

LET_GO, PATIENCE, LONGEST = 1.5, 30.0, 120.0
"""Seconds without a pull that end it, that a person may take to begin, and that it may last."""


@skill(
    doing="Learning to grasp",
    verbs=["practice grasping"],
    arguments={"object": Type.THING, "hand": Type.TEXT},
    preconditions=["not ? covers $object"],
    resources=[Resource.ARM, Resource.HEAD],
)
async def practise_grasping(motor: Motor, object: str, hand: str = "") -> None:
    """Be guided by the hand to where a thing is best grasped."""
    await motor.await_forces()
    async with motor.acting(hand=hand):
        thing = motor.world().find(object).id
        name, before = motor.world().name(thing), motor.offsets.of(motor.world(), thing)
        route, solid = await approach(motor, thing, functools.partial(_over, motor))
        motor.around.add(route.arm.name)  # so a pull on the fingers is no collision
        await _comply(motor, route.arm, thing, solid.bottom + LOWEST)
        there = motor.pose(route.arm)[0]
        x, y, z = there - grasp_point(solid)
        # A hand that was left above the thing has been shown where, but not how deep.
        depth = z if there[2] < solid.top else before[2]
        motor.offsets.remember(name, (before[0] + x, before[1] + y, depth))


def _over(motor: Motor, bridge: Bridge, solid: Solid) -> Iterator[Route]:
    position = np.array([solid.x, solid.y, solid.top + FINGERTIP + HOVER])
    for arm in motor.free_arms(position, solid.id):
        router, jaws = motor.router(arm, bridge.solids.values()), motor.jaws[arm.name]
        for yaw in router.yaws(position, None if solid.is_round else solid.yaw):
            yield from router.down_to(Goal(position, yaw), jaws.opened(router.start, jaws.widest))


async def _comply(motor: Motor, arm: Arm, thing: str, floor: float) -> None:
    """The hand moves with the force on it and keeps its attitude, until it is left alone."""
    drive, (start, turn) = motor.drive, motor.pose(arm)
    goal, posture, guided = start, drive.posture, False
    quiet = lasted = step = 0.0
    try:
        while quiet < (LET_GO if guided else PATIENCE):
            force = motor.feeling.loads[arm.name]
            if (size := float(np.linalg.norm(force))) > DEADBAND:
                wanted = goal + force / size * min(YIELD * (size - DEADBAND), FASTEST) * step
                wanted = wanted.clip(start - LEASH, start + LEASH)
                wanted[2] = max(wanted[2], floor)
                found = motor.kinematics.reach(
                    arm, Goal(wanted, yaw_of(turn)), posture, relax=False
                )
                if found.exact:
                    goal, posture = wanted, found.posture
                    stride = Trajectory(np.array([STRIDE]), posture[None], 0 * posture[None])
                    drive.steer(stride, arm.controllers)
                guided, quiet = True, 0.0
            before = drive.time
            await drive.pause(1e-3)
            step = min(max(drive.time - before, 0.0), STRIDE)
            quiet, lasted = quiet + step, lasted + step
            if lasted > LONGEST:
                raise SkillFailed(Failure.TIMED_OUT, thing, "the hand was never let go")
    finally:
        drive.halt()
    if not guided:
        raise SkillFailed(Failure.PARTNER_SILENT, thing)
    await drive.settle()
