"""Tunes that are written as notes, and synthesised when they are played."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import AfterValidator, Field, model_validator

from tandem_core.schema import Schema

Samples = NDArray[np.float32]
"""Mono, from -1 to 1, at `RATE`."""

RATE = 48_000
LONGEST = 1800.0
"""Seconds of any sound."""
RELEASE = 0.25
HEADROOM = 0.8

_NOTE = re.compile(r"([A-G])([#b]?)([1-7])")
_SEMITONES = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11, "#": 1, "b": -1, "": 0}


@dataclass(frozen=True)
class Timbre:
    harmonics: tuple[float, ...]
    attack: float
    decay: float
    """For each second and each harmonic, so that a struck note mellows as it dies away."""


TIMBRES = {
    "piano": Timbre((0.55, 0.25, 0.12, 0.05, 0.03), 0.006, 1.3),
    "bell": Timbre((0.7, 0.0, 0.1, 0.2), 0.003, 2.2),
    "flute": Timbre((0.8, 0.15, 0.05), 0.06, 0.15),
}


@dataclass(frozen=True)
class Chord:
    """One note, several at once, or none for a rest. Its length is in beats."""

    hertz: tuple[float, ...]
    beats: float


def chords(notes: str) -> list[Chord]:
    """From text such as "C4 E4:0.5 | C3+G3:2 r". A bar line is only for the reader."""
    found = []
    for word in notes.replace("|", " ").split():
        written = re.fullmatch(r"([^:]+)(?::(\d{0,2}\.?\d+))?", word)
        names = [] if not written or written[1] == "r" else written[1].split("+")
        pitches = [pitch for name in names if (pitch := _NOTE.fullmatch(name))]
        if not written or len(pitches) != len(names) or float(written[2] or 1) < 1 / 16:
            raise ValueError(f"{word!r} is not a note such as C4, F#3:0.5, C3+G3:2 or r")
        keys = (12 * int(p[3]) + _SEMITONES[p[1]] + _SEMITONES[p[2]] - 57 for p in pitches)
        found.append(Chord(tuple(440 * 2 ** (key / 12) for key in keys), float(written[2] or 1)))
    if not found:
        raise ValueError("there are no notes")
    return found


def _playable(notes: str) -> str:
    chords(notes)
    return notes


class Part(Schema):
    instrument: Literal["piano", "bell", "flute"] = "piano"
    volume: float = Field(1.0, gt=0, le=1)
    notes: Annotated[str, AfterValidator(_playable)]


class Tune(Schema):
    format: Literal[1]
    tempo: float = Field(ge=20, le=300)
    """Beats a minute."""
    parts: tuple[Part, ...] = Field(min_length=1, max_length=8)

    @model_validator(mode="after")
    def _ends(self) -> Self:
        if self.duration > LONGEST:
            raise ValueError(f"it lasts longer than the limit of {LONGEST / 60:g} minutes")
        return self

    @property
    def duration(self) -> float:
        beats = max(sum(chord.beats for chord in chords(part.notes)) for part in self.parts)
        return beats * 60 / self.tempo + RELEASE

    def blocks(self, start: float, seconds: float) -> Iterator[Samples]:
        """The sound from `start` on, so many `seconds` at a time."""
        notes, end, size = list(self._notes()), round(self.duration * RATE), round(seconds * RATE)
        gain = HEADROOM / sum(part.volume for part in self.parts)
        for first in range(round(start * RATE), end, size):
            times = np.arange(first, min(first + size, end)) / RATE
            block = np.zeros(len(times))
            for onset, length, hertz, volume, timbre in notes:
                if onset < times[-1] and times[0] < onset + length + RELEASE:
                    block += volume * _tone(times - onset, length, hertz, timbre)
            yield np.tanh(gain * block).astype(np.float32)

    def _notes(self) -> Iterator[tuple[float, float, float, float, Timbre]]:
        for part in self.parts:
            onset = 0.0
            for chord in chords(part.notes):
                length = chord.beats * 60 / self.tempo
                for hertz in chord.hertz:
                    volume = part.volume / len(chord.hertz)
                    yield onset, length, hertz, volume, TIMBRES[part.instrument]
                onset += length


def _tone(times: NDArray[np.float64], length: float, hertz: float, timbre: Timbre) -> Samples:
    since = np.maximum(times, 0).astype(np.float32)
    fading = np.clip((length + RELEASE - since) / RELEASE, 0, 1) ** 3
    tone = sum(
        share * np.sin(2 * np.pi * number * hertz * since) * np.exp(-number * timbre.decay * since)
        for number, share in enumerate(timbre.harmonics, start=1)
        if share and number * hertz < RATE / 2
    )
    return np.asarray(tone * np.minimum(since / timbre.attack, 1) * fading, np.float32)
