"""From the words that people use for classes and properties to the one term for each."""

import functools
import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from tandem_core.names import plain
from tandem_knowledge.ontology import vocabulary as v
from tandem_knowledge.ontology.graph import Triple
from tandem_knowledge.ontology.patterns import is_variable

_BETWEEN_CLASSES = frozenset({v.SUBCLASS, v.EQUIVALENT_CLASS, v.DISJOINT})
_BETWEEN_PROPERTIES = frozenset({v.SUBPROPERTY, v.EQUIVALENT_PROPERTY, v.INVERSE})
_PLURALS = (("s", ""), ("es", ""), ("ies", "y"), ("ves", "f"), ("ves", "fe"), ("men", "man"))
_SHORTEST_STEM = 3


class Values(NamedTuple):
    """The properties that are declared to have things as their values, and those with text."""

    things: frozenset[str] = frozenset()
    text: frozenset[str] = frozenset({v.LABEL, v.COMMENT})


class Lexicon:
    """It only grows, so that a word keeps its meaning for as long as facts may use it."""

    def __init__(self) -> None:
        self.iris: dict[str, str] = {iri: term for term, iri in v.STANDARD.items()}
        """The term for each IRI that a file has used."""
        self.values = Values()
        self._classes = {_key(term): term for term in v.TRAITS}
        self._singulars: dict[str, str] = {}
        self._properties = {_key(term): term for term in v.STANDARD if term not in v.TRAITS}
        self._properties["a"] = v.TYPE

    def find_class(self, words: str) -> str | None:
        key = _key(words)
        if key in self._classes:
            return self._classes[key]
        known = (self._classes[each] for each in _singulars(key) if each in self._classes)
        return next(known, self._singulars.get(key))

    def find_property(self, words: str) -> str | None:
        return self._properties.get(_key(words))

    def name_class(self, term: str, synonyms: Iterable[str] = ()) -> str:
        """A word that already has a meaning keeps it."""
        for key in map(_key, (term, *synonyms)):
            self._classes.setdefault(key, term)
            for singular in _singulars(key):
                self._singulars.setdefault(singular, term)
        return term

    def name_property(self, term: str, synonyms: Iterable[str] = ()) -> str:
        for words in (term, *synonyms):
            self._properties.setdefault(_key(words), term)
        return term

    def the_class(self, words: str) -> str:
        """The class that the words stand for, which is a new one if need be."""
        return self.find_class(words) or self.name_class(words)

    def statement(self, fact: Triple) -> Triple:
        """A fact in the ontology's terms. An unknown class becomes a new one."""
        return self._resolve(fact, self.the_class)

    def question(self, pattern: Triple) -> Triple:
        return self._resolve(pattern, lambda words: self.find_class(words) or words)

    def _resolve(self, fact: Triple, find: Callable[[str], str]) -> Triple:
        def a_class(words: str) -> str:
            return words if is_variable(words) else find(words)

        def a_property(words: str) -> str:
            return self.find_property(words) or words

        subject, predicate, to = fact[0], a_property(fact[1]), fact[2]
        if predicate == v.TYPE:
            to = a_class(to)
            return a_property(subject) if to in v.TRAITS else subject, predicate, to
        if predicate in _BETWEEN_CLASSES:
            return a_class(subject), predicate, a_class(to)
        if predicate in _BETWEEN_PROPERTIES:
            return a_property(subject), predicate, a_property(to)
        if predicate in (v.DOMAIN, v.RANGE):
            return a_property(subject), predicate, a_class(to)
        return subject, predicate, to


@functools.lru_cache(maxsize=4096)
def _key(words: str) -> str:
    """The same for "coffee cup", "CoffeeCup" and "coffee_cup", and for "rdf:type" and "type"."""
    return re.sub(r"^(?:rdf|rdfs|owl):|[\s_-]", "", plain(words)) or words


def _singulars(key: str) -> Iterator[str]:
    """What `key` might be the plural of. Irregular plurals are synonyms in the ontology."""
    for plural, singular in _PLURALS:
        stem = key.removesuffix(plural) + singular
        if key.endswith(plural) and len(stem) >= _SHORTEST_STEM and not key.endswith("ss"):
            yield stem
