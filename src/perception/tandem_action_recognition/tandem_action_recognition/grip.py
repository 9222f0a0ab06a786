"""Follows one hand, from taking hold of a thing to letting it go."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tandem_action_recognition.moment import Moment
from tandem_core.scene import Array, Scene
from tandem_primitives.contact import MEETS
from tandem_primitives.detector import DROPOUT

LETS_GO = 0.025
"""Metres from where it stopped, beyond noise, at which a hand has let go; half, if it is clear."""

LAG = 0.12
"""Seconds that a thing must be seen to stay behind, since its sensor may lag behind the hand's."""

HOLDS = 0.15
"""Seconds that a thing is still in the air before it is being held, and not just on its way."""

CREEPS, SUREST = 0.025, 0.5
"""Noise hides slow movement, so a hold lasts as long as a creep through one jitter takes.

Metres a second, and the most seconds that this may come to.
"""

SET_DOWN = 0.45
"""Seconds that a thing stands before its next movement is another action, let go or not."""

GIVES_UP = 1.0
"""Seconds that a hand is still before a thing that it hid is no longer expected to show."""

LINGERS = 2.5
"""Seconds after which a hand that stays at a still thing is only resting there."""

REACH = 2.0
"""Seconds: the most of a hand's way to a thing that belongs to the bout."""

Movers = Mapping[int, int | None]
"""For the row of each moving thing, that of the hand which moves it."""


@dataclass(frozen=True, eq=False)
class Bout:
    """One hand's dealings with one thing."""

    hand: str
    """Empty if the thing moved by itself."""
    thing: str
    start: float
    end: float
    origin: Array | None = None
    landing: Array | None = None
    """Where the thing is believed to have started and ended, should it be unseen then."""


@dataclass
class _Grip:
    thing: str
    start: float
    origin: Array | None
    spot: Array
    """Where the hand was when it arrived, or when it last moved the thing."""
    offset: Array
    """From the hand to the thing on arrival. At speed, the lag between sensors would spoil it."""
    since: float
    """When it arrived, or when the thing was last moving or hidden."""
    moved: bool = False
    resting: bool = False
    """Whether its arrival has been dealt with, so that to leave is no action."""
    aloft: bool = False
    """Whether the thing was in the air to begin with."""
    left: float = math.inf
    stood: float = 0.0
    """When it was last seen standing where the hand set it down."""
    landing: Array | None = None
    """Where the hand first stopped with the thing hidden in it."""
    landed: float = -math.inf


