"""Cuts a stream of scenes into bouts: one hand's dealings with one thing.

No pause is needed, since a bout ends when the hand lets go. Each hand is followed by itself.
"""

import math
from dataclasses import dataclass

import numpy as np

from tandem_action_recognition.moment import Cast, Moment
from tandem_core.names import ROBOT
from tandem_core.scene import Array, Scene
from tandem_primitives.contact import MEETS
from tandem_primitives.detector import DROPOUT
from tandem_primitives.motion import Motion

CARRIES = 0.05
"""Metres between surfaces, within which a moving hand may be what moves a thing."""

LETS_GO = 0.025
"""Metres from where it stopped, beyond noise, at which a hand has let go."""

HOLDS = 0.15
"""Seconds that a thing is still in the air before it is being held, and not just on its way."""

LINGERS = 2.5
"""Seconds after which a hand that stays at a still thing is only resting there."""

REACH = 2.0
"""Seconds: the most of a hand's way to a thing that belongs to the bout."""

LONGEST = 25.0
"""Seconds. Of a longer bout, only the end is kept."""

ALONE, ROLLS = 0.35, 0.5
"""A thing moves by itself if nobody is within so many metres, and it lasts so many seconds."""


@dataclass(frozen=True)
class Bout:
    hand: str
    """Empty if the thing moved by itself."""
    thing: str
    start: float
    end: float


@dataclass
class _Grip:
    thing: str
    start: float
    spot: Array
    """Where the hand was when it arrived, or when it last moved the thing."""
    since: float
    """When that was."""
    moved: bool = False
    resting: bool = False
    """Whether its arrival has been dealt with, so that to leave is no action."""
    aloft: bool = False
    """Whether the thing was in the air to begin with."""
    left: float = math.inf


class _Hand:
    def __init__(self, name: str, now: float) -> None:
        self.name = name
        self.grip: _Grip | None = None
        self._set_out = now
        self._last_moved = -math.inf

    def follow(self, moment: Moment, movers: dict[int, int | None]) -> list[Bout]:
        """`movers` gives the row of the hand that moves each moving thing."""
        scene, now = moment.scene, moment.scene.time
        row = scene.index[self.name]
        if moment.motion.moving[row]:
            self._last_moved = now
        elif now - self._last_moved > DROPOUT:
            self._set_out = now - DROPOUT
        if self.grip and self.grip.thing not in scene:
            self.grip = None
        bouts = self._hold_on(self.grip, moment, movers) if self.grip else []
        if moment.in_sight[row] and not (self.grip and self.grip.moved):
            self._take_hold(moment, [thing for thing, hand in movers.items() if hand == row])
        return bouts

    def _take_hold(self, moment: Moment, carried: list[int]) -> None:
        scene, motion, now = moment.scene, moment.motion, moment.scene.time
        row = scene.index[self.name]
        if carried:
            things, reach = np.array(carried), np.inf
        elif self.grip is None and not motion.moving[row]:
            things = moment.cast.objects[scene.ages[moment.cast.objects] < REACH]
            reach = MEETS + motion.noise.jitter[row]
        else:
            return
        apart = moment.gaps(row, things)
        if not (near := apart < reach).any():
            return
        aside = moment.level_distances(row, things[near])
        thing = int(things[near][np.argmin(apart[near] + 0.2 * aside)])
        start = self.grip.start if self.grip else max(self._set_out, now - REACH)
        self.grip = _Grip(scene.ids[thing], start, motion.places[row].copy(), now, bool(carried))
        self.grip.resting = now - self._last_moved > DROPOUT

    def _hold_on(self, grip: _Grip, moment: Moment, movers: dict[int, int | None]) -> list[Bout]:
        scene, motion, now = moment.scene, moment.motion, moment.scene.time
        row, thing = scene.index[self.name], scene.index[grip.thing]
        if thing in movers and movers[thing] in (row, None):
            if movers[thing] == row:
                grip.spot, grip.left = motion.places[row].copy(), math.inf
            # With no hand seen to move it, it has slipped, or come back into view somewhere else.
            grip.moved |= movers[thing] == row or bool(motion.moving[row])
            grip.since = now
            return []
        if math.dist(motion.places[row], grip.spot) > LETS_GO + 2 * motion.noise.jitter[row]:
            grip.left = min(grip.left, now)
        elif not motion.moving[row]:
            grip.left = math.inf
        # The thing must be seen to stay behind, since its sensor may lag behind the hand's.
        if now - scene.ages[thing] > grip.left + 0.1:
            return self._close(grip, now, wanted=grip.moved or not grip.resting)
        if not moment.in_sight[thing]:
            done = now - max(self._last_moved, grip.since) > DROPOUT and grip.left < now
            if done or not moment.in_sight[row]:
                wanted = (grip.moved and not grip.aloft) or not (grip.moved or grip.resting)
                return self._close(grip, now, wanted=wanted and bool(moment.in_sight[row]))
        return self._stay(grip, moment)

    def _stay(self, grip: _Grip, moment: Moment) -> list[Bout]:
        """The hand is still at a thing that is not moving."""
        scene, now = moment.scene, moment.scene.time
        thing = scene.index[grip.thing]
        if grip.resting and not grip.moved:
            if grip.left == math.inf:
                grip.start, grip.aloft = max(grip.start, now - DROPOUT), moment.is_aloft(thing)
            return []
        still = now - scene.ages[thing] - grip.since
        held = grip.moved and still > HOLDS and grip.left == math.inf and moment.is_aloft(thing)
        if not held and still < LINGERS:
            return []
        bouts = self._close(grip, now, wanted=grip.moved and not (held and grip.aloft))
        self.grip = _Grip(grip.thing, now - HOLDS, grip.spot, now, resting=True, aloft=held)
        return bouts

    def _close(self, grip: _Grip, now: float, wanted: bool) -> list[Bout]:
        self.grip, self._set_out = None, now
        return [Bout(self.name, grip.thing, max(grip.start, now - LONGEST), now)] if wanted else []


class Segmenter:
    def __init__(self, table_height: float) -> None:
        self._table_height = table_height
        self._motion = Motion()
        self._kinds: tuple[str, ...] = ()
        self._cast = Cast.of(Scene.of())
        self._hands: dict[str, _Hand] = {}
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
        self._hands = {name: self._hands.get(name) or _Hand(name, scene.time) for name in names}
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

    def _by_themselves(self, moment: Moment, moving: np.typing.NDArray[np.intp]) -> list[Bout]:
        scene, now = moment.scene, moment.scene.time
        before = self._rolling
        self._rolling = {name: before.get(name, now) for name in (scene.ids[r] for r in moving)}
        for part in moment.cast.parts[moment.in_sight[moment.cast.parts]] if len(moving) else ():
            for row in moving[moment.gaps(part, moving) < ALONE]:
                self._rolling[scene.ids[row]] = math.inf
        return [
            Bout("", name, max(start - DROPOUT, now - LONGEST), now)
            for name, start in before.items()
            if name not in self._rolling and name in scene and now - start > ROLLS
        ]
