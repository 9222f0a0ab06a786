"""The sentences that can be heard now: the usual wordings, filled with what the robot knows."""

import random
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cache, cached_property
from itertools import count, groupby, pairwise
from pathlib import Path
from typing import Literal, NamedTuple

from tandem_core import schema
from tandem_core.meaning import Vocabulary
from tandem_core.schema import Schema
from tandem_language import past_tense, third_person

SENTENCE, NAME, YES_OR_NO = "sentence", "name", "yes_or_no"
CHOICE = "choice"
"""What is expected after any other question, such as "Which cup?"."""
START, INVITED = "start", "invited"


@dataclass(frozen=True)
class Context:
    """What the robot knows, and where the conversation stands."""

    vocabulary: Vocabulary = field(default_factory=Vocabulary)
    expects: str = SENTENCE
    suggestions: tuple[str, ...] = ()
    interlocutors: tuple[str, ...] = ()


class Kind(Enum):
    KNOWN = auto()
    UNTAUGHT = auto()
    """One of the many verbs that the robot can hear, and has yet to learn."""
    NEW = auto()
    LETTER = auto()
    ANY = auto()
    """Stands for whichever words a free decoding finds in the utterance."""
    ANY_NAME = auto()


class Word(NamedTuple):
    text: str
    kind: Kind = Kind.KNOWN


Phrase = tuple[Word | str, ...]
"""Words, and the names of rules. Users' text only ever becomes a `Word`, so it is never syntax."""

Arc = tuple[Word, int]


class Wordings(Schema):
    format: Literal[1]
    sentences: dict[str, tuple[str, ...]]
    interlocutors: dict[str, tuple[str, ...]]
    answers: dict[str, tuple[str, ...]]
    decoys: tuple[str, ...]
    rules: dict[str, tuple[str, ...]]
    common_verbs: tuple[str, ...]
    verbs: tuple[str, ...]
    nouns: tuple[str, ...]
    first_names: tuple[str, ...]
    alphabet: tuple[str, ...]


@cache
def wordings() -> Wordings:
    return schema.load(Wordings, Path(__file__).with_name("wordings.yaml"))


@dataclass(frozen=True)
class Automaton:
    """`arcs[state]` leads on from a state. A sentence starts in state 0."""

    arcs: Sequence[Sequence[Arc]]
    ends: frozenset[int]


