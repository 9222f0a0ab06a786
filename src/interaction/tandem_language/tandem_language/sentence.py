"""An utterance being read: its words, and what the lexicon and the vocabulary say of each."""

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


class Names:
    """A vocabulary, ready for look-up. Each value keeps the vocabulary's own spelling."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.people = _terms(vocabulary.people)
        self.things = _terms(vocabulary.things)
        self.places = _terms(vocabulary.places)
        self.verbs = _terms(vocabulary.verbs)
        self.plans = _terms(vocabulary.plans)
        self.verb_heads = {run[0] for run in self.verbs.entries}
        self.nouns = self.things.words() | self.places.words()
        self.words = self.nouns | self.people.words() | self.verbs.words() | self.plans.words()

    @cached_property
    def speller(self) -> Speller:
        return Speller(self.nouns)


class Sentence:
    """Positions count words. Each look-up gives the position after what it found."""

    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self.text = text
        self.lexicon = lexicon()
        self.names = _names(vocabulary)
        self.tokens = tokenise(text)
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
        return self.text[self.tokens[at].start].isupper() and not self.text.isupper()

    def _mended(self, at: int) -> str:
        word = self.words[at]
        if word in self.lexicon.known or len(word) < 3 or not word.isalpha():
            return word
        if not self.is_strange(at) or word in self.lexicon.robots:
            return word
        meant = self._rest_of_name(at) or {
            run[0]
            for run in self.names.people.entries
            if len(run[0]) >= SHORTEST_MENDED_PERSON and swapped(word, run[0])
        }
        if not meant and not (at and self.is_capitalised(at)):
            # A verb or a name comes first in its clause, where any letter may be meant.
            inside = bool(at) and not self.pause(at) and self.word(at - 1) not in ("and", "then")
            meant = self.names.speller.meant(word, mishits=True) if inside else set()
            meant = meant or _own_speller().meant(word, mishits=inside)
            if self.is_capitalised(at) and self.base(at + 1) != self.word(at + 1):
                return word  # the subject of "Brin pushed the toy"
        return meant.pop() if len(meant) == 1 else word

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


@lru_cache(maxsize=8)
def _names(vocabulary: Vocabulary) -> Names:
    return Names(vocabulary)


@cache
def _own_speller() -> Speller:
    words = lexicon()
    kinds = (Kind.ROOM, Kind.FURNITURE, Kind.PERSON, Kind.GENERIC, Kind.SPEECH)
    nouns = {run[0] for run, kind in words.nouns.entries.items() if kind in kinds}
    qualities = words.qualities.words() | words.bearings.words()
    return Speller(words.action_verbs | words.function_words | nouns | qualities)


@cache
def _talk_words() -> frozenset[str]:
    talk = english("talk")
    texts = [*talk["macros"].values(), *talk["wordings"].values()]
    return frozenset(" ".join(texts).translate(str.maketrans("()[]|,", "      ")).split())
