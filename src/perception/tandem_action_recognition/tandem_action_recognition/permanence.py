"""A hand hides what it carries. A thing that turns up elsewhere is taken to have gone with it."""

from dataclasses import replace

import numpy as np

from tandem_action_recognition.clip import Track
from tandem_core.scene import Array
from tandem_primitives.contact import gaps
from tandem_primitives.noise import lengths

CARRIES = 0.05
"""Metres between surfaces, within which a hand may be what moves a thing."""

ELSEWHERE = 0.03

UNHURRIED = 0.3
"""Seconds. A hand's speed counts as so much distance, since it slows to take hold and to let go."""


def carried(thing: Track, hand: Track, fps: float) -> Track:
    """The thing's track, with each gap filled that the hand accounts for."""
    seen, tracked = (np.flatnonzero(~np.isnan(t.positions[:, 0])) for t in (thing, hand))
    breaks = np.flatnonzero(np.diff(seen) > 2)
    if not len(breaks) or len(tracked) < 2:
        return thing
    frames = np.arange(len(hand.positions))
    way = np.column_stack([np.interp(frames, tracked, axis) for axis in hand.positions[tracked].T])
    haste = UNHURRIED * fps * lengths(np.gradient(way, axis=0))
    positions = thing.positions.copy()
    for lost, found in zip(seen[breaks], seen[breaks + 1], strict=True):
        before, after = positions[lost], positions[found]
        if np.linalg.norm(after - before) < ELSEWHERE:
            continue
        moved_before = lost > 0 and np.linalg.norm(before - positions[lost - 1]) > ELSEWHERE / 2
        moves_on = (
            found < frames[-1] and np.linalg.norm(after - positions[found + 1]) > ELSEWHERE / 2
        )
        first = lost if moved_before else lost + _stop(way[lost:found], haste[lost:found], before)
        rest = slice(first + 1, found + 1)
        last = found if moves_on else first + 1 + _stop(way[rest], haste[rest], after)
        grips = np.array([way[first] - before, way[last] - after])
        if gaps(grips, np.array(hand.size), np.array(thing.size)).max() < CARRIES:
            offsets = np.linspace(grips[0], grips[1], last - first + 1)
            positions[lost:first], positions[last:found] = before, after
            positions[first : last + 1] = way[first : last + 1] - offsets
    return replace(thing, positions=positions)


def _stop(way: Array, haste: Array, place: Array) -> int:
    return int(np.argmin(lengths(way - place) + haste))
