"""Recorded sound: WAV, MP3, Ogg, FLAC and AIFF."""

import contextlib
import io
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from tandem_core.errors import BadInput
from tandem_therapy.tunes import LONGEST, RATE, Samples

SUFFIXES = (".wav", ".mp3", ".ogg", ".opus", ".flac", ".aif", ".aiff")


@dataclass(frozen=True)
class Recording:
    data: bytes
    source: str
    duration: float

    @classmethod
    def of(cls, data: bytes, source: str) -> Self:
        """It is decoded to its end, so that damage shows now and not half-way through a song."""
        frames = 0
        with _opened(data, source) as file:
            while len(block := file.read(file.samplerate, dtype="float32")):
                frames += len(block)
                if not np.isfinite(block).all():
                    raise BadInput("has samples that are not numbers", source)
                if frames > LONGEST * file.samplerate:
                    raise BadInput(f"is longer than the limit of {LONGEST / 60:g} minutes", source)
            if not frames:
                raise BadInput("has no sound in it", source)
            return cls(data, source, frames / file.samplerate)

    def blocks(self, start: float, seconds: float) -> Iterator[Samples]:
        """The sound from `start` on, about so many `seconds` at a time."""
        import soxr

        with _opened(self.data, self.source) as file:
            file.seek(min(round(start * file.samplerate), file.frames))
            stream, size = soxr.ResampleStream(file.samplerate, RATE, 1), seconds * file.samplerate
            while len(block := file.read(max(1, round(size)), dtype="float32", always_2d=True)):
                yield stream.resample_chunk(block.mean(axis=1))
            yield stream.resample_chunk(np.zeros(0, np.float32), last=True)


@contextlib.contextmanager
def _opened(data: bytes, source: str) -> Iterator[Any]:
    import soundfile

    try:
        with soundfile.SoundFile(io.BytesIO(data)) as file:
            yield file
    except soundfile.LibsndfileError as error:
        cause = "cannot be played: it is damaged, or is not WAV, MP3, Ogg, FLAC or AIFF"
        raise BadInput(cause, source) from error


def to_wav(samples: Samples) -> bytes:
    import soundfile

    file = io.BytesIO()
    soundfile.write(file, np.clip(samples, -1, 1), RATE, "PCM_16", format="WAV")
    return file.getvalue()
