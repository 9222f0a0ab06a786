from tandem_core.errors import Failure, SkillFailed
from tandem_core.names import plain
from tandem_core.skill import Resource, skill
from tandem_service.attendant import Attendant

DOORS = ("exit", "entrance", "door")


@skill(
    doing="Leaving",
    effects=["$agent left site"],
    resources=[Resource.BASE],
)
async def leave(attendant: Attendant) -> None:
    """Go to the nearest way out."""
    places = attendant.site.places
    for word in DOORS:
        if doors := [name for name in places if word in plain(name).split()]:
            door = min(doors, key=lambda name: attendant.pose.distance(places[name].at.point))
            return await attendant.robot.drive("go_to", {"destination": door})
    raise SkillFailed(Failure.UNKNOWN_PLACE, "exit", "I know no exit")
