"""Go to: drive to a place, a room, a pose or a person."""

from tandem_core.errors import Failure, SkillFailed
from tandem_core.names import plain
from tandem_core.scene import Kind
from tandem_core.skill import Resource, Type, skill
from tandem_core.workspace import PERSON
from tandem_navigation import company
from tandem_navigation.navigator import Navigator


@skill(
    doing="On my way",
    verbs=["go", "come", "drive", "navigate", "walk", "head", "return", "go back", "approach"],
    arguments={"destination": Type.PLACE},
    effects=["$agent isAt $destination"],
    resources=[Resource.BASE],
)
async def go_to(navigator: Navigator, destination: str) -> None:
    """Go to a place, a room or a person."""
    with navigator.setting_out(destination):
        if goal := navigator.goal(destination):
            await navigator.travel(goal)
            return
        bodies = [thing for thing in navigator.scene() if thing.kind == Kind.BODY]
        people = {plain(name) for body in bodies for name in (body.id, body.agent) if name}
        if plain(destination) not in {PERSON, *people}:
            raise SkillFailed(Failure.UNKNOWN_PLACE, destination)
        await company.approach(navigator, await company.notice(navigator, destination))
