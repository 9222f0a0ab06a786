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

    @property
    def uncovered(self) -> Rows:
        """The objects, but for those that were last seen where a larger one now stands."""
        places, sizes, objects = self.motion.places, self.scene.sizes, self.cast.objects
        hidden, shown = objects[~self.in_sight[objects]], objects[self.in_sight[objects]]
        inside = (np.abs(places[hidden, None] - places[shown]) - sizes[shown] / 2).max(axis=2) < 0
        return np.concatenate([shown, hidden[~inside.any(axis=1)]])

    def is_aloft(self, row: int, place: Array) -> bool:
        """Whether a thing would be in the air at a place."""
        others = self.cast.objects[self.cast.objects != row]
        places, sizes = self.motion.places[others], self.scene.sizes[others]
        over = lengths(places[:, :2] - place[:2]) < sizes[:, :2].max(axis=1) / 2 + 0.01
        tops = (places[:, 2] + sizes[:, 2] / 2)[over & (places[:, 2] < place[2] - 0.01)]
        floor = tops.max(initial=self.table_height)
        return bool(place[2] - self.scene.sizes[row, 2] / 2 > floor + ALOFT)
