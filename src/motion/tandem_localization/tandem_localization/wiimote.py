"""A WiiMote that looks up at reflecting tags: from its pixels to a reading."""

import itertools
import math
from collections import defaultdict

import numpy as np

from tandem_core.errors import BadInput
from tandem_core.planar import Pose
from tandem_core.scene import Array
from tandem_core.site import Ceiling
from tandem_localization.ceiling import Sightings, Spots, Tags, rigid_fit
from tandem_localization.estimate import Points, as_points
from tandem_localization.reading import Reading

WIDTH, HEIGHT = 1024, 768
FOCAL = WIDTH / 2 / math.tan(math.radians(45 / 2))
"""In pixels, for a field of view of 45 degrees across the width."""

CORNERS = (0j, 2 + 0j, 2j)
CODES = (1 + 0j, 1j, 1 + 1j, 2 + 1j, 1 + 2j)
"""A landmark is a grid of three by three: tags in three corners, and a fourth that is its code."""

WIDEST = 0.6
"""Metres across a landmark. Tags that are further from each other are loose."""

_ORDERS = np.array(list(itertools.permutations(range(4))))
_PATTERNS = np.array([[*CORNERS, code] for code in CODES])


def on_ceiling(pixels: Array, mount: Array, height: float) -> Points:
    """Where spots are in the robot's frame. `mount` is the pose there of the optical frame."""
    rays = np.column_stack([(pixels - (WIDTH / 2, HEIGHT / 2)) / FOCAL, np.ones(len(pixels))])
    rays = rays @ mount[:3, :3].T
    if mount[2, 3] >= height or (rays[:, 2] <= 0).any():
        raise BadInput(f"the WiiMote must look up, from below the ceiling's {height:g} m")
    return as_points(mount[:3, 3] + rays * (height - mount[2, 3]) / rays[:, 2:])


def decode(tags: Points) -> tuple[int, Pose] | None:
    """The code and the pose of the landmark that four tags make, of whatever size, if they do."""
    if len(tags) != 4 or len(set(tags.tolist())) < 4 or np.abs(tags - tags[:, None]).max() > WIDEST:
        return None
    ordered = tags[_ORDERS]
    pitch = (ordered[:, 1:2] - ordered[:, :1]) / 2
    misfit = np.abs(((ordered - ordered[:, :1]) / pitch)[:, None] - _PATTERNS).max(axis=2)
    order, code = np.unravel_index(misfit.argmin(), misfit.shape)
    if misfit[order, code] > 0.25:
        return None
    return int(code), rigid_fit(_PATTERNS[code] * abs(pitch[order, 0]), ordered[order])


class TagMap:
    """A ceiling's tags, sorted into four-tag landmarks and loose ones."""

    def __init__(self, ceiling: Ceiling) -> None:
        tags = as_points(np.array(ceiling.tags).reshape(-1, 2))
        loose = np.ones(len(tags), bool)
        found = defaultdict(list)
        for index, tag in enumerate(tags):
            near = np.flatnonzero(np.abs(tags - tag) <= WIDEST)
            if loose[index] and (landmark := decode(tags[near])):
                found[landmark[0]].append(landmark[1])
                loose[near] = False
        self.landmarks = {code: np.array(poses) for code, poses in found.items()}
        self.loose = Tags(tags[loose]) if loose.any() else None

    def reading(self, seen: Points) -> Reading | None:
        """Part of a landmark is no reading, since each of its tags could be any other."""
        if (landmark := decode(seen)) and landmark[0] in self.landmarks:
            return Sightings([(landmark[1], self.landmarks[landmark[0]])])
        if self.landmarks:
            seen = seen[(np.abs(seen - seen[:, None]) <= WIDEST).sum(axis=1) == 1]
        return Spots(self.loose, seen) if self.loose and len(seen) else None
