import asyncio
from collections.abc import Callable, Mapping

from tandem_core.errors import BadInput, Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_therapy import limits
from tandem_therapy.actor import Actor
from tandem_therapy.motion import Motion
from tandem_therapy.store import Store

ARRIVED = 0.15
"""Radians. Plastic gears have some play."""
SETTLING = 5.0


# It holds the base too: a robot that walks on legs must not dance while it walks.
@skill(arguments={"motion": Type.TEXT}, resources=[Resource.ARM, Resource.HEAD, Resource.BASE])
async def move(actor: Actor, motion: str) -> None:
    """Go through a motion, from whatever posture the robot is in."""
    checked = await asyncio.to_thread(_checked, actor.store, motion)
    with actor.components.using("body"):
        async with actor.robot.joints() as posture:
            courses = limits.trajectories(checked, actor.store.body, posture())
            try:
                await actor.robot.follow(courses)
                await asyncio.sleep(max(float(course.times[-1]) for course in courses.values()))
                await _arrival(courses, posture)
            except BaseException:
                actor.robot.hold_still()
                raise


def _checked(store: Store, name: str) -> Motion:
    try:
        motion = store.motion(name)
    except BadInput as error:
        raise SkillFailed(Failure.BAD_ARGUMENTS, name, str(error)) from error
    if found := limits.breaches(motion, store.body):
        raise SkillFailed(Failure.OUT_OF_REACH, name, limits.summary(found))
    return motion


async def _arrival(
    courses: Mapping[str, limits.Trajectory], posture: Callable[[], Mapping[str, float]]
) -> None:
    goals = {
        joint: position
        for course in courses.values()
        for joint, position in zip(course.joints, course.positions[-1], strict=True)
        if not limits.is_hand(joint)  # it may be holding something
    }
    deadline = asyncio.get_running_loop().time() + SETTLING
    while short := [joint for joint in goals if abs(posture()[joint] - goals[joint]) > ARRIVED]:
        if asyncio.get_running_loop().time() > deadline:
            raise SkillFailed(Failure.BLOCKED, short[0], f"{short[0]} is held back")
        await asyncio.sleep(0.1)
