"""From a stream of sound to utterances, with "stop" taken out of turn."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tandem_core.names import plain
from tandem_speech import echo
from tandem_speech.audio import RATE, Resampler, Samples, loudness, silence, to_pcm, trimmed
from tandem_speech.grammar import Context
from tandem_speech.recogniser import STOP, Recogniser, Recognition

FRAME = 0.03
LEAD_IN = 0.3
PAUSE = 0.6
"""Seconds of quiet that end an utterance."""
SHORTEST = 0.12
LONGEST = 12.0
"""No command takes longer, so a longer utterance is only searched for "stop"."""

STOP_EVERY = 0.45
STOP_PAUSE = 0.09
STOP_WINDOW = 1.5
ECHO_WINDOW = 3.0


@dataclass(frozen=True, eq=False)
class Line:
    """Something that the robot has just said, or is saying."""

    text: str
    samples: Samples
    sounding: bool = False


class Listener:
    """One source of sound. Time is counted in samples, so a file can be heard faster than life."""

    def __init__(self, recogniser: Recogniser) -> None:
        from pocketsphinx import Vad

        self._recogniser = recogniser
        self._vad = Vad(Vad.LOOSE, RATE, FRAME)
        self._resample = Resampler(RATE)
        self._unframed = silence(0)
        self._start_afresh()

    def hear(
        self, samples: Samples, rate: int, context: Context, own: Sequence[Line] = ()
    ) -> Iterator[Recognition]:
        """All that these samples complete. No samples at all end the utterance at once."""
        if ending := not len(samples):
            samples = np.append(self._resample(samples, last=True), silence(FRAME))
            self._resample = Resampler(RATE)
        else:
            if rate != self._resample.rate:
                self._resample = Resampler(rate)
            samples = self._resample(samples)
        size = round(FRAME * RATE)
        samples = np.append(self._unframed, samples)
        whole = len(samples) - len(samples) % size
        self._unframed = silence(0) if ending else samples[whole:]
        for frame in samples[:whole].reshape(-1, size):
            yield from self._step(frame, context, own)
        if ending:
            yield from self._finish(context)

    def _start_afresh(self) -> None:
        self._frames: list[Samples] = []
        self._spoken = self._quiet = self._unsearched = 0
        self._own: Sequence[Line] = ()
        self._talked_over: set[str] = set()

    def _step(self, frame: Samples, context: Context, own: Sequence[Line]) -> Iterator[Recognition]:
        self._frames.append(frame)
        if self._is_speech(frame):
            if not self._spoken:
                self._talked_over = {line.text for line in own if line.sounding}
            self._spoken, self._quiet = self._spoken + 1, 0
        else:
            self._quiet += 1
        del self._frames[: -_frames(LONGEST + 1 if self._spoken else LEAD_IN)]
        if not self._spoken:
            return
        self._own = own or self._own
        self._unsearched += not self._quiet
        due = self._unsearched >= _frames(STOP_EVERY) or self._quiet == _frames(STOP_PAUSE)
        if due and self._spoken >= _frames(SHORTEST) and self._stop_was_said(context):
            self._start_afresh()
            yield STOP
        elif self._quiet >= _frames(PAUSE):
            yield from self._finish(context)

    def _is_speech(self, frame: Samples) -> bool:
        # The detector is deaf to a quiet microphone, and takes no harm from a loud one.
        return bool(self._vad.is_speech(to_pcm(4 * frame)))

    def _stop_was_said(self, context: Context) -> bool:
        self._unsearched = 0
        heard = np.concatenate(self._frames[-_frames(ECHO_WINDOW) :])
        rest, sounding = echo.cancel(heard, (line.samples for line in self._own))
        window = round(STOP_WINDOW * RATE)
        if _is_only_echo(heard[-window:], rest[-window:]):
            return False
        if sounding[-window:].any() and _is_only_echo(heard, rest[-round(STOP_PAUSE * RATE) :]):
            return self._recogniser.spots_stop_in_remnant(rest[-window:], context)
        return self._recogniser.spots_stop(rest[-window:], context, paused=self._quiet > 0)

    def _finish(self, context: Context) -> Iterator[Recognition]:
        frames, spoken, own, talked_over = self._frames, self._spoken, self._own, self._talked_over
        self._start_afresh()
        if spoken < _frames(SHORTEST):
            return
        heard = np.concatenate(frames)
        rest, sounding = echo.cancel(heard, (line.samples for line in own))
        if sounding.any():
            # Over the robot's voice only "stop" counts: a scrap of echo must never be an order.
            rest = rest[np.flatnonzero(sounding)[-1] + 1 :]
            if _is_only_echo(heard, rest):
                return
        if len(trimmed(rest)) > LONGEST * RATE:
            return
        found = self._recogniser(rest, context)
        # A poor loudspeaker can distort the voice past finding, and then its words give it away.
        if found and (found == STOP or sounding.any() or not quotes(found.text, talked_over)):
            yield found


def hear_recording(
    recogniser: Recogniser, samples: Samples, context: Context, own: Sequence[Line] = ()
) -> list[Recognition]:
    listener = Listener(recogniser)
    parts = (samples, silence(0))
    return [found for part in parts for found in listener.hear(part, RATE, context, own)]


def quotes(text: str, lines: Iterable[str]) -> bool:
    """Whether `text` is a run of words from one of the lines."""

    def words(sentence: str) -> str:
        return " ".join(["", *re.findall(r"\w+", plain(sentence)), ""])

    return any(words(text) in words(line) for line in lines)


def _frames(seconds: float) -> int:
    return round(seconds / FRAME)


def _is_only_echo(heard: Samples, rest: Samples) -> bool:
    return bool(loudness(rest, 0.1).max(initial=0) < 0.15 * loudness(heard, 0.1).max(initial=0))
