"""SPARQL over a model, answered by Oxigraph in a process of its own.

A running query cannot be interrupted, so only a process can be given a bound. That process
starts with the first query, and is then sent what has changed since the last.
"""

import contextlib
import json
import re
import subprocess
import sys
from collections.abc import Set
from urllib.parse import quote, unquote

from tandem_core.errors import BadInput
from tandem_knowledge.ontology import vocabulary as v
from tandem_knowledge.ontology.graph import Graph, Triple
from tandem_knowledge.ontology.lexicon import Lexicon, Values
from tandem_knowledge.ontology.patterns import MOST_ROWS, Table

LONGEST_QUERY = 20_000

_TOKEN = re.compile(
    r'"""(?:[^\\]|\\.)*?"""|\'\'\'(?:[^\\]|\\.)*?\'\'\''
    r'|"(?:[^"\\\n]|\\.)*"|\'(?:[^\'\\\n]|\\.)*\'|#.*?$|[?$]\w+'
    r"|PREFIX\s*(?P<declared>[\w.-]*):\s*<(?P<namespace>[^<>\s]*)>"
    r"|<(?P<iri>[^<>\s\"{}|^`\\]*)>"
    r"|(?P<prefix>(?:[^\W\d][\w-]*)?):(?P<local>(?:[\w%-]|\\\S|\.(?=[\w%-]))*)"
    r"|(?P<word>[^\W\d][\w-]*)",
    re.IGNORECASE | re.DOTALL | re.MULTILINE,
)
_WRITING = frozenset({"insert", "delete", "load", "clear", "drop", "create", "copy", "move", "add"})
_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,17})(\.[0-9]{1,17})?")


def iri(term: str) -> str:
    return v.STANDARD.get(term) or v.TANDEM + quote(term, safe="")


def prepare(query: str, lexicon: Lexicon, graph: Graph) -> str:
    """The query with each IRI as the store has it, so that `:Cups` and `oro:Cup` are one class."""
    if len(query) > LONGEST_QUERY:
        raise BadInput(f"a query may have {LONGEST_QUERY} characters, not {len(query)}")
    prefixes = dict(v.PREFIXES)

    def stored(written: str) -> str | None:
        words = unquote(written.removeprefix(v.TANDEM))
        if not written.startswith(v.TANDEM):
            return lexicon.iris.get(v.TANDEM + "Thing" if written == v.OWL + "Thing" else written)
        if graph.mentions(words):
            return words
        return lexicon.find_class(words) or lexicon.find_property(words) or words

    def rewrite(token: re.Match[str]) -> str:
        word = (token["word"] or "").lower()
        if "service" in word:
            raise BadInput("SERVICE is refused: a query never uses the network")
        if word in _WRITING:
            raise BadInput(f"{word.upper()} is refused: queries only read; use kb/revise")
        written = token["iri"]
        if token["namespace"] is not None:
            prefixes[token["declared"]] = token["namespace"]
        elif token["prefix"] in prefixes:
            written = prefixes[token["prefix"]] + token["local"].replace("\\", "")
        term = stored(written) if written else None
        return f"<{iri(term)}>" if term else token[0]

    return _TOKEN.sub(rewrite, query)


def _encode(fact: Triple, values: Values) -> str:
    """A line of N-Triples. Numbers and truth values are typed, so that FILTER works on them."""
    subject, predicate, to = fact
    value = f"<{iri(to)}>"
    if predicate not in values.things:
        typed = predicate not in (v.HAS_NAME, v.LABEL)
        if typed and (number := _NUMBER.fullmatch(to)):
            value = f'"{to}"^^<{v.XSD}{"decimal" if number[1] else "integer"}>'
        elif typed and to in ("true", "false"):
            value = f'"{to}"^^<{v.XSD}boolean>'
        elif predicate in values.text:
            value = json.dumps(to, ensure_ascii=False)
    return f"<{iri(subject)}> <{iri(predicate)}> {value} .\n"


class Sparql:
    """It blocks while it waits, and serves one caller at a time."""

    def __init__(self, seconds: float = 2.0) -> None:
        self._seconds = seconds
        self._process: subprocess.Popen[str] | None = None
        self._sent: dict[Triple, str] = {}
        self._values = Values()
        self._removals = 0

    def ask(self, query: str, facts: Set[Triple], values: Values) -> Table:
        """`query` comes from `prepare`."""
        worn = self._removals > len(facts) + 10_000  # Oxigraph never frees what is removed
        if self._process and (worn or self._process.poll() or values != self._values):
            self.close()
        self._values = values
        process = self._process = self._process or subprocess.Popen(
            [sys.executable, "-m", f"{__package__}.sparql_worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
            start_new_session=True,
        )
        remove = [self._sent.pop(fact) for fact in self._sent.keys() - facts]
        add = {fact: _encode(fact, values) for fact in facts - self._sent.keys()}
        self._sent |= add
        self._removals += len(remove)
        request = ["".join(remove), "".join(add.values()), query, self._seconds, MOST_ROWS]
        assert process.stdin
        assert process.stdout
        try:
            print(json.dumps(request), file=process.stdin, flush=True)
            error, variables, rows = json.loads(process.stdout.readline())
        except (OSError, ValueError):
            self.close()
            cause = f"the query needs more than {self._seconds:g} s, or too much memory"
            raise BadInput(cause) from None
        if error:
            raise BadInput(error)
        return Table(tuple(variables), list(map(tuple, rows)))

    def close(self) -> None:
        process, self._process = self._process, None
        self._sent, self._removals = {}, 0
        if process:
            with contextlib.suppress(OSError), process:
                process.kill()
