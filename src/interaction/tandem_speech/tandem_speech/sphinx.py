"""PocketSphinx's searches, with scores that can be compared between them."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tandem_speech.audio import RATE, Samples, pitch, resample, to_pcm
from tandem_speech.grammar import Automaton, Kind, Word
from tandem_speech.pronunciation import cmu_dictionary

# PocketSphinx holds Python's lock while it works, so it gets a tenth of a second at a time.
_PIECE = 2 * RATE // 10
# Its scores are logarithms that were shifted ten bits to the right.
_SHIFT = 1024
# Scores are relative to each frame's best sound. Scoring all sounds makes that best the same
# in every search.
_COMPARABLE = {"compallsen": True, "bestpath": False, "fwdflat": False, "loglevel": "FATAL"}

WARP_BY_PITCH = ((130.0, 190.0), (1.0, 1.1))
"""Pitches in hertz, and by how much a voice of each is slowed."""
GRAMMAR_WEIGHT = 4.0
"""How much the odds of a word count against its sound."""
ODDS = {Kind.KNOWN: 1.0, Kind.UNTAUGHT: 0.005, Kind.NEW: 0.2, Kind.LETTER: 0.2}
ODDS_OF_ANY_WORD = 1e-6


@dataclass(frozen=True)
class Features:
    """Sound that is ready for a search."""

    pcm: bytes
    mean: str
    """The cepstral mean, which stands for the microphone and the room."""


@dataclass(frozen=True)
class Segment:
    """A stretch of frames, `end` excluded. Scores are natural logarithms."""

    word: Word | None
    """None for silence or noise."""
    start: int
    end: int
    acoustic: float
    language: float


def words_of(segments: Iterable[Segment]) -> list[Word]:
    return [segment.word for segment in segments if segment.word]


def _decoder(**settings: Any) -> Any:
    from pocketsphinx import Decoder

    return Decoder(**(_COMPARABLE | settings))


def _keyword_decoder(word: str, **settings: Any) -> Any:
    decoder = _decoder(lm=None, dict=None, compallsen=False, **settings)
    decoder.add_word(word, cmu_dictionary().pronounce(word)[0])
    decoder.add_keyphrase(word, word)
    decoder.activate_search(word)
    return decoder


def _search(decoder: Any, features: Features, word: Callable[[str], Word | None]) -> list[Segment]:
    decoder.reinit_feat()  # forget the last utterance's noise, so that each stands alone
    decoder.set_cmn(features.mean)
    decoder.start_utt()
    for start in range(0, len(features.pcm), _PIECE):
        decoder.process_raw(features.pcm[start : start + _PIECE])
    decoder.end_utt()
    return [
        Segment(
            word(key),
            found.start_frame,
            found.end_frame + 1,
            _SHIFT * math.log(found.ascore or 1e-300),
            _SHIFT * math.log(found.lscore or 1e-300),
        )
        for found in decoder.seg() or ()
        if (key := found.word.partition("(")[0])  # "the(2)" is a variant, "(NULL)" no word
    ]


def _english(text: str) -> Word | None:
    return None if text[0] in "<[" else Word(text, Kind.NEW)


class FrontEnd:
    def __init__(self) -> None:
        # A mean is only to be had from a search, so this one looks at hardly any frame.
        self._decoder = _keyword_decoder("a", ds=100)

    def __call__(self, samples: Samples) -> Features:
        """The model was trained on speech at an even level, and never on perfect silence."""
        # A high voice comes from a short throat. Played slower, it is more like the model's.
        warp = np.interp(pitch(samples), *WARP_BY_PITCH)
        samples = resample(samples, int(round(RATE / warp, -2)))
        level = 0.5 / np.abs(samples).max(initial=1e-3)
        hiss = np.random.default_rng(0).normal(0, 3e-4, len(samples))
        pcm = to_pcm((samples * level + hiss).astype(np.float32))
        self._decoder.reinit_feat()
        self._decoder.start_utt()
        self._decoder.process_raw(pcm, no_search=True, full_utt=True)
        self._decoder.end_utt()
        return Features(pcm, self._decoder.get_cmn())


class KeywordSearch:
    """Cheap, and eager: it seldom misses its word, and often finds it where it is not."""

    def __init__(self, word: str) -> None:
        self._decoder = _keyword_decoder(word, kws_threshold=1e-12, kws_delay=1)

    def __call__(self, features: Features) -> bool:
        return bool(_search(self._decoder, features, _english))


class FreeSearch:
    """Any English, from a general language model of 72,000 words."""

    def __init__(self) -> None:
        self._decoder = _decoder(maxhmmpf=6000, maxwpf=20)

    def __call__(self, features: Features) -> list[Segment]:
        return _search(self._decoder, features, _english)


class GrammarSearch:
    """The sentence of a grammar that fits best, however badly that is."""

    def __init__(self) -> None:
        self._decoder = _decoder(
            lm=None, dict=None, beam=1e-70, pbeam=1e-70, wbeam=1e-50, silprob=0.1
        )
        self._keys: dict[Word, str] = {}
        self._words: dict[str, Word] = {}

    def __call__(
        self, features: Features, automaton: Automaton, any_words: Sequence[Word] = ()
    ) -> list[Segment]:
        """Empty if no sentence fits at all. `any_words` fill the places that take any word."""
        final = len(automaton.arcs)
        transitions = [(state, final, 1.0) for state in sorted(automaton.ends)]
        transitions += self._transitions(automaton, any_words)
        self._decoder.add_fsg("grammar", self._decoder.create_fsg("grammar", 0, final, transitions))
        self._decoder.activate_search("grammar")
        return _search(self._decoder, features, self._words.get)

    def _transitions(self, automaton: Automaton, any_words: Sequence[Word]) -> Iterator[Any]:
        fillers = {
            Kind.ANY: any_words,
            Kind.ANY_NAME: [word._replace(text=word.text.capitalize()) for word in any_words],
        }
        for state, arcs in enumerate(automaton.arcs):
            listed = {slot.text.casefold() for slot, _ in arcs}
            for slot, following in arcs:
                odds = ODDS.get(slot.kind, ODDS_OF_ANY_WORD) / len(arcs)
                fresh = (w for w in fillers.get(slot.kind, ()) if w.text.casefold() not in listed)
                for word in fresh if slot.kind in fillers else [slot]:
                    if key := self._key(word):
                        yield state, following, odds**GRAMMAR_WEIGHT, key

    def _key(self, word: Word) -> str:
        """The decoder knows words by number, so that a name can hold any character."""
        if word not in self._keys:
            ways = cmu_dictionary().pronounce(word.text)
            key = self._keys[word] = f"w{len(self._keys)}" if ways else ""
            self._words[key] = word
            for number, phones in enumerate(ways, start=1):
                self._decoder.add_word(key if number == 1 else f"{key}({number})", phones, False)
        return self._keys[word]
