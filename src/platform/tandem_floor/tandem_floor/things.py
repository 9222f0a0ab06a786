"""The things of a household, and the surfaces on which they stand."""

import itertools
import math
import random
from collections.abc import Iterator
from dataclasses import dataclass

from tandem_core.colours import COLOURS
from tandem_core.errors import BadInput, Refused
from tandem_core.names import plain
from tandem_core.planar import Point, Pose
from tandem_core.scene import Quaternion, Thing, Vector
from tandem_core.schema import did_you_mean
from tandem_core.site import Site, Surface

SHAPES = ("ball", "block", "cylinder", "cup", "box")
SIZES = {"small": 0.75, "usual": 1.0, "large": 1.25}

DENSITY = 700.0
"""In kg for each cubic metre of a thing's extents."""

HEAVIEST = 20.0

SET_BACK, SPACING = 0.1, 0.13
"""How far behind a surface's front edge the first row of things stands, and how far apart."""


@dataclass(eq=False)
class Item:
    id: str
    label: str
    shape: str
    colour: str
    size: Vector
    mass: float
    pose: Pose = Pose()  # noqa: RUF009 - a pose cannot change
    """In `map`."""
    bottom: float = 0.0
    on: str = ""
    """The place on whose surface it stands."""
    held_by: str = ""

    @classmethod
    def of(cls, name: str, label: str, shape: str, colour: str, size: str, mass: float) -> "Item":
        """What is left empty follows from the label, so that one coke is like another."""
        like = random.Random(plain(label or name))
        width, height = like.uniform(0.045, 0.075), like.uniform(0.06, 0.11)
        usual_shape, usual_colour = like.choice(("block", "cylinder")), like.choice(sorted(COLOURS))
        shape, colour = plain(shape or usual_shape), plain(colour or usual_colour)
        colour = "grey" if colour == "gray" else colour
        for what, word, known in (("shape", shape, SHAPES), ("colour", colour, COLOURS)):
            if word not in known:
                raise BadInput(f"no {what} is called {word!r}; {did_you_mean(word, known)}")
        x, y, z = _extents(size, (width, width, width if shape == "ball" else height))
        if not 0 <= mass <= HEAVIEST:
            raise BadInput(f"a mass is at most {HEAVIEST:g} kg, not {mass:g}")
        return cls(name, label, shape, colour, (x, y, z), mass or DENSITY * x * y * z)

    @property
    def centre(self) -> Vector:
        return (self.pose.x, self.pose.y, self.bottom + self.size[2] / 2)

    @property
    def thing(self) -> Thing:
        turn = facing(self.pose.theta)
        return Thing(
            self.id, self.centre, self.size, shape=self.shape, colour=self.colour, orientation=turn
        )


class Household:
    def __init__(self, site: Site) -> None:
        self.items: dict[str, Item] = {}
        self.surfaces = {name: p.surface for name, p in site.places.items() if p.surface}

    def set_on(self, item: Item, place: str) -> None:
        """At the first free spot: along the front, from the middle outwards."""
        surface = self.surfaces[place]
        others = [other for other in self.items.values() if other.on == place and other is not item]
        for pose in _rows(surface):
            if all(
                pose.distance(other.pose.point) > (item.size[0] + other.size[0]) / 2 + 0.035
                for other in others
            ):
                return self.drop(item, pose, surface.height)
        raise Refused(f"there is no room for {item.id} on the {place}")

    def drop(self, item: Item, pose: Pose, height: float = math.inf) -> None:
        """On to the surface that is beneath, or else the floor."""
        item.pose, item.held_by, item.on = pose, "", self.beneath(pose.point, height)
        item.bottom = self.surfaces[item.on].height if item.on else 0.0

    def beneath(self, point: Point, height: float) -> str:
        for name, surface in self.surfaces.items():
            x, y, _ = surface.at.to(Pose(*point))
            over = abs(x) <= surface.size[0] / 2 and abs(y) <= surface.size[1] / 2
            if over and height > surface.height - 0.05:
                return name
        return ""


def facing(heading: float) -> Quaternion:
    return (0.0, 0.0, math.sin(heading / 2), math.cos(heading / 2))


def _rows(surface: Surface) -> Iterator[Pose]:
    """Those within an arm's reach of the middle come first."""
    depth, width = surface.size
    first = min(SET_BACK, depth / 2)
    rows, columns = (max(0, int((room - 0.04) / SPACING)) for room in (depth - first, width / 2))
    spots = itertools.product(range(rows + 1), range(-columns, columns + 1))
    for row, column in sorted(spots, key=lambda s: (s[0] > 1 or abs(s[1]) > 2, s[0], abs(s[1]))):
        set_back = first + row * SPACING
        yield surface.at.then(Pose(set_back - depth / 2, column * SPACING))


def _extents(size: str, usual: Vector) -> list[float]:
    if (word := plain(size) or "usual") in SIZES:
        return [extent * SIZES[word] for extent in usual]
    try:
        extents = [float(number) for number in size.split()]
    except ValueError:
        extents = []
    if len(extents) != 3 or not all(0.005 <= extent <= 2 for extent in extents):
        raise BadInput(f'a size is {", ".join(SIZES)} or "x y z" in metres, not {size[:80]!r}')
    return extents
