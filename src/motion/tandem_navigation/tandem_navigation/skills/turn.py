"""Turn: on the spot, by an angle."""

import math

from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_navigation.navigator import Navigator


@skill(
    doing="Turning",
    verbs=["turn around", "turn round", "spin", "rotate"],
    arguments={"angle": Type.NUMBER},
    resources=[Resource.BASE],
)
async def turn(navigator: Navigator, angle: str = str(math.pi)) -> None:
    """Turn to the left by an angle in radians, or else right round."""
    if abs(float(angle)) > 4 * math.tau:
        raise SkillFailed(Failure.BAD_ARGUMENTS, "angle", f"{angle} radians is over four turns")
    with navigator.setting_out("turn"):
        await navigator.turn(float(angle))
