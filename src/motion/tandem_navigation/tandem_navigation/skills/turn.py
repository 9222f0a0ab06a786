"""Turn: on the spot, by an angle or towards a place."""

import math
import re

from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_navigation.navigator import Navigator

MOST = 4 * math.tau


@skill(
    doing="Turning",
    verbs=["turn around", "turn round", "spin", "rotate"],
    arguments={"angle": Type.TEXT, "destination": Type.PLACE},
    resources=[Resource.BASE],
)
async def turn(navigator: Navigator, angle: str = "180 degrees", destination: str = "") -> None:
    """Turn to the left by an angle, or to face a place, or else right round."""
    goal = navigator.goal(destination)
    if destination and goal is None:
        raise SkillFailed(Failure.UNKNOWN_PLACE, destination)
    with navigator.setting_out("turn"):
        if goal:
            await navigator.chassis.ready(on_the_map=True)
        await (navigator.face(goal.point) if goal else navigator.turn(_radians(angle)))


def _radians(angle: str) -> float:
    """A bare number is in radians, as programs give it. People say degrees."""
    number, spoken = re.subn(r"\s*degrees?$", "", angle.strip())
    try:
        radians = math.radians(float(number)) if spoken else float(number)
    except ValueError:
        radians = math.nan
    if not abs(radians) <= MOST:
        detail = f"{angle!r} is not an angle of up to four turns"
        raise SkillFailed(Failure.BAD_ARGUMENTS, "angle", detail)
    return radians
