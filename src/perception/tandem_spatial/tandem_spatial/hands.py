"""Which hand is at which thing. A hand hides what it grips, so it also stands in for it."""

from collections.abc import Sequence, Set
from dataclasses import dataclass

import numpy as np

from tandem_core.names import ROBOT
from tandem_core.scene import Array
from tandem_spatial.geometry import Rows, gaps
from tandem_spatial.tracks import DROPOUT, Tracks

MEET, PART = 0.004, 0.02
"""Metres between hand and thing, noise aside, at which a touch starts and ends."""

GRIP = 0.06
"""Metres between a moving thing and the hand that is taken to move it."""

LINGER = 0.025
"""A hand that moves fewer metres than this from one look to the next is not just passing."""

IN_DOUBT = 1.5
"""Seconds for which a thing that vanished under a hand may turn out to have gone with it."""


@dataclass
class Grip:
    hand: str
    offset: Array
    """From the hand to the thing."""
    felt: float
    """When the hand was last at the thing."""
    rise: float = 0.0
    """How far the hand rose as it set off, which tells a lift from a push."""
    under_way: bool = False


class Hands:
    def __init__(self, tracks: Tracks) -> None:
        self.rows: Sequence[int] = ()
        self.touching: set[tuple[str, str]] = set()
        """Each hand with the thing that it is at."""
        self.grips: dict[str, Grip] = {}
        """For each thing that is, or may be, in a hand."""
        self._tracks = tracks

    def feel(self, things: Rows, positions: Array, moving: Set[str]) -> None:
        """`things` are the rows that can be touched, and `positions` where each is taken to be."""
        tracks, scene = self._tracks, self._tracks.scene
        busy = {(grip.hand, name) for name, grip in self.grips.items() if name in moving}
        before, self.touching = self.touching, set(busy)
        for hand in self.rows:
            own = scene.ids[hand]
            if tracks.unseen[hand] < DROPOUT and len(things) and own not in dict(busy):
                kept = [scene.index.get(name, -1) for which, name in before if which == own]
                for found in self._touched(hand, things, positions, kept):
                    self.touching.add((own, scene.ids[things[found]]))
                    self._close_on(hand, scene.ids[things[found]], positions[found])
        for name, grip in list(self.grips.items()):
            if (grip.hand, name) not in self.touching:
                row, since = scene.index[name], scene.time - grip.felt
                if since < IN_DOUBT and not (tracks.steady[row] and tracks.unseen[row] < since):
                    self.touching.add((grip.hand, name))
                else:
                    del self.grips[name]

    def holding(self, row: int, position: Array, favoured: str = "") -> int | None:
        """The hand that moves a thing: by choice the one that had it, or another of that agent.

        The motor says what the robot holds, so its hands count only if they are `favoured`.
        """
        tracks, scene = self._tracks, self._tracks.scene
        grip = self.grips.get(scene.ids[row])
        hands = [
            hand
            for hand in self.rows
            if tracks.unseen[hand] < DROPOUT
            and (scene.agents[hand] == ROBOT) == (favoured == ROBOT)
        ]
        apart = gaps(position, tracks.sizes[row], tracks.positions[hands], tracks.sizes[hands])
        near = [
            (not grip or grip.hand != scene.ids[hand], scene.agents[hand] != favoured, gap, hand)
            for hand, gap in zip(hands, apart.tolist(), strict=True)
            if gap < GRIP
        ]
        return min(near)[-1] if near else None

    def take(self, name: str, hand: int, position: Array, *, exactly: bool) -> None:
        """An offset that was measured in motion is a poor one, and replaces no other."""
        scene, grip = self._tracks.scene, self.grips.get(name)
        if exactly or not grip or grip.hand != scene.ids[hand]:
            offset = position - self._tracks.pause(hand).position
            self.grips[name] = Grip(scene.ids[hand], offset, scene.time)

    def gripping(self, name: str) -> int | None:
        """The row of the hand that has a grip on a thing, whether it is seen or not."""
        grip = self.grips.get(name)
        return self._tracks.scene.index[grip.hand] if grip else None

    def keep_only(self, known: Set[str]) -> None:
        self.grips = {n: g for n, g in self.grips.items() if n in known and g.hand in known}

    def _close_on(self, hand: int, name: str, position: Array) -> None:
        tracks, grip = self._tracks, self.grips.get(name)
        # The lowest that the hand came is where it closed, and the rest is its way there or back.
        drop = position[2] - tracks.pause(hand).position[2]
        lower = not grip or drop > grip.offset[2] - tracks.noise[hand] / 2
        self.take(name, hand, position, exactly=lower and self._lingers(hand))
        self.grips[name].felt = tracks.scene.time

    def _touched(self, hand: int, things: Rows, positions: Array, kept: list[int]) -> Rows:
        """Indices into `things`: the nearest that the hand meets, and those stacked with it."""
        tracks = self._tracks
        size, sizes, noise = tracks.sizes[hand], tracks.sizes[things], tracks.noise[hand]
        apart = gaps(tracks.positions[hand], size, positions, sizes)
        if apart.min() > 4 * PART:
            return things[:0]
        still_at = np.isin(things, kept) & (apart < PART + noise)
        middle = (tracks.latest(hand) + tracks.latest(hand, 1)) / 2
        met = (gaps(middle, size, positions, sizes) < MEET + noise) & self._lingers(hand)
        distances = np.linalg.norm(positions - middle, axis=1)
        nearest = np.argmin(np.where(still_at if still_at.any() else met, distances, np.inf))
        stacked = (
            np.linalg.norm(positions[:, :2] - positions[nearest, :2], axis=1) < sizes[:, 0] / 2
        )
        stacked &= gaps(middle, size, positions, sizes) == 0
        stacked[nearest] = True
        return np.flatnonzero(still_at | (met & stacked))

    def _lingers(self, hand: int) -> bool:
        tracks = self._tracks
        step = np.linalg.norm(tracks.latest(hand) - tracks.latest(hand, 1))
        return bool(tracks.counts[hand] >= 2 and step < LINGER)
