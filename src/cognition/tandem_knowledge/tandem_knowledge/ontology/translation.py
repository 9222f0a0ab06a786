"""An RDF file as plain facts. Its classes and properties join ours that have their names."""

import itertools
import re
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from urllib.parse import unquote

import pyoxigraph as ox

from tandem_core.names import plain
from tandem_knowledge.ontology import vocabulary as v
from tandem_knowledge.ontology.graph import Graph, Triple
from tandem_knowledge.ontology.lexicon import Lexicon, Values
from tandem_knowledge.ontology.reasoner import Reasoner
from tandem_knowledge.ontology.vocabulary import OWL, RDF, RDFS, SKOS, STANDARD, XSD

_TYPE = STANDARD[v.TYPE]
_SUBCLASS = STANDARD[v.SUBCLASS]
_EQUIVALENT = STANDARD[v.EQUIVALENT_CLASS]
_LABELS = (SKOS + "prefLabel", RDFS + "label", SKOS + "altLabel")
_CLASS_KINDS = (OWL + "Class", RDFS + "Class")
_PROPERTY_KINDS = (OWL + "ObjectProperty", OWL + "DatatypeProperty", RDF + "Property")
_BUILT_IN = (RDF, RDFS, OWL, XSD)
_BLANK, _TEXT = "_:", '"'

_DESCRIPTIONS = frozenset({v.HAS_NAME, v.HAS_COLOUR, v.HAS_SHAPE, v.HAS_SIZE})
"""The node says these of everything in the scene, so no other ontology may narrow them."""


@dataclass(frozen=True)
class Ontology:
    facts: frozenset[Triple]
    labels: frozenset[Triple]
    """Of classes and properties. SPARQL sees them, and the reasoner has no use for them."""
    left_out: int
    """How many class expressions, rules and unnamed things the reasoner cannot use."""


def translate(quads: Sequence[ox.Quad], lexicon: Lexicon) -> Ontology:
    """The lexicon learns the file's words."""
    file = _File(quads)
    properties, classes = file.properties(), file.classes()
    for iri in properties:
        known = lexicon.iris.get(iri) or lexicon.find_property(_local(iri))
        if (
            known in STANDARD
        ):  # a sensor's `range` is not the one of RDFS, nor `dc:type` that of RDF
            known = f"has{_local(iri).capitalize()}"
        lexicon.iris[iri] = lexicon.name_property(known or _local(iri), file.labels(iri))
    _name_classes(file, classes, lexicon)
    to_things, to_text = (
        {lexicon.iris.get(iri, iri) for iri in file.graph.subjects(_TYPE, kind)}
        for kind in _PROPERTY_KINDS[:2]
    )
    old = lexicon.values
    lexicon.values = Values(old.things | (to_things - old.text), old.text | (to_text - old.things))

    def term(node: str) -> str:
        if node.startswith(_TEXT):
            return node[1:]
        return lexicon.iris.setdefault(node, _local(node))

    schema = {*properties, *classes}
    facts: set[Triple] = set()
    for subject, predicate, to in itertools.chain(file.graph.facts, file.implied()):
        if file.is_usable(subject, predicate, to) and (subject not in schema or to[0] != _TEXT):
            fact = (term(subject), term(predicate), term(to))
            narrows = fact[0] in _DESCRIPTIONS and fact[1] in (v.DOMAIN, v.RANGE)
            if not (subject in schema and fact[0] == fact[2] and predicate != _TYPE) and (
                not narrows or subject.startswith(v.TANDEM)
            ):
                facts.add(fact)
    labels = {(term(iri), v.LABEL, label) for iri in schema for label in file.labels(iri)}
    unnamed = {subject for subject, _, _ in file.graph.matching(None, _TYPE, None)}
    left_out = sum(node.startswith(_BLANK) for node in unnamed - set(file.disjoint_groups))
    return Ontology(frozenset(facts), frozenset(labels), left_out)


def overridden(ours: Set[Triple], everything: Set[Triple]) -> set[Triple]:
    """Where we call two classes disjoint and a user's ontology has them overlap, it is right.

    Classes are joined by name, and its "object" may well take in people where ours does not.
    """
    hierarchy = Reasoner()
    hierarchy.add(fact for fact in everything if fact[1] in (v.SUBCLASS, v.EQUIVALENT_CLASS))

    def below(kind: str) -> Set[str]:
        return hierarchy.graph.subjects(v.SUBCLASS, kind) | {kind}

    return {fact for fact in ours if fact[1] == v.DISJOINT and below(fact[0]) & below(fact[2])}


