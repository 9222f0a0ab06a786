from tandem_core.skill import Resource, Type, skill
from tandem_service import things, wording
from tandem_service.attendant import Attendant

STRAIGHT_AHEAD = "0 1"


@skill(
    doing="Pointing at",
    arguments={"object": Type.TEXT},
    preconditions=["$agent finds $object"],
    effects=["$agent showed $object"],
    resources=[Resource.BASE, Resource.ARM, Resource.HEAD, Resource.VOICE],
)
async def point_at(attendant: Attendant, object: str) -> None:
    """Point at a thing that was found."""
    thing = things.found(attendant, object)
    is_furniture = thing.id in attendant.site.places
    await things.stand_before(attendant, thing.place)
    await attendant.say(f"This is the {thing.id if is_furniture else wording.name(thing)}.")
    await attendant.robot.move("point", {"object": STRAIGHT_AHEAD if is_furniture else thing.id})
