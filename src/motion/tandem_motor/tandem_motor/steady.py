"""Poses good enough to grasp by. One frame of a tracker is noisy, and now and then far out."""

import math
from collections import deque
from dataclasses import replace

import numpy as np

from tandem_core.scene import Array, Kind, Scene

SAMPLES = 20
"""How many measurements of each thing are kept."""

SAME_PLACE = 0.014
SAME_TURN = math.cos(math.radians(12) / 2)  # between quaternions


class Steady:
    """For each thing, the median of its measurements since it last moved."""

    def __init__(self) -> None:
        self._samples: dict[str, deque[list[float]]] = {}
        self._last: Scene | None = None

    def observe(self, scene: Scene) -> None:
        if scene is self._last:
            return
        self._last = scene
        rows = np.hstack([scene.positions, scene.orientations, scene.sizes]).tolist()
        kept = {}
        for name, kind, row, seen in zip(scene.ids, scene.kinds, rows, scene.visible, strict=True):
            if kind == Kind.OBJECT:
                samples = kept[name] = self._samples.get(name) or deque([row], SAMPLES)
                # A remembered pose is no new measurement. A seen one is, even if it is the same.
                if seen or row[:3] != samples[-1][:3]:
                    samples.append(row)
        self._samples = kept

    def position(self, thing: str) -> Array | None:
        return self._estimate(thing)[:3] if thing in self._samples else None

    def steadied(self, scene: Scene) -> Scene:
        self.observe(scene)
        rows = np.hstack([scene.positions, scene.orientations, scene.sizes])
        for name in self._samples:
            rows[scene.index[name]] = self._estimate(name)
        return replace(scene, positions=rows[:, :3], orientations=rows[:, 3:7], sizes=rows[:, 7:])

    def _estimate(self, thing: str) -> Array:
        newest_first = np.array(self._samples[thing])[::-1]
        # Two of the last three agree, unless the thing is on the move.
        recent = newest_first[:3]
        apart = np.linalg.norm(recent[:, None, :3] - recent[:, :3], axis=2)
        anchor = recent[(apart < SAME_PLACE).sum(axis=1).argmax()]
        near = np.linalg.norm(newest_first[:, :3] - anchor[:3], axis=1) < SAME_PLACE
        # One stray measurement is noise; three running are from where the thing was before.
        before = np.logical_or.accumulate(np.convolve(~near, np.ones(3))[: len(near)] > 2)
        run = newest_first[near & ~before]
        estimate: Array = np.median(run, axis=0)
        likeness = run[:, 3:7] @ anchor[3:7]
        turn = (np.sign(likeness) * (np.abs(likeness) > SAME_TURN)) @ run[:, 3:7]
        estimate[3:7] = turn / np.linalg.norm(turn) if turn.any() else anchor[3:7]
        return estimate
