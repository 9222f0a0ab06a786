"""The recent measurements of every thing: where each really is, and whether it has stopped."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from tandem_core.scene import Array, Scene, Thing

KEPT = 12
"""Measurements of each thing, which is a little over a second."""

DROPOUT = 0.5
"""Seconds unseen after which old measurements say nothing about new ones."""

REPEAT = 0.12
"""A source that is slow, or reports only changes, is taken to repeat itself after these seconds."""

FIRST_NOISE, LEAST_NOISE, MOST_NOISE = 0.005, 0.0015, 0.015
"""Metres. Each thing's noise is learned, so a precise sensor gives quick and fine answers."""

SIGMAS = 3.0


@dataclass(frozen=True)
class Pause:
    """The latest stretch of time in which a thing has stayed in one place."""

    seconds: float
    position: Array


class Tracks:
    """Its arrays run parallel to the scene that it was last given."""

    def __init__(self) -> None:
        self.scene = Scene.of()
        self.positions: Array = np.empty((0, 3))
        """The median of the last three measurements, which no single outlier moves."""
        self.sizes: Array = np.empty((0, 3))
        self.noise: Array = np.empty(0)
        self.unseen: Array = np.empty(0)
        """Seconds since each was measured."""
        self.counts: Array = np.empty(0)
        """Measurements since each came into view."""
        self.steady: NDArray[np.bool_] = np.empty(0, bool)
        """Whether each is seen often enough now for `positions` to be trusted."""
        self._history: Array = np.empty((0, KEPT, 4))  # time, x, y, z; the newest first
        self._totals: Array = np.empty(0)

    def update(self, scene: Scene) -> None:
        if scene.ids != self.scene.ids:
            self._align(scene)
        self.scene = scene
        history = self._history
        repeated = scene.visible & (scene.ages > REPEAT)
        ages = np.where(repeated, REPEAT, scene.ages)
        measured = scene.time - ages
        since = measured - history[:, 0, 0]
        # Between two looks at the scene a thing may have been measured, and then dropped out.
        fresh = (since > 1e-3) & (scene.visible | ((scene.ages > 0) & (scene.ages < DROPOUT)))
        latest = np.column_stack([measured, scene.positions])
        back = fresh & ((since > DROPOUT) | (self.counts == 0))
        if back.any():
            history[back], self.counts[back] = latest[back, None], 0
        history[fresh, 1:] = history[fresh, :-1]
        history[fresh, 0] = latest[fresh]
        self.counts += fresh
        self._totals += fresh
        self.sizes += (fresh / np.clip(self._totals, 1, 50))[:, None] * (scene.sizes - self.sizes)
        self.positions = np.sort(history[:, :3, 1:], axis=1)[:, 1]
        self.unseen = np.maximum(scene.time - history[:, 0, 0], ages)
        self.steady = (self.counts >= 3) & (scene.time - history[:, 2, 0] < DROPOUT)
        self._learn_noise(fresh & ~repeated & (self.counts >= 3))

    def forget_times(self) -> None:
        """After the clock was set back, every measurement is long past."""
        self._history[:, :, 0] = -1e9

    def restart(self, row: int) -> None:
        """A thing is known to have moved since it was last measured."""
        self.counts[row] = 0

    def thing(self, row: int) -> Thing:
        """With its noise taken out."""
        position, size = (tuple(values[row].tolist()) for values in (self.positions, self.sizes))
        seen = self.scene[self.scene.ids[row]]
        return replace(seen, position=position, size=size, visible=True, age=0.0)

    def latest(self, row: int, back: int = 0) -> Array:
        """A measurement as it came, which is sooner than the median but may be an outlier."""
        position: Array = self._history[row, back, 1:]
        return position

    def pause(self, row: int) -> Pause:
        """Single outliers do not break a pause, unless the newest measurement is one."""
        history = self._history[row, : max(1, min(int(self.counts[row]), KEPT))]
        points = history[:, 1:]
        near = np.abs(points - self.positions[row]).max(axis=1) <= SIGMAS * self.noise[row]
        if not near[0]:
            return Pause(0.0, self.positions[row])
        broken = np.flatnonzero(~near & ~np.append(near[1:], False))
        kept = np.flatnonzero(near[: broken[0] if len(broken) else None])
        return Pause(float(history[0, 0] - history[kept[-1], 0]), points[kept].mean(axis=0))

    def _learn_noise(self, rows: NDArray[np.bool_]) -> None:
        """Follow the median of the second differences, which smooth motion hardly changes."""
        points = self._history[:, :3, 1:]
        bend = np.abs(points[:, 0] - 2 * points[:, 1] + points[:, 2]) / math.sqrt(6)
        above = (bend > 0.6745 * self.noise[:, None]).mean(axis=1) - 0.5
        rate = np.maximum(0.06, 2 / np.maximum(self._totals, 4))
        self.noise = np.clip(self.noise * np.exp(rows * rate * above), LEAST_NOISE, MOST_NOISE)

    def _align(self, scene: Scene) -> None:
        before = np.array([self.scene.index.get(name, -1) for name in scene.ids], np.intp)
        known = before >= 0

        def carried(old: Array, new: Array) -> Array:
            new[known] = old[before[known]]
            return new

        # A thing that arrives already unseen was last measured at some time in the past.
        first = np.column_stack([scene.time - scene.ages - 2 * DROPOUT, scene.positions])
        self._history = carried(self._history, np.repeat(first[:, None], KEPT, axis=1))
        self.sizes = carried(self.sizes, scene.sizes.copy())
        self.noise = carried(self.noise, np.full(len(scene), FIRST_NOISE))
        self.counts = carried(self.counts, np.zeros(len(scene)))
        self._totals = carried(self._totals, np.zeros(len(scene)))
