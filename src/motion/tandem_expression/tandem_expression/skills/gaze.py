import asyncio
import math

from tandem_core.errors import Failure, SkillFailed
from tandem_core.names import plain
from tandem_core.skill import Resource, Type, skill
from tandem_expression.actor import Actor

DIRECTIONS = {
    "ahead": (0.0, 0.0),
    "left": (0.7, 0.0),
    "right": (-0.7, 0.0),
    "up": (0.0, -0.45),
    "down": (0.0, 0.45),
}
PERSON = ("person", "me")

SEARCH = 2.0
TURN = 1.0


@skill(doing="Looking", arguments={"direction": Type.TEXT}, resources=[Resource.HEAD])
async def gaze(actor: Actor, direction: str = "person") -> None:
    """Look left, right, up, down, ahead, along "YAW PITCH", or at whoever is nearest."""
    wanted = plain(direction)
    if wanted in PERSON:
        deadline = actor.now() + SEARCH
        while not actor.person:
            if actor.now() >= deadline:
                raise SkillFailed(Failure.NOBODY_THERE)
            await asyncio.sleep(0.1)
    actor.direction = None if wanted in PERSON else DIRECTIONS.get(wanted) or _angles(wanted)
    await asyncio.sleep(TURN)


def _angles(text: str) -> tuple[float, float]:
    try:
        yaw, pitch = map(float, text.split())
    except ValueError:
        yaw = pitch = math.nan
    if not (abs(yaw) <= math.pi and abs(pitch) <= math.pi / 2):
        detail = f"a direction is {', '.join(DIRECTIONS)}, person, or a yaw and a pitch in radians"
        raise SkillFailed(Failure.BAD_ARGUMENTS, "direction", detail)
    return yaw, pitch
