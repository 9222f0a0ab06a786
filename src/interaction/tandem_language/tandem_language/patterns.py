"""The notation in which wordings are written: words, choices, optional parts and slots."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from tandem_core.errors import BadInput

V = TypeVar("V")
Filled = dict[str, Any]
SlotReader = Callable[[str, int], Iterator[tuple[Filled, int]]]
"""Given a slot's name and a position: each way of filling it, and where that ends."""


@dataclass(frozen=True)
class Slot:
    name: str


@dataclass(frozen=True)
class Choice:
    options: tuple["Pattern", ...]


Pattern = tuple[str | Slot | Choice, ...]

_PIECE = re.compile(r"[()\[\]|,]|[^\s()\[\]|,]+")
_CLOSING = {"(": ")", "[": "]"}


def read(text: str, macros: Mapping[str, str]) -> tuple[Pattern, ...]:
    """The wordings that `text` lists."""
    pieces = iter(_PIECE.findall(text))

    def options(closing: str) -> tuple[Pattern, ...]:
        found: list[Pattern] = [()]
        while (piece := next(pieces, "")) != closing:
            if piece in ("", ")", "]"):
                raise BadInput(f"the brackets do not match in {text[:60]!r}")
            if piece in ("|", ","):
                found.append(())
            else:
                found[-1] += (element(piece),)
        return tuple(found)

    def element(piece: str) -> str | Slot | Choice:
        if piece in _CLOSING:
            inner = options(_CLOSING[piece])
            return Choice((*inner, ()) if piece == "[" else inner)
        if piece.startswith("$"):
            return Choice(read(macros[piece[1:]], macros))
        return Slot(piece[1:-1]) if piece.startswith("<") else piece

    return options("")


def spellings(pattern: Pattern) -> list[tuple[str, ...]]:
    """Every run of words that fits a pattern with no slots."""
    runs: list[tuple[str, ...]] = [()]
    for element in pattern:
        if isinstance(element, Choice):
            tails = [tail for option in element.options for tail in spellings(option)]
        else:
            tails = [(str(element),)]
        runs = [run + tail for run in runs for tail in tails]
    return runs


def first_words(pattern: Pattern) -> set[str | None]:
    """The words that a pattern can start with: None for a slot, and "" if it can be empty."""
    found: set[str | None] = set()
    for element in pattern:
        if not isinstance(element, Choice):
            return found | {element if isinstance(element, str) else None}
        inner = set().union(*map(first_words, element.options))
        found |= inner - {""}
        if "" not in inner:
            return found
    return found | {""}


def matches(
    pattern: Pattern, words: Sequence[str], at: int, slots: SlotReader
) -> Iterator[tuple[Filled, int]]:
    """Each way in which the words from `at` begin with the pattern, and where that ends."""
    for index, element in enumerate(pattern):
        if isinstance(element, str):
            if at >= len(words) or words[at] != element:
                return
            at += 1
            continue
        if isinstance(element, Slot):
            ways = slots(element.name, at)
        else:
            word = words[at] if at < len(words) else ""
            ways = (
                way
                for option in element.options
                if not option or option[0] == word or not isinstance(option[0], str)
                for way in matches(option, words, at, slots)
            )
        for filled, middle in ways:
            for rest, end in matches(pattern[index + 1 :], words, middle, slots):
                yield filled | rest, end
        return
    yield {}, at


class Terms(Generic[V]):
    """Runs of words, each with a value, to be looked up by their longest match."""

    def __init__(self, entries: Mapping[tuple[str, ...], V]) -> None:
        self.entries = {run: value for run, value in entries.items() if run}
        self._longest: dict[str, int] = {}
        for run in self.entries:
            self._longest[run[0]] = max(len(run), self._longest.get(run[0], 0))

    def __contains__(self, words: str) -> bool:
        return tuple(words.split()) in self.entries

    def get(self, words: str) -> V | None:
        return self.entries.get(tuple(words.split()))

    def at(self, words: tuple[str, ...], start: int, limit: int) -> tuple[V, int] | None:
        """The longest term from `start` that ends by `limit`, and where it ends."""
        if start < limit:
            for end in range(min(limit, start + self._longest.get(words[start], 0)), start, -1):
                if (run := words[start:end]) in self.entries:
                    return self.entries[run], end
        return None

    def words(self) -> set[str]:
        return {word for run in self.entries for word in run}
