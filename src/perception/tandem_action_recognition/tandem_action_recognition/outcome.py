"""What an action brought about. Each measure runs from 0 for no to 1 for yes.

Where the thing came from is no part of it: a put is a put from the table or from a pocket.
"""

import math
from dataclasses import dataclass

import numpy as np

from tandem_action_recognition.paths import STEPS, Path
from tandem_action_recognition.roles import Reading
from tandem_core.scene import Array

WORDS = {
    "by_hand": ("no hand was at it", "a hand was at it"),
    "moved": ("it stayed where it was", "it moved"),
    "lifted": ("it was not lifted", "it was lifted"),
    "held_before": ("it was not in hand at first", "it was in hand at first"),
    "held_after": ("it was not held up in the end", "it was held up in the end"),
    "kept": ("it did not end with the person", "it ended with the person"),
    "hid": ("it hid nothing", "it hid another thing"),
    "revealed": ("it revealed nothing", "it revealed another thing"),
    "stacked": ("it did not end on another thing", "it ended on another thing"),
}
"""Each measure, with the words for no and for yes."""

WITH_PERSON = 0.33
"""Metres on the level from a person's head, within which a thing is theirs."""

_FIRST, _LAST = slice(0, 2), slice(STEPS - 2, STEPS)


@dataclass(frozen=True)
class Outcome:
    measures: dict[str, float]
    other: str = ""
    """The thing that was hidden, revealed or stacked on."""
    fetched: bool = False
    """Whether the handled thing was with the person at first."""

    def __contains__(self, measure: str) -> bool:
        return self.measures[measure] > 0.5


def outcome(reading: Reading, far_edge: float | None = None) -> Outcome:
    """Beyond the x at which the table ends, where that is known, a thing is with the person."""
    thing, hand = reading.thing, reading.hand
    moved = _above(thing.extent, 0.025, 0.01)
    rise = thing.points[_LAST, 2].mean() - thing.points[_FIRST, 2].mean()
    held = _in_hand(reading, _LAST) * _above(rise, 0.025, 0.01)
    measures = {
        "by_hand": 1 - _above(hand.gap(thing).min(), 0.3, 0.15) if hand else 0.0,
        "moved": moved,
        "lifted": moved * _above(_lift(thing), 0.009, 0.005),
        "held_before": _in_hand(reading, _FIRST) * _above(-rise, 0.025, 0.01),
        "held_after": held,
        "kept": moved * (1 - held) * _with_person(reading, _LAST, far_edge),
    }
    strongest, other = 0.5, ""
    for name, relation in (("hid", _hid), ("revealed", _revealed), ("stacked", _stacked)):
        found = [(moved * relation(thing, path), path.track.id) for path in reading.other_things]
        measures[name], partner = max(found, default=(0.0, ""))
        if measures[name] > strongest:
            strongest, other = measures[name], partner
    measures["held_after"] *= 1 - measures["stacked"]
    return Outcome(measures, other, _with_person(reading, _FIRST, far_edge) > 0.5)


def _above(value: float, threshold: float, doubt: float) -> float:
    return float(np.clip(0.5 + (value - threshold) / (2 * doubt), 0, 1))


def _lift(thing: Path) -> float:
    """Its mean height on the way, over the lower of its ends. A mean sees through the noise."""
    heights = thing.points[:, 2]
    before, after = np.split(heights, [STEPS // 2])
    travelled = np.linalg.norm(thing.points - thing.points[0], axis=1) / (thing.extent + 1e-6)
    still_to_go = np.linalg.norm(thing.points - thing.points[-1], axis=1) / (thing.extent + 1e-6)
    ends = (_mean(before, travelled[: len(before)]), _mean(after, still_to_go[len(before) :]))
    on_the_way = np.minimum(travelled, still_to_go) ** 2 + 1e-9
    return float(np.average(heights, weights=on_the_way) - min(ends))


def _mean(heights: Array, shares: Array) -> float:
    """Of the heights within a tenth of the way from an end."""
    return float(np.median(heights[shares < 0.1]))


def _in_hand(reading: Reading, when: slice) -> float:
    """A hand that has let go may still be close, but is no longer where its grip was."""
    thing, hand = reading.thing, reading.hand
    if hand is None:
        return 0.0
    offsets = hand.points - thing.points
    grip = np.median(offsets[thing.speed >= thing.speed.max() / 10], axis=0)
    gripping = 1 - _above(math.dist(offsets[when].mean(axis=0), grip), 0.035, 0.015)
    return float(gripping * thing.seen[when].max())


def _with_person(reading: Reading, when: slice, far_edge: float | None) -> float:
    if far_edge is not None:
        return _above(reading.thing.points[when, 0].mean(), far_edge, 0.01)
    if reading.body is None:
        return 0.0
    offset = (reading.thing.points - reading.body.points)[when].mean(axis=0)
    return 1 - _above(math.hypot(*offset[:2]), WITH_PERSON, 0.04)


def _around(outer: Path, inner: Path, when: slice) -> float:
    offset = (inner.points - outer.points)[when].mean(axis=0)
    within = max(math.hypot(*offset[:2]) / max(*outer.size[:2], 0.01), abs(offset[2]) / outer.width)
    return (1 - _above(within, 0.55, 0.1)) * (inner.width <= outer.width)


def _hid(thing: Path, other: Path) -> float:
    came = _around(thing, other, _LAST) * (1 - _around(thing, other, _FIRST))
    return float(came * (1 - other.seen[_LAST].mean()))


def _revealed(thing: Path, other: Path) -> float:
    went = _around(thing, other, _FIRST) * (1 - _around(thing, other, _LAST))
    return float(went * (1 - other.seen[_FIRST].mean()))


def _stacked(thing: Path, other: Path) -> float:
    offset = (thing.points - other.points)[_LAST].mean(axis=0)
    over = 1 - _above(math.hypot(*offset[:2]) / max(*other.size[:2], 0.01), 0.55, 0.1)
    space = offset[2] - (thing.size[2] + other.size[2]) / 2
    resting = _above(offset[2], thing.size[2] / 2, 0.01) * (1 - _above(space, 0.02, 0.01))
    # Whatever it was on at first too has only come along.
    return over * resting * (1 - _above(other.extent, 0.04, 0.01))
