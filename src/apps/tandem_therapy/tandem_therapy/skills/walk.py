from tandem_core.skill import Resource, Type, skill
from tandem_therapy import walking
from tandem_therapy.actor import Actor
from tandem_therapy.sessions import within


@skill(arguments={"distance": Type.NUMBER}, resources=[Resource.BASE])
async def walk(actor: Actor, distance: str) -> None:
    """Walk so many metres forwards or, if it is negative, back."""
    with actor.resumable("walk", distance) as mark:
        await walking.walk(actor, within("distance", distance), mark)
