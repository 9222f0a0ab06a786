from tandem_core.skill import Resource, Type, skill
from tandem_service import things
from tandem_service.attendant import Attendant


@skill(
    doing="Delivering",
    arguments={"object": Type.TEXT, "destination": Type.PLACE},
    preconditions=["$agent holds $object", "$agent isAt $destination"],
    effects=["not $agent holds $object", "$object isAt $destination"],
    resources=[Resource.BASE, Resource.ARM, Resource.HEAD],
)
async def deliver(attendant: Attendant, object: str, destination: str) -> None:
    """Put a thing down at a place, or on the nearest surface of a room."""
    site, area = attendant.site, attendant.area(destination)
    name = object if object in attendant.held else things.found(attendant, object).id
    inside = [area] if area in site.places else things.surfaces(site, area)
    if inside:
        place = min(inside, key=lambda n: attendant.pose.distance(site.places[n].at.point))
        await things.examine(attendant, place)  # so that the arm knows what is already there
    await attendant.robot.move("release", {"object": name})
    await attendant.gaze(things.LOOK / 2)
