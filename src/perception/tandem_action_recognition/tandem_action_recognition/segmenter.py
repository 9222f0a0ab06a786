"""Cuts a stream of scenes into bouts.

No pause is needed, since a bout ends when the hand lets go. Each hand is followed by itself.
"""

import math

import numpy as np

from tandem_action_recognition.grip import Bout, Hand
from tandem_action_recognition.moment import Cast, Moment
from tandem_action_recognition.permanence import CARRIES
from tandem_core.names import ROBOT
from tandem_core.scene import Scene
from tandem_primitives.detector import DROPOUT
from tandem_primitives.motion import Motion
from tandem_primitives.rows import Rows

ALONE, ROLLS = 0.35, 0.5
"""A thing moves by itself if nobody is within so many metres, and it lasts so many seconds."""


class Segmenter:
    def __init__(self, table_height: float) -> None:
        self._table_height = table_height
        self._motion = Motion()
        self._kinds: tuple[str, ...] = ()
        self._cast = Cast.of(Scene.of())
        self._hands: dict[str, Hand] = {}
        self._rolling: dict[str, float] = {}
        """When each moving thing set off. Infinite once somebody has been near it."""

    def update(self, scene: Scene) -> list[Bout]:
        """The bouts that have just ended. The robot's own are left out."""
        moment = self._moment(scene)
        cast = moment.cast
        moving = cast.objects[self._motion.moving[cast.objects]]
        close = [moving[moment.gaps(hand, moving) < CARRIES] for hand in cast.hands if len(moving)]
        movers: dict[int, int | None] = dict.fromkeys(moving.tolist())
        movers |= {row: moment.mover(row, CARRIES) for rows in close for row in rows.tolist()}
        names = (scene.ids[row] for row in cast.hands if scene.agents[row] != ROBOT)
        self._hands = {name: self._hands.get(name) or Hand(name, scene.time) for name in names}
        bouts = [bout for hand in self._hands.values() for bout in hand.follow(moment, movers)]
        return bouts + self._by_themselves(moment, moving)

    def _moment(self, scene: Scene) -> Moment:
        if scene.kinds != self._kinds:
            self._kinds, self._cast = scene.kinds, Cast.of(scene)
        seen = scene.visible & np.isfinite(scene.positions).all(axis=1)
        points = np.where(seen[:, None], scene.positions, 0.0)
        self._motion.update(scene.ids, points, scene.time - scene.ages, seen)
        in_sight = seen | (scene.ages < DROPOUT)
        self._motion.halt(~in_sight)
        return Moment(scene, self._cast, self._motion, in_sight, self._table_height)

    def _by_themselves(self, moment: Moment, moving: Rows) -> list[Bout]:
        scene, now = moment.scene, moment.scene.time
        before = self._rolling
        self._rolling = {name: before.get(name, now) for name in (scene.ids[r] for r in moving)}
        for part in moment.cast.parts[moment.in_sight[moment.cast.parts]] if len(moving) else ():
            for row in moving[moment.gaps(part, moving) < ALONE]:
                self._rolling[scene.ids[row]] = math.inf
        return [
            Bout("", name, start - DROPOUT, now)
            for name, start in before.items()
            if name not in self._rolling and name in scene and now - start > ROLLS
        ]
