from tandem_core.errors import Failure, SkillFailed
from tandem_core.meaning import SPEAKER
from tandem_core.names import listed
from tandem_core.phrasing import sentence
from tandem_core.skill import Resource, Type, skill
from tandem_service import people, wording
from tandem_service.attendant import Attendant


@skill(
    doing="Looking at",
    verbs=["have a look at"],
    arguments={"person": Type.TEXT, "topic": Type.TEXT},
    preconditions=["$agent spots $person"],
    effects=["$person wasDescribedBy $topic"],
    resources=[Resource.BASE, Resource.VOICE],
)
async def describe(attendant: Attendant, person: str, topic: str = "looks") -> None:
    """Find out someone's name, pose, gesture, gender or looks."""
    who = "you" if person == SPEAKER else person
    if topic == "name":
        if not (name := await people.name_of(attendant, await people.meet(attendant, person))):
            raise SkillFailed(Failure.PARTNER_SILENT, detail="I heard no name")
        return attendant.findings.append(f"The name of {who} is {name}.")
    if (seen := attendant.people.get(person)) is None:
        raise SkillFailed(Failure.PRECONDITION, detail=f"I have not found {person}")
    await people.size_up(attendant, seen)
    traits = wording.traits(seen, topic) or (["making no gesture"] if topic == "gesture" else [])
    told = f"{who} {'are' if person == SPEAKER else 'is'} {listed(traits)}"
    attendant.findings.append(sentence(told if traits else f"I cannot tell the {topic} of {who}"))
    return None
