"""The baseline: a textbook particle filter with a likelihood field, vectorised with numpy."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.ndimage import distance_transform_edt

from tandem_core.grid import Grid
from tandem_core.planar import Pose
from tandem_localization.carmen import Log
from tandem_localization.estimate import Drift, Estimate, placed

PARTICLES, BEAMS = 2000, 60
NOISE, STRAY, TEMPER = 0.1, 0.05, 0.3


class PlainFilter:
    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        distance = distance_transform_edt(~grid.occupied) * grid.resolution
        self._field = np.log(np.exp(-0.5 * (distance / NOISE) ** 2) + STRAY)

    def replay(self, log: Log, start: Pose, seed: int) -> Iterator[Pose]:
        chance, grid = np.random.default_rng(seed), self._grid
        poses = Estimate.around(start, 0.1, 0.05).draw(PARTICLES, chance)
        odometry, (height, width) = log.records[0].odometry, grid.cells.shape
        for record in log.records:
            step, odometry = odometry.to(record.odometry), record.odometry
            moved = placed(np.array([complex(*step.point)]), poses)[:, 0]
            poses = np.column_stack([moved.real, moved.imag, poses[:, 2] + step.theta])
            spread = np.sqrt(Drift().variances(math.hypot(*step.point), step.theta)) + 0.01
            poses += chance.standard_normal(poses.shape) * spread

            ends = log.ends(record)
            ends = ends[np.linspace(0, len(ends) - 1, BEAMS).astype(int)] / grid.resolution
            within = np.column_stack([grid.to_cells(poses[:, :2]), poses[:, 2] - grid.origin.theta])
            cells = placed(ends, within)
            rows = cells.imag.astype(int).clip(0, height - 1)
            columns = cells.real.astype(int).clip(0, width - 1)
            scores = TEMPER * self._field[rows, columns].sum(axis=1)
            weights = np.exp(scores - scores.max())
            weights /= weights.sum()

            heading = np.angle(weights @ np.exp(1j * poses[:, 2]))
            yield Pose(weights @ poses[:, 0], weights @ poses[:, 1], heading)
            comb = (np.arange(PARTICLES) + chance.random()) / PARTICLES
            poses = poses[np.searchsorted(weights.cumsum(), comb).clip(max=PARTICLES - 1)]
