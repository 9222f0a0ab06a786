"""Timing a path through joint space, within the limits on velocity and acceleration."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import ruckig

from tandem_core.scene import Array

PERIOD = 0.04
"""Seconds between a trajectory's points."""

RAMP = 0.1
"""Seconds in which acceleration builds up, which sets the limit on jerk."""

HEADROOM = 0.75
"""The share of the limits that one stroke plans with. The rest is for curves and blends."""


@dataclass(frozen=True, eq=False)
class Trajectory:
    """It starts and ends at rest. Each row of `positions` is a posture."""

    times: Array
    positions: Array
    velocities: Array

    @property
    def duration(self) -> float:
        return float(self.times[-1])

    @property
    def end(self) -> Array:
        posture: Array = self.positions[-1]
        return posture

    def of(self, joints: np.ndarray) -> "Trajectory":
        return Trajectory(self.times, self.positions[:, joints], self.velocities[:, joints])


@dataclass(frozen=True, eq=False)
class Limits:
    lower: Array
    upper: Array
    velocity: Array
    acceleration: Array


def timed(
    strokes: Sequence[Array], limits: Limits, blend: float = 0.0, pace: float = 1.0
) -> Trajectory:
    """Follow strokes in turn. Each is a few evenly spaced postures, the first where the last ended.

    A stroke starts before the one ahead of it ends, by the share `blend` of the shorter of the two,
    which rounds the corner between them. A `pace` above 1 uses up the headroom, and no more.
    """
    moves = [_move(stroke, limits) for stroke in strokes if np.ptp(stroke, axis=0).max() > 1e-4]
    starts = [0]
    for before, after in itertools.pairwise(moves):
        overlap = int(blend * (min(len(before), len(after)) - 1))
        starts.append(starts[-1] + len(before) - 1 - overlap)
    positions = np.tile(strokes[0][0], (starts[-1] + len(moves[-1]) if moves else 2, 1))
    for start, move in zip(starts, moves, strict=False):
        positions[start : start + len(move)] += move
        positions[start + len(move) :] += move[-1]
    positions = np.clip(positions, limits.lower, limits.upper)
    velocities = np.gradient(positions, PERIOD, axis=0)
    velocities[[0, -1]] = 0
    stretch = max(1 / pace, _excess(positions, velocities, limits))
    return Trajectory(np.arange(len(positions)) * PERIOD * stretch, positions, velocities / stretch)


def creeping(stroke: Array, seconds: float) -> Trajectory:
    """Through a few evenly spaced postures at an even speed, far below the limits."""
    times = np.linspace(0, seconds, len(stroke))
    velocities = np.gradient(stroke, times, axis=0)
    velocities[[0, -1]] = 0
    return Trajectory(times, stroke, velocities)


def together(first: Trajectory, second: Trajectory) -> Trajectory:
    """Two of `timed`'s, of which the second goes on from the first with other joints, at once."""
    count = max(len(first.times), len(second.times))
    step = max(first.times[1], second.times[1])
    positions = np.tile(first.positions[0], (count, 1))
    velocities = np.zeros_like(positions)
    for part in (first, second):
        rows = np.minimum(np.arange(count), len(part.times) - 1)
        positions += part.positions[rows] - part.positions[0]
        velocities += part.velocities[rows] * part.times[1] / step
    return Trajectory(np.arange(count) * step, positions, velocities)


def _move(stroke: Array, limits: Limits) -> Array:
    """A stroke's displacement every `PERIOD`: a polynomial path, with Ruckig's pace."""
    powers = np.vander(np.linspace(0, 1, len(stroke)))
    coefficients = np.linalg.solve(powers, stroke - stroke[0])
    slope = np.abs(np.diff(stroke, axis=0)).max(axis=0) * (len(stroke) - 1) + 1e-9
    wanted = ruckig.InputParameter(1)
    wanted.target_position = [1.0]
    wanted.max_velocity = [(1 + HEADROOM) / 2 * (limits.velocity / slope).min()]
    wanted.max_acceleration = [HEADROOM * (limits.acceleration / slope).min()]
    wanted.max_jerk = [wanted.max_acceleration[0] / RAMP]
    pace = ruckig.Trajectory(1)
    ruckig.Ruckig(1).calculate(wanted, pace)
    times = np.linspace(0, pace.duration, int(np.ceil(pace.duration / PERIOD)) + 1)
    progress = [pace.at_time(time)[0][0] for time in times]
    move: Array = np.vander(progress, len(stroke)) @ coefficients
    return move


def _excess(positions: Array, velocities: Array, limits: Limits) -> float:
    """How many times too fast the cubics are that a controller draws between these points."""
    mean, before, after = np.diff(positions, axis=0) / PERIOD, velocities[:-1], velocities[1:]
    speeds = np.abs([before, 1.5 * mean - (before + after) / 4])
    changes = (
        np.abs([6 * mean - 4 * before - 2 * after, 6 * mean - 2 * before - 4 * after]) / PERIOD
    )
    return float(
        max((speeds / limits.velocity).max(), np.sqrt((changes / limits.acceleration).max()))
    )
