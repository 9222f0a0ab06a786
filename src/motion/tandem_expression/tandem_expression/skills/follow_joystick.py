import asyncio

from tandem_core.skill import Resource, skill
from tandem_expression.actor import Actor


@skill(doing="Following the joystick", resources=[Resource.HEAD])
async def follow_joystick(actor: Actor) -> None:
    """Turn the neck and the eyes as the sticks say, until they are let go."""
    actor.steered = True
    try:
        while actor.sticks:
            await asyncio.sleep(0.1)
    finally:
        actor.steered = False
