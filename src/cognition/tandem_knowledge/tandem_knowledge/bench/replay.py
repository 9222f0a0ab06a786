"""Replays the log of a real robot's requests to its ORO server."""

import json
import re
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tandem_core.errors import BadInput
from tandem_core.facts import Fact
from tandem_core.figures import Figure, public_data
from tandem_core.files import read_text
from tandem_knowledge.ontology import rdf
from tandem_knowledge.ontology.base import KnowledgeBase
from tandem_knowledge.ontology.patterns import Table

_REQUEST = re.compile(r"request: (\w+?)(ForAgent)?\((.*)\)\s*$")


@dataclass
class Replay:
    requests: Counter[str] = field(default_factory=Counter)
    errors: list[str] = field(default_factory=list)
    rows: int = 0
    events: int = 0


def replay(log: Path, base: KnowledgeBase) -> Replay:
    done = Replay()
    for number, line in enumerate(read_text(log).split("\n"), start=1):
        if not line.strip():
            continue
        try:
            request = _REQUEST.search(line)
            if not request:
                raise BadInput("not a request")
            done.requests[request[1]] += 1
            arguments = json.loads(f"[{request[3]}]")
            agent = arguments.pop(0) if request[2] else ""
            done.rows += len(_serve(base, request[1], agent, arguments).rows)
            for news in base.news():
                if isinstance(news, BadInput):
                    raise news
                done.events += 1
        except (BadInput, json.JSONDecodeError) as error:
            done.errors.append(f"line {number}: {error}")
    return done


def _serve(base: KnowledgeBase, method: str, agent: str, arguments: list[Any]) -> Table:
    match method, arguments:
        case "add" | "update", [facts]:
            base.revise(agent, add=list(map(Fact.parse, facts)))
        case "remove", [facts]:
            base.revise(agent, retract=list(map(Fact.parse, facts)))
        case "find", [_, patterns] | [_, patterns, []]:
            return base.query(agent, list(map(Fact.parse, patterns)))
        case "registerEvent", [*_, patterns]:
            return base.watch(agent, list(map(Fact.parse, patterns)))
        case "stats", []:
            base.query(agent, [("?class", "subClassOf", "thing")])
        case _:
            raise BadInput(f"{method} has no counterpart with these arguments")
    return Table((), [])


def figures() -> Iterator[Figure]:
    base = KnowledgeBase()
    base.include("oro", rdf.read(public_data("ontologies", "oro.owl")))
    started = time.process_time()
    done = replay(public_data("ontologies", "jido_requests.log"), base)
    each = (time.process_time() - started) / done.requests.total()
    yield Figure(
        f"{done.requests.total()} requests of the robot Jido, with oro.owl loaded",
        f"{len(done.errors)} errors, {each * 1e3:.2f} ms each",
        target="no error",
    )
