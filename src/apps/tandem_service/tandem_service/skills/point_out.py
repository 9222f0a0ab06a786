from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_service import people
from tandem_service.attendant import Attendant


@skill(
    doing="Pointing out",
    arguments={"person": Type.TEXT},
    preconditions=["$agent isNextTo $person"],
    effects=["$agent singledOut $person"],
    resources=[Resource.BASE, Resource.ARM, Resource.HEAD],
)
async def point_out(attendant: Attendant, person: str) -> None:
    """Point at someone who was found."""
    if (met := await people.meet(attendant, person)) is None:
        raise SkillFailed(Failure.NOBODY_THERE)
    await attendant.robot.move("point", {"object": met.id})
