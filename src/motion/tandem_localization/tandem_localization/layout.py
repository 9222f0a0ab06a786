"""Where to stick reflecting tags on a ceiling, for a WiiMote that looks up."""

import math

import numpy as np

from tandem_core.errors import BadInput
from tandem_core.grid import Grid
from tandem_core.scene import Array
from tandem_localization.estimate import Points
from tandem_localization.wiimote import CODES, CORNERS, FOCAL, HEIGHT, WIDEST, WIDTH

CLOSEST = HEIGHT / math.sqrt(2)
"""Pixels. On a square lattice that is wider than this, never more than four tags are in view."""

FURTHEST = min(HEIGHT, math.hypot(WIDTH, HEIGHT) / 2)
"""On one that is narrower, a tag is always in view, and a second within any quarter turn."""

MERGING = ((0.5, 0.01), (1.5, 0.029), (2.0, 0.044), (2.5, 0.047), (3.0, 0.053), (5.0, 0.062))
"""At each height above the camera, the gap below which it takes two tags for one (López et al.)."""

MOST_TAGS = 20_000


def spacing_bounds(rise: float) -> tuple[float, float]:
    """Metres between loose tags, for a ceiling that is `rise` above the camera."""
    return CLOSEST * rise / FOCAL, FURTHEST * rise / FOCAL


def loose_tags(grid: Grid, spacing: float) -> Points:
    return _lattice(grid, spacing)[0]


def four_tag_landmarks(grid: Grid, rise: float) -> Points:
    """Landmarks a view apart: nearer, two would often share its four spots. It tells five apart.

    Their codes and headings are mixed, so that a few sightings in a row fit one place only.
    """
    heights, gaps = np.array(MERGING).T
    pitch = 2 * float(np.interp(rise, heights, gaps))
    size = 2 * math.sqrt(2) * pitch
    spacing = max(HEIGHT * rise / FOCAL, WIDEST) + size
    middles, steps = _lattice(grid, spacing)
    codes = (steps @ [1, 2]).astype(int) % len(CODES)  # no two neighbours have the same
    turns = np.exp(1j * math.tau / 12 * np.random.default_rng(0).integers(12, size=len(codes)))
    patterns = (np.array([[*CORNERS, CODES[code]] for code in codes]) - (1 + 1j)) * pitch
    return np.asarray(middles[:, None] + turns[:, None] * patterns).ravel()


def _lattice(grid: Grid, spacing: float) -> tuple[Points, Array]:
    """The points of a square lattice that are over free floor, and their columns and rows."""
    rows, columns = np.nonzero(grid.free)
    if not len(rows):
        raise BadInput("the map has no free space to put tags over")
    low = np.array([columns.min(), rows.min()]) * grid.resolution
    size = np.array([columns.max() + 1, rows.max() + 1]) * grid.resolution - low
    counts = np.ceil(size / spacing).astype(int)
    if counts.prod(dtype=float) > MOST_TAGS:
        raise BadInput(f"tags {spacing:.2f} m apart would be more than {MOST_TAGS:,} on this map")
    steps = np.indices(counts).reshape(2, -1).T.astype(float)
    points = grid.origin.outward(low + size / 2 + (steps - (counts - 1) / 2) * spacing)
    # The ceiling goes on over furniture, so only what is far from any free floor is left out.
    around = spacing / 2 * np.array([(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)])
    kept = (grid.at(points[:, None] + around) == 0).any(axis=1)
    if not kept.any():
        raise BadInput(f"no point of a lattice of {spacing:.2f} m is over the map's free space")
    return np.asarray(points[kept] @ [1, 1j]), steps[kept]
