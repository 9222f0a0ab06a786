"""Occupancy maps, as map_server keeps them: a YAML file and a picture."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PureWindowsPath
from typing import Annotated, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import BeforeValidator, ConfigDict, Field

from tandem_core import schema
from tandem_core.errors import BadInput
from tandem_core.files import read_bytes
from tandem_core.planar import Pose
from tandem_core.scene import Array
from tandem_core.schema import Schema

FREE, OCCUPIED, UNKNOWN = 0, 100, -1

UNKNOWN_GREY = 205
"""What map_saver paints where it has not been, whatever `free_thresh` it then writes."""


@dataclass(frozen=True, eq=False)
class Grid:
    cells: NDArray[np.int8]
    """`FREE`, `OCCUPIED` or `UNKNOWN`, by row and column. Rows run along the origin's y."""
    resolution: float
    origin: Pose = Pose()  # noqa: RUF009 - a pose cannot change
    """Of the first cell's outer corner, in `map`."""

    @cached_property
    def free(self) -> NDArray[np.bool_]:
        return np.asarray(self.cells == FREE)

    @cached_property
    def occupied(self) -> NDArray[np.bool_]:
        return np.asarray(self.cells == OCCUPIED)

    def to_cells(self, points: ArrayLike) -> Array:
        """Column and row, with their fractions, of points in `map`."""
        return self.origin.inward(points) / self.resolution

    def to_points(self, cells: ArrayLike) -> Array:
        """The centres in `map` of cells that are given as column and row."""
        return self.origin.outward((np.asarray(cells, float) + 0.5) * self.resolution)

    def at(self, points: ArrayLike) -> NDArray[np.int8]:
        """What is at each point. Beyond the edge it is `UNKNOWN`."""
        columns, rows = np.moveaxis(np.floor(self.to_cells(points)).astype(int), -1, 0)
        height, width = self.cells.shape
        inside = (columns >= 0) & (columns < width) & (rows >= 0) & (rows < height)
        found = self.cells[rows.clip(0, height - 1), columns.clip(0, width - 1)]
        return np.where(inside, found, UNKNOWN).astype(np.int8)


class MapFile(Schema):
    model_config = ConfigDict(extra="ignore")  # other tools add keys of their own

    image: str = Field(min_length=1)
    resolution: float = Field(gt=0)
    origin: tuple[float, float, float]
    negate: bool = False
    occupied_thresh: float = Field(0.65, ge=0, le=1)
    free_thresh: float = Field(0.196, ge=0, le=1)
    mode: Annotated[
        Literal["trinary", "scale", "raw"], BeforeValidator(lambda mode: str(mode).lower())
    ] = "trinary"


def load_grid(path: Path) -> Grid:
    file = schema.load(MapFile, path)
    grey, opaque = _picture(_image_of(file.image, path))
    if file.mode == "raw":
        occupancy, known = grey / 100, grey <= 100
    else:
        occupancy = grey / 255 if file.negate else 1 - grey / 255
        known = opaque & (np.round(occupancy * 255) != 255 - UNKNOWN_GREY)
    cells = np.full(grey.shape, UNKNOWN, np.int8)
    cells[known & (occupancy < file.free_thresh)] = FREE
    cells[known & (occupancy > file.occupied_thresh)] = OCCUPIED
    return Grid(np.ascontiguousarray(cells[::-1]), file.resolution, Pose(*file.origin))


def _image_of(named: str, path: Path) -> Path:
    """A map that came from another machine still names that one's folders, so look beside it."""
    folder = path.expanduser().parent
    places = (
        folder / Path(named.replace("\\", "/")).expanduser(),
        folder / PureWindowsPath(named).name,
    )
    return next((place for place in places if place.is_file()), places[0])


def _picture(path: Path) -> tuple[Array, NDArray[np.bool_]]:
    """Each pixel's grey, from 0 to 255, and whether it is opaque."""
    import cv2

    data = read_bytes(path)
    pixels = cv2.imdecode(np.frombuffer(data, np.uint8), cv2.IMREAD_UNCHANGED) if data else None
    if pixels is None:
        raise BadInput("is not a whole PGM, PNG or BMP picture", path)
    shades = np.atleast_3d(pixels) * (255 / np.iinfo(pixels.dtype).max)
    opaque = shades[..., 3] > 254 if shades.shape[2] == 4 else np.ones(shades.shape[:2], bool)
    return shades[..., :3].mean(axis=2), opaque
