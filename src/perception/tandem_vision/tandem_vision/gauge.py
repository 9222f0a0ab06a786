"""One frame as evidence: which pixels are spoken for, and what the others say about a solid."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from tandem_core.pixels import Floats, Picture
from tandem_core.scene import Array
from tandem_vision.camera import Camera, Indices, Mask, View
from tandem_vision.colours import SKIN, TABLE, Hues, Palette
from tandem_vision.solids import Solid

Window = tuple[slice, slice]

SMALLEST, LARGEST = 0.015, 0.25
"""The extents, in metres, that a thing on a table may have."""

FEWEST_PIXELS = 12

_FLICKER = 10

_CHANGE, _STEP = 24, 0.01
"""What is more than noise: in a colour's 255 levels, and in metres of depth at a range of one."""


@dataclass(frozen=True, eq=False)
class Region:
    """Connected pixels of one hue."""

    hue: int
    rows: Indices
    columns: Indices
    cut_off: bool
    """Whether it runs on beyond where things are looked for."""

    @property
    def pixels(self) -> Array:
        return np.column_stack([self.columns, self.rows]).astype(float)

    def part(self, wanted: Mask) -> "Region":
        return Region(self.hue, self.rows[wanted], self.columns[wanted], self.cut_off)

    def __len__(self) -> int:
        return len(self.rows)


@dataclass(frozen=True)
class Support:
    """What a frame says of a solid, as shares of its outline. The rest of it is hidden."""

    seen: float
    empty: float
    """Where the camera sees what would be behind it."""
    astray: float = 0.0
    """What has its hue and lies just off its surface, as it would if it had moved."""


