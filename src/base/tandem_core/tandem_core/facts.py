"""Facts, conditions on them, and the relations that perception reports."""

import re
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from tandem_core.errors import BadInput

ANYTHING = "?"
TABLE = "table"

_TERM = re.compile(r'\s*(?:"((?:[^"\\]|\\.)*)"(?=\s|$)|([^\s"]\S*))', re.DOTALL)

COMMITTED = "isCommitted"
"""Of a partner in a shared plan: `firm`, `doubtful` or `lost`."""


class Relation(StrEnum):
    """Things are named by their ids, people by their names, and the robot as `robot`."""

    HOLDS = "holds"  # agent, thing: lifted, in a hand
    TOUCHES = "touches"  # agent, thing
    SEES = "sees"  # agent, thing
    CAN_REACH = "canReach"  # agent, thing
    IS_PRESENT = "isPresent"  # person, "true"
    IS_AT = "isAt"  # thing at rest, one of the workspace's named places
    IS_WITH = "isWith"  # thing taken off the table, person
    IS_ON = "isOn"  # thing at rest, thing or `table`
    IS_IN = "isIn"  # thing, open container
    COVERS = "covers"  # thing, the thing hidden beneath it
    IS_NEXT_TO = "isNextTo"
    # These four are as seen by whoever believes them.
    IS_LEFT_OF = "isLeftOf"
    IS_RIGHT_OF = "isRightOf"
    IS_IN_FRONT_OF = "isInFrontOf"
    IS_BEHIND = "isBehind"


def split_terms(text: str) -> list[str]:
    """Words, where double quotes keep spaces and a backslash escapes within them."""
    terms = []
    at, end = 0, len(text.rstrip())
    while at < end:
        found = _TERM.match(text, at)
        if not found:
            raise BadInput(f"a double quote is not closed in {text[:80]!r}")
        terms.append(found[2] or re.sub(r"\\(.)", r"\1", found[1], flags=re.DOTALL))
        at = found.end()
    return terms


def quote(term: str) -> str:
    """The inverse of `split_terms`, for one term."""
    if re.fullmatch(r'[^\s"]+', term):
        return term
    return '"' + re.sub(r'(["\\])', r"\\\1", term) + '"'


class Fact(NamedTuple):
    subject: str
    predicate: str
    object: str

    @classmethod
    def parse(cls, text: str) -> "Fact":
        terms = split_terms(text)
        if len(terms) != 3:
            raise BadInput(f"{text[:80]!r} is not 'subject predicate object'")
        return cls(*terms)

    def __str__(self) -> str:
        return " ".join(quote(term) for term in self)


@dataclass(frozen=True)
class Condition:
    """A fact that must hold, or must not. `$name` is an argument, and `?` matches anything."""

    fact: Fact
    wanted: bool = True

    @classmethod
    def parse(cls, text: str) -> "Condition":
        terms = split_terms(text)
        if len(terms) == 4 and terms[0] == "not":
            return cls(Fact(*terms[1:]), wanted=False)
        return cls(Fact.parse(text))

    def bound(self, values: Mapping[str, str]) -> "Condition":
        """With each `$name` replaced. One that has no value matches anything."""
        terms = (
            values.get(term[1:], ANYTHING) if term.startswith("$") else term for term in self.fact
        )
        return Condition(Fact(*terms), self.wanted)

    def holds(self, facts: Set[Fact]) -> bool:
        return bool(matching(facts, *self.fact)) == self.wanted

    def __str__(self) -> str:
        return str(self.fact) if self.wanted else f"not {self.fact}"


def matching(
    facts: Iterable[Fact], subject: str = ANYTHING, predicate: str = ANYTHING, to: str = ANYTHING
) -> list[Fact]:
    """The facts that fit, in a fixed order."""
    return sorted(
        fact
        for fact in facts
        if predicate in (ANYTHING, fact.predicate)
        and subject in (ANYTHING, fact.subject)
        and to in (ANYTHING, fact.object)
    )
