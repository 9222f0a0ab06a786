from tandem_core.skill import Resource, Type, skill
from tandem_therapy import walking
from tandem_therapy.actor import Actor
from tandem_therapy.sessions import within


@skill(arguments={"angle": Type.NUMBER}, resources=[Resource.BASE])
async def turn(actor: Actor, angle: str) -> None:
    """Turn on the spot by so many radians, to the left."""
    with actor.resumable("turn", angle) as mark:
        await walking.turn(actor, within("angle", angle), mark)
