import asyncio

from tandem_core.errors import BadInput, Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_therapy import gesturing, limits
from tandem_therapy.actor import Actor
from tandem_therapy.motion import Motion
from tandem_therapy.store import Store


# It holds the base too: a robot that walks on legs must not dance while it walks.
@skill(arguments={"motion": Type.TEXT}, resources=[Resource.ARM, Resource.HEAD, Resource.BASE])
async def move(actor: Actor, motion: str) -> None:
    """Go through a motion, from whatever posture the robot is in."""
    await gesturing.perform(actor, await asyncio.to_thread(_checked, actor.store, motion))


def _checked(store: Store, name: str) -> Motion:
    try:
        motion = store.motion(name)
    except BadInput as error:
        raise SkillFailed(Failure.BAD_ARGUMENTS, name, str(error)) from error
    if found := limits.breaches(motion, store.body):
        raise SkillFailed(Failure.OUT_OF_REACH, name, limits.summary(found))
    return motion
