"""The sites that come with Tandem. `python -m tandem_floor.sites maps` draws them again."""

import itertools
import math
import sys
from pathlib import Path

import numpy as np

from tandem_core.planar import Point, Pose
from tandem_core.site import Ceiling, Place, Room, Zone
from tandem_floor.furnish import EAST, NORTH, SOUTH, WEST, flat_for
from tandem_floor.plan import Plan, box, circle
from tandem_language.arena import Category, Location

_FURNITURE = {
    "hallway": ("entrance", "hallway cabinet*", "coat rack"),
    "office": ("desk*", "bookshelf*", "armchair"),
    "kitchen": ("kitchen table*", "kitchen counter*", "cupboard*", "sink*", "bin"),
    "living room": ("exit", "sofa", "coffee table*", "side table*", "lamp"),
}
"""A star marks what has a surface."""

_KEPT = (
    Category("drinks", "drink", ("coke", "water", "milk", "orange juice"), "kitchen counter"),
    Category("snacks", "snack", ("crisps", "biscuits", "chocolate"), "cupboard"),
    Category("fruits", "fruit", ("apple", "orange", "pear", "lemon"), "kitchen table"),
    Category("dishes", "dish", ("cup", "bowl", "glass"), "sink"),
    Category("stationery", "", ("stapler", "notebook", "glue"), "desk"),
    Category("toys", "toy", ("ball", "dice"), "coffee table"),
)

_EXHIBITS = {
    "meteorite": (
        circle((4.0, 7.6), 0.5),
        Pose(4.0, 6.0, NORTH),
        "This lump of iron and nickel was once in the core of an asteroid. "
        "It is older than any rock that formed on Earth.",
    ),
    "moon rover": (
        box(8.6, 8.2, 11.0, 9.5),
        Pose(9.8, 7.0, NORTH),
        "Rovers like this one let astronauts travel several kilometres from their lander. "
        "Its wheels are woven from wire.",
    ),
    "rocket engine": (
        circle((12.5, 4.6), 0.9),
        Pose(10.5, 4.6, EAST),
        "This engine burns hydrogen with oxygen, so what leaves the nozzle is steam. "
        "The cold fuel first runs through the nozzle's wall, to keep it from melting.",
    ),
    "space suit": (
        box(14.6, 0.05, 15.8, 0.9),
        Pose(15.2, 2.0, SOUTH),
        "A space suit is a spacecraft for one. It supplies air, carries heat away, "
        "and stops dust that flies faster than a bullet.",
    ),
    "greenhouse": (
        box(19.5, 8.7, 23.0, 9.95),
        Pose(21.2, 7.0, NORTH),
        "On a long voyage, plants would give the crew food and fresh air. "
        "With no weight to guide them, their shoots grow towards the light.",
    ),
    "telescope": (
        circle((23.2, 2.2), 0.7),
        Pose(21.4, 2.2, EAST),
        "Above the air, stars do not twinkle. That is why a small telescope in orbit "
        "can take sharper pictures than a larger one on the ground.",
    ),
}


def flat() -> Plan:
    locations = [
        Location(name.rstrip("*"), room, name.endswith("*"))
        for room, names in _FURNITURE.items()
        for name in names
    ]
    people = ("Ann", "Ben", "Carla", "David", "Emma", "Farid")
    plan = flat_for(list(_FURNITURE), locations, _KEPT, people)
    plan.ceiling = _marked(12.8, 9.6, height=2.5, landmarks=2.4)
    return plan