class Grammar:
    def __init__(self, context: Context) -> None:
        usual = wordings()
        self._rules = _slots(context.vocabulary, usual)
        self._unnamed = map(str, count())
        kinds = {f"{action} sentence": forms for action, forms in usual.sentences.items()}
        kinds |= {"answer": usual.answers.get(context.expects, ()), "decoy": usual.decoys}
        for node in context.interlocutors:
            kinds[f"{node} sentence"] = usual.interlocutors.get(node, ())
        for name, forms in (usual.rules | kinds).items():
            tokens = re.findall(r"[][()|]|[^][()|\s]+", " | ".join(forms))
            self._rules[name] = self._choice(iter(tokens)) if tokens else []
        suggested = [text.rstrip("?!.") for text in context.suggestions if "..." not in text]
        self._rules[START] = [(kind,) for kind in kinds] + _phrases(suggested)
        own = [(f"{node} sentence",) for node in context.interlocutors]
        self._rules[INVITED] = [*own, *_phrases(suggested)]
        self._drop_dead_ends()

    def invites(self, words: Iterable[Word]) -> bool:
        """Whether they are a suggestion or an interlocutor's, which the parser need not know."""
        rests: set[Phrase] = {(INVITED,)}
        for said in words:
            rests = {rest for word, rest in self._next_words(rests) if word == said}
        return any(word is None for word, _ in self._next_words(rests))

    def sample(self, rng: random.Random, action: str) -> list[Word]:
        """A sentence from those listed under `action`, or under an interlocutor of that name."""
        words, pending = [], list(rng.choice(self._rules[f"{action} sentence"]))
        while pending:
            if isinstance(symbol := pending.pop(0), Word):
                words.append(symbol)
            else:
                pending[:0] = rng.choice(self._rules[symbol])
        return words

    @cached_property
    def automaton(self) -> Automaton:
        """A state is the set of ways in which a sentence can go on, so endings are shared."""
        states: list[frozenset[Phrase]] = [frozenset({(START,)})]
        numbers = {states[0]: 0}
        arcs, ends = [], set()
        for number, state in enumerate(states):
            after: dict[Word, set[Phrase]] = {}
            for word, rest in self._next_words(state):
                if word is None:
                    ends.add(number)
                else:
                    after.setdefault(word, set()).add(rest)
            onward = []
            for word in sorted(after, key=lambda word: (word.text, word.kind.value)):
                if (following := frozenset(after[word])) not in numbers:
                    numbers[following] = len(states)
                    states.append(following)
                onward.append((word, numbers[following]))
            arcs.append(onward)
        return Automaton(arcs, frozenset(ends))

    def _next_words(self, phrases: Iterable[Phrase]) -> Iterator[tuple[Word | None, Phrase]]:
        pending = list(phrases)
        while pending:
            phrase = pending.pop()
            if not phrase:
                yield None, ()
            elif isinstance(first := phrase[0], Word):
                yield first, phrase[1:]
            else:
                pending += [way + phrase[1:] for way in self._rules[first]]

    def _choice(self, tokens: Iterator[str]) -> list[Phrase]:
        """The alternatives up to the closing bracket. Each bracket within becomes a rule."""
        ways: list[Phrase] = [()]
        for token in tokens:
            if token in ")]":
                break
            if token == "|":
                ways.append(())
            elif token in "([":
                name = next(self._unnamed)
                self._rules[name] = self._choice(tokens) + ([()] if token == "[" else [])
                ways[-1] += (name,)
            else:
                ways[-1] += (token[1:-1] if token.startswith("<") else Word(token),)
        return ways

    def _drop_dead_ends(self) -> None:
        """A robot that knows no plan has no sentence that needs one."""
        dropped: set[Word | str] = set()
        while empty := {name for name, ways in self._rules.items() if not ways} - dropped:
            dropped |= empty
            for ways in self._rules.values():
                ways[:] = [way for way in ways if dropped.isdisjoint(way)]


def written(words: Iterable[Word]) -> str:
    """The text of a sentence, in which spelt letters have become a name."""
    words = list(words)
    for at, (article, name) in enumerate(pairwise(words)):
        if article in (Word("a"), Word("an")) and name.kind == Kind.NEW:  # they sound too alike
            words[at] = Word("an" if name.text[0] in "aeiou" else "a")
    parts: list[str] = []
    for spelt, run in groupby(words, lambda word: word.kind == Kind.LETTER):
        texts = [word.text for word in run]
        if spelt and parts[-1:] == ["spelled"]:
            parts.pop()
        parts += ["".join(text[0] for text in texts)] if spelt else texts
    return " ".join(parts)


def _phrases(names: Iterable[str], kind: Kind = Kind.KNOWN) -> list[Phrase]:
    """Marks that are written and not said, such as a lone dash, stay with a word beside them."""
    split = (re.findall(r"\s*(.*?[^\W_]\S*(?:\s+[^\w\s]+(?!\S))*)", name) for name in sorted(names))
    return [tuple(Word(text, kind) for text in texts) for texts in split if texts]


def _slots(known: Vocabulary, usual: Wordings) -> dict[str, list[Phrase]]:
    likely = known.verbs | set(usual.common_verbs)
    rare = set(usual.verbs) - likely

    def verbs(form: Callable[[str], str]) -> list[Phrase]:
        return _phrases(map(form, likely)) + _phrases(map(form, rare), Kind.UNTAUGHT)

    letters = [*usual.alphabet, *(f"{word[0]}." for word in usual.alphabet)]
    return {
        "thing_name": _phrases(known.things),
        "person_name": _phrases(known.people),
        "place_name": _phrases(known.places),
        "plan": _phrases(known.plans),
        "known_verb": _phrases(known.verbs),
        "verb": verbs(str),
        "deed": [verb for verb in verbs(str) if len(verb) == 1],
        "verbs": verbs(third_person),
        "verbed": verbs(past_tense),
        "noun": _phrases(usual.nouns, Kind.NEW),
        "first_name": _phrases(set(usual.first_names) - known.people, Kind.NEW),
        "letter": _phrases(letters, Kind.LETTER),
        "word": [(Word("", Kind.ANY),)],
        "Word": [(Word("", Kind.ANY_NAME),)],
    }
