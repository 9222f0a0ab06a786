"""Taking the joints through a motion."""

import asyncio
from collections.abc import Callable, Mapping

from tandem_core.clock import now
from tandem_core.errors import Failure, SkillFailed
from tandem_therapy import limits
from tandem_therapy.actor import Actor
from tandem_therapy.motion import Motion

ARRIVED = 0.15
"""Radians. Plastic gears have some play."""
LATE = 5.0
"""Seconds by which a joint may be late, before something must be holding it."""


async def perform(actor: Actor, motion: Motion) -> None:
    ends = {joint: curve.positions[-1] for joint, curve in motion.curves.items()}
    with actor.components.using("body"):
        async with actor.robot.joints() as posture:
            courses = limits.trajectories(motion, actor.store.body, posture())
            try:
                await actor.robot.follow(courses)
                await asyncio.sleep(max(float(course.times[-1]) for course in courses.values()))
                await _arrival(ends, posture)
            except BaseException:
                actor.robot.hold_still()
                actor.cut_short |= ends
                raise
    actor.cut_short = {joint: end for joint, end in actor.cut_short.items() if joint not in ends}


async def _arrival(ends: Mapping[str, float], posture: Callable[[], Mapping[str, float]]) -> None:
    joints = [joint for joint in ends if not limits.is_hand(joint)]  # a hand may hold something
    deadline = now() + LATE
    while short := [joint for joint in joints if abs(posture()[joint] - ends[joint]) > ARRIVED]:
        if now() > deadline:
            raise SkillFailed(Failure.BLOCKED, short[0], f"{short[0]} is held back")
        await asyncio.sleep(0.1)
