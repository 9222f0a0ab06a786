"""What one utterance says, and whether it was meant for the robot.

A grammar hears one of its sentences in any sound. So each utterance is also decoded as free
English, and the grammar's sentence stands only if it explains the sound nearly as well.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from tandem_core.meaning import Talk
from tandem_core.names import plain
from tandem_language import parse
from tandem_speech.audio import RATE, Samples, trimmed
from tandem_speech.grammar import CHOICE, NAME, Automaton, Context, Grammar, Kind, Word, written
from tandem_speech.sphinx import (
    FreeSearch,
    FrontEnd,
    GrammarSearch,
    KeywordSearch,
    Segment,
    words_of,
)


@dataclass(frozen=True)
class Recognition:
    text: str
    sure: bool


STOP = Recognition("stop", sure=True)


@dataclass(frozen=True)
class Shortfall:
    """By how much a sentence fits worse than free English does, in natural logarithms."""

    mean: float
    """For each frame of speech."""
    worst: float
    """Over its worst stretch, which shows up one wrong word in a long sentence."""

    def within(self, limit: "Shortfall") -> bool:
        return self.mean <= limit.mean and self.worst <= limit.worst


SURE = Shortfall(mean=0.9, worst=130.0)
DOUBTFUL = Shortfall(mean=1.25, worst=280.0)
USUAL_SHORTFALL = 0.5
"""In a frame of the right word, since free English has so many more words to fit it with."""
LANGUAGE_WEIGHT = 0.5
HEAD_START = {"yes": 60.0, "yeah": 30.0, "no": 100.0, "nope": 100.0, "stop": 100.0}
"""Short words have many rhymes. Those that can never set the robot moving are let off most."""

_NEGATIONS = frozenset({"don't", "not", "never", "didn't", "can't", "won't"})
_CALLING_OFF = ("stop watching", "stop copying", "stop mirroring")
_SHORTEST = RATE // 5
_UNFINISHED = "..."
_ONLY_STOP = Automaton([[(Word("stop"), 1)], []], frozenset({1}))


class Recogniser:
    def __init__(self) -> None:
        self._front_end = FrontEnd()
        self._keyword = KeywordSearch("stop")
        self._free = FreeSearch()
        self._grammar = GrammarSearch()
        self._proposed: frozenset[str] = frozenset()
        self._confirmed: frozenset[str] = frozenset()

    def __call__(self, samples: Samples, context: Context) -> Recognition | None:
        """None for chatter and noise."""
        if len(samples := trimmed(samples)) < _SHORTEST:
            return None
        people = context.vocabulary.people | self._confirmed
        context = replace(context, vocabulary=replace(context.vocabulary, people=people))
        features = self._front_end(samples)
        free = self._free(features)
        sentence = self._grammar(features, _grammar_for(context).automaton, words_of(free))
        found = judge(sentence, free, context)
        if found:
            self._remember_people(found, words_of(sentence))
        return found

    def spots_stop(self, samples: Samples, context: Context, paused: bool) -> bool:
        """Whether a piece of an utterance holds "stop". Unless `paused`, it ends in mid-word."""
        if len(samples := trimmed(samples)) < _SHORTEST:
            return False
        features = self._front_end(samples)
        if not self._keyword(features):
            return False
        texts = [word.text for word in words_of(self._free(features))]
        return _holds_stop(texts if paused else [*texts[:-1], _UNFINISHED], context)

    def spots_stop_in_remnant(self, samples: Samples, context: Context) -> bool:
        """The same for what is left once an echo is cancelled, in which words come out blurred."""
        if len(samples := trimmed(samples)) < _SHORTEST:
            return False
        features = self._front_end(samples)
        free, stop = self._free(features), self._grammar(features, _ONLY_STOP)
        said = _holds_stop([word.text for word in words_of(free)], context)
        return said or shortfall(stop, free, HEAD_START["stop"]).within(SURE)

    def _remember_people(self, found: Recognition, words: Sequence[Word]) -> None:
        """Someone who is only spoken of, as in a plan being taught, needs confirming just once."""
        if found.sure and plain(found.text) == "yes":
            self._confirmed |= self._proposed
        new = (word.text for word in words if word.kind == Kind.NEW)
        self._proposed = frozenset(filter(str.istitle, new))


def judge(
    sentence: Sequence[Segment], free: Sequence[Segment], context: Context
) -> Recognition | None:
    """Weigh the grammar's best sentence against the best in free English."""
    words = words_of(sentence)
    text, freely = written(words), [word.text for word in words_of(free)]
    gap = shortfall(sentence, free, HEAD_START.get(plain(text), 0.0))
    new = any(word.kind in (Kind.NEW, Kind.LETTER) for word in words)
    # A place for any word fits any chatter, so a name that nobody asked for must fit well.
    fits = gap.within(SURE if new and context.expects != NAME else DOUBTFUL)
    if (fits and means_stop(text, context)) or _holds_stop(freely, context):
        return STOP
    awaited = context.expects in (NAME, CHOICE) or _grammar_for(context).invites(words)
    if fits and (awaited or parse(text, context.vocabulary).acts):
        denied = _NEGATIONS.intersection(freely) - set(text.split())
        # Among so many verbs one always fits, so it takes both decodings to be sure of it.
        guessed = any(word.kind == Kind.UNTAUGHT and word.text not in freely for word in words)
        return Recognition(text, gap.within(SURE) and not (new or denied or guessed))
    if _concerns_robot(" ".join(freely), context):
        return Recognition(" ".join(freely), sure=False)
    return None


def shortfall(sentence: Sequence[Segment], free: Sequence[Segment], credit: float = 0) -> Shortfall:
    if not words_of(sentence) or not words_of(free):
        return Shortfall(np.inf, np.inf)
    lost = np.zeros(max(sentence[-1].end, free[-1].end))
    language = 0.0
    for sign, segments in ((1, free), (-1, sentence)):
        for segment in segments:
            frames = max(1, segment.end - segment.start)
            lost[segment.start : segment.end] += sign * segment.acoustic / frames
            language += sign * segment.language
    spoken = sum(segment.end - segment.start for segment in free if segment.word)
    so_far = np.cumsum([0, *(lost - USUAL_SHORTFALL)])
    return Shortfall(
        mean=float(lost.sum() + LANGUAGE_WEIGHT * language - credit) / spoken,
        worst=float(np.max(so_far - np.minimum.accumulate(so_far))) - credit,
    )


def means_stop(text: str, context: Context) -> bool:
    return any(act.action == Talk.STOP for act in parse(text, context.vocabulary).acts)


def _holds_stop(texts: Sequence[str], context: Context) -> bool:
    """Whatever else is said, unless the next word makes it such as "stop watching", or a name."""
    names = (*context.vocabulary.things, *context.vocabulary.plans, *_CALLING_OFF)
    innocent = {plain(name).split()[1] for name in names if plain(name).startswith("stop ")}
    pairs = zip(texts, [*texts[1:], ""], strict=False)
    return any(text == "stop" and after not in {_UNFINISHED, *innocent} for text, after in pairs)


def _concerns_robot(text: str, context: Context) -> bool:
    """Whether a wording that the grammar lacks is understood, and is about what the robot knows."""
    vocabulary = context.vocabulary
    known = set(map(plain, vocabulary.things | vocabulary.plans))
    return any(
        plain(name) in known
        for act in parse(text, vocabulary).acts
        if act.action in {*Talk} or act.lemma in vocabulary.verbs
        for name in (act.topic, *(entity.name for entity in act.roles().values()))
    )


@lru_cache(maxsize=8)
def _grammar_for(context: Context) -> Grammar:
    return Grammar(context)
