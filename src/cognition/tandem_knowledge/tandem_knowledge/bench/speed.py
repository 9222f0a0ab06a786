"""The cost of an update and of a query, beside KnowledgeCore and as the facts grow."""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from tandem_core.errors import TandemError
from tandem_core.facts import Fact
from tandem_core.figures import Figure
from tandem_knowledge.bench import peer
from tandem_knowledge.fact_files import FactFiles
from tandem_knowledge.folder import Folder
from tandem_knowledge.ontology.base import KnowledgeBase

PEER = ("KnowledgeCore==2.8.10", "rdflib==7.6.0", "reasonable==0.4.4")
SMALL, LARGE = 1_000, 100_000

_CLASSES = 40
_SCHEMA = (
    *(f"Kind{n} rdfs:subClassOf Kind{(n - 1) // 3}" for n in range(1, _CLASSES)),
    "restsOn rdf:type owl:FunctionalProperty",
    "restsOn rdfs:subPropertyOf liesAt",
    "restsOn owl:inverseOf bears",
    "restsOn rdfs:range Surface",
    "adjoins rdf:type owl:SymmetricProperty",
)


@dataclass(frozen=True)
class Workload:
    """In a syntax that both sides read."""

    facts: list[str]
    updates: list[list[str]]
    """Each gives a thing one more type and moves it, which retracts where it was."""
    queries: list[list[str]]
    """Both of the patterns in each match only by inference."""

    @classmethod
    def of(cls, triples: int, cases: int) -> "Workload":
        chance = random.Random(0)
        things = triples // 3

        def thing() -> str:
            return f"thing{chance.randrange(things)}"

        def surface() -> str:
            return f"surface{chance.randrange(things // 20)}"

        def placed(name: str) -> list[str]:
            kind = chance.randrange(_CLASSES // 3, _CLASSES)
            return [f"{name} rdf:type Kind{kind}", f"{name} restsOn {surface()}"]

        facts = list(_SCHEMA)
        for number in range(things):
            facts += [*placed(f"thing{number}"), f"thing{number} adjoins {thing()}"]
        queries = [[f"?x rdf:type Kind{n % 3 + 1}", f"?x liesAt {surface()}"] for n in range(cases)]
        return cls(facts[:triples], [placed(thing()) for _ in range(cases)], queries)


class _Ours:
    def __init__(self, facts: Sequence[str]) -> None:
        self.base = KnowledgeBase()
        self.update(facts)

    def update(self, facts: Sequence[str]) -> None:
        self.base.revise("", list(map(Fact.parse, facts)))
        list(self.base.news())

    def query(self, patterns: Sequence[str]) -> list[str]:
        return [row[0] for row in self.base.query("", list(map(Fact.parse, patterns))).rows]

    def saved_update(self, updates: Sequence[Sequence[str]]) -> float:
        """By the wall clock, since most of it is waiting for the disk."""
        with tempfile.TemporaryDirectory() as root:
            files = FactFiles(Folder(Path(root)))
            files.save(self.base.unsaved(take=True))
            costs = []
            for facts in updates:
                started = time.perf_counter()
                self.update(facts)
                files.save(self.base.unsaved(take=True))
                costs.append(time.perf_counter() - started)
        return statistics.median(costs)


def figures() -> Iterator[Figure]:
    work = Workload.of(SMALL, cases=40)
    ours = _Ours(work.facts)
    costs = [
        peer.median_cost(ours.update, work.updates),
        peer.median_cost(ours.query, work.queries),
    ]
    try:
        *theirs, answers = _measure_peer(work)
    except (OSError, subprocess.SubprocessError):
        baselines = [f"not run: `pip install {' '.join(PEER)}` failed here"] * 2
    else:
        if answers != list(map(ours.query, work.queries)):
            raise TandemError("KnowledgeCore gave other answers, so the times do not compare")
        baselines = [
            f"KnowledgeCore {_ms(cost)}: {cost / own:.0f}x"
            for cost, own in zip(theirs, costs, strict=True)
        ]
    yield Figure(f"Update with inference, {SMALL:,} triples", _ms(costs[0]), baselines[0], "100x")
    yield Figure(f"Two-pattern query, {SMALL:,} triples", _ms(costs[1]), baselines[1], "50x")
    yield from _growth()


def _growth() -> Iterator[Figure]:
    costs = []
    for triples in (SMALL, LARGE):
        work = Workload.of(triples, cases=250)
        ours = _Ours(work.facts)
        in_memory = peer.median_cost(ours.update, work.updates[:200])
        costs.append((in_memory, ours.saved_update(work.updates[200:])))
    cases = (f"Update with inference, {LARGE:,} triples", "The same, flushed to disk (wall clock)")
    for case, small, large in zip(cases, *costs, strict=True):
        baseline = f"{_ms(small)} at {SMALL:,}: {large / small:.1f}x"
        yield Figure(case, _ms(large), baseline, "at most 3x")


def _measure_peer(work: Workload) -> tuple[float, float, list[list[str]]]:
    with tempfile.TemporaryDirectory() as folder:
        print(f"installing {', '.join(PEER)} into a temporary folder ...", file=sys.stderr)
        install = [sys.executable, "-m", "pip", "install", "--quiet", "--target", folder, *PEER]
        subprocess.run(install, check=True, timeout=600, capture_output=True)
        printed = subprocess.run(
            [sys.executable, "-S", "-P", peer.__file__],
            input=json.dumps([work.facts, work.updates, work.queries]),
            env=os.environ | {"PYTHONPATH": folder},
            stdout=subprocess.PIPE,
            text=True,
            check=True,
            timeout=600,
        )
    update, query, answers = json.loads(printed.stdout)
    return update, query, answers


def _ms(seconds: float) -> str:
    return f"{seconds * 1e3:.3g} ms"
