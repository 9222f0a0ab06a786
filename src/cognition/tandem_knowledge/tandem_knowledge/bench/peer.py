"""Times KnowledgeCore on the workload that it reads as JSON. It runs where that is installed.

Its `KnowledgeCore` class is used directly, so it opens no socket.
"""

import importlib
import json
import logging
import statistics
import sys
import time
from collections.abc import Callable, Sequence
from typing import Any


def median_cost(work: Callable[[Any], object], cases: Sequence[Any]) -> float:
    """In seconds of CPU time. Both sides are timed with this."""
    costs = []
    for case in cases:
        started = time.process_time()
        work(case)
        costs.append(time.process_time() - started)
    return statistics.median(costs)


def main() -> None:
    logging.disable()
    facts, updates, queries = json.load(sys.stdin)
    base = importlib.import_module("knowledge_core.kb").KnowledgeCore()
    if not base.reasoner_enabled:
        sys.exit("KnowledgeCore has no reasoner")
    base.update(facts)
    update = median_cost(base.update, updates)
    query = median_cost(base.find, queries)
    answers = [sorted(row["x"] for row in base.find(patterns)) for patterns in queries]
    print(json.dumps([update, query, answers]))


if __name__ == "__main__":
    main()
