from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_core.turns import ASKING
from tandem_service import knowing, people
from tandem_service.attendant import Attendant


@skill(
    doing="Answering",
    arguments={"person": Type.TEXT},
    preconditions=["$agent isNextTo $person"],
    effects=["$agent answered $person"],
    resources=[Resource.BASE, Resource.VOICE],
)
async def answer(attendant: Attendant, person: str) -> None:
    """Invite a question, and answer it."""
    await people.meet(attendant, person)
    question = await attendant.ask(
        "Please ask me your question.", ASKING, attendant.patience.question
    )
    if not question:
        raise SkillFailed(Failure.PARTNER_SILENT, detail="I heard no question")
    await attendant.say(
        await knowing.reply(attendant, question) or "I don't know the answer to that."
    )
