"""Follow: keep a little way behind a person."""

import math

from tandem_core.errors import Failure, SkillFailed
from tandem_core.planar import Point
from tandem_core.skill import Resource, Type, skill
from tandem_core.workspace import PERSON
from tandem_navigation import company
from tandem_navigation.navigator import Navigator


@skill(
    doing="Following",
    verbs=["go after", "come after", "come with", "come along", "accompany"],
    arguments={"person": Type.PERSON, "destination": Type.PLACE},
    resources=[Resource.BASE],
)
async def follow(navigator: Navigator, person: str = PERSON, destination: str = "") -> None:
    """Follow a person to a place, or until they stop."""
    goal = navigator.goal(destination)
    if destination and goal is None:
        raise SkillFailed(Failure.UNKNOWN_PLACE, destination)

    def arrived(point: Point) -> bool:
        return goal is not None and (goal.will_do(point) or math.dist(point, goal.point) < 1)

    with navigator.setting_out(person):
        companion = await company.notice(navigator, person)
        await company.follow(navigator, companion, arrived if goal else None)
