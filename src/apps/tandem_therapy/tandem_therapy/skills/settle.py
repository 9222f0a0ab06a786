from tandem_core.skill import Resource, skill
from tandem_therapy import gesturing
from tandem_therapy.actor import Actor
from tandem_therapy.motion import Curve, Motion


@skill(resources=[Resource.ARM, Resource.HEAD, Resource.BASE])
async def settle(actor: Actor) -> None:
    """Go gently to where a motion that was cut short would have ended."""
    if ends := {joint: Curve((0.0,), (end,)) for joint, end in actor.cut_short.items()}:
        await gesturing.perform(actor, Motion(ends))
