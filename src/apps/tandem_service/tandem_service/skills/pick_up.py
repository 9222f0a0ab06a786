from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_service import things
from tandem_service.attendant import Attendant

HOPELESS = (Failure.OUT_OF_REACH, Failure.TOO_LARGE, Failure.COVERED, Failure.HELD_BY_OTHER)


@skill(
    doing="Picking up",
    arguments={"object": Type.TEXT},
    preconditions=["not $agent holds ?", "$agent finds $object"],
    effects=["$agent holds $object", "not $object isAt ?"],
    resources=[Resource.BASE, Resource.ARM, Resource.HEAD],
)
async def pick_up(attendant: Attendant, object: str) -> None:
    """Dock at a thing that was found, and grasp it."""
    thing = things.found(attendant, object)
    if thing.id in attendant.site.places:
        raise SkillFailed(Failure.TOO_LARGE, thing.id)
    await things.dock(attendant, thing)
    try:
        await attendant.robot.move("grasp", {"object": thing.id})
    except SkillFailed as failed:
        if failed.failure in HOPELESS:  # so that a search finds another, if there is one
            attendant.shunned.add(thing.id)
        if failed.failure in (Failure.NOT_SEEN, Failure.UNKNOWN_THING):
            raise SkillFailed(Failure.SLIPPED, thing.id) from failed
        raise
    finally:
        attendant.look()
