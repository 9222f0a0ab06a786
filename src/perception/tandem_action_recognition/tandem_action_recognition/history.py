"""The recent past of a scene, from which clips are cut."""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from tandem_action_recognition.clip import Clip, Track
from tandem_core.scene import Array, Scene
from tandem_primitives.motion import SAME_MEASUREMENT

SLOWEST, FASTEST = 5.0, 60.0
"""Frames a second in a clip that is cut."""

UNSTEADY = 2.5
"""Frames between two measurements, from which on the thing was out of sight."""


@dataclass(frozen=True, eq=False)
class Samples:
    """A thing's measurements at the times at which they were made, in order."""

    times: Array
    track: Track
    in_sight: bool = False
    """Whether its source still sees it, so that only latency keeps the times short of the end."""


@dataclass(frozen=True, eq=False)
class _Frame:
    time: float
    index: dict[str, int]
    values: NDArray[np.float32]
    """x, y, z and age. All are NaN for a thing that is unseen."""


class History:
    def __init__(self, seconds: float) -> None:
        self.latest = Scene.of(time=-np.inf)
        self._seconds = seconds
        self._frames: deque[_Frame] = deque()

    def add(self, scene: Scene) -> None:
        index = self._frames[-1].index if self._frames and scene.ids == self.latest.ids else None
        values = np.column_stack([scene.positions, scene.ages]).astype(np.float32)
        values[~scene.visible] = np.nan
        self._frames.append(_Frame(scene.time, index or scene.index, values))
        self.latest = scene
        while self._frames[0].time < scene.time - self._seconds:
            self._frames.popleft()

    def samples(self, name: str, start: float, end: float) -> Samples:
        thing = self.latest[name]
        rows = [
            (frame.time, *frame.values[frame.index[name]].tolist())
            for frame in self._frames
            if start <= frame.time <= end and name in frame.index
        ]
        table = np.array(rows).reshape(-1, 5)
        table = table[np.isfinite(table).all(axis=1)]
        times = table[:, 0] - table[:, 4]
        fresh = np.diff(np.maximum.accumulate(times), prepend=-np.inf) > SAME_MEASUREMENT
        track = Track(name, table[fresh, 1:4], thing.kind, thing.size, thing.agent)
        return Samples(times[fresh], track, thing.visible and end >= self.latest.time)

    def clip(self, names: Iterable[str], start: float, end: float) -> Clip:
        return clip_of([self.samples(name, start, end) for name in names], start, end)


def clip_of(things: Sequence[Samples], start: float, end: float, name: str = "") -> Clip:
    """Frames at the rate of the slowest source, so that no measurement is made up."""
    periods = [float(np.median(np.diff(thing.times))) for thing in things if len(thing.times) > 3]
    usual = [period for period in periods if period <= 1 / SLOWEST]
    fps = min(1 / max(usual, default=1 / SLOWEST), FASTEST)
    frames = end - np.arange(int((end - start) * fps + 1e-6) + 1)[::-1] / fps
    return Clip(name, fps, tuple(_framed(thing, frames, fps) for thing in things))


def _framed(thing: Samples, frames: Array, fps: float) -> Track:
    """A measurement fills one frame. Repeated into a dropout, it would make a carry a jump."""
    positions = np.full((len(frames), 3), np.nan)
    if len(thing.times):
        times, measured = thing.times, thing.track.positions
        nearest = np.searchsorted((times[1:] + times[:-1]) / 2, frames)
        off = np.abs(times[nearest] - frames) * fps
        # A source that is only unsteady in its timing has not lost sight of the thing.
        gaps = np.diff(times, prepend=times[0], append=times[-1])[np.searchsorted(times, frames)]
        bridged, own = (off < 1.5) & (gaps * fps < UNSTEADY), off <= 0.5
        bridged |= thing.in_sight & (frames > times[-1])
        between = np.column_stack([np.interp(frames, times, axis) for axis in measured.T])
        positions[bridged] = between[bridged]
        positions[own] = measured[nearest[own]]
    return replace(thing.track, positions=positions)
