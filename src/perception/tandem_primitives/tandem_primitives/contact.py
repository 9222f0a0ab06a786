"""Which things touch."""

import numpy as np

from tandem_core.scene import Array
from tandem_primitives.rows import Flags, Rows

MEETS, PARTS = 0.01, 0.025
"""Metres between surfaces, before noise is allowed for. The difference keeps jitter silent."""

FEW_PAIRS = 4000
"""Up to this many pairs, trying them all is quicker than building a tree."""

Pair = tuple[str, str]


def gaps(offsets: Array, sizes: Array, other_sizes: Array) -> Array:
    """The distance between upright cylinders whose centres are `offsets` apart, or 0.

    Cylinders, because few sensors tell which way a thing is turned.
    """
    widths = sizes[..., :2].max(axis=-1) + other_sizes[..., :2].max(axis=-1)
    level = np.hypot(offsets[..., 0], offsets[..., 1]) - widths / 2
    upright = np.abs(offsets[..., 2]) - (sizes[..., 2] + other_sizes[..., 2]) / 2
    result: Array = np.hypot(np.maximum(level, 0), np.maximum(upright, 0))
    return result


class Contacts:
    def __init__(self) -> None:
        self.pairs: set[Pair] = set()
        """Each in alphabetical order."""

    def update(
        self, ids: tuple[str, ...], places: Array, sizes: Array, jitter: Array, awake: Flags
    ) -> list[tuple[Pair, bool]]:
        """Contacts made and broken. Only pairs with a thing that is `awake` can change."""
        if not awake.any():
            return []
        first, second = _candidates(places, sizes, jitter, awake)
        gap = gaps(places[first] - places[second], sizes[first], sizes[second])
        noise = np.hypot(jitter[first], jitter[second])
        near = gap < PARTS + 2 * noise
        meeting = (gap < MEETS + noise)[near].tolist()
        close = {
            (min(ids[a], ids[b]), max(ids[a], ids[b])): meets
            for a, b, meets in zip(
                first[near].tolist(), second[near].tolist(), meeting, strict=True
            )
        }
        astir = {ids[row] for row in np.flatnonzero(awake).tolist()}
        made = {pair for pair, meets in close.items() if meets} - self.pairs
        broken = {pair for pair in self.pairs - close.keys() if not astir.isdisjoint(pair)}
        self.pairs = (self.pairs - broken) | made
        return [(pair, False) for pair in sorted(broken)] + [(pair, True) for pair in sorted(made)]

    def keep(self, ids: set[str]) -> list[tuple[Pair, bool]]:
        """Break the contacts of every thing that is not among `ids`."""
        broken = {pair for pair in self.pairs if not ids.issuperset(pair)}
        self.pairs -= broken
        return [(pair, False) for pair in sorted(broken)]


def _candidates(places: Array, sizes: Array, jitter: Array, awake: Flags) -> tuple[Rows, Rows]:
    rows = np.flatnonzero(awake)
    if len(rows) * len(places) <= FEW_PAIRS or len(rows) <= 8:
        first = np.repeat(rows, len(places))
        second = np.tile(np.arange(len(places)), len(rows))
    else:
        from scipy.spatial import KDTree

        # Each pair is found by its larger member, so that one wardrobe does not widen every search.
        reach = np.sqrt(2) * sizes.max(axis=1) + PARTS + 3 * jitter
        usual = np.quantile(reach, 0.99, method="lower")
        tree = KDTree(places, balanced_tree=False, compact_nodes=False)
        found = [tree.query_pairs(usual, output_type="ndarray")]
        for row in np.flatnonzero(reach > usual):
            others = np.array(tree.query_ball_point(places[row], reach[row]), np.intp)
            found.append(np.column_stack([np.full(len(others), row), others]))
        first, second = np.concatenate(found).T
    wanted = (first != second) & (awake[first] | awake[second])
    return first[wanted], second[wanted]
