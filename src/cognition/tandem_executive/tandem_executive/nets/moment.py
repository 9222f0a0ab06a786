"""A running net at one moment, as it is published, logged and drawn."""

import collections
from collections.abc import Callable, Mapping
from typing import Self

from pydantic import model_validator

from tandem_core.net import Net, Transition
from tandem_core.schema import Schema

RUNNING = "running"
COLUMN, ROW = 110.0, 75.0


class Moment(Schema):
    """See tandem_msgs/Net, which has the same fields."""

    name: str
    state: str = RUNNING
    places: tuple[str, ...]
    tokens: tuple[int, ...]
    activities: tuple[str, ...]
    transitions: tuple[str, ...]
    triggers: tuple[str, ...]
    sources: tuple[int, ...]
    targets: tuple[int, ...]
    weights: tuple[int, ...]
    positions: tuple[float, ...]
    fired: str = ""

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        nodes = len(self.places) + len(self.transitions)
        if not (
            0 < len(self.places) == len(self.tokens) == len(self.activities)
            and len(self.transitions) == len(self.triggers)
            and len(self.sources) == len(self.targets) == len(self.weights)
            and len(self.positions) == 2 * nodes
            and all(0 <= end < nodes for end in self.sources + self.targets)
            and all(0 <= count < 2**32 for count in self.tokens + self.weights)
        ):
            raise ValueError("the places, transitions and arcs do not fit together")
        return self

    def in_words(self) -> str:
        marked = [
            place if count == 1 else f"{place} ({count})"
            for place, count in zip(self.places, self.tokens, strict=True)
            if count
        ]
        event = self.state if self.state != RUNNING else self.fired or "starts"
        return f"{self.name}: {event} -> {', '.join(marked) or 'no tokens'}"


class Showing:
    """Turns the course of one net into moments."""

    def __init__(
        self, name: str, net: Net, activities: Mapping[str, str], show: Callable[[Moment], None]
    ) -> None:
        self._net, self._show = net, show
        index = {node: number for number, node in enumerate([*net.places, *net.transitions])}
        ends, at = arcs(net), layout(net)
        self._moment = Moment(
            name=name,
            places=tuple(map(net.label, net.places)),
            tokens=tuple(place.tokens for place in net.places.values()),
            activities=tuple(activities.get(place, "") for place in net.places),
            transitions=tuple(map(net.label, net.transitions)),
            triggers=tuple(map(_awaited, net.transitions.values())),
            sources=tuple(index[source] for source, _, _ in ends),
            targets=tuple(index[target] for _, target, _ in ends),
            weights=tuple(weight for _, _, weight in ends),
            positions=tuple(value for node in index for value in at[node]),
        )

    def moved(self, marking: Mapping[str, int], fired: str) -> None:
        self._change(tokens=tuple(marking.values()), fired=fired and self._net.label(fired))

    def ended(self, outcome: str) -> None:
        self._change(state=outcome)

    def _change(self, **fields: object) -> None:
        self._moment = self._moment.model_copy(update=fields)
        self._show(self._moment)


def arcs(net: Net) -> list[tuple[str, str, int]]:
    """The source, target and weight of each."""
    found = []
    for name, transition in net.transitions.items():
        found += [(place, name, weight) for place, weight in transition.takes.items()]
        found += [(name, place, weight) for place, weight in transition.gives.items()]
    return found


def layout(net: Net) -> dict[str, tuple[float, float]]:
    """Where its author put each node; or else in columns, by the distance from the first tokens."""
    nodes = {**net.places, **net.transitions}
    placed = {name: node.at for name, node in nodes.items() if node.at}
    if len(placed) == len(nodes):
        return placed
    onward = collections.defaultdict(list)
    for source, target, _ in arcs(net):
        onward[source].append(target)
    depth = {name: 0 for name, place in net.places.items() if place.tokens and not place.spare}
    queue = list(depth)
    for name in queue:  # grows as it is read
        for target in onward[name]:
            if target not in depth:
                depth[target] = depth[name] + 1
                queue.append(target)
    beside: collections.Counter[int] = collections.Counter()
    for name in nodes:
        column = depth.get(name, min((depth[n] - 1 for n in onward[name] if n in depth), default=0))
        placed[name] = (column * COLUMN, beside[column] * ROW)
        beside[column] += 1
    return placed


def _awaited(transition: Transition) -> str:
    words = [transition.outcome or "", " and ".join(transition.until)]
    words += [f"{transition.after:g} s"] if transition.after is not None else []
    words += [transition.message.topic] if transition.message else []
    return ", ".join(filter(None, words))
