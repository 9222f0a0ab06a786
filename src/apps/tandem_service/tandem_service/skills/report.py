from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_service import people
from tandem_service.attendant import Attendant


@skill(
    doing="Reporting to",
    verbs=["report to"],
    arguments={"person": Type.TEXT},
    preconditions=["$agent isNextTo $person"],
    effects=["$agent reportedTo $person"],
    resources=[Resource.BASE, Resource.VOICE],
)
async def report(attendant: Attendant, person: str) -> None:
    """Tell someone what was found out."""
    if not attendant.findings:
        raise SkillFailed(Failure.BAD_ARGUMENTS, detail="I have found nothing out")
    await people.meet(attendant, person)
    findings, attendant.findings = attendant.findings, []
    await attendant.say(" ".join(findings))
