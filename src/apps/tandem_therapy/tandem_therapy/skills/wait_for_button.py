from tandem_core.skill import Type, skill
from tandem_therapy.actor import Actor, Cue
from tandem_therapy.sessions import button_words, one_of


@skill(arguments={"button": Type.TEXT})
async def wait_for_button(actor: Actor, button: str = "any") -> None:
    """Wait until a button of the robot's is pressed, or the therapist says to go on."""
    wanted = one_of("button", button)
    await actor.wait_for(Cue(f"Waiting for {button_words(wanted)}.", wanted))
