"""Taking the robot's own voice out of what it hears.

The voice is found by its waveform rather than by the clock, so it does not matter how long a
browser or a sound card takes to play it.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from tandem_speech.audio import RATE, Samples

Spectra = NDArray[np.complex64]

SIZE, HOP = 1024, 256
LAGS = range(-1, 9)
"""The frames of the voice that the room mixes into one frame of its echo."""
CLEAR_PEAK = 9.0
"""Standard deviations by which the right delay stands out. Chance reaches about 6."""
TAIL = 0.15
"""Seconds for which a room rings."""
LEFT_OVER = 0.03
"""The share of an echo's power that subtraction misses."""
MARGIN = 9
"""Frames kept on either side of a person's vowel, for the faint consonants."""

_WINDOW = np.sqrt(np.hanning(SIZE + 1)[:-1]).astype(np.float32)


def cancel(heard: Samples, spoken: Iterable[Samples]) -> tuple[Samples, NDArray[np.bool_]]:
    """`heard` without the lines in `spoken`, and at which of its samples they were sounding."""
    sounding = np.zeros(len(heard), bool)
    voice = np.zeros_like(heard)
    for line in spoken:
        if (delay := _delay(heard, line)) is not None:
            start, end = max(0, delay), min(len(heard), delay + len(line))
            voice[start:end] += line[start - delay : end - delay]
            sounding[start : end + round(TAIL * RATE)] = True
    if not sounding.any():
        return heard, sounding
    mixed = _spectra(heard)
    return _samples(_without(mixed, _echo(mixed, _spectra(voice))))[: len(heard)], sounding


def _delay(heard: Samples, line: Samples) -> int | None:
    """Where in `heard` the line starts, which may be before it does, by the phase transform."""
    size = 1 << (len(heard) + len(line)).bit_length()
    cross = np.fft.rfft(heard, size) * np.fft.rfft(line, size).conj()
    # Small loudspeakers and microphones keep little outside this band.
    frequencies = np.fft.rfftfreq(size, 1 / RATE)
    cross *= (frequencies > 200) & (frequencies < 5000)
    match = np.abs(np.fft.irfft(cross / (np.abs(cross) + 1e-9), size))
    match = np.roll(match, len(line))[: len(line) + len(heard)]
    if match.max(initial=0) <= CLEAR_PEAK * np.sqrt(np.mean(match**2)):
        return None
    return int(match.argmax()) - len(line)


def _echo(mixed: Spectra, spoken: Spectra) -> Spectra:
    """What the room has made of the voice, by least squares at each frequency."""
    lagged = np.stack([np.roll(spoken, lag, axis=1) for lag in LAGS], axis=2)
    # The padding holds no echo, although the room went on ringing.
    inside = np.arange(mixed.shape[1]) < mixed.shape[1] - len(LAGS) - SIZE // HOP - 1
    weights = np.ones(mixed.shape, np.float32)
    for _ in range(3):
        weighted = (lagged.conj() * (weights * inside)[..., None]).transpose(0, 2, 1)
        normal = weighted @ lagged
        ridge = 1e-4 * np.trace(normal, axis1=1, axis2=2).real[:, None, None] / len(LAGS) + 1e-9
        room = np.linalg.solve(normal + ridge * np.eye(len(LAGS)), weighted @ mixed[..., None])
        echo = (lagged @ room.astype(np.complex64))[..., 0]
        # Frames in which a person speaks fit badly, and so count for less in the next round.
        power = np.abs(mixed - echo) ** 2
        weights = 1 / (power + 0.1 * power[:, inside].mean(axis=1, keepdims=True) + 1e-9)
    return echo


def _without(mixed: Spectra, echo: Spectra) -> Spectra:
    """Subtract the echo, and silence what is left of it wherever no person speaks."""
    rest = mixed - echo
    power, ringing = np.abs(rest) ** 2, np.abs(echo) ** 2
    for frame in range(1, ringing.shape[1]):
        ringing[:, frame] = np.maximum(ringing[:, frame], 0.75 * ringing[:, frame - 1])
    foreign = np.where(power > 3 * LEFT_OVER * ringing, power, 0).sum(axis=0)
    person = foreign > np.maximum(LEFT_OVER * ringing.sum(axis=0), 0.02 * foreign.max())
    near = np.convolve(person, np.ones(2 * MARGIN + 1))[MARGIN:-MARGIN] > 0
    return np.asarray(rest * near * power / (power + LEFT_OVER * ringing + 1e-12))


def _spectra(samples: Samples) -> Spectra:
    """By frequency, then frame. The padding is wide enough for no lag to wrap round."""
    padded = np.pad(samples, (SIZE, SIZE + len(LAGS) * HOP))
    frames = np.lib.stride_tricks.sliding_window_view(padded, SIZE)[::HOP]
    return np.fft.rfft(frames * _WINDOW).T.astype(np.complex64)


def _samples(spectra: Spectra) -> Samples:
    frames = np.fft.irfft(spectra.T) * _WINDOW * (2 * HOP / SIZE)
    samples = np.zeros(len(frames) * HOP + SIZE, np.float32)
    for number, frame in enumerate(frames):
        samples[number * HOP : number * HOP + SIZE] += frame
    return samples[SIZE:]
