"""Looking at surfaces, and standing where the arm reaches."""

from collections.abc import AsyncIterator, Callable

from tandem_core.clock import now
from tandem_core.errors import Failure, SkillFailed
from tandem_core.planar import Pose
from tandem_core.site import Site
from tandem_service.attendant import GLANCE, Attendant
from tandem_service.sights import Seen

LOOK = 1.0
"""Seconds at a surface: several frames, so that one in which a thing is missed does not count."""
SQUARELY = 0.12
"""Radians by which the base may be turned from a surface's heading."""
MARGIN = 0.03

IN_THE_WAY = (Failure.NO_PATH, Failure.BLOCKED)


async def examine(attendant: Attendant, place: str) -> list[Seen]:
    """What is at a place now."""
    await stand_before(attendant, place)
    since = now()
    await attendant.gaze(LOOK)
    attendant.sights.forget_unseen(place, since + LOOK / 4)
    attendant.surveyed.add(place)
    return attendant.sights.at(place)


async def stand_before(attendant: Attendant, place: str) -> None:
    at = attendant.site.places[place].at
    if attendant.pose.distance(at.point) > 0.2:
        await attendant.robot.drive("go_to", {"destination": place})
    await attendant.stand_at(Pose(*attendant.pose.point, at.theta))


def surfaces(site: Site, room: str) -> list[str]:
    return [n for n, p in site.places.items() if p.surface and site.room_at(p.at.point) == room]


async def examine_all(
    attendant: Attendant, area: str, is_likely: Callable[[str], bool] = lambda _: False
) -> AsyncIterator[list[Seen]]:
    """What is at a place, or on each surface of a room: likely ones first, and then the nearest."""
    site = attendant.site
    if area in site.places:
        yield await examine(attendant, area)
        return
    left = surfaces(site, area)
    while left:
        pose = attendant.pose
        place = min(left, key=lambda n: (not is_likely(n), pose.distance(site.places[n].at.point)))
        left.remove(place)
        try:
            yield await examine(attendant, place)
        except SkillFailed as failed:
            if failed.failure not in IN_THE_WAY:
                raise


async def everything(attendant: Attendant, area: str) -> list[Seen]:
    return [thing async for things in examine_all(attendant, area) for thing in things]


def found(attendant: Attendant, words: str) -> Seen:
    thing = attendant.things.get(words) or attendant.sights.things.get(words)
    if thing is None:
        raise SkillFailed(Failure.PRECONDITION, detail=f"I have not found {words}")
    return thing


async def dock(attendant: Attendant, thing: Seen) -> None:
    """Stand squarely, with a thing in the workspace, and see that it is still there."""
    robot, site = attendant.robot, attendant.site
    workspace, heading = robot.world().workspace, site.places[thing.place].at.theta
    for _ in range(3):
        x, y, turned = attendant.pose.to(Pose(*thing.point, heading))
        ahead = workspace.near - MARGIN <= x <= workspace.far + MARGIN
        if ahead and abs(y) <= workspace.half_width and abs(turned) <= SQUARELY + MARGIN:
            break
        if attendant.pose.distance(thing.point) > 2 * workspace.far:
            await stand_before(attendant, thing.place)
        else:
            await attendant.stand_at(_berth(attendant, thing), within=MARGIN)
        await attendant.gaze(LOOK / 2)
    since = now()
    while thing.time < since + GLANCE and now() < since + LOOK:
        await attendant.gaze(GLANCE)
    if thing.time < since + GLANCE:
        attendant.sights.forget_unseen(thing.place, since + GLANCE)
        attendant.things = {w: t for w, t in attendant.things.items() if t is not thing}
        attendant.look()
        raise SkillFailed(Failure.PRECONDITION, thing.id, "it is no longer there")


def _berth(attendant: Attendant, thing: Seen) -> Pose:
    """Straight before a thing, and no nearer to the furniture than the base can be."""
    place, workspace = attendant.site.places[thing.place], attendant.robot.world().workspace
    x, y, _ = place.at.to(Pose(*thing.point))
    closer = x - (workspace.near + workspace.far) / 2
    return place.at.then(Pose(min(closer, 0.1) if place.surface else closer, y))
