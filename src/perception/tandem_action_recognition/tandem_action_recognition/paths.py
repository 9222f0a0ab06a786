"""Tracks made fit to compare: no outliers, no gaps, and the same number of steps in every clip."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tandem_action_recognition.clip import Track
from tandem_core.scene import Array
from tandem_primitives.contact import gaps
from tandem_primitives.noise import lengths

STEPS = 40

JUMP, FASTEST, BRISK = 0.12, 4.0, 1.0
"""Metres, and metres a second. Nothing on a table jumps so far so fast, but a depth error does."""

SMOOTHING = 0.2
"""Seconds."""


@dataclass(frozen=True, eq=False)
class Path:
    track: Track
    points: Array
    """Where it was at each step. While unseen, it is taken to go straight to where it is next."""
    unsmoothed: Array
    seen: Array
    """How much of each step it was in sight, from 0 to 1."""
    jitter: float

    @property
    def size(self) -> Array:
        return np.array(self.track.size)

    @property
    def width(self) -> float:
        return max(*self.track.size, 0.01)

    @property
    def shift(self) -> Array:
        result: Array = self.points[-1] - self.points[0]
        return result

    @cached_property
    def velocity(self) -> Array:
        """In metres a step."""
        return velocity(self.points)

    @cached_property
    def speed(self) -> Array:
        return lengths(self.velocity)

    @cached_property
    def extent(self) -> float:
        """How far apart its furthest two places are, beyond what noise explains."""
        spread = np.linalg.norm(self.points[:, None] - self.points, axis=2).max()
        return max(0.0, float(spread) - 2 * self.jitter)

    def gap(self, other: "Path") -> Array:
        return gaps(self.points - other.points, self.size, other.size)

    def distance(self, other: "Path") -> Array:
        return lengths(self.points - other.points)


def path_of(track: Track, fps: float) -> Path | None:
    """None for a thing that was never seen."""
    frames = np.flatnonzero(~np.isnan(track.positions[:, 0]))
    if not len(frames):
        return None
    seen = np.zeros(len(track.positions))
    seen[frames] = 1.0
    frames = frames[_without_jumps(track.positions[frames], frames / fps)]
    measured = track.positions[frames]
    half = max(1, round(SMOOTHING * fps / 2))
    runs = np.split(measured, np.flatnonzero(np.diff(frames) > half + 1) + 1)
    smooth = np.vstack([_running_median(run, half) for run in runs])
    every = np.arange(len(seen))
    filled = [np.interp(every, frames, axis) for axis in (*smooth.T, *measured.T)]
    steps = _resampled(np.column_stack([*filled, seen]))
    return Path(track, steps[:, :3], steps[:, 3:6], steps[:, 6], _jitter(measured))


def velocity(points: Array) -> Array:
    padded = np.pad(points, ((2, 2), (0, 0)), "edge")
    result: Array = (padded[4:] + padded[3:-1] - padded[1:-3] - padded[:-4]) / 6
    return result


def saturated(value: float, half: float) -> float:
    """From -1 to 1, and a half at `half`: twice as far is not twice as different."""
    return float(value / (abs(value) + half))


def _without_jumps(points: Array, times: Array) -> list[int]:
    """The longest unbroken stretch, and each other one that it could really have led to or from."""
    steps = lengths(np.diff(points, axis=0))
    # A skipped frame doubles a step, which is no jump in the middle of a fast sweep.
    padded = np.pad(points, ((2, 2), (0, 0)), "edge")
    strides, headings = padded[2:] - padded[:-2], np.diff(points, axis=0) / (steps[:, None] + 1e-9)
    sweep = np.minimum(*((near * headings).sum(axis=1) for near in (strides[:-3], strides[3:])))
    allowed = np.maximum(JUMP, FASTEST * np.diff(times)) + sweep.clip(0)
    breaks = np.flatnonzero(steps > allowed) + 1
    pieces = [range(a, b) for a, b in pairwise([0, *breaks.tolist(), len(points)])]
    longest = pieces.index(max(pieces, key=len))
    kept = list(pieces[longest])

    def joins(a: int, b: int) -> bool:
        return bool(np.linalg.norm(points[a] - points[b]) < JUMP + BRISK * (times[b] - times[a]))

    for piece in pieces[longest + 1 :]:
        if joins(kept[-1], piece[0]):
            kept.extend(piece)
    for piece in reversed(pieces[:longest]):
        if joins(piece[-1], kept[0]):
            kept[:0] = piece
    return kept


def _running_median(points: Array, half: int) -> Array:
    padded = np.pad(points, ((half, half), (0, 0)), "symmetric")
    result: Array = np.median(sliding_window_view(padded, 2 * half + 1, axis=0), axis=2)
    return result


def _resampled(values: Array) -> Array:
    """The mean over each of `STEPS` equal shares of the time."""
    sums = np.vstack([np.zeros(values.shape[1]), np.cumsum(values, axis=0)])
    edges = np.linspace(0, len(values), STEPS + 1)
    at_edges = np.column_stack([np.interp(edges, np.arange(len(sums)), axis) for axis in sums.T])
    return np.diff(at_edges, axis=0) * STEPS / len(values)


def _jitter(points: Array) -> float:
    if len(points) < 5:
        return 0.0
    return float(np.median(lengths(np.diff(points, 2, axis=0))) / np.sqrt(6))
