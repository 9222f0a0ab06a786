"""Sound as the package handles it, and the WAV files and messages that it comes in."""

import io
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from tandem_core.errors import BadInput

Samples = NDArray[np.float32]
"""Mono, from -1 to 1, and at `RATE` unless a rate comes with them."""

RATE = 16_000
RATES = (4_000, 384_000)
LONGEST = 120.0
"""Seconds in one file or message."""
FAINTEST = 3e-4


def silence(seconds: float) -> Samples:
    return np.zeros(round(seconds * RATE), np.float32)


def from_pcm(data: bytes) -> Samples:
    return np.frombuffer(data, "<i2").astype(np.float32) / np.float32(32768)


def to_pcm(samples: Samples) -> bytes:
    return bytes(np.clip(np.round(samples * 32768), -32768, 32767).astype("<i2").tobytes())


def to_wav(samples: Samples, rate: int = RATE) -> bytes:
    import soundfile

    file = io.BytesIO()
    soundfile.write(file, np.frombuffer(to_pcm(samples), "<i2"), rate, format="WAV")
    return file.getvalue()


def from_wav(data: bytes, source: str | Path) -> tuple[Samples, int]:
    """The samples of a file of any width and channel count, and their rate."""
    import soundfile

    try:
        with soundfile.SoundFile(io.BytesIO(data)) as file:
            rate = int(file.samplerate)
            if not RATES[0] <= rate <= RATES[1]:
                cause = f"has {rate} samples a second, and speech needs {RATES[0]} to {RATES[1]}"
                raise BadInput(cause, source)
            if file.frames > LONGEST * rate:
                raise BadInput(f"is longer than the limit of {LONGEST:g} s", source)
            channels = file.read(file.frames, dtype="float32", always_2d=True)
    except soundfile.LibsndfileError as error:
        raise BadInput(f"is not a WAV file: {error.error_string}", source) from error
    if not np.isfinite(channels).all():
        raise BadInput("has samples that are not numbers", source)
    channels /= np.abs(channels).max(initial=1.0)  # floating-point files know no full scale
    # A mix would lose the voice where one channel is wired the other way round.
    return channels[:, np.abs(channels).sum(axis=0).argmax()].copy(), rate


def resample(samples: Samples, rate: int, wanted: int = RATE) -> Samples:
    import soxr

    return samples if rate == wanted else np.asarray(soxr.resample(samples, rate, wanted))


class Resampler:
    """Brings a stream to `RATE`, with no click where two chunks meet."""

    def __init__(self, rate: int) -> None:
        import soxr

        self.rate = rate
        self._stream = soxr.ResampleStream(rate, RATE, 1)

    def __call__(self, samples: Samples, last: bool = False) -> Samples:
        if self.rate == RATE:
            return samples
        return np.asarray(self._stream.resample_chunk(samples, last))


def loudness(samples: Samples, seconds: float) -> Samples:
    """The root mean square of each stretch of `seconds`."""
    size = round(seconds * RATE)
    frames = np.pad(samples, (0, -len(samples) % size)).reshape(-1, size)
    return np.asarray(np.sqrt(np.mean(frames**2, axis=1)))


def trimmed(samples: Samples, margin: float = 0.12) -> Samples:
    """Without the quiet before and after; empty if it is all quiet."""
    step = 0.01
    # Differences favour the hiss at the ends of "yes" and "stop" over hum and rumble.
    level = loudness(np.diff(samples, prepend=samples[:1]), step)
    if level.max(initial=0) < FAINTEST:
        return samples[:0]
    floor = min(2 * np.percentile(level, 10), 0.2 * level.max())
    loud = np.flatnonzero(level > max(floor, 0.02 * level.max())) * step
    return samples[max(0, round((loud[0] - margin) * RATE)) : round((loud[-1] + margin) * RATE)]


def pitch(samples: Samples) -> float:
    """The usual fundamental frequency of a voice, or 0 if there is none."""
    size, shortest, longest = 640, RATE // 400, RATE // 70
    frames = samples[: len(samples) - len(samples) % size].reshape(-1, size)
    frames = frames - frames.mean(axis=1, keepdims=True)
    alike = np.fft.irfft(np.abs(np.fft.rfft(frames, 2 * size)) ** 2)
    energy, lagged = alike[:, 0], alike[:, shortest:longest]
    voiced = (lagged.max(axis=1) > 0.45 * energy) & (energy > 0.05 * energy.max(initial=0))
    periods = lagged[voiced].argmax(axis=1) + shortest
    return float(RATE / np.median(periods)) if len(periods) else 0.0
