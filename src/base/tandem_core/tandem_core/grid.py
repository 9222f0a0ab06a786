"""Occupancy maps, as map_server keeps them: a YAML file and a picture."""

import io
import os
import warnings
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PureWindowsPath
from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from tandem_core import schema
from tandem_core.errors import BadInput
from tandem_core.files import read_bytes
from tandem_core.names import plain
from tandem_core.planar import Pose
from tandem_core.scene import Array
from tandem_core.schema import Schema

FREE, OCCUPIED, UNKNOWN = 0, 100, -1

UNKNOWN_GREY = 205
"""What map_saver paints where it has not been, whatever `free_thresh` it then writes."""

MOST_CELLS = 8192 * 8192
PICTURES = ("PPM", "PNG", "BMP", "JPEG", "GIF", "TIFF")
"""In Pillow's names: PPM takes in PGM and PBM."""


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


def _without_lost_yaw(origin: Any) -> Any:
    """ROS 1's map_saver writes a yaw of `nan` for a map that was published with no orientation."""
    lost = isinstance(origin, list) and len(origin) == 3 and "nan" in str(origin[2]).lower()
    if isinstance(origin, list) and len(origin) != 3:
        raise ValueError(f"needs three numbers, x, y and yaw, and has {len(origin)}")
    return [*origin[:2], 0.0] if lost else origin


Coordinate = Annotated[float, Field(gt=-1e8, lt=1e8)]


class MapFile(Schema):
    model_config = ConfigDict(extra="ignore")  # other tools add keys of their own

    image: str = Field(pattern=r"^[^\x00]+$")
    resolution: float = Field(ge=0.001, le=10)
    origin: Annotated[tuple[Coordinate, Coordinate, float], BeforeValidator(_without_lost_yaw)]
    negate: bool = False
    occupied_thresh: float = Field(0.65, ge=0, le=1)
    free_thresh: float = Field(0.196, ge=0, le=1)
    mode: Literal["trinary", "scale", "raw"] = "trinary"

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.free_thresh > self.occupied_thresh:
            raise ValueError("`free_thresh` is above `occupied_thresh`; are they swapped?")
        return self

    def cells(self) -> NDArray[np.int8]:
        """What each of the 256 greys stands for. One between the thresholds is unknown."""
        greys = np.arange(256)
        darkness = greys if self.negate else 255 - greys
        occupancy = greys / 100 if self.mode == "raw" else darkness / 255
        cells = np.full(256, UNKNOWN, np.int8)
        cells[occupancy >= self.occupied_thresh] = OCCUPIED
        cells[occupancy <= self.free_thresh] = FREE
        cells[occupancy > 1] = UNKNOWN
        if self.mode == "trinary" and self.occupied_thresh > 0.2:
            cells[darkness == 255 - UNKNOWN_GREY] = UNKNOWN
        return cells


def load_grid(path: Path) -> Grid:
    file = schema.load(MapFile, path)
    image = _image_of(file.image, path)
    if image is None:
        cause = f"there is no picture {file.image!r}, there or beside this file"
        raise BadInput(cause, path, schema.place_in(path, ["image"]))
    grey, opaque = _picture(image)
    cells = file.cells()[grey]
    if file.mode != "raw":
        cells[~opaque] = UNKNOWN
    return Grid(np.ascontiguousarray(cells[::-1]), file.resolution, Pose(*file.origin))


def _image_of(named: str, path: Path) -> Path | None:
    """A map that came from another machine still names that one's folders, so look beside it.

    That machine may not have told capitals from small letters, either.
    """
    # These two functions, unlike a path's own methods, never raise.
    expanded, is_file = os.path.expanduser, os.path.isfile
    folder = Path(expanded(path)).parent
    names = (expanded(named.replace("\\", "/")), PureWindowsPath(named).name)
    places = (folder / (name + packed) for name in names for packed in ("", ".gz"))
    alike = (file for file in folder.glob("*") if plain(file.name) == plain(names[1]))
    return next(filter(is_file, places), None) or min(filter(is_file, alike), default=None)


def _picture(path: Path) -> tuple[NDArray[np.uint8], NDArray[np.bool_]]:
    """Each pixel's grey, and whether it is opaque."""
    from PIL import Image, UnidentifiedImageError

    too_large = BadInput(f"has more than {MOST_CELLS:,} pixels; crop it or make it coarser", path)
    try:
        with warnings.catch_warnings(action="ignore"):  # of size, which is checked here
            picture = Image.open(io.BytesIO(read_bytes(path)), formats=PICTURES)
        if picture.width * picture.height > MOST_CELLS:
            raise too_large
        if picture.mode.startswith("I"):  # 16 bits, which Pillow would clip and not scale
            deep = np.asarray(picture)
            grey = (deep.astype(np.int32) + 128) // 257
            return grey.clip(0, 255).astype(np.uint8), deep != picture.info.get("transparency", -1)
        shades = np.asarray(picture.convert("RGBA").convert("LA"))
        return shades[..., 0], shades[..., 1] == 255
    except Image.DecompressionBombError:
        raise too_large from None
    except UnidentifiedImageError as error:
        raise BadInput("is not a PGM, PNG, BMP, JPEG, GIF or TIFF picture", path) from error
    except (OSError, ValueError, SyntaxError) as error:
        raise BadInput(f"is cut short or damaged: {error}", path) from error