@dataclass(frozen=True, eq=False)
class Sighting:
    """A solid that was fitted to a region, with no thing in mind."""

    solid: Solid
    region: Region
    exposure: float
    regular: bool
    """False if no model fits, so that the solid only bounds the thing."""
    resting: bool

    @property
    def sure(self) -> bool:
        """Whether a later view is unlikely to give it another shape or size."""
        return self.resting and self.exposure > 0.9


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The part of a frame around a solid, and the pixels that it claimed there."""

    camera: Camera
    palette: Palette
    window: Window
    picture: Picture
    depth: Floats | None
    claimed: Region


def changed(before: View | Snapshot, picture: Picture, depth: Floats | None) -> int:
    """How many values in every other row differ by more than noise."""
    count = np.count_nonzero(cv2.absdiff(before.picture[::2], picture[::2]) > _CHANGE)
    if before.depth is not None and depth is not None:
        noise = _STEP * np.maximum(np.square(depth[::2]), 0.8)
        count += np.count_nonzero(np.abs(before.depth[::2] - depth[::2]) > noise)
    return int(count)


class Gauge(ABC):
    """Things claim their pixels one by one, and each sees only those that are left."""

    def __init__(self, view: View, palette: Palette, hues: Hues, level: float, rim: Mask) -> None:
        """A region that has a pixel on the `rim` counts as cut off."""
        self.view = view
        self.camera = view.camera
        self.level = level
        """The height of the table."""
        self._palette = palette
        self._free = hues
        self._rim = rim
        self._regions: list[Region] | None = None

    @abstractmethod
    def support(self, solid: Solid, hue: int) -> Support: ...

    @abstractmethod
    def exposure(self, solid: Solid, hue: int) -> float:
        """The share of a solid's edge that nothing hides. Beyond the rest, it may go on."""

    @abstractmethod
    def explains(self, solid: Solid, region: Region) -> Mask:
        """Which of the region's pixels show the solid."""

    @abstractmethod
    def follow(self, solid: Solid, hue: int, radius: float) -> Solid | None:
        """Where a solid has gone: mean shift over pixels within `radius` metres, then a fit."""

    @abstractmethod
    def place(self, solid: Solid, region: Region) -> Solid | None:
        """Where a solid would have to be, to be this region."""

    @abstractmethod
    def measure(self, region: Region, others: Sequence[Solid], split: bool) -> list[Sighting]:
        """What a region shows: one thing, or with `split` perhaps two. `others` may bear it."""

    @abstractmethod
    def _joined(self, pixels: Indices, neighbours: Indices) -> Mask:
        """Whether each pair could be on one surface. The indices are into the flat picture."""

    def claim(self, solid: Solid, hue: int) -> Snapshot:
        near, window = self.near(solid, hue), self._window(solid.grown(0.005))
        claimed = near.part(self.explains(solid, near))
        self._free[claimed.rows, claimed.columns] = TABLE
        self._regions = None
        depth = None if self.view.depth is None else self.view.depth[window].copy()
        picture = self.view.picture[window].copy()
        return Snapshot(self.camera, self._palette, window, picture, depth, claimed)

    def claim_again(self, last: Snapshot) -> bool:
        """The same pixels, if that part of the frame looks just as it did."""
        if last.camera is not self.camera or last.palette is not self._palette:
            return False
        depth = None if self.view.depth is None else self.view.depth[last.window]
        if not len(last.claimed) or changed(last, self.view.picture[last.window], depth):
            return False
        self._free[last.claimed.rows, last.claimed.columns] = TABLE
        self._regions = None
        return True

    def near(self, solid: Solid, hue: int, margin: float = 0.005) -> Region:
        """The free pixels of a hue in the window around a solid."""
        down, across = self._window(solid.grown(margin))
        rows, columns = np.nonzero(self._free[down, across] == hue)
        return Region(hue, rows + down.start, columns + across.start, False)

    def colours(self, region: Region) -> Picture:
        return self.view.picture[region.rows, region.columns]

    def colour(self, region: Region) -> str:
        return self._palette.name(region.hue, self.colours(region))

    def regions(self) -> list[Region]:
        """What nothing has claimed and is not skin, largest first."""
        if self._regions is None:
            self._regions = sorted(self._segment(), key=len, reverse=True)
        return self._regions

    def region_of(self, solid: Solid, hue: int) -> Region | None:
        """The region that shows the most of a solid."""
        down, across = self._window(solid)

        def shown(region: Region) -> int:
            near = (region.rows >= down.start) & (region.rows < down.stop)
            near &= (region.columns >= across.start) & (region.columns < across.stop)
            return int(self.explains(solid, region.part(near)).sum())

        counts = {region: shown(region) for region in self.regions() if region.hue == hue}
        return max((r for r in counts if counts[r]), key=counts.__getitem__, default=None)

    def _segment(self) -> list[Region]:
        hues, width = self._free.ravel(), self._free.shape[1]
        wanted = hues > SKIN
        pixels = np.flatnonzero(wanted[:-width])
        colours = self.view.picture.reshape(-1, 3)
        # Where two regions meet, one gives up a pixel, so that a single pass labels every hue.
        apart = wanted.copy()
        for step in (1, width):
            here = pixels[wanted[pixels + step]]
            apart[here[~self._joined(here, here + step)]] = False
            here = here[hues[here] != hues[here + step]]
            # A colour on the border between two hues flickers, and is still one surface.
            change = np.abs(colours[here].astype(np.int16) - colours[here + step])
            apart[here[(change > _FLICKER).any(axis=1)]] = False
        mask = apart.reshape(self._free.shape).view(np.uint8)
        _, labels = cv2.connectedComponents(mask, connectivity=4)
        pixels = np.flatnonzero(apart)
        labelled = labels.ravel()[pixels]
        regions = []
        for label in np.flatnonzero(np.bincount(labelled) >= FEWEST_PIXELS):
            own = pixels[labelled == label]
            hue = int(np.bincount(hues[own]).argmax())
            rows, columns = np.divmod(own[hues[own] == hue], width)
            regions.append(Region(hue, rows, columns, bool(self._rim.ravel()[own].any())))
        return regions

    def _window(self, solid: Solid) -> Window:
        pixels, _ = self.camera.project(solid.vertices())
        size = (self.camera.lens.width, self.camera.lens.height)
        left, top = np.clip(pixels.min(axis=0) - 1, 0, size).astype(int)
        right, bottom = np.clip(pixels.max(axis=0) + 3, 0, size).astype(int)
        return slice(top, bottom), slice(left, right)


def rim_of(inside: Mask) -> Mask:
    """The pixels that are outside, or within two of the outside or of the picture's edge."""
    core = cv2.erode(inside.view(np.uint8), np.ones((5, 5), np.uint8), borderValue=0)
    rim: Mask = core == 0
    return rim
