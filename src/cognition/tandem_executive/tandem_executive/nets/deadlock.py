"""Finds, before a net runs, a marking from which it could never go on.

Any enabled transition may fire, whatever it waits for; but nothing can count on a failure.
"""

import asyncio
from collections.abc import Mapping
from typing import Any

from tandem_core.errors import Failure, SkillFailed
from tandem_core.names import listed
from tandem_core.net import Net

MOST_MARKINGS = 5000
_Routes = Mapping[int, tuple[int, str]]


async def check(net: Net) -> int:
    """Raise `SkillFailed` if the net can deadlock; else return how many markings it has."""
    from snakes.nets import StateGraph

    graph, passages = StateGraph(_for_snakes(net)), net.passages
    routes: dict[int, tuple[int, str]] = {}
    for state in graph:
        fired = [(after, transition.name) for after, transition, _ in graph.successors(state)]
        for after, name in fired:
            routes.setdefault(after, (state, name))
        stuck = sorted(map(net.label, passages.intersection(graph[state])))
        if stuck and all(net.transitions[name].catches for _, name in fired):
            cause = f"{_route(net, routes, state)}, a token stays in {listed(stuck)}"
            raise SkillFailed(Failure.DEADLOCK, detail=cause)
        if len(graph) > MOST_MARKINGS:
            cause = f"it has over {MOST_MARKINGS} markings, so I cannot rule that out"
            raise SkillFailed(Failure.DEADLOCK, detail=cause)
        await asyncio.sleep(0)  # a stop must get through
    return len(graph)


def _for_snakes(net: Net) -> Any:
    from snakes import nets

    def arc(weight: int) -> Any:
        return nets.MultiArc([nets.Value(nets.dot)] * weight)

    built = nets.PetriNet("net")
    for name, place in net.places.items():
        built.add_place(nets.Place(name, [nets.dot] * place.tokens, nets.tBlackToken))
    for name, transition in net.transitions.items():
        built.add_transition(nets.Transition(name))
        for source, weight in transition.takes.items():
            built.add_input(source, name, arc(weight))
        for target, weight in transition.gives.items():
            built.add_output(target, name, arc(weight))
    return built


def _route(net: Net, routes: _Routes, state: int) -> str:
    names: list[str] = []
    while state:
        state, name = routes[state]
        names.insert(0, net.label(name))
    return f"after {', then '.join(names)}" if names else "from the start"
