"""Bringing two hands round two things at once."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from tandem_core.errors import Failure, SkillFailed
from tandem_core.scene import Array
from tandem_description import Arm
from tandem_motor.bridge import Bridge
from tandem_motor.grasping import routes_round, width_across
from tandem_motor.kinematics import Goal, yaw_of
from tandem_motor.motor import Motor
from tandem_motor.routes import TIGHT, Router, roomiest
from tandem_motor.solids import Solid
from tandem_motor.trajectory import Trajectory, timed, together

FIRST_CHOICES = 4
"""How many ways of placing the first hand are tried, to leave room for the second."""


async def enclose_both(motor: Motor, one: str, other: str) -> list[tuple[Arm, str, float]]:
    """From rest. Returns each arm with its thing, and that thing's width between the fingers."""
    bridge = motor.bridge()
    solids = [bridge.exposed(bridge.world.find(thing)) for thing in (one, other)]
    arms = motor.free_arms(solids[0].centre, one)[:2]
    if len(arms) < 2:
        raise SkillFailed(Failure.HANDS_FULL, other)
    # The hand that rests further left gets the thing that is further left.
    arms.sort(key=lambda arm: motor.pose(arm)[0][1])
    solids.sort(key=lambda solid: solid.y)
    for trajectory in _plan(motor, bridge, arms, solids):
        await motor.drive.follow(trajectory)
    return [
        (arm, solid.id, width_across(solid, yaw_of(motor.pose(arm)[1])))
        for arm, solid in zip(arms, solids, strict=True)
    ]


def _plan(
    motor: Motor, bridge: Bridge, arms: Sequence[Arm], solids: Sequence[Solid]
) -> list[Trajectory]:
    router, failures = motor.router(arms[0], bridge.solids.values()), []
    for stance, order in itertools.product(_stances(motor, arms, solids), (1, -1)):
        start = router.gazing(stance)
        lean = timed([np.array([router.start, start])], router.kinematics.limits, pace=router.pace)
        if router.measure(lean.positions).gap < TIGHT:
            continue
        try:
            moves = _arms(motor, replace(router, start=start), arms[::order], solids[::order])
        except SkillFailed as failed:
            failures.append(failed)
        else:
            return [lean, *moves]
    raise failures[0] if failures else SkillFailed(Failure.OUT_OF_REACH, solids[0].id)


def _stances(motor: Motor, arms: Sequence[Arm], solids: Sequence[Solid]) -> Iterator[Array]:
    """Postures of what the arms share: between what each would choose, and then nearer to each."""
    kinematics, now = motor.kinematics, motor.drive.posture
    shared = [name for arm in arms for name in arm.controllers[:-1]]
    if not shared:
        yield now
        return
    joints = kinematics.indices(shared)
    one, other = (
        kinematics.reach(arm, Goal(solid.centre), now).posture[joints]
        for arm, solid in zip(arms, solids, strict=True)
    )
    for share, boldness in ((0.5, 1.0), (0.5, 1.5), (0.1, 1.0), (0.9, 1.0)):
        stance = now.copy()
        stance[joints] += boldness * (share * one + (1 - share) * other - now[joints])
        yield np.clip(stance, kinematics.limits.lower, kinematics.limits.upper)


def _arms(
    motor: Motor, router: Router, arms: Sequence[Arm], solids: Sequence[Solid]
) -> list[Trajectory]:
    """Both at once if they keep clear of each other on the way, and otherwise in turn."""
    routers = [router.for_arm(arm).alone() for arm in arms]
    failed = SkillFailed(Failure.OUT_OF_REACH, solids[0].id)
    firsts = (r for r in routes_round(motor, routers[:1], solids[0]) if r.room.gap >= TIGHT)
    for first in itertools.islice(firsts, FIRST_CHOICES):
        after = replace(routers[1], start=first.trajectory.end)
        try:
            second = roomiest(routes_round(motor, [after], solids[1]), solids[1].id)
        except SkillFailed as error:
            failed = error
            continue
        both = together(first.trajectory, second.trajectory)
        if router.measure(both.positions).gap > min(first.room.gap, second.room.gap) - 1e-3:
            return [both]
        return [first.trajectory, second.trajectory]
    raise failed
