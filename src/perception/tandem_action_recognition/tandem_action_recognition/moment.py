"""A scene with its noise taken out."""

from dataclasses import dataclass

import numpy as np

from tandem_core.scene import Array, Kind, Scene
from tandem_primitives.contact import gaps
from tandem_primitives.motion import Motion
from tandem_primitives.noise import lengths
from tandem_primitives.rows import Flags, Rows

ALOFT = 0.04
"""Metres above whatever is beneath."""


@dataclass(frozen=True)
class Cast:
    """The rows of a scene by kind."""

    objects: Rows
    hands: Rows
    parts: Rows
    """Of anybody: hands, heads and bodies."""

    @classmethod
    def of(cls, scene: Scene) -> "Cast":
        kinds = np.array(scene.kinds, str)
        masks = (kinds == Kind.OBJECT, kinds == Kind.HAND, kinds != Kind.OBJECT)
        return cls(*map(np.flatnonzero, masks))


@dataclass(frozen=True, eq=False)
class Moment:
    scene: Scene
    cast: Cast
    motion: Motion
    in_sight: Flags
    table_height: float

    def gaps(self, row: int, others: Rows) -> Array:
        places, sizes = self.motion.places, self.scene.sizes
        return gaps(places[others] - places[row], sizes[others], sizes[row])

    def level_distances(self, row: int, others: Rows) -> Array:
        return lengths(self.motion.places[others, :2] - self.motion.places[row, :2])

    def mover(self, row: int, within: float) -> int | None:
        """The nearest of the hands that move beside a thing, the robot's included."""
        hands = self.cast.hands[self.motion.moving[self.cast.hands]]
        apart = self.gaps(row, hands)
        if not (apart < within).any():
            return None
        return int(hands[np.argmin(apart + 0.1 * self.level_distances(row, hands))])

    def is_aloft(self, row: int) -> bool:
        places, sizes = self.motion.places, self.scene.sizes
        others = self.cast.objects[self.in_sight[self.cast.objects]]
        beneath = (places[others, 2] < places[row, 2] - 0.01) & (
            self.level_distances(row, others) < sizes[others, :2].max(axis=1) / 2 + 0.01
        )
        floor = (places[others, 2] + sizes[others, 2] / 2)[beneath].max(initial=self.table_height)
        return bool(places[row, 2] - sizes[row, 2] / 2 > floor + ALOFT)
