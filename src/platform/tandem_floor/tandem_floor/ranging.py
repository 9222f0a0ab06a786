"""The laser and the sonar. As REP 117 has it, a beam with no return reads infinity."""

import math
from collections.abc import Sequence

import numpy as np

from tandem_core.planar import Pose
from tandem_core.scene import Array
from tandem_floor.sensors import LaserEntry, SonarEntry
from tandem_floor.walls import Disc, Fan, Walls

NEAREST = 0.02

RAYS_IN_CONE = 5

ROUGH = 0.2
"""A face that is shorter than this is a corner or a curve, and scatters sound every way."""


class Ranger:
    def __init__(
        self, entry: LaserEntry | SonarEntry, angles: Array, walls: Walls, rng: np.random.Generator
    ) -> None:
        self.entry = entry
        self.angles = angles
        self._walls, self._rng = walls, rng

    def read(self, base: Pose, discs: Sequence[Disc]) -> Array:
        entry, count = self.entry, len(self.angles)
        ranges = self._true(base.then(entry.mount), discs)
        ranges += self._rng.normal(0, entry.noise, count)
        ranges[(ranges > entry.range) | (self._rng.random(count) < entry.dropouts)] = np.inf
        return np.asarray(np.maximum(ranges, NEAREST))

    def _true(self, pose: Pose, discs: Sequence[Disc]) -> Array:
        raise NotImplementedError


class Laser(Ranger):
    def __init__(self, entry: LaserEntry, walls: Walls, rng: np.random.Generator) -> None:
        half = math.radians(entry.view_degrees) / 2
        angles = np.linspace(-half, half, entry.beams, endpoint=entry.view_degrees < 360)
        super().__init__(entry, angles, walls, rng)
        self._fan = Fan(angles, entry.range)

    def _true(self, pose: Pose, discs: Sequence[Disc]) -> Array:
        return self._walls.hits(pose, self._fan, discs).nearest(self._fan)


class Sonar(Ranger):
    """Each transducer hears the nearest echo from anywhere in its cone."""

    def __init__(self, entry: SonarEntry, walls: Walls, rng: np.random.Generator) -> None:
        angles = np.linspace(-math.pi, math.pi, entry.count, endpoint=False)
        super().__init__(entry, angles, walls, rng)
        cone = np.linspace(-0.5, 0.5, RAYS_IN_CONE) * math.radians(entry.cone_degrees)
        # Cones may overlap, and a fan's rays must be in order.
        rays, self._cones = np.unique((angles[:, None] + cone) % math.tau, return_inverse=True)
        self._fan = Fan(rays, entry.range)
        self._square = math.cos(math.radians(entry.glance_degrees))

    def _true(self, pose: Pose, discs: Sequence[Disc]) -> Array:
        hits = self._walls.hits(pose, self._fan, discs)
        ranges, lengths = hits.nearest(self._fan), np.abs(hits.sides)
        glancing = (lengths > ROUGH) & (hits.sides.imag < self._square * lengths)
        ranges[hits.rays[glancing & (hits.distances == ranges[hits.rays])]] = np.inf
        return np.asarray(ranges[self._cones].min(axis=1))
