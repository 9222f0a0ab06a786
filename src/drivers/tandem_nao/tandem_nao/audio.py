"""Sound for Nao's loudspeakers, and from its microphone."""

import io
import math
import struct
import wave

import numpy as np
from numpy.typing import NDArray

from tandem_core.errors import BadInput

RATE = 48_000

MOST_FRAMES = 16_384
"""In one buffer for NAOqi."""

AHEAD = 0.3
"""Seconds of sound that the robot is given in advance."""

LONGEST = 120.0
"""Seconds of one source that may be waiting."""

Samples = NDArray[np.int16]


def from_wav(data: bytes, source: str) -> Samples:
    """Mono, at the loudspeakers' rate."""
    import soxr

    try:
        with wave.open(io.BytesIO(data)) as file:
            channels, width, rate, frames = file.getparams()[:4]
            if width != 2 or not 4000 <= rate <= 384_000 or frames > LONGEST * rate:
                raise wave.Error(f"it must be 16-bit, and last under {LONGEST:g} s")
            pcm = file.readframes(frames)
    except (wave.Error, EOFError, RuntimeError, struct.error) as error:
        raise BadInput(f"is not a usable WAV file: {error or 'it ends early'}", source) from error
    samples = np.frombuffer(pcm, "<i2", len(pcm) // (2 * channels) * channels)[::channels]
    return np.asarray(soxr.resample(samples, rate, RATE)) if rate != RATE else samples


def to_wav(pcm: bytes, rate: int) -> bytes:
    written = io.BytesIO()
    with wave.open(written, "wb") as file:
        file.setparams((1, 2, rate, 0, "NONE", ""))
        file.writeframes(pcm)
    return written.getvalue()


class Mixer:
    """Each source plays its pieces one after another, and the sources play together."""

    def __init__(self) -> None:
        self._waiting: dict[str, Samples] = {}
        self._until = -math.inf

    def add(self, source: str, samples: Samples) -> None:
        joined = np.concatenate([self._waiting.get(source, samples[:0]), samples])
        self._waiting[source] = joined[: round(LONGEST * RATE)]

    def hush(self, source: str) -> bool:
        """Returns whether the robot's own queue may be emptied too, as no other source plays."""
        self._waiting.pop(source, None)
        if not self._waiting:
            self._until = -math.inf
        return not self._waiting

    def take(self, now: float) -> bytes:
        """The interleaved stereo that is due, if any."""
        start = max(self._until, now)
        longest = max(map(len, self._waiting.values()), default=0)
        count = min(longest, MOST_FRAMES, round((now + AHEAD - start) * RATE))
        if count <= 0:
            return b""
        mixed = np.zeros(count, np.int32)
        for samples in self._waiting.values():
            mixed[: len(samples)] += samples[:count]
        self._waiting = {name: s[count:] for name, s in self._waiting.items() if len(s) > count}
        self._until = start + count / RATE
        return mixed.clip(-(2**15), 2**15 - 1).astype("<i2").repeat(2).tobytes()
