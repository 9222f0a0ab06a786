"""Where a mobile robot works: a map, and the names of what is on it."""

import math
from functools import cached_property
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, PositiveFloat, PrivateAttr

from tandem_core import schema
from tandem_core.documents import Name
from tandem_core.errors import BadInput
from tandem_core.files import read_text, shipped
from tandem_core.grid import Grid, load_grid
from tandem_core.names import plain
from tandem_core.planar import Point, Pose
from tandem_core.schema import Schema

SUFFIX = ".site.yaml"

Corners = Annotated[tuple[Point, ...], Field(min_length=3, max_length=200)]


class Surface(Schema):
    """The top of a piece of furniture, on which things can stand."""

    at: Pose
    """Its middle, and the heading of a robot that faces it."""
    size: tuple[PositiveFloat, PositiveFloat]
    """Its depth along that heading, and its width."""
    height: PositiveFloat = 0.75


class Place(Schema):
    at: Pose
    """Where the robot stands to be there."""
    surface: Surface | None = None
    keeps: tuple[Name, ...] = ()
    """The kinds of thing that are usually there."""
    about: str = ""
    """What a guide says there. A place that has this is a destination of tours."""
    other_names: tuple[Name, ...] = ()


class Room(Schema):
    corners: Corners
    at: Pose
    """Where the robot goes when it is sent to the room."""
    other_names: tuple[Name, ...] = ()


class Zone(Schema):
    kind: Literal["target", "obstacle", "special"]
    corners: Corners
    speed: PositiveFloat | None = None
    """The limit within it, in m/s."""
    says: str = ""
    """What a guide says on entering it."""


class Ceiling(Schema):
    height: PositiveFloat = 2.5
    landmarks: dict[int, Pose] = Field(default_factory=dict)
    """StarGazer's, by their ids."""
    tags: tuple[Point, ...] = ()
    """Infrared spots for a WiiMote."""
    lights: tuple[Point, ...] = ()


class Site(Schema):
    """Everything is in `map`: metres and radians."""

    format: Literal[1] = 1
    map: str = ""
    """A map_server file, named relative to this one."""
    start: Pose | None = None
    """Where the robot is when it is switched on, if that is known."""
    rooms: dict[Name, Room] = Field(default_factory=dict)
    places: dict[Name, Place] = Field(default_factory=dict)
    zones: dict[Name, Zone] = Field(default_factory=dict)
    ceiling: Ceiling = Ceiling()
    categories: dict[Name, tuple[Name, ...]] = Field(default_factory=dict)
    """The things that belong here, by their kind."""
    people: tuple[Name, ...] = ()
    """The names that people here may have."""

    _path: Path = PrivateAttr(Path())

    @property
    def path(self) -> Path:
        return self._path

    @cached_property
    def grid(self) -> Grid:
        if not self.map:
            raise BadInput("this robot has no map; give it a `site`")
        return load_grid(self._path.parent / Path(self.map).expanduser())

    @cached_property
    def names(self) -> dict[str, str]:
        """The proper name of each room and place, by every plain name that it goes by."""
        named: list[tuple[str, Room | Place]] = [*self.rooms.items(), *self.places.items()]
        others = {plain(other): name for name, spot in named for other in spot.other_names}
        return others | {plain(name): name for name, _ in named}

    def pose_of(self, name: str) -> Pose | None:
        """Where to stand for a place or a room, or for the numbers "x y theta"."""
        if proper := self.names.get(plain(name)):
            return (self.places.get(proper) or self.rooms[proper]).at
        try:
            numbers = [float(number) for number in name.split()]
        except ValueError:
            return None
        return Pose(*numbers) if len(numbers) in (2, 3) and math.isfinite(sum(numbers)) else None

    def room_at(self, point: Point) -> str | None:
        return next(
            (name for name, room in self.rooms.items() if within(point, room.corners)), None
        )

    def place_at(self, point: Point, reach: float = 1.0) -> str | None:
        """The nearest place in the same room, within `reach` metres of where one stands for it."""
        near = [
            (place.at.distance(point), name)
            for name, place in self.places.items()
            if place.at.distance(point) <= reach
            and self.room_at(place.at.point) == self.room_at(point)
        ]
        return min(near)[1] if near else None


def within(point: Point, corners: Corners) -> bool:
    """Whether a point is inside a polygon."""
    x, y = point
    edges = zip(corners, (*corners[1:], corners[0]), strict=True)
    crossed = (
        (y0 > y) != (y1 > y) and x < x0 + (y - y0) * (x1 - x0) / (y1 - y0)
        for (x0, y0), (x1, y1) in edges
    )
    return sum(crossed) % 2 == 1


def sites() -> list[str]:
    return sorted(file.name.removesuffix(SUFFIX) for file in shipped("maps").glob(f"*{SUFFIX}"))


def site_file(site: str, folder: Path = Path()) -> Path:
    """The file of a site that comes with Tandem, or else a path from `folder`."""
    if site.casefold() in sites():
        return shipped("maps", site.casefold() + SUFFIX)
    path = folder / Path(site).expanduser()
    if not path.suffix and not path.is_file():
        raise BadInput(f"no site is called {site!r}; the sites are {', '.join(sites())}")
    return path.resolve()


def load_site(path: Path) -> Site:
    """A site's file or a bare map_server file, which makes a site with no names."""
    data = schema.parse_yaml(text := read_text(path, schema.LARGEST_FILE), path)
    bare = isinstance(data, dict) and schema.entry(data, "image") is not None
    site = Site(map=path.name) if bare else schema.validate(Site, data, path, text)
    site._path = path
    return site
