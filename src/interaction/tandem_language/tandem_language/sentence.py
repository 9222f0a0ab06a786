"""An utterance being read: its words, and what the lexicon and the vocabulary say of each."""

import re
from collections.abc import Iterable
from functools import cache, cached_property, lru_cache
from typing import TypeVar

from tandem_core.meaning import Vocabulary
from tandem_language.inflection import base_form, singular
from tandem_language.lexicon import Kind, english, lexicon
from tandem_language.patterns import Terms
from tandem_language.spelling import Speller, one_edit_apart, swapped
from tandem_language.tokens import Pause, tokenise, words_of

V = TypeVar("V")
SHORTEST_MENDED_PERSON = 6
SHORTEST_MENDED_WORD = 6
_BEFORE_VERB = ("and", "then", "please", "you", "now", "robot")


class NotUnderstood(Exception):
    """Part of an utterance makes no sense, so none of it is acted on."""


class Names:
    """A vocabulary, ready for look-up. Each value keeps the vocabulary's own spelling."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.people = _terms(vocabulary.people)
        self.things = _terms(vocabulary.things)
        self.places = _terms(vocabulary.places)
        self.verbs = _terms(map(_without_preposition, vocabulary.verbs))
        self.plans = _terms(vocabulary.plans)
        self.verb_heads = {run[0] for run in self.verbs.entries}
        self.plan_words = self.plans.words()
        self.nouns = self.things.words() | self.places.words()
        self.words = self.nouns | self.people.words() | self.verbs.words()
        self._punctuated = [name for name in vocabulary.things if name and not name[0].isalnum()]

    def unpunctuated(self, text: str) -> str:
        """Punctuation that begins a name is no pause, so it is blanked."""
        for name in self._punctuated:
            text = text.replace(name, re.sub(r"^\W+", lambda lead: " " * len(lead[0]), name))
        return text

    def has_person(self, name: str) -> bool:
        return words_of(name) in self.people.entries

    def has_thing(self, name: str) -> bool:
        return not self.things.entries.keys().isdisjoint(map(words_of, (name, singular(name))))

    def has(self, name: str) -> bool:
        return self.has_person(name) or self.has_thing(name)

    @cached_property
    def speller(self) -> Speller:
        return Speller(self.nouns)


class Sentence:
    """Positions count words. Each look-up gives the position after what it found."""

    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self.text = text
        self.lexicon = lexicon()
        self.names = _names(vocabulary)
        self.tokens = tokenise(self.names.unpunctuated(text))
        self.words = tuple(token.word for token in self.tokens)
        self.words = tuple(map(self._mended, range(len(self))))
        self._next_pause = self._reach(Pause.COMMA)
        self._next_stop = self._reach(Pause.STOP)

    def __len__(self) -> int:
        return len(self.tokens)

    def word(self, at: int) -> str:
        return self.words[at] if 0 <= at < len(self.words) else ""

    def pause(self, at: int) -> Pause:
        """The punctuation before a word."""
        return self.tokens[at].pause if at < len(self.tokens) else Pause.STOP

    def pause_after(self, at: int) -> int:
        """Where the first punctuation after a word is."""
        return self._next_pause[at]

    def stop_after(self, at: int) -> int:
        """Where the sentence that holds a word ends."""
        return self._next_stop[at]

    def typed(self, start: int, end: int) -> str:
        return self.text[self.tokens[start].start : self.tokens[end - 1].end] if start < end else ""

    def spelt(self, start: int, end: int) -> str:
        """As typed, but in lower case and with typos mended."""
        return " ".join(
            self.typed(n, n + 1).lower() if self.words[n] == self.tokens[n].word else self.words[n]
            for n in range(start, end)
        )

    def find(self, terms: Terms[V], at: int) -> tuple[V, int] | None:
        return terms.at(self.words, at, self._next_pause[at]) if at < len(self.words) else None

    def name(self, terms: Terms[str], at: int) -> tuple[str, int] | None:
        """As `find`, but a name may hold any punctuation."""
        return terms.at(self.words, at, len(self.words))

    def past(self, at: int, *classes: str) -> int | None:
        """The end of the longest term here from any of some word classes."""
        found = [end[1] for name in classes if (end := self.find(self.lexicon.classes[name], at))]
        return max(found, default=None)

    def skip(self, at: int, *classes: str) -> int:
        """Past any number of such terms, within one sentence."""
        while (end := self.past(at, *classes)) and self.pause(at) < Pause.STOP:
            at = end
        return at

    def address(self, at: int) -> int | None:
        """Past the robot's name: "robot", or that of any profile."""
        return self.past(at, "address") or (
            at + 1 if self.word(at) in self.lexicon.robots else None
        )

    def is_inflected(self, at: int) -> bool:
        return self.base(at) != self.word(at)

    def base(self, at: int) -> str:
        """The base form of a word, if it were a verb."""
        return base_form(self.word(at), self.names.verb_heads)

    def is_verb(self, word: str) -> bool:
        return word in self.lexicon.verbs or word in self.names.verb_heads

    def is_strange(self, at: int) -> bool:
        """Whether a word is in no list, in any of its forms."""
        word = self.word(at)
        forms = {word, singular(word), self.base(at)}
        lists = (self.lexicon.known, self.names.words, _talk_words())
        return bool(word) and all(forms.isdisjoint(known) for known in lists)

    def is_capitalised(self, at: int) -> bool:
        initial = self.text[self.tokens[at].start] if at < len(self) else ""
        return initial.isupper() and not self.text.isupper()

    def _mended(self, at: int) -> str:
        word = self.words[at]
        if word in self.lexicon.known or len(word) < 3 or not word.isalpha():
            return word
        if not self.is_strange(at) or word in self.lexicon.robots or word in self.names.plan_words:
            return word
        meant = self._rest_of_name(at) or self._person_meant(word) or self._word_meant(at)
        return meant.pop() if len(meant) == 1 else word

    def _person_meant(self, word: str) -> set[str]:
        """Harry is not Larry, so nothing but swapped letters in a long name is mended."""
        names = (run[0] for run in self.names.people.entries)
        return {
            name for name in names if len(name) >= SHORTEST_MENDED_PERSON and swapped(word, name)
        }

    def _word_meant(self, at: int) -> set[str]:
        word = self.words[at]
        leading = not at or self.pause(at) or self.word(at - 1) in _BEFORE_VERB
        if not leading and not (self.word(at - 1) == "to" and self.word(at + 1) in ("the", "a")):
            if self.is_capitalised(at):
                return set()
            known = self.names.speller.meant(word, mishits=True)
            return known or _inner_speller().meant(word, mishits=True)
        subject = self.is_inflected(at + 1) or self.word(at + 1) == "put"  # "Brin pushed the toy"
        return set() if subject else _verb_speller().meant(word, mishits=False)

    def _rest_of_name(self, at: int) -> set[str]:
        """In "living toom", the word that is right vouches for the other."""
        before, word, after = self.word(at - 1), self.word(at), self.word(at + 1)
        return {
            run[side]
            for run in self.names.places.entries
            if len(run) == 2
            for side, fits in enumerate((run[1] == after, run[0] == before))
            if fits and one_edit_apart(word, run[side])
        }

    def _reach(self, pause: Pause) -> list[int]:
        ends = [len(self)] * (len(self) + 1)
        for at in reversed(range(len(self) - 1)):
            ends[at] = at + 1 if self.tokens[at + 1].pause >= pause else ends[at + 1]
        return ends


