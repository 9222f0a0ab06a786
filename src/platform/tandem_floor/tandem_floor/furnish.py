"""A flat for any RoboCup@Home arena's lists.

The rooms stand in two rows, with a door between each pair of neighbours. Each wall is divided into
bays, and a bay has a door, a piece of furniture or nothing. Rooms grow until all has its bay.
"""

import itertools
import math
import random
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from tandem_core.errors import BadInput
from tandem_core.names import plain
from tandem_core.planar import Pose
from tandem_core.site import Place, Site
from tandem_floor.plan import WALL, Plan, box
from tandem_language.arena import Category, Location

BAY, DOOR = 1.6, 1.4
"""Their widths. A room is one bay longer than its bays, which keeps its corners free."""

DOORS = ("entrance", "exit")
MOST = 200

EAST, NORTH, WEST, SOUTH = 0.0, math.pi / 2, math.pi, -math.pi / 2


def furnish(
    rooms: Sequence[str],
    locations: Sequence[Location],
    folder: Path,
    categories: Sequence[Category] = (),
    people: Sequence[str] = (),
) -> Site:
    """Write `flat.site.yaml` and its map into a folder. The site's `path` is that file."""
    return flat_for(rooms, locations, categories, people).write(folder, "flat")


def flat_for(
    rooms: Sequence[str],
    locations: Sequence[Location],
    categories: Sequence[Category] = (),
    people: Sequence[str] = (),
) -> Plan:
    if len(rooms) + len(locations) > MOST:
        raise BadInput(f"a flat has at most {MOST} rooms and locations")
    kept = [Location(category.location) for category in categories if category.location]
    contents = _shared_out(rooms, locations, [*kept, *map(Location, DOORS)])
    columns = len(contents) if len(contents) < 3 else math.ceil(len(contents) / 2)
    cells = {name: divmod(number, columns) for number, name in enumerate(contents)}
    across, along = [3] * columns, [2, 2]
    for name, (row, column) in cells.items():
        # Up to three doors, and a bay to spare so that no two rooms need look alike.
        while 2 * (across[column] + along[row]) < len(contents[name]) + 4:
            sizes, which = (along, row) if along[row] < across[column] - 1 else (across, column)
            sizes[which] += 1
    xs, ys = ([0.0, *itertools.accumulate((n + 1) * BAY for n in ns)] for ns in (across, along))

    plan = Plan(people=tuple(people))
    plan.categories = {category.name: category.objects for category in categories}
    for name, (row, column) in cells.items():
        plan.room(name, box(xs[column], ys[row], xs[column + 1], ys[row + 1]))
    for name, (row, column) in cells.items():
        inner, outer = [], []
        for side, step in ((SOUTH, (-1, 0)), (EAST, (0, 1)), (NORTH, (1, 0)), (WEST, (0, -1))):
            bays = _bays(side, xs[column : column + 2], ys[row : row + 2])
            if (row + step[0], column + step[1]) in cells.values():
                door = bays.pop(len(bays) // 2)
                plan.door(door.then(Pose(0, DOOR / 2)).point, door.then(Pose(0, -DOOR / 2)).point)
                inner += bays
            else:
                outer += bays
        rng = random.Random(name)
        _fill(plan, contents[name], rng.sample(outer, len(outer)) + inner, categories)
    entrance = next((p.at for n, p in plan.places.items() if plain(n) == DOORS[0]), None)
    x, y, theta = entrance.then(Pose(0, 0, math.pi)) if entrance else plan.rooms[rooms[0]].at
    plan.start = Pose(x, y, round(theta, 4))
    return plan


def _shared_out(
    rooms: Sequence[str], locations: Sequence[Location], needed: Sequence[Location]
) -> dict[str, list[Location]]:
    """A location with no room goes to one that it names, or else by its position in the list."""
    names: dict[str, str] = {}
    for room in filter(None, (*rooms, *(location.room for location in locations))):
        names.setdefault(plain(room), room)
    names = names or {"room": "room"}
    contents: dict[str, list[Location]] = {name: [] for name in names.values()}
    order, taken = list(contents), set(names)
    for number, location in enumerate((*locations, *needed)):
        listed = number < len(locations)
        named = (name for key, name in names.items() if key in plain(location.name))
        by_position = order[number * len(order) // len(locations)] if listed else order[0]
        usual = order[-1] if plain(location.name) == DOORS[1] and not listed else by_position
        room = names.get(plain(location.room)) or next(named, usual)
        if plain(location.name) in taken and location.room:  # such as a second sink
            location = replace(location, name=f"{room} {location.name}")
        if plain(location.name) not in taken:
            taken.add(plain(location.name))
            contents[room].append(location)
    return contents


def _bays(side: float, xs: Sequence[float], ys: Sequence[float]) -> list[Pose]:
    """The middle of each bay in a room's wall, facing out."""
    low, high = ys if side in (EAST, WEST) else xs
    middles = [low + BAY * number for number in range(1, round((high - low) / BAY))]
    if side in (EAST, WEST):
        return [Pose(xs[side == EAST], middle, side) for middle in middles]
    return [Pose(middle, ys[side == NORTH], side) for middle in middles]


def _fill(
    plan: Plan, locations: Sequence[Location], bays: Sequence[Pose], categories: Sequence[Category]
) -> None:
    """The flat's own doors come first, to get an outer wall. They are shut."""
    doors_first = sorted(locations, key=lambda location: plain(location.name) not in DOORS)
    for location, bay in zip(doors_first, bays, strict=False):
        name = location.name
        keeps = tuple(c.name for c in categories if plain(c.location) == plain(name))
        if plain(name) in DOORS and not (keeps or location.placement):
            x, y, _ = bay.then(Pose(-1.0))
            plan.places[name] = Place(at=Pose(round(x, 3), round(y, 3), round(bay.theta, 4)))
            continue
        like, surface = random.Random(plain(name)), location.placement or bool(keeps)
        size = (
            like.choice((0.4, 0.5, 0.6)),
            like.choice((0.9, 1.0, 1.1) if surface else (0.6, 0.8)),
        )
        plan.furniture(name, bay.then(Pose(-WALL / 2 - size[0] / 2)), size, surface, keeps)
