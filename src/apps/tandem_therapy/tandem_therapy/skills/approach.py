import math

from tandem_core.errors import Failure, SkillFailed
from tandem_core.planar import Point, Pose
from tandem_core.skill import Resource, skill
from tandem_therapy import walking
from tandem_therapy.actor import Actor, Mark
from tandem_therapy.sessions import RANGES

APART = 0.8
"""Metres from a person's middle, which keeps it clear of the feet of one who is seated."""


@skill(resources=[Resource.BASE])
async def approach(actor: Actor) -> None:
    """Turn towards the nearest person in view, and walk up to them."""
    async with actor.robot.people() as people:

        def nearest() -> Point:
            if not people():
                raise SkillFailed(Failure.NOBODY_THERE, detail="nobody is in view")
            return min(people().values(), key=Pose().distance)

        await walking.turn(actor, Pose().bearing(nearest()), Mark())
        distance = min(math.hypot(*nearest()) - APART, RANGES["distance"][1])
        await walking.walk(actor, max(0.0, distance), Mark())
