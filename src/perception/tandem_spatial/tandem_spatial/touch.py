"""Which hand is at which thing."""

from collections.abc import Sequence

import numpy as np

from tandem_core.facts import Fact, Relation
from tandem_core.scene import Array
from tandem_spatial.debounce import Debounced
from tandem_spatial.geometry import Rows, gaps
from tandem_spatial.tracks import DROPOUT, Tracks

MEET, PART = 0.006, 0.03
"""Metres between hand and thing, noise aside, at which a touch starts and ends."""

LINGER = 0.03
"""A hand that moves less than this against a thing, from one look to the next, is not passing."""


class Touches:
    def __init__(self) -> None:
        self.facts: frozenset[Fact] = frozenset()
        self.hands: dict[str, str] = {}
        """The thing that each hand is at."""
        self._lasting: Debounced[Fact] = Debounced(0.0, 0.15)

    def update(self, tracks: Tracks, hands: Sequence[int], things: Rows, positions: Array) -> None:
        """`things` are the rows that can be touched, and `positions` where each is taken to be."""
        scene = tracks.scene
        before, self.hands = self.hands, {}
        for hand in hands:
            if tracks.unseen[hand] < DROPOUT and len(things):
                kept = scene.index.get(before.get(scene.ids[hand], ""), -1)
                row = _touched(tracks, hand, things, positions, kept)
                if row is not None:
                    self.hands[scene.ids[hand]] = scene.ids[row]
        facts = {
            Fact(scene.agents[scene.index[hand]], Relation.TOUCHES, name)
            for hand, name in self.hands.items()
        }
        self.facts = self._lasting.update(scene.time, facts)


def _touched(tracks: Tracks, hand: int, things: Rows, positions: Array, kept: int) -> int | None:
    size, sizes = tracks.sizes[hand], tracks.sizes[things]
    smooth = gaps(tracks.positions[hand], size, positions, sizes)
    noise = tracks.noise[hand]
    if smooth.min() > 0.15:
        return None
    if ((things == kept) & (smooth < PART + noise)).any():
        return kept
    now, before = tracks.latest(hand), tracks.latest(hand, 1)
    if tracks.counts[hand] < 2 or np.linalg.norm(now - before) > LINGER:
        return None
    middle = (now + before) / 2
    near = np.flatnonzero(gaps(middle, size, positions, sizes) < MEET + noise)
    if not len(near):
        return None
    return int(things[near[np.argmin(np.linalg.norm(positions[near] - middle, axis=1))]])
