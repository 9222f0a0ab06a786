"""The robot's voice, and the mouth that goes with it."""

import re
import textwrap
import unicodedata

import numpy as np

from tandem_speech.audio import RATE, Samples, from_pcm, loudness

VOICES = ("en-GB", "en-US", "de-DE", "es-ES", "fr-FR", "it-IT")
MOUTH_PERIOD = 0.04
LONGEST_PIECE = 300
"""Characters. A longer line is said in pieces, so that it starts at once."""


def pieces(line: str) -> list[str]:
    found: list[str] = []
    for sentence in re.split(r"(?<=[.?!])\s+", line.strip()):
        if found and len(found[-1]) + len(sentence) < LONGEST_PIECE:
            found[-1] += f" {sentence}"
        else:
            found += textwrap.wrap(sentence, LONGEST_PIECE)
    return found


def synthesise(text: str, voice: str = VOICES[0], speed: float = 1.0) -> Samples:
    from py_nanotts import NanoTTS

    # NanoTTS obeys tags, of which some read and write files. Users' text must never form one.
    text = unicodedata.normalize("NFKC", text).replace("\u2019", "'")
    text = "".join(c if c.isprintable() and c not in "<>" else " " for c in text)
    if not any(c.isalnum() for c in text):
        return from_pcm(b"")
    samples = from_pcm(NanoTTS().speak(text, voice=voice, speed=speed, volume=0.7))
    end = np.flatnonzero(np.abs(samples) > 1e-3).max(initial=0)
    return samples[: end + RATE // 10]  # its long closing pause would delay the next line


def mouth(samples: Samples) -> Samples:
    """How open the mouth is, from 0 to 1, in each `MOUTH_PERIOD`."""
    # Averaging takes out the hiss of s and f, which are loud and yet said with a closed mouth.
    voiced = np.convolve(np.pad(samples, 4), np.ones(9, np.float32) / 9, "valid")
    level = loudness(voiced.astype(np.float32), MOUTH_PERIOD)
    return np.asarray(np.clip(1.3 * level / level.max(initial=0.01) - 0.05, 0, 1))
