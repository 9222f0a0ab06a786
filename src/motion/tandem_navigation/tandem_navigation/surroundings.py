"""What the rangers read, and what the local map makes of it."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from tandem_core.planar import Pose
from tandem_core.scene import Array
from tandem_navigation.points import Points


class Kind(IntEnum):
    MAPPED = 0
    """A wall of the map, where localisation puts it."""
    FENCE = 1
    """The edge of a virtual obstacle."""
    WALL = 2
    """An echo from a wall of the map."""
    STILL = 3
    MOVING = 4


@dataclass(frozen=True, eq=False)
class Sweep:
    """One reading of a laser or of a ring of sonars."""

    time: float
    mount: Pose
    first: float
    step: float
    """The bearing of the first beam, and from each to the next."""
    ranges: Array
    """Infinite where nothing was in range, and NaN where the beam failed."""


@dataclass(frozen=True, eq=False)
class Surroundings:
    points: Points
    """In the robot's frame."""
    kinds: NDArray[np.intp]