def _terms(names: Iterable[str]) -> Terms[str]:
    return Terms({words_of(name): name for name in sorted(names)})


def _without_preposition(verb: str) -> str:
    """A skill may list "look at", but the preposition belongs to the object."""
    head, _, last = verb.rpartition(" ")
    words = lexicon()
    return (
        head
        if head and last in words.prepositions and last not in words.classes["particle"]
        else verb
    )


@lru_cache(maxsize=8)
def _names(vocabulary: Vocabulary) -> Names:
    return Names(vocabulary)


@cache
def _verb_speller() -> Speller:
    return Speller(lexicon().common_verbs | {"please"})


@cache
def _inner_speller() -> Speller:
    """A short word is a letter away from many others that no list here has: "hose", "house"."""
    words = lexicon()
    kinds = (Kind.ROOM, Kind.FURNITURE, Kind.PERSON, Kind.GENERIC, Kind.SPEECH)
    nouns = {run[0] for run, kind in words.nouns.entries.items() if kind in kinds}
    others = words.qualities.words() | words.bearings.words() | words.function_words
    long = {word for word in nouns | others if len(word) >= SHORTEST_MENDED_WORD}
    return Speller(long | {"the", "and", "table", "left", "right"})


@cache
def _talk_words() -> frozenset[str]:
    talk = english("talk")
    texts = [*talk["macros"].values(), *talk["wordings"].values()]
    return frozenset(" ".join(texts).translate(str.maketrans("()[]|,", "      ")).split())