class Hand:
    def __init__(self, name: str, now: float) -> None:
        self.name = name
        self._grip: _Grip | None = None
        self._set_out = now
        self._last_moved = -math.inf
        self._let_go, self._closed = "", -math.inf

    def follow(self, moment: Moment, movers: Movers) -> list[Bout]:
        scene, now = moment.scene, moment.scene.time
        row = scene.index[self.name]
        if moment.motion.moving[row]:
            self._last_moved = now
        elif now - self._last_moved > DROPOUT:
            self._set_out = now - DROPOUT
        carried = [thing for thing, hand in movers.items() if hand == row]
        bouts = []
        if self._grip and self._grip.thing not in scene:
            self._grip = None
        elif self._grip and _is_hidden(scene, scene.index[self._grip.thing]):
            bouts = self._feel(self._grip, moment, busy=bool(carried))
        elif self._grip:
            bouts = self._watch(self._grip, moment, movers)
        if self._let_go not in scene or self._is_clear(self._let_go, moment):
            self._let_go = ""
        if moment.in_sight[row] and not (self._grip and self._grip.moved):
            self._take_hold(moment, carried)
        return bouts

    def _take_hold(self, moment: Moment, carried: list[int]) -> None:
        scene, motion, now = moment.scene, moment.motion, moment.scene.time
        row = scene.index[self.name]
        if carried:
            things, reach = np.array(carried), np.inf
        elif self._grip is None and not motion.moving[row]:
            things, reach = moment.uncovered, MEETS + motion.noise.jitter[row]
        else:
            return
        apart = moment.gaps(row, things)
        if not (near := apart < reach).any():
            return
        aside = moment.level_distances(row, things[near])
        thing = int(things[near][np.argmin(apart[near] + 0.2 * aside)])
        again = scene.ids[thing] == self._let_go and now - self._closed < DROPOUT
        spot, place = motion.places[row].copy(), motion.places[thing].copy()
        self._grip = _Grip(
            thing=scene.ids[thing],
            start=self._grip.start if self._grip else max(self._set_out, now - REACH),
            origin=None if carried else place,
            spot=spot,
            offset=place - spot,
            since=now,
            moved=bool(carried),
            # A hand that is slow to leave a thing has not come to it again.
            resting=now - self._last_moved > DROPOUT or again,
            aloft=moment.is_aloft(thing, place),
        )

    def _watch(self, grip: _Grip, moment: Moment, movers: Movers) -> list[Bout]:
        """The thing is in view."""
        scene, motion, now = moment.scene, moment.motion, moment.scene.time
        row, thing = scene.index[self.name], scene.index[grip.thing]
        place, measured = motion.places[thing], now - scene.ages[thing]
        grip.landing = None
        if thing in movers and movers[thing] in (row, None):
            return self._go_along(grip, moment, by_hand=movers[thing] == row)
        if self._has_left(grip, moment):
            gone = measured > max(grip.left, grip.since) + LAG
            return self._close(grip, now, grip.moved or not grip.resting) if gone else []
        if grip.resting and not grip.moved:
            grip.start = max(grip.start, now - DROPOUT)
        elif grip.moved and _is_held(moment, thing, measured - grip.since, thing, place):
            return self._rest(grip, moment, aloft=True)
        elif measured - grip.since > LINGERS:
            return self._rest(grip, moment, aloft=False)
        elif grip.moved and measured - grip.since > SET_DOWN:
            grip.stood = measured
        return []

    def _go_along(self, grip: _Grip, moment: Moment, by_hand: bool) -> list[Bout]:
        """The thing is moving, or has just come back into view somewhere else."""
        scene, motion, now = moment.scene, moment.motion, moment.scene.time
        row, thing = scene.index[self.name], scene.index[grip.thing]
        bouts = []
        if grip.stood and by_hand:
            bouts = [Bout(self.name, grip.thing, grip.start, grip.stood - LAG, grip.origin)]
            grip.start, grip.origin = grip.stood - SET_DOWN, grip.spot + grip.offset
            grip.stood, grip.aloft = 0.0, False
        grip.moved |= by_hand or grip.left < now or bool(motion.moving[row])
        grip.since = now
        if by_hand or moment.gaps(row, np.array([thing]))[0] < MEETS + motion.noise.jitter[row]:
            grip.spot, grip.left = motion.places[row].copy(), math.inf
        return bouts

    def _feel(self, grip: _Grip, moment: Moment, busy: bool) -> list[Bout]:
        """The thing is hidden, likely by the hand, which must tell what becomes of it."""
        scene, now = moment.scene, moment.scene.time
        row, thing = scene.index[self.name], scene.index[grip.thing]
        grip.since, still = now, now - self._last_moved
        if not moment.in_sight[row]:
            return self._close(grip, now, wanted=False)
        place = moment.motion.places[row] + grip.offset
        if not self._has_left(grip, moment):
            if grip.resting and not grip.moved:
                grip.start = max(grip.start, now - DROPOUT)
            if not grip.moved or still < HOLDS:
                return []
        if grip.landing is None and _is_held(moment, row, still, thing, place):
            grip.moved, grip.landing = True, place
            return self._rest(grip, moment, aloft=True)
        if still and grip.landing is None and not moment.is_aloft(thing, place):
            grip.landing, grip.landed = place, now
        if still < GIVES_UP and not (busy and grip.landing is not None):
            return []
        # A hand that went straight back to rest has put nothing down.
        if self._last_moved < grip.landed and not grip.moved:
            grip.landing = None
        return self._close(grip, now, grip.moved or grip.landing is not None or not grip.resting)

    def _has_left(self, grip: _Grip, moment: Moment) -> bool:
        motion, row = moment.motion, moment.scene.index[self.name]
        noise, clear = 2 * motion.noise.jitter[row], self._is_clear(grip.thing, moment)
        if math.dist(motion.places[row], grip.spot) > LETS_GO / (1 + clear) + noise:
            grip.left = min(grip.left, moment.scene.time)
        else:
            grip.left = math.inf
        return grip.left < math.inf

    def _is_clear(self, thing: str, moment: Moment) -> bool:
        row, other = moment.scene.index[self.name], moment.scene.index[thing]
        gap = moment.gaps(row, np.array([other]))[0]
        return bool(gap > MEETS / 2 + 2 * moment.motion.noise.jitter[row])

    def _rest(self, grip: _Grip, moment: Moment, aloft: bool) -> list[Bout]:
        """The hand keeps hold, and whatever it does next is another bout."""
        now, spot = moment.scene.time, moment.motion.places[moment.scene.index[self.name]].copy()
        bouts = self._close(grip, now, grip.moved and not (aloft and grip.aloft))
        self._grip = _Grip(
            grip.thing, now - HOLDS, spot + grip.offset, spot, grip.offset, now, False, True, aloft
        )
        return bouts

    def _close(self, grip: _Grip, now: float, wanted: bool) -> list[Bout]:
        self._grip, self._let_go, self._closed, self._set_out = None, grip.thing, now, now
        bout = Bout(self.name, grip.thing, grip.start, now, grip.origin, grip.landing)
        return [bout] if wanted else []


def _is_hidden(scene: Scene, row: int) -> bool:
    return bool(not scene.visible[row] and scene.ages[row] > LAG)


def _is_held(moment: Moment, witness: int, still: float, thing: int, place: Array) -> bool:
    """The `witness` is the row that has been `still`: the thing, or the hand that hides it."""
    needed = np.clip(moment.motion.noise.jitter[witness] / CREEPS, HOLDS, SUREST)
    return bool(still > needed) and moment.is_aloft(thing, place)
