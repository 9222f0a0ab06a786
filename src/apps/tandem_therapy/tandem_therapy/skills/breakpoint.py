from tandem_core.skill import Type, skill
from tandem_therapy.actor import Actor, Cue


@skill(arguments={"title": Type.TEXT})
async def breakpoint(actor: Actor, title: str = "") -> None:  # noqa: A001 - the therapists' word
    """Rest between two parts of a session, until the therapist says to go on."""
    await actor.wait_for(Cue(f"At a breakpoint. Next: {title}." if title else "At a breakpoint."))
