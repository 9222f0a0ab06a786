"""Who did it, with which hand, and to which thing."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tandem_action_recognition.clip import Clip
from tandem_action_recognition.paths import Path, path_of, saturated
from tandem_action_recognition.permanence import carried
from tandem_core.names import ROBOT
from tandem_core.scene import Array, Kind

NEAR = 0.05
"""Metres between surfaces at which a hand counts as partly at a thing."""

MOST_READINGS = 4


@dataclass(frozen=True, eq=False)
class Reading:
    """One way to read a clip: this hand handled this thing."""

    thing: Path
    hand: Path | None
    paths: Sequence[Path]

    @cached_property
    def agent(self) -> str:
        return self.hand.track.agent if self.hand else ""

    @cached_property
    def body(self) -> Path | None:
        """The agent's head or else their trunk. With no hand to tell by, anyone's."""
        own = [path for path in self.paths if not self.hand or path.track.agent == self.agent]
        for kind in (Kind.HEAD, Kind.BODY):
            if found := [path for path in own if path.track.kind == kind]:
                return min(found, key=lambda path: path.distance(self.thing).mean())
        return None

    @cached_property
    def other_hands(self) -> list[Path]:
        hands = _of_kind(self.paths, Kind.HAND)
        return [hand for hand in hands if hand is not self.hand and hand.track.agent == self.agent]

    @cached_property
    def other_things(self) -> list[Path]:
        own = self.thing.track.id
        return [thing for thing in _of_kind(self.paths, Kind.OBJECT) if thing.track.id != own]

    @cached_property
    def involvement(self) -> float:
        """High if the thing moves with the hand at it, and lower if the hand only visits it."""
        thing, hand = self.thing, self.hand
        moved = saturated(thing.extent, 0.1)
        if hand is None:
            return moved
        gap, trust = hand.gap(thing), 0.3 + 0.7 * hand.seen
        near = trust / (1 + gap / NEAR)
        attended = (near @ thing.speed + 0.01 * near.max()) / (thing.speed.sum() + 0.01)
        both = (thing.speed**2).sum() + (hand.speed**2).sum() + 1e-4
        together = max(0.0, 2 * (thing.velocity * hand.velocity).sum() / both)
        at = _smoothed(trust * np.exp(-gap / NEAR))
        aimed = np.exp(-hand.distance(thing).min() / 0.2)
        visited = at.max() * (1 + np.ptp(at)) * aimed * saturated(hand.extent, 0.1)
        return float(moved * (0.3 + attended + together) + 0.15 * visited)


def readings(clip: Clip, thing: str = "", hand: str = "") -> list[Reading]:
    """The likeliest first. A `thing` or a `hand` that is already known narrows them down."""
    tracks = (track for track in clip.tracks if track.agent != ROBOT)
    paths = [path for track in tracks if (path := path_of(track, clip.fps))]
    things = [path for path in _of_kind(paths, Kind.OBJECT) if thing in ("", path.track.id)]
    hands = [path for path in _of_kind(paths, Kind.HAND) if hand in ("", path.track.id)]
    found = [Reading(_with(one, by, clip.fps), by, paths) for one in things for by in hands]
    found = found or [Reading(one, None, paths) for one in things]
    return sorted(found, key=lambda reading: -reading.involvement)[:MOST_READINGS]


def _with(thing: Path, hand: Path, fps: float) -> Path:
    track = carried(thing.track, hand.track, fps)
    return thing if track is thing.track else path_of(track, fps) or thing


def _of_kind(paths: Sequence[Path], kind: Kind) -> list[Path]:
    return [path for path in paths if path.track.kind == kind]


def _smoothed(values: Array) -> Array:
    return np.convolve(np.pad(values, 2, "edge"), np.full(5, 0.2), "valid")
