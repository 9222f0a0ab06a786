"""Scenes in, primitives out."""

import numpy as np

from tandem_core.events import Primitive, PrimitiveKind
from tandem_core.scene import Scene
from tandem_primitives.contact import Contacts
from tandem_primitives.motion import Motion
from tandem_primitives.rows import Flags, carried, former_rows

DROPOUT = 0.4
"""Seconds unseen before a thing counts as out of sight."""


class Detector:
    """Its arrays run parallel to the last scene."""

    def __init__(self, dropout: float = DROPOUT) -> None:
        self.motion = Motion()
        self.contacts = Contacts()
        self.visible: Flags = np.zeros(0, bool)
        self._dropout = dropout
        self._moving: Flags = np.zeros(0, bool)
        self._placed: Flags = np.zeros(0, bool)
        self._last_seen = np.zeros(0)

    def update(self, scene: Scene) -> list[Primitive]:
        """What has changed since the last scene."""
        touching = []
        if scene.ids != self.motion.ids:
            former = former_rows(scene.ids, self.motion.ids)
            self._last_seen = carried(self._last_seen, former, -np.inf)
            self.visible, self._moving, self._placed = (
                carried(flags, former, 0) for flags in (self.visible, self._moving, self._placed)
            )
            touching = self.contacts.keep(set(scene.ids))
        seen = scene.visible & np.isfinite(scene.positions).all(axis=1)
        points = np.where(seen[:, None], scene.positions, 0.0)
        self.motion.update(scene.ids, points, scene.time - scene.ages, seen)
        self._last_seen[seen] = scene.time
        visible = np.abs(scene.time - self._last_seen) <= self._dropout
        self.motion.halt(~visible)
        moving = self.motion.moving.copy()
        placed = self.motion.noise.ready
        awake = (moving | self._moving | ~self._placed | ~self.visible) & placed & visible
        if awake.any():
            rows = np.flatnonzero(placed)
            ids = scene.ids if placed.all() else tuple(scene.ids[row] for row in rows)
            places, jitter = self.motion.places[rows], self.motion.noise.jitter[rows]
            touching += self.contacts.update(ids, places, scene.sizes[rows], jitter, awake[rows])
        found = [
            *_changes(scene, PrimitiveKind.VISIBLE, self.visible, visible),
            *_changes(scene, PrimitiveKind.MOVING, self._moving, moving),
            *(Primitive(scene.time, PrimitiveKind.CONTACT, a, on, b) for (a, b), on in touching),
        ]
        self.visible, self._moving, self._placed = visible, moving, placed
        return found


def _changes(scene: Scene, kind: PrimitiveKind, before: Flags, now: Flags) -> list[Primitive]:
    rows = np.flatnonzero(before != now)
    return [Primitive(scene.time, kind, scene.ids[row], bool(now[row])) for row in rows]
