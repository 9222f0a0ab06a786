"""The process that holds the Oxigraph store: a JSON line in, a JSON line out."""

import itertools
import json
import resource
import signal
import sys
from collections.abc import Iterable
from urllib.parse import unquote

import pyoxigraph as ox

from tandem_knowledge.ontology.vocabulary import PREFIXES, STANDARD, TANDEM

MOST_MEMORY = 4 << 30
LONGEST_WAIT = 120

_TERMS = {iri: term for term, iri in STANDARD.items()}


def _plain(term: object) -> str:
    if isinstance(term, ox.NamedNode):
        return _TERMS.get(term.value) or unquote(term.value.removeprefix(TANDEM))
    return term.value if isinstance(term, ox.Literal) else str(term or "")


def _answer(store: ox.Store, query: str, most_rows: int) -> tuple[str, list[str], list[list[str]]]:
    """The error if any, the variables and the rows."""
    found: Iterable[Iterable[object]]
    try:
        result = store.query(query, prefixes=PREFIXES, base_iri=TANDEM)
        if isinstance(result, ox.QueryBoolean):
            return "", [], [[]] if result else []
        if isinstance(result, ox.QuerySolutions):
            variables, found = [variable.value for variable in result.variables], result
        else:
            variables, found = ["subject", "predicate", "object"], result
        rows = [list(map(_plain, row)) for row in itertools.islice(found, most_rows + 1)]
    except SyntaxError as error:
        return f"not a SPARQL query: {' '.join(str(error).split())[:200]}", [], []
    except (OSError, RuntimeError, ValueError) as error:
        return f"the query failed: {error}", [], []
    if len(rows) > most_rows:
        return f"the answer has more than {most_rows} rows; add a LIMIT", [], []
    return "", variables, rows


def _limit(kind: int, most: int) -> None:
    allowed = resource.getrlimit(kind)[1]
    most = most if allowed == resource.RLIM_INFINITY else min(most, allowed)
    resource.setrlimit(kind, (most, most))


def main() -> None:
    store = ox.Store()
    _answer(store, "SELECT (RAND() AS ?r) (STRUUID() AS ?u) {}", 1)  # may open a random device
    _limit(resource.RLIMIT_DATA, MOST_MEMORY)
    _limit(resource.RLIMIT_CORE, 0)
    _limit(resource.RLIMIT_NOFILE, 0)  # so no socket can be opened, however a query is spelt
    for line in sys.stdin:
        remove, add, query, seconds, most_rows = json.loads(line)
        signal.alarm(LONGEST_WAIT)  # both timers end the process
        for quad in ox.parse(remove, ox.RdfFormat.N_TRIPLES):
            store.remove(quad)
        store.load(add, ox.RdfFormat.N_TRIPLES)
        signal.setitimer(signal.ITIMER_PROF, seconds)
        answer = _answer(store, query, most_rows)
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.alarm(0)
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
