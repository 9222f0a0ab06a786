from tandem_core.skill import Resource, Type, skill
from tandem_dialogue.conversation import Conversation


@skill(arguments={"text": Type.TEXT}, resources=[Resource.VOICE])
async def say(talk: Conversation, text: str) -> None:
    """Say something aloud."""
    talk.say(text)
