"""Sensors that report things and forces, each with the faults of its kind."""

import math
from collections.abc import Sequence, Set
from dataclasses import replace

import numpy as np

from tandem_core.scene import Array, Scene, Thing
from tandem_sim.contacts import Press
from tandem_sim.physics import Physics
from tandem_sim.sensors import DetectorEntry, ForcesEntry, MocapEntry, TrackerEntry

# Where a tracker looks for a thing, as shares of its width and height in the picture.
_PROBES = np.array([(0, 0), (-0.33, -0.2), (0.33, -0.2), (0, -0.36), (-0.25, 0.28), (0.25, 0.28)])

LEAST_IN_SIGHT = 0.3
"""The share of a thing that a tracker must see."""

OUTLIER = (0.03, 0.1)
"""The range of an outlier's error in depth, in metres."""


class Detector:
    def __init__(self, entry: DetectorEntry, rng: np.random.Generator) -> None:
        self.entry = entry
        self._rng = rng
        self._lost_until: dict[str, float] = {}

    def sense(self, time: float, things: Sequence[Thing], covered: Set[str]) -> Scene:
        """What it reports now, given the true things."""
        entry = self.entry
        exposed = [t for t in things if t.kind in entry.kinds and t.id not in covered]
        for thing, luck in zip(exposed, self._rng.random(len(exposed)).tolist(), strict=True):
            if luck < entry.dropouts / entry.rate:
                self._lost_until[thing.id] = time + self._rng.uniform(0, entry.dropout_length)
        found = [thing for thing in exposed if self._lost_until.get(thing.id, -1.0) < time]
        scene = self._measure(time, found) if found else Scene.of((), time)
        turns = scene.orientations + self._rng.normal(0, entry.turn_noise / 2, (len(scene), 4))
        scene.orientations[:] = turns / np.linalg.norm(turns, axis=1, keepdims=True)
        return scene

    def _measure(self, time: float, things: Sequence[Thing]) -> Scene:
        raise NotImplementedError


class Mocap(Detector):
    """Sees all round, and each marker has a noise of its own."""

    entry: MocapEntry

    def __init__(self, entry: MocapEntry, rng: np.random.Generator) -> None:
        super().__init__(entry, rng)
        self._noises: dict[str, float] = {}

    def _measure(self, time: float, things: Sequence[Thing]) -> Scene:
        scene = Scene.of(things, time)
        for name in scene.ids:
            if name not in self._noises:
                self._noises[name] = self._rng.uniform(min(self.entry.noise), max(self.entry.noise))
        noises = np.array([[self._noises[name]] for name in scene.ids])
        scene.positions[:] += noises * self._rng.standard_normal((len(scene), 3))
        return scene


class Tracker(Detector):
    """Sees from the robot's head, and judges depth worse than direction."""

    entry: TrackerEntry

    def __init__(self, entry: TrackerEntry, rng: np.random.Generator, physics: Physics) -> None:
        super().__init__(entry, rng)
        self._physics = physics
        self._slopes = np.array([math.tan(math.radians(angle) / 2) for angle in entry.view_degrees])

    def _measure(self, time: float, things: Sequence[Thing]) -> Scene:
        entry, rng = self.entry, self._rng
        origin, turn = self._physics.eye()
        offsets = np.array([thing.position for thing in things]) - origin
        local = offsets @ turn if entry.follows_gaze else offsets
        shares = (abs(local[:, 1:]) < local[:, :1] * self._slopes).all(axis=1).astype(float)
        if entry.occlusion:
            shares *= self._in_sight(things, turn)
        seen = shares >= LEAST_IN_SIGHT
        scene = Scene.of([thing for thing, kept in zip(things, seen, strict=True) if kept], time)
        count, shares = len(scene), shares[seen]
        rays = offsets[seen] / np.linalg.norm(offsets[seen], axis=1, keepdims=True)
        across = rng.normal(0, entry.noise, (count, 3))
        depths = rng.normal(0, entry.depth_noise, count) - (across * rays).sum(axis=1)
        for row in np.flatnonzero(rng.random(count) < entry.outliers):
            depths[row] += rng.choice((-1, 1)) * rng.uniform(*OUTLIER)
        scene.positions[:] += across + depths[:, None] * rays
        scene.sizes[:] *= np.exp(rng.normal(0, entry.size_noise, (count, 3)))
        scene.confidences[:] = 0.5 + 0.5 * shares
        return scene

    def _in_sight(self, things: Sequence[Thing], turn: Array) -> Array:
        """The share of each thing that nothing hides."""
        centres = np.array([thing.position for thing in things])
        extents = np.array([min(thing.size) for thing in things])
        points = centres[:, None] + extents[:, None, None] * (_PROBES @ turn[:, 1:].T)
        owners = [thing.id for thing in things for _ in _PROBES]
        clear = self._physics.in_sight(points.reshape(-1, 3), owners)
        return np.asarray(clear.reshape(len(things), -1).mean(axis=1))


class ForceSensors:
    """In each fingertip, and on every other link for as long as something presses on it."""

    def __init__(self, entry: ForcesEntry, rng: np.random.Generator, physics: Physics) -> None:
        self.entry = entry
        self._rng = rng
        self._physics = physics

    def sense(self) -> list[Press]:
        return [
            replace(press, force=press.force + self._rng.normal(0, self.entry.noise, 3))
            for press in self._physics.contacts.presses()
        ]
