"""Primitives and recognised actions, along a line of time."""

import collections
import math
from collections.abc import Iterator
from dataclasses import dataclass

from tandem_console.markup import Element, sentence, tag
from tandem_core.events import Observation, Primitive, PrimitiveKind
from tandem_core.names import ROBOT, plain
from tandem_core.repertoire import noun
from tandem_core.scene import Kind
from tandem_core.world import World

WINDOW = 24.0
LINGER = 2.0
"""Seconds for which the window runs on after the last event. Then it waits for the next."""
TICKS = 5
MOST_LANES = 5

_LEGEND = {
    PrimitiveKind.MOVING: "moving",
    PrimitiveKind.CONTACT: "in contact",
    PrimitiveKind.VISIBLE: "out of view",
}


@dataclass
class Span:
    """For `VISIBLE`, the time for which a thing was not."""

    kind: PrimitiveKind
    things: frozenset[str]
    start: float
    end: float = math.inf


class Timeline:
    def __init__(self) -> None:
        self.spans: collections.deque[Span] = collections.deque(maxlen=600)
        self.observations: collections.deque[Observation] = collections.deque(maxlen=30)
        self.last_event = 0.0
        self._open: dict[tuple[PrimitiveKind, frozenset[str]], Span] = {}

    def add(self, primitive: Primitive) -> None:
        self._reach(primitive.time)
        key = (primitive.kind, frozenset(filter(None, (primitive.subject, primitive.other))))
        if primitive.value == (primitive.kind == PrimitiveKind.VISIBLE):
            if key in self._open:
                self._open.pop(key).end = primitive.time
        elif key not in self._open:
            if len(self.spans) == self.spans.maxlen and self.spans[0].end == math.inf:
                del self._open[self.spans[0].kind, self.spans[0].things]
            self._open[key] = Span(*key, primitive.time)
            self.spans.append(self._open[key])

    def observe(self, observation: Observation) -> None:
        self._reach(observation.end)
        for earlier in [seen for seen in self.observations if seen.id == observation.id]:
            self.observations.remove(earlier)
        self.observations.append(observation)

    def _reach(self, time: float) -> None:
        if time < self.last_event - WINDOW:  # the clock was reset
            self.spans.clear()
            self.observations.clear()
            self._open.clear()
            self.last_event = time
        self.last_event = max(self.last_event, time)


def view(timeline: Timeline, robot: str, world: World) -> Element:
    end = max(timeline.last_event, min(world.scene.time, timeline.last_event + LINGER))
    start = max(0.0, end - WINDOW)

    def extent(first: float, last: float) -> str:
        left, right = ((min(max(time, start), end) - start) / WINDOW for time in (first, last))
        return f"left: {left:.1%}; width: {right - left:.1%}"

    lanes: dict[str, list[Element]] = {}
    activity: dict[str, float] = {}
    for span in (span for span in timeline.spans if span.end > start):
        for lane in _lanes(span, robot, world):
            bar = tag(f"i.{span.kind}", style=extent(span.start, span.end))
            lanes.setdefault(lane, []).append(bar)
            activity[lane] = span.start
    busiest = sorted(activity, key=activity.__getitem__)[-MOST_LANES:]
    actions = [
        tag(
            "b" if seen.action else "b.unknown",
            seen.action or "?",
            style=extent(seen.start, seen.end),
            title=in_words(seen, world),
        )
        for seen in timeline.observations
        if seen.end > start
    ]
    ticks = (
        tag("span", _clock(time), style=extent(time, time))
        for time in range(math.ceil(start / TICKS) * TICKS, math.floor(start + WINDOW), TICKS)
    )
    chart = tag(
        ".lanes",
        _lane("Actions", actions),
        (_lane(lane, lanes[lane]) for lane in sorted(busiest, key=plain)),
        tag(".lane.axis", tag("span"), tag(".track", ticks)),
        tag(".legend", (tag("span", tag(f"i.{kind}"), text) for kind, text in _LEGEND.items())),
    )
    rows = [_row(seen, world) for seen in reversed(timeline.observations)]
    hint = tag("p.empty", f"What {robot} sees people do will be listed here.")
    return tag(".timeline", chart, tag("ol.seen", rows, aria_label="Seen") if rows else hint)


def in_words(seen: Observation, world: World) -> str:
    things = [noun(thing, world) for thing in seen.objects]
    if not seen.action:
        return f"unknown: {' and '.join(things)}" if things else "unknown"
    shown = world.library.actions.get(plain(seen.action))
    joiner = (shown[-1].preposition if shown else "") or "and"
    return f"{seen.action} {f' {joiner} '.join(things)}".strip()


def _lanes(span: Span, robot: str, world: World) -> Iterator[str]:
    """A thing has a lane for all that happens to it, and an agent for the motion of its hands."""
    for thing in (world.scene[name] for name in span.things if name in world.scene):
        if thing.kind == Kind.OBJECT:
            yield world.name(thing.id)
        elif thing.kind == Kind.HAND and span.kind == PrimitiveKind.MOVING:
            yield f"{robot if thing.agent == ROBOT else thing.agent or 'Someone'}'s hands"


def _lane(name: str, bars: list[Element]) -> Element:
    return tag(".lane", tag("span", name, title=name), tag(".track", bars), key=f"lane {name}")


def _row(seen: Observation, world: World) -> Element:
    sureness = f" · {seen.confidence:.0%} sure" if seen.action else ""
    return tag(
        "li" if seen.action else "li.unknown",
        tag("strong", sentence(in_words(seen, world))),
        tag("small", f"{seen.agent or 'Nobody'} · {_clock(seen.end)}{sureness}"),
        title=seen.reason,
        key=seen.id,
    )


def _clock(time: float) -> str:
    """Minutes and seconds, which serve for simulated time and for the time of day alike."""
    return f"{int(time // 60 % 60)}:{int(time % 60):02}"
