import asyncio

from tandem_core.skill import Resource, Type, skill
from tandem_therapy.actor import Actor
from tandem_therapy.sessions import sentences, speaking_time


@skill(arguments={"text": Type.TEXT}, resources=[Resource.VOICE])
async def speak(actor: Actor, text: str) -> None:
    """Say something, and wait until it has been said.

    It goes a sentence at a time, so that a pause falls between two. With no loudspeaker, each
    still takes as long as it would aloud.
    """
    with actor.components.using("voice"), actor.resumable("speak", text) as mark:
        await actor.robot.until_quiet()
        for sentence in sentences(text)[int(mark.done) :]:
            actor.robot.say(sentence)
            await asyncio.sleep(speaking_time(sentence))
            await actor.robot.until_quiet()
            mark.done += 1