def museum() -> Plan:
    """Three galleries, 25 by 10 m in all, with round exhibits and one narrow passage."""
    plan = Plan(start=Pose(2.0, 3.0), ceiling=_marked(25, 10, height=3.0, landmarks=2.8))
    plan.room("", box(0, 0, 25, 10))
    for name, left, right, at in (
        ("foyer", 0, 7, Pose(4.0, 4.0)),
        ("flight gallery", 7, 18, Pose(15.5, 5.5)),
        ("life gallery", 18, 25, Pose(21.0, 4.8)),
    ):
        plan.rooms[name] = Room(corners=box(left, 0, right, 10), at=at)
    for x, doors in ((7, [(2.4, 5.6)]), (18, [(1.6, 2.9), (5.4, 7.8)])):
        plan.wall((x, 0), (x, 10))
        for low, high in doors:
            plan.door((x, low), (x, high))
    for name, (shape, stand, about) in _EXHIBITS.items():
        plan.solid(shape)
        plan.places[name] = Place(at=_rounded(stand), about=about)
        around = box(stand.x - 1, stand.y - 1, stand.x + 1, stand.y + 1)
        plan.zones[f"by the {name}"] = Zone(kind="target", corners=around)
    for shape in (box(2.6, 0.05, 5.4, 0.8), box(9.0, 0.05, 11.0, 0.5), box(24.5, 4.6, 24.95, 6.6)):
        plan.solid(shape)  # the ticket desk, and two benches
    for pillar in ((9.2, 2.2), (15.6, 7.8)):
        plan.solid(circle(pillar, 0.25))
    plan.places["entrance"] = Place(at=Pose(1.2, 3.0), other_names=("way in",))
    plan.places["exit"] = Place(at=_rounded(Pose(1.2, 5.4, WEST)), other_names=("way out",))
    # A laser passes through the one and beneath the other.
    plan.zones["glass case"] = Zone(kind="obstacle", corners=box(19.5, 8.1, 23.0, 8.7))
    plan.zones["hanging satellite"] = Zone(kind="obstacle", corners=box(12.4, 8.0, 14.0, 9.9))
    plan.zones["narrow passage"] = Zone(
        kind="special",
        corners=box(17.0, 1.3, 19.0, 3.2),
        speed=0.3,
        says="It is narrow here, so please walk behind me.",
    )
    plan.zones["archway"] = Zone(
        kind="special", corners=box(6.4, 2.4, 7.6, 5.6), says="Mind the others in the archway."
    )
    return plan


def hall() -> Plan:
    """The sports hall of Gamallo, Mucientes and Regueiro, with its lights where they list them."""
    lights = tuple(itertools.product((13.5, 22.5, 31.5), (-5.5, -1.0, 3.5, 8.0)))
    plan = Plan(start=Pose(14.0, -6.0), ceiling=Ceiling(height=6.5, lights=lights))
    plan.room("hall", box(10.5, -10.75, 34.5, 13.25))
    for bench in (box(14, 12.7, 20, 13.2), box(23, 12.7, 26, 13.2), box(33.7, -10.7, 34.45, -7)):
        plan.solid(bench)
    for name, at in (
        ("south west corner", Pose(14.0, -6.0)),
        ("south east corner", Pose(29.0, -6.0, NORTH)),
        ("north east corner", Pose(29.0, 8.0, WEST)),
        ("north west corner", Pose(14.0, 8.0, SOUTH)),
    ):
        plan.places[name] = Place(at=_rounded(at))
    return plan


def _marked(length: float, width: float, height: float, landmarks: float) -> Ceiling:
    """StarGazer landmarks this far apart, and tags for a WiiMote that is 0.4 m above the floor."""
    spots = _lattice(length, width, landmarks)
    return Ceiling(
        height=height,
        landmarks={number: Pose(*spot) for number, spot in enumerate(spots, start=1)},
        tags=tuple(_lattice(length, width, 0.48 * (height - 0.4))),
    )


def _lattice(length: float, width: float, spacing: float) -> list[Point]:
    def row(extent: float) -> list[float]:
        count = math.floor(extent / spacing + 0.4)
        return list(
            np.round(extent / 2 + (np.arange(count) - (count - 1) / 2) * spacing, 3).tolist()
        )

    return list(itertools.product(row(length), row(width)))


def _rounded(pose: Pose) -> Pose:
    return pose._replace(theta=round(pose.theta, 4))


SITES = {"flat": flat, "museum": museum, "hall": hall}

if __name__ == "__main__":
    for site, draw in SITES.items():
        draw().write(Path(sys.argv[1]), site)
