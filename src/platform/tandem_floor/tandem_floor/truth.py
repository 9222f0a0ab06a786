"""What is so on a floor, for whoever judges the robot. The robot itself never reads it."""

import math
from collections.abc import Iterator

from tandem_core.facts import Fact
from tandem_core.names import ROBOT
from tandem_core.planar import Point, Pose
from tandem_core.scene import Kind, Scene, Thing
from tandem_core.site import Site, within
from tandem_floor.detector import body
from tandem_floor.floor import Floor
from tandem_floor.person import Doing
from tandem_floor.spots import AT_PLACE
from tandem_floor.things import Item, facing

NEXT_TO = 1.6
"""Between the middles of the robot and a person who is at speaking distance."""

FACING = math.radians(30)
ROBOT_HEIGHT = 1.5


def agents(floor: Floor) -> Scene:
    """The robot and each person, in `map`."""
    (x, y, theta), width = floor.pose, 2 * floor.wheels.limits.radius
    size, at = (width, width, ROBOT_HEIGHT), (x, y, ROBOT_HEIGHT / 2)
    robot = Thing(ROBOT, at, size, Kind.BODY, ROBOT, orientation=facing(theta))
    people = (body(person, name, Pose()) for name, person in floor.people.items())
    return Scene.of([robot, *people], floor.time)


def place_of(item: Item, site: Site) -> str:
    """A thing on the floor is at the place by which it lies, unless that has a surface for it."""
    if item.on or item.held_by:
        return item.on
    place = site.place_at(item.pose.point)
    return place if place and not site.places[place].surface else ""


def facts(floor: Floor) -> frozenset[Fact]:
    return frozenset(Fact(*terms) for part in (_robot, _people, _things) for terms in part(floor))


def _robot(floor: Floor) -> Iterator[tuple[str, str, str]]:
    site, point = floor.site, floor.pose.point
    yield from _whereabouts(ROBOT, point, site.place_at(point), site)
    yield from ((ROBOT, "isIn", n) for n, zone in site.zones.items() if within(point, zone.corners))
    yield from ((bump.mover, "bumped", bump.into) for bump in floor.bumps)
    yield from ((ROBOT, "pointsAt", target) for target in floor.points_at)
    yield from ((ROBOT, "pointedAt", target) for target in floor.pointed_at)
    if any(floor.velocity) or any(group.velocities.any() for group in floor.groups.values()):
        yield ROBOT, "moves", "true"


def _people(floor: Floor) -> Iterator[tuple[str, str, str]]:
    site, robot = floor.site, floor.pose
    for name, person in floor.people.items():
        point = person.pose.point
        yield name, "isPresent", "true"
        yield from _whereabouts(name, point, None, site)
        for spot, place in site.places.items():  # in a corner, that may be two
            near = place.at.distance(point) <= AT_PLACE
            if near and site.room_at(place.at.point) == site.room_at(point):
                yield name, "isAt", spot
        yield from ((name, "has", quality) for quality in person.looks)
        if person.doing is Doing.FOLLOW:
            yield name, "follows", ROBOT
        if robot.distance(point) <= NEXT_TO and floor.in_sight(person.at, NEXT_TO):
            yield ROBOT, "isNextTo", name
            if abs(robot.bearing(point)) <= FACING:
                yield ROBOT, "faces", name


def _things(floor: Floor) -> Iterator[tuple[str, str, str]]:
    site, here = floor.site, floor.items
    for name, item in floor.household.items.items():
        yield name, "weighs", f"{item.mass:.3f}"
        if item.label:
            yield name, "isA", item.label
        if item.held_by:
            yield item.held_by, "holds", name
        else:
            yield name, "isOn", item.on or "floor"
        if item in here:
            yield from _whereabouts(name, item.pose.point, place_of(item, site), site)


def _whereabouts(
    name: str, point: Point, place: str | None, site: Site
) -> Iterator[tuple[str, str, str]]:
    if place:
        yield name, "isAt", place
    if room := site.room_at(point):
        yield name, "isIn", room
