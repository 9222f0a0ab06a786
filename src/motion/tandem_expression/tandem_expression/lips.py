"""How far the mouth is open for speech: by the voice if there is one, and else by the text."""

import math
import unicodedata

import numpy as np

from tandem_core.scene import Array

LETTER = 0.07
"""Seconds. It comes to about 150 words a minute."""
PAUSES = {",": 3, ";": 3, ":": 3, ".": 5, "?": 5, "!": 5}
"""In letters."""
OPENINGS = {"a": 1.0, "o": 0.8, "e": 0.7, "i": 0.5, "u": 0.5, "y": 0.4, "m": 0, "b": 0, "p": 0}
CONSONANT = 0.2

LONGEST_BACKLOG = 30.0
"""Seconds of text that may wait to be mouthed."""
VOICE_LASTS = 0.3
"""Seconds for which one report of the voice's loudness stands."""


class Lips:
    def __init__(self) -> None:
        self._start = 0.0
        self._openings: Array = np.zeros(1)
        self._heard, self._loudness = -math.inf, 0.0

    def read(self, text: str, now: float) -> None:
        """Mouth a line, after those that are under way."""
        most = round(LONGEST_BACKLOG / LETTER)
        done = max(int((now - self._start) / LETTER), 0)
        waiting = self._openings[done:] if done < len(self._openings) else np.zeros(1)
        self._start = self._start + done * LETTER if len(waiting) > 1 else now
        self._openings = np.append(np.append(waiting, _openings(text[:most]))[:most], 0)

    def hear(self, loudness: float, now: float) -> None:
        self._heard, self._loudness = now, min(max(loudness, 0), 1) if loudness > 0 else 0.0

    def hush(self) -> None:
        self._openings = np.zeros(1)

    def opening(self, time: float) -> float:
        if abs(time - self._heard) < VOICE_LASTS:
            return self._loudness
        at = (time - self._start) / LETTER
        return float(np.interp(at, np.arange(len(self._openings)), self._openings, 0, 0))


def _openings(text: str) -> list[float]:
    """Digits, and letters of other scripts, are taken for a syllable each."""
    openings: list[float] = []
    for letter in unicodedata.normalize("NFKD", text).casefold():
        if letter.isascii() and letter.isalpha():
            openings.append(OPENINGS.get(letter, CONSONANT))
        elif letter.isalnum():
            openings += [CONSONANT, OPENINGS["e"]]
        else:
            openings += [0.0] * PAUSES.get(letter, letter.isspace())
    return openings
