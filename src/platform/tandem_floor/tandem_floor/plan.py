"""Draw a floor plan, and get its map and its site. Everything is in metres, in `map`."""

import math
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from tandem_core import schema
from tandem_core.files import write_atomically
from tandem_core.grid import FREE, OCCUPIED, UNKNOWN, UNKNOWN_GREY, Grid, MapFile
from tandem_core.planar import Point, Pose
from tandem_core.site import SUFFIX, Ceiling, Corners, Place, Room, Site, Surface, Zone, load_site
from tandem_floor.terrain import outline, painted

WALL = 0.1
"""Its thickness."""

STAND_OFF = 0.5
"""From the front of a piece of furniture to the middle of a robot that stands at it."""

SURFACE_HEIGHT = 0.75


def box(left: float, bottom: float, right: float, top: float) -> Corners:
    corners = ((left, bottom), (right, bottom), (right, top), (left, top))
    return tuple((round(x, 3), round(y, 3)) for x, y in corners)


def circle(centre: Point, radius: float) -> Corners:
    turns = np.linspace(0, math.tau, 32, endpoint=False)
    return tuple(
        (centre[0] + radius * math.cos(t), centre[1] + radius * math.sin(t)) for t in turns
    )


@dataclass
class Plan:
    """What is drawn later covers what was drawn before. The fields are those of a `Site`."""

    resolution: float = 0.05
    start: Pose | None = None
    rooms: dict[str, Room] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)
    zones: dict[str, Zone] = field(default_factory=dict)
    ceiling: Ceiling = field(default_factory=Ceiling)
    categories: dict[str, tuple[str, ...]] = field(default_factory=dict)
    people: tuple[str, ...] = ()
    _strokes: list[tuple[ArrayLike, int]] = field(default_factory=list)

    def solid(self, corners: ArrayLike) -> None:
        self._strokes.append((corners, OCCUPIED))

    def clear(self, corners: ArrayLike) -> None:
        self._strokes.append((corners, FREE))

    def wall(self, start: Point, end: Point) -> None:
        self.solid(_strip(start, end, WALL / 2, WALL / 2))

    def door(self, start: Point, end: Point) -> None:
        """An opening in a wall."""
        self.clear(_strip(start, end, WALL, 0))

    def room(self, name: str, corners: Corners, at: Pose | None = None) -> None:
        """Floor with walls round it. By default the robot goes to its middle; "" names no room."""
        self.clear(corners)
        for start, end in zip(corners, (*corners[1:], corners[0]), strict=True):
            self.wall(start, end)
        if name:
            middle = Pose(*np.mean(corners, axis=0).tolist())
            self.rooms[name] = Room(corners=corners, at=_tidy(at or middle))

    def furniture(
        self,
        name: str,
        at: Pose,
        size: tuple[float, float],
        surface: bool = True,
        keeps: tuple[str, ...] = (),
    ) -> None:
        """`at` is its middle, with the heading of a robot that faces it; `size` is depth, width."""
        top = Surface(at=_tidy(at), size=size, height=SURFACE_HEIGHT)
        self.solid(outline(top))
        stand = _tidy(at.then(Pose(-size[0] / 2 - STAND_OFF)))
        self.places[name] = Place(at=stand, surface=top if surface else None, keeps=keeps)

    def grid(self) -> Grid:
        points = np.vstack([corners for corners, _ in self._strokes])
        # Whole cells from the origin of `map`, so that round numbers fall between cells.
        low = np.floor(np.round(points.min(axis=0) / self.resolution, 6)) - 4
        high = np.ceil(np.round(points.max(axis=0) / self.resolution, 6)) + 4
        cells = np.full((high - low).astype(int)[::-1], UNKNOWN, np.int8)
        grid = Grid(cells, self.resolution, _tidy(Pose(*(low * self.resolution).tolist())))
        for corners, value in self._strokes:
            cells[painted(grid, [corners])] = value
        return grid

    def write(self, folder: Path, name: str) -> Site:
        """Write `name.png`, `name.yaml` and last `name.site.yaml`, and load them again."""
        import cv2

        grid = self.grid()
        greys = np.select([grid.free, grid.occupied], [254, 0], UNKNOWN_GREY).astype(np.uint8)
        picture = cv2.imencode(".png", greys[::-1], [cv2.IMWRITE_PNG_COMPRESSION, 9])[1]
        write_atomically(folder / f"{name}.png", picture.tobytes())
        file = MapFile(image=f"{name}.png", resolution=grid.resolution, origin=grid.origin)
        always = ("image", "mode", "occupied_thresh", "free_thresh")
        write_atomically(folder / f"{name}.yaml", schema.dump(file, always) + "negate: 0\n")
        named = {key: value for key, value in vars(self).items() if key in Site.model_fields}
        site = Site(map=f"{name}.yaml", **named)
        write_atomically(folder / (name + SUFFIX), schema.dump(site, ["format"]))
        return load_site(folder / (name + SUFFIX))


def _strip(start: Point, end: Point, aside: float, beyond: float) -> ArrayLike:
    along, length = Pose(*start, Pose(*start).bearing(end)), math.dist(start, end)
    return along.outward(box(-beyond, -aside, length + beyond, aside))


def _tidy(pose: Pose) -> Pose:
    return Pose(*(round(value, 4) + 0.0 for value in pose))
