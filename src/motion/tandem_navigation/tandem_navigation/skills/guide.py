"""Guide: lead a person to a place, at their pace."""

from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_core.workspace import PERSON
from tandem_navigation import company
from tandem_navigation.navigator import Navigator


@skill(
    doing="Leading the way",
    verbs=["lead", "escort", "conduct", "usher"],
    arguments={"destination": Type.PLACE, "person": Type.PERSON},
    resources=[Resource.BASE],
)
async def guide(navigator: Navigator, destination: str, person: str = PERSON) -> None:
    """Lead a person to a place, waiting if they drop behind."""
    if (goal := navigator.goal(destination)) is None:
        raise SkillFailed(Failure.UNKNOWN_PLACE, destination)
    with navigator.setting_out(destination):
        companion = await company.notice(navigator, person)
        if person == PERSON:
            companion.admit_party()
        await company.guide(navigator, companion, goal)
