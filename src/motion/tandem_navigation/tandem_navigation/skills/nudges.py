"""Short orders, for a robot that has no reasoner to make sense of them."""

import math

from tandem_core.skill import Resource, skill
from tandem_core.workspace import PERSON
from tandem_navigation.navigator import Navigator
from tandem_navigation.skills import go_to, turn


@skill(doing="Turning", verbs=["turn to the left"], resources=[Resource.BASE])
async def turn_left(navigator: Navigator) -> None:
    """Make a quarter turn to the left."""
    await turn.turn.run(navigator, str(math.pi / 2))


@skill(doing="Turning", verbs=["turn to the right"], resources=[Resource.BASE])
async def turn_right(navigator: Navigator) -> None:
    """Make a quarter turn to the right."""
    await turn.turn.run(navigator, str(-math.pi / 2))


@skill(doing="Coming", verbs=["come over here", "come closer"], resources=[Resource.BASE])
async def come_here(navigator: Navigator) -> None:
    """Go up to the nearest person."""
    await go_to.go_to.run(navigator, PERSON)
