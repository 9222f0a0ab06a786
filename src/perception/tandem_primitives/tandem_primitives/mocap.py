"""Motion capture without its jitter: a still thing keeps its exact pose."""

import dataclasses

import numpy as np

from tandem_core.scene import Array, Scene
from tandem_primitives.motion import Motion
from tandem_primitives.rows import Flags, carried, former_rows

LEAST_SHIFT = 0.002
"""Metres."""

LEAST_TURN = 0.01
"""A distance between unit quaternions: about one degree."""


class _Held:
    """Points that follow their measurements while they move, and are fixed while they do not."""

    def __init__(self, least: float, width: int) -> None:
        self.motion = Motion(least, width)
        self.points: Array = np.zeros((0, width))
        self._fixed: Flags = np.zeros(0, bool)

    def update(self, ids: tuple[str, ...], points: Array, time: float, seen: Flags) -> None:
        if ids != self.motion.ids:
            former = former_rows(ids, self.motion.ids)
            self.points = carried(self.points, former, 0.0)
            self._fixed = carried(self._fixed, former, 0)
        self.motion.update(ids, points, np.full(len(ids), time), seen)
        loose = self.motion.moving | ~self._fixed
        np.copyto(self.points, self.motion.places, where=loose[:, None])
        self._fixed = ~self.motion.moving & self.motion.noise.ready


class Steadier:
    """A marker is passed on once its noise is known, which takes a few frames."""

    def __init__(self) -> None:
        self._rows: dict[str, int] = {}
        self._positions = _Held(LEAST_SHIFT, 3)
        self._orientations = _Held(LEAST_TURN, 4)

    @property
    def jitter(self) -> dict[str, float]:
        """Each marker's noise, in metres."""
        return dict(zip(self._rows, self._positions.motion.noise.jitter.tolist(), strict=True))

    def update(self, markers: Scene) -> Scene:
        # A marker that drops out keeps its row, and so its noise and its pose.
        rows = np.array([self._rows.setdefault(name, len(self._rows)) for name in markers.ids], int)
        ids = tuple(self._rows)
        poses = np.hstack([markers.positions, markers.orientations])
        sound = markers.visible & np.isfinite(poses).all(axis=1)
        seen, spread = np.zeros(len(ids), bool), np.zeros((len(ids), 7))
        seen[rows[sound]], spread[rows[sound]] = True, poses[sound]
        turns, before = spread[:, 3:], self._orientations.points
        # A quaternion and its negative are one orientation.
        turns[: len(before)][np.einsum("ij,ij->i", turns[: len(before)], before) < 0] *= -1
        self._positions.update(ids, spread[:, :3], markers.time, seen)
        self._orientations.update(ids, turns, markers.time, seen)
        turns = self._orientations.points[rows]
        steady = dataclasses.replace(
            markers,
            positions=self._positions.points[rows],
            orientations=turns / np.linalg.norm(turns, axis=1, keepdims=True).clip(1e-9),
        )
        passed = sound & self._positions.motion.noise.ready[rows]
        if passed.all():
            return steady
        return Scene.of(
            (thing for thing, ok in zip(steady, passed, strict=True) if ok), steady.time
        )
