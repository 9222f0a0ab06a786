"""How an action was done: relations between the thing, the hand and the body, over its course.

Each measure is a number of about unit range that no turn, mirror image or change of pace alters.
"""

import math
from collections.abc import Iterator

import numpy as np

from tandem_action_recognition.paths import STEPS, Path, saturated, velocity
from tandem_action_recognition.roles import NEAR, Reading
from tandem_core.scene import Array
from tandem_primitives.noise import lengths

Measures = Iterator[tuple[str, float]]

WORDS = {
    "rise": ("the thing went lower", "the thing went higher"),
    "steepness": ("its path was flatter", "its path was steeper"),
    "arch": ("it went more directly", "it went up and down again"),
    "wobble": ("it ran straighter", "it wobbled more"),
    "swerve": ("it kept more to its course", "it swerved more"),
    "set_off": ("it was stiller at first", "it moved from the start"),
    "moved_early": ("less of its movement came first", "more of its movement came first"),
    "moved_midway": ("less of its movement came midway", "more of its movement came midway"),
    "moved_late": ("less of its movement came last", "more of its movement came last"),
    "size": ("the thing was smaller", "the thing was larger"),
    "together": ("hand and thing moved more apart", "hand and thing moved more as one"),
    "hand_lag": ("the hand moved before the thing", "the hand moved after the thing"),
    "hand_leaves": ("the hand came to it", "the hand went from it"),
    "hand_last": ("the hand ended nearer to it", "the hand ended further from it"),
    "hand_above": ("the hand began lower", "the hand began higher"),
    "hand_rise": ("the hand went down at first", "the hand went up at first"),
    "grip_height": ("it was gripped lower", "it was gripped higher"),
    "two_handed": ("one hand did it", "both hands did it"),
    "body_first": ("it began further from the person", "it began nearer to the person"),
    "body_last": ("it ended further from the person", "it ended nearer to the person"),
    "body_mean": ("it kept further from the person", "it kept nearer to the person"),
    "body_closest": ("it came less close to the person", "it came closer to the person"),
    "away": ("it went towards the person", "it went away from the person"),
    "lean": ("the person drew back", "the person leant in"),
    "body_lag": ("the person moved before the thing", "the person moved after the thing"),
    "hand_to_body": ("the hand stayed further out", "the hand came closer to the person"),
}
"""Each measure, with the words for less and for more of it."""

_PHASE = np.linspace(0, 2, STEPS)
_QUARTER = STEPS // 4


def manner(reading: Reading) -> dict[str, float]:
    """What needs a hand or a body is left out if there is none."""
    thing, hand, body = reading.thing, reading.hand, reading.body
    found = dict(_of_thing(thing))
    if hand:
        found |= _of_hand(hand, thing)
        helping = (np.exp(-h.gap(thing) / NEAR).mean() * h.seen.mean() for h in reading.other_hands)
        found["two_handed"] = max(helping, default=0.0)
    if body:
        found |= _of_body(body, thing)
    if hand and body:
        found["hand_to_body"] = math.exp(-body.gap(hand).min() / 0.15)
    return {name: float(value) for name, value in found.items()}


def _of_thing(thing: Path) -> Measures:
    points, heights, distance = thing.points, thing.points[:, 2], math.hypot(*thing.shift)
    yield "rise", thing.shift[2] / (distance + 0.03)
    yield "steepness", abs(thing.shift[2]) / (distance + 0.03)
    yield "arch", saturated(heights.max() - max(heights[0], heights[-1]), 0.05)
    astray = _across(np.diff(thing.unsmoothed, axis=0), thing.shift[None]).sum()
    yield "wobble", 2 * saturated(astray / (distance + 0.1), 0.4)
    course = velocity(np.cumsum(thing.velocity, axis=0))
    yield "swerve", 2 * saturated(_across(np.diff(points, axis=0), course[1:]).sum(), 0.15)
    yield "set_off", saturated(math.dist(points[0], points[STEPS // 5]), 0.02)
    early, midway, _, late = 2 * thing.speed.reshape(4, -1).sum(axis=1) / (thing.speed.sum() + 0.02)
    yield from (("moved_early", early), ("moved_midway", midway), ("moved_late", late))
    yield "size", math.log(thing.width) / 2


def _of_hand(hand: Path, thing: Path) -> Measures:
    offset, distance = hand.points - thing.points, hand.distance(thing)
    energy = math.sqrt((thing.speed**2).sum() * (hand.speed**2).sum())
    yield "together", (thing.velocity * hand.velocity).sum() / (energy + 1e-4)
    yield "hand_lag", _when(lengths(velocity(offset)), 0.05) - _when(thing.speed, 0.02)
    coming = saturated(math.dist(offset[0], offset[_QUARTER]), 0.05)
    yield "hand_leaves", saturated(math.dist(offset[-1], offset[-1 - _QUARTER]), 0.05) - coming
    yield "hand_last", 2 * saturated(distance[-3:].mean(), thing.width)
    yield "hand_above", saturated(offset[:4, 2].mean(), 0.1)
    yield "hand_rise", saturated(hand.points[STEPS // 2, 2] - hand.points[0, 2], 0.1)
    grip = np.average(offset[:, 2], weights=thing.speed + 1e-4)
    yield "grip_height", np.clip(2 * grip / thing.width, -1, 1)


def _of_body(body: Path, thing: Path) -> Measures:
    gap, distance = body.gap(thing), body.distance(thing)
    yield "body_first", math.exp(-gap[0] / 0.25)
    yield "body_last", math.exp(-gap[-1] / 0.25)
    yield "body_mean", 2 * np.exp(-gap / 0.2).mean()
    yield "body_closest", math.exp(-gap.min() / 0.15)
    yield "away", saturated(distance[-1] - distance[0], 0.1)
    ahead = (thing.points - body.points)[:, :2].mean(axis=0)
    yield "lean", saturated(body.shift[:2] @ ahead / (math.hypot(*ahead) + 0.05), 0.1)
    yield "body_lag", _when(body.speed, 0.05) - _when(thing.speed, 0.02)


def _when(speed: Array, doubt: float) -> float:
    """The middle of a movement, from 0 to 2. One of less than `doubt` metres tends to 1."""
    return float((speed @ _PHASE + doubt) / (speed.sum() + doubt))


def _across(steps: Array, directions: Array) -> Array:
    """How far each step goes at right angles to a direction."""
    return lengths(np.cross(steps, directions / (lengths(directions)[:, None] + 1e-6)))
