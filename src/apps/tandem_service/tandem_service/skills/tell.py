from tandem_core.meaning import SPEAKER
from tandem_core.phrasing import sentence
from tandem_core.skill import Resource, Type, skill
from tandem_service import knowing, people
from tandem_service.attendant import Attendant


@skill(
    doing="Talking to",
    verbs=["talk to"],
    arguments={"person": Type.TEXT, "topic": Type.TEXT},
    preconditions=["$agent isNextTo $person"],
    effects=["$person wasTold $topic"],
    resources=[Resource.BASE, Resource.VOICE],
)
async def tell(attendant: Attendant, person: str, topic: str) -> None:
    """Tell someone what the robot knows of a topic, or else pass the words on."""
    await people.meet(attendant, person)
    message = topic if person == SPEAKER else f"I was asked to tell you {topic}"
    await attendant.say(await knowing.reply(attendant, topic) or sentence(message))