def _name_classes(file: "_File", classes: Sequence[str], lexicon: Lexicon) -> None:
    """A class is one that we know if its own name is a word for that, or its label is the name.

    A label that is merely one of our synonyms is too often another sense of the word.
    """
    for iri in classes:
        name, label = _local(iri), next(iter(file.labels(iri)), _local(iri))
        term = lexicon.iris.get(iri) or lexicon.find_class(name)
        if not term and (holder := lexicon.find_class(label)):
            term = holder if plain(holder) == plain(label) else name
        lexicon.iris[iri] = lexicon.name_class(term or label, [name])
    for iri in classes:  # only now, so that no synonym takes another class's name
        lexicon.name_class(lexicon.iris[iri], file.labels(iri))


class _File:
    """Nodes are IRIs, or start with `_:` if they are blank and with a quote if they are text."""

    def __init__(self, quads: Sequence[ox.Quad]) -> None:
        self.graph = Graph()
        self._labels: dict[str, list[tuple[int, str]]] = {}
        for quad in quads:
            subject, predicate, to = quad.subject, quad.predicate.value, quad.object
            if isinstance(to, ox.Literal) and predicate in _LABELS:
                if (to.language or "en").split("-")[0] != "en" or not to.value.strip():
                    continue
                ranked = (_LABELS.index(predicate), to.value.strip())
                self._labels.setdefault(_node(subject), []).append(ranked)
            self.graph.add((_node(subject), predicate, _node(to)))
        self.disjoint_groups = self.graph.subjects(_TYPE, OWL + "AllDisjointClasses")

    def labels(self, iri: str) -> list[str]:
        """In English, the main one first."""
        return [label for _, label in sorted(self._labels.get(iri, ()), key=lambda each: each[0])]

    def classes(self) -> list[str]:
        found = set(self.graph.by_object(_TYPE))
        for kind in _CLASS_KINDS:
            found |= self.graph.subjects(_TYPE, kind)
        for predicate in (v.DOMAIN, v.RANGE):
            found.update(self.graph.by_object(STANDARD[predicate]))
        found.update(self._either_end(v.SUBCLASS, v.EQUIVALENT_CLASS, v.DISJOINT))
        return sorted(filter(_is_own, found))

    def properties(self) -> list[str]:
        found = {predicate for _, predicate, _ in self.graph.facts if predicate not in _LABELS}
        for kind in (*_PROPERTY_KINDS, *(STANDARD[trait] for trait in v.TRAITS)):
            found |= self.graph.subjects(_TYPE, kind)
        for predicate in (v.DOMAIN, v.RANGE):
            found.update(self.graph.by_subject(STANDARD[predicate]))
        found.update(self._either_end(v.SUBPROPERTY, v.EQUIVALENT_PROPERTY, v.INVERSE))
        return sorted(filter(_is_own, found))

    def implied(self) -> Iterator[Triple]:
        """What lists and class expressions say that needs only the supported rules."""
        graph = self.graph
        for group in self.disjoint_groups:
            for one, other in itertools.combinations(self._members(group, "members"), 2):
                yield one, STANDARD[v.DISJOINT], other
        for predicate in (_SUBCLASS, _EQUIVALENT):
            for named, _, expression in graph.matching(None, predicate, None):
                for part in self._members(expression, "intersectionOf"):
                    yield named, _SUBCLASS, part
                for part in self._members(expression, "unionOf") * (predicate == _EQUIVALENT):
                    yield part, _SUBCLASS, named

    def is_usable(self, subject: str, predicate: str, to: str) -> bool:
        """Not a declaration, a file's header, or a part of something with no name."""
        return (
            _is_own(subject)
            and (_is_own(predicate) or predicate in STANDARD.values())
            and (_is_own(to) or to in STANDARD.values() or to.startswith(_TEXT))
            and (subject, _TYPE, OWL + "Ontology") not in self.graph.facts
        )

    def _either_end(self, *predicates: str) -> Iterator[str]:
        for predicate in predicates:
            yield from self.graph.by_subject(STANDARD[predicate])
            yield from self.graph.by_object(STANDARD[predicate])

    def _members(self, node: str, word: str) -> list[str]:
        cells = list(self.graph.objects(node, OWL + word))
        seen = set(cells)
        for cell in cells:
            onward = self.graph.objects(cell, RDF + "rest") - seen
            cells += onward
            seen |= onward
        return [member for cell in cells for member in self.graph.objects(cell, RDF + "first")]


def _node(term: object) -> str:
    if isinstance(term, ox.NamedNode):
        return v.TANDEM + "Thing" if term.value == OWL + "Thing" else term.value
    if isinstance(term, ox.Literal):
        return _TEXT + term.value
    return _BLANK + (term.value if isinstance(term, ox.BlankNode) else "statement")


def _is_own(node: str) -> bool:
    return not node.startswith((_BLANK, _TEXT, *_BUILT_IN))


def _local(iri: str) -> str:
    return unquote(re.split(r"[#/:]", iri.rstrip("#/"))[-1]) or iri
