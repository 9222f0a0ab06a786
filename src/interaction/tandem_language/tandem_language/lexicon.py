"""The parser's own words, read from the files in `english/`."""

import string
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from pathlib import Path
from typing import Any

from tandem_core.errors import BadInput
from tandem_core.files import read_text, shipped
from tandem_core.schema import parse_yaml
from tandem_language import patterns
from tandem_language.patterns import Terms

FORMAT = 1
_CLOSED = (
    "definite indefinite universal copula auxiliary relative asking negation condition joining "
    "courtesy adverb situated particle"
)
"""The word classes whose words are never a noun, a verb or a name."""


class Kind(StrEnum):
    """What a noun names, as far as grammar needs to know."""

    THING = "thing"
    GENERIC = "generic"  # "object", "item", "one"
    PERSON = "person"
    ROOM = "room"
    FURNITURE = "furniture"
    SIDE = "side"
    SPEECH = "speech"  # "question", "joke"
    ATTRIBUTE = "attribute"  # "name", "pose"


@dataclass(frozen=True)
class Sense:
    """One reading of a verb, and when it holds."""

    action: str
    preposition: str = ""
    tests: tuple[str, ...] = ()

    @classmethod
    def read(cls, text: str) -> "Sense":
        head, _, tests = text.partition(" if ")
        action, _, preposition = head.strip().partition(" with ")
        return cls(action, preposition, tuple(test for test in tests.split() if test != "and"))


def english(name: str) -> dict[str, Any]:
    path = Path(__file__).with_name("english") / f"{name}.yaml"
    data: dict[str, Any] = parse_yaml(read_text(path), path)
    if data.get("format") != FORMAT:
        raise BadInput(f"the format must be {FORMAT}", path)
    return data


class Lexicon:
    def __init__(self, words: Mapping[str, Any], verbs: Mapping[str, Any]) -> None:
        self._macros = words["macros"]
        self.contractions: dict[str, str] = words["contractions"]
        self.classes = {name: self._terms({name: text}) for name, text in words["classes"].items()}
        self.pronouns = self._terms(words["pronouns"])
        self.quantifiers = self._terms(words["quantifiers"])
        self.numbers = Terms[int]({tuple(k.split()): n for k, n in words["numbers"].items()})
        self.prepositions = self._terms(words["prepositions"])
        self.links = self._terms(words["links"])
        self.manners = self._terms(words["manners"])
        self.levels = self._terms(words["levels"])
        self.sides = self._terms(words["sides"])
        adjectives = {word: word for word in self._list(words["adjectives"])}
        self.qualities = self._terms(adjectives | words["qualities"])
        self.bearings = self._terms(words["bearings"])
        self.attributes = self._terms(words["attributes"])
        self.nouns = self._terms(dict(reversed(words["nouns"].items())))
        self.plurals: dict[str, str] = words["plurals"]
        self.singulars: dict[str, str] = {many: one for one, many in self.plurals.items()}
        profiles = [path.stem for path in shipped("config", "robots").glob("*.yaml")]
        self.robots = {*profiles, *(name.rstrip(string.digits) for name in profiles)}

        self.senses = Terms(
            {
                run: tuple(map(Sense.read, senses.split(";")))
                for run, senses in self._terms(verbs["senses"]).entries.items()
            }
        )
        self.synonyms = self._terms(verbs["synonyms"])
        self.placing = self._list(verbs["placing"])
        self.pairing = self._list(verbs["pairing"])
        self.causing = self._list(verbs["causing"])
        self.common_verbs = self._list(verbs["common"])
        self.stative = self._list(verbs["stative"])
        self.doubling = self._list(verbs["doubling"])
        self.pasts: dict[str, str] = {
            base: forms.split()[0] for base, forms in verbs["irregular"].items()
        }
        self.bases: dict[str, str] = {
            form: base for base, forms in verbs["irregular"].items() for form in forms.split()
        } | {"has": "have", "is": "be", "are": "be", "am": "be", "were": "be"}
        self.action_verbs = {run[0] for run in self.senses.entries} - self.stative
        self.verbs = self.action_verbs | self.stative | self.doubling | set(self.pasts)
        self.verbs |= self._list(verbs["ordinary"])

        tables = [self.pronouns, self.quantifiers, self.prepositions]
        tables += [self.classes[name] for name in _CLOSED.split()]
        self.function_words = {run[0] for t in tables for run in t.entries if len(run) == 1}
        self.function_words |= {"'s", "be", "do", "could", "would", "may", "might", "let", "yes"}
        tables += [*self.classes.values(), self.sides, self.qualities, self.bearings]
        tables += [self.attributes, self.nouns, self.links, self.manners, self.levels]
        self.known = self.verbs.union(self.numbers.words(), *(table.words() for table in tables))

    def _terms(self, wordings: Mapping[str, str]) -> Terms[str]:
        return Terms(
            {
                run: value
                for value, text in wordings.items()
                for pattern in patterns.read(text, self._macros)
                for run in patterns.spellings(pattern)
            }
        )

    def _list(self, text: str) -> set[str]:
        return {" ".join(run) for run in self._terms({"": text}).entries}


@cache
def lexicon() -> Lexicon:
    return Lexicon(english("words"), english("verbs"))
