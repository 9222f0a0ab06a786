"""Movement as people make it: minimum-jerk strokes that overlap and add up."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tandem_core.scene import Array


def minimum_jerk(phase: float) -> float:
    """How much of a stroke is done, from 0 to 1."""
    phase = min(max(phase, 0.0), 1.0)
    return phase**3 * (10 - 15 * phase + 6 * phase**2)


@dataclass(frozen=True)
class Stroke:
    start: float
    duration: float
    shift: Array
    bow: Array
    """How far the path lies from the straight line, at its middle."""

    def at(self, time: float) -> Array:
        done = minimum_jerk((time - self.start) / self.duration)
        return self.shift * done + self.bow * math.sin(math.pi * done)


class Path:
    """A point that moves. A stroke may start before the last has ended, and the two then blend."""

    def __init__(self, position: ArrayLike) -> None:
        self._settled: Array = np.array(position, float)
        self._strokes: list[Stroke] = []
        self.goal: Array = self._settled
        """Where it will be once all its strokes are over."""

    def move(self, goal: ArrayLike, start: float, duration: float, bow: ArrayLike = 0.0) -> float:
        """Add a stroke, and return the time at which it ends."""
        target = np.array(goal, float)
        self._strokes.append(Stroke(start, duration, target - self.goal, np.asarray(bow, float)))
        self.goal = target
        return start + duration

    def at(self, time: float) -> Array:
        """Time must not go backwards from one call to the next."""
        if not self._strokes:
            return self.goal
        running = []
        for stroke in self._strokes:
            if time >= stroke.start + stroke.duration:
                self._settled = self._settled + stroke.shift
            else:
                running.append(stroke)
        self._strokes = running
        return sum((stroke.at(time) for stroke in running if time > stroke.start), self._settled)


class Tremor:
    """A slow sway with a fine, fast shake on top."""

    def __init__(self, amplitude: float, rng: np.random.Generator) -> None:
        hertz = rng.uniform([[0.15], [0.6], [8.0]], [[0.35], [1.1], [11.0]], (3, 3))
        self._speeds = 2 * np.pi * hertz
        self._phases = rng.uniform(0, 2 * np.pi, (3, 3))
        self._amplitudes = amplitude * np.array([0.6, 0.25, 0.15])

    def at(self, time: float) -> Array:
        return np.asarray(self._amplitudes @ np.sin(self._speeds * time + self._phases))
