"""All that a face is doing, in layers: at any moment they give one look, whatever the head."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from tandem_core.scene import Array
from tandem_expression import facs
from tandem_expression.expressions import EMOTIONS, NEUTRAL, Display, Expression
from tandem_expression.facs import Look
from tandem_expression.lips import Lips

NECK = np.array([0.3, 0.4, 0.9])
"""The most roll, pitch and yaw that is asked of a neck. The eyes do the rest."""
EYES = np.array([0.6, 0.45])

BLINK = Expression({"AU45L": 1.0, "AU45R": 1.0}, rise=0.1, fall=0.15)
BETWEEN_BLINKS = (2.0, 6.0)
BETWEEN_GLANCES = (1.5, 5.0)
GLANCE = (0.07, 0.035)
"""The spread of idle glances, in yaw and pitch."""

_TALKING = {"AU25": 0.8, "AU26": 0.6}
_FELT = [
    {channel: level for channel, level in recipe.look.items() if channel not in facs.ANGLES}
    for recipe in EMOTIONS.values()
]


class Eased:
    """Numbers that approach their target exponentially, so their future is known."""

    def __init__(self, size: int, lag: float) -> None:
        self.target: Array = np.zeros(size)
        self._lag, self._since, self._from = lag, 0.0, self.target

    def at(self, time: float) -> Array:
        left = math.exp(-max(time - self._since, 0) / self._lag)
        return self.target + (self._from - self.target) * left

    def towards(self, target: ArrayLike, now: float) -> None:
        self._from, self._since, self.target = self.at(now), now, np.array(target, float)


class Face:
    def __init__(self, rng: np.random.Generator, blinks: bool = True, idles: bool = True) -> None:
        self.lips = Lips()
        self._rng, self._blinks, self._idles = rng, blinks, idles
        self._displays: list[Display] = []
        self._mood = Eased(len(EMOTIONS), 0.25)
        # The eyes get there first, and turn back as the head catches up.
        self._sight, self._neck = Eased(2, 0.05), Eased(3, 0.25)
        self._glance, self._sway = Eased(2, 0.05), Eased(3, 0.8)
        self._next_blink = self._next_glance = -math.inf

    def show(self, expression: Expression, now: float, hold: float) -> Display:
        self._displays = [display for display in self._displays if display.end > now]
        self._displays.append(Display(expression, now, now + expression.rise + hold))
        return self._displays[-1]

    def feel(self, emotions: Mapping[str, float], now: float) -> None:
        """Take on these emotions, each in its share, until told otherwise."""
        self._mood.towards([emotions.get(name, 0.0) for name in EMOTIONS], now)

    def aim(self, sight: ArrayLike, neck: ArrayLike, now: float) -> None:
        """The line of sight as yaw and pitch from the body, and the neck's roll, pitch and yaw."""
        self._sight.towards(sight, now)
        self._neck.towards(np.clip(np.asarray(neck, float), -NECK, NECK), now)

    def relax(self, now: float) -> None:
        """Drop whatever is on show, so that none of it comes back after a stop."""
        self._displays = []
        self.feel({}, now)
        self.lips.hush()

    def live(self, now: float, attentive: bool = False) -> None:
        """Start a blink or an idle glance, if one is due."""
        if self._blinks and now >= self._next_blink:
            if math.isfinite(self._next_blink):
                self.show(BLINK, now, hold=0.05)
            self._next_blink = now + self._rng.uniform(*BETWEEN_BLINKS)
        if self._idles and now >= self._next_glance:
            yaw, pitch = self._rng.normal(0, GLANCE) * (not attentive)
            self._glance.towards((yaw, pitch), now)
            self._sway.towards((self._rng.normal(0, 0.02), pitch / 2, yaw / 2), now)
            self._next_glance = now + self._rng.uniform(*BETWEEN_GLANCES)

    def look(self, time: float) -> Look:
        mood: dict[str, float] = {}
        for share, felt in zip(self._mood.at(time).tolist(), _FELT, strict=True):
            for channel, level in felt.items():
                mood[channel] = mood.get(channel, 0.0) + share * level
        neck = self._neck.at(time) + self._sway.at(time)
        eyes = np.clip(self._sight.at(time) + self._glance.at(time) - neck[[2, 1]], -EYES, EYES)
        turned = dict(zip(facs.ANGLES, [*neck.tolist(), *eyes.tolist()], strict=True))
        shown = (facs.scaled(each.expression.look, each.level(time)) for each in self._displays)
        look = dict(facs.resolved(facs.blend([mood, turned, *shown])))
        # Speech comes last and adds, so that pressed lips and an open jaw both still talk.
        if opening := self.lips.opening(time):
            for side in facs.SIDES:
                for unit, most in _TALKING.items():
                    level = look.get(unit + side, 0.0)
                    look[unit + side] = level + (1 - level) * most * opening
                for unit in ("AU17", "AU24"):
                    look[unit + side] = look.get(unit + side, 0.0) * (1 - opening)
        return look

    def emotions(self, time: float) -> dict[str, float]:
        """The robot's emotional state: a probability for each emotion, by how far it is shown."""
        shares = dict(zip(EMOTIONS, self._mood.at(time).tolist(), strict=True))
        for display in self._displays:
            for name, strength in display.expression.emotions.items():
                shares[name] += strength * display.level(time)
        shares[NEUTRAL] += max(1 - sum(shares.values()), 0)
        total = sum(shares.values())
        return {name: share / total for name, share in shares.items()}
