import asyncio

from tandem_core.skill import Resource, Type, skill
from tandem_expression.actor import Actor, duration


@skill(doing="Mirroring", arguments={"seconds": Type.NUMBER}, resources=[Resource.HEAD])
async def mirror(actor: Actor, seconds: str = "30") -> None:
    """Take on the expression and head pose of whoever is nearest, for some seconds."""
    lasting = duration("seconds", seconds)
    actor.mirroring = True
    try:
        await asyncio.sleep(lasting)
    finally:
        actor.mirroring = False
