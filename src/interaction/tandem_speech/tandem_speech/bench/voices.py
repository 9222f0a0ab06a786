"""Synthetic speakers, for measuring and testing. None has the robot's own voice."""

import shutil
import subprocess
from collections.abc import Callable
from functools import partial

import numpy as np

from tandem_speech.audio import RATE, Samples, from_wav, resample
from tandem_speech.voice import synthesise

Speaker = Callable[[str], Samples]


def espeak(text: str, voice: str = "en-us") -> Samples:
    command = ["espeak-ng", "-v", voice, "-s", "150", "--stdin", "--stdout"]
    done = subprocess.run(command, input=text.encode(), capture_output=True, check=True, timeout=60)
    return resample(*from_wav(done.stdout, "espeak-ng"))


def american(text: str, speed: float = 1.0, size: float = 1.0) -> Samples:
    """A `size` above 1 lowers pitch and formants together, as in a larger speaker."""
    return resample(synthesise(text, "en-US", speed * size), round(RATE / size))


def speakers() -> dict[str, Speaker]:
    found: dict[str, Speaker] = {
        "NanoTTS en-US": american,
        "NanoTTS en-US, deeper": partial(american, size=1.18),
        "NanoTTS en-US, quicker": partial(american, speed=1.2, size=1.07),
    }
    if shutil.which("espeak-ng"):
        found["eSpeak en-us"] = espeak
        found["eSpeak en-us, female"] = partial(espeak, voice="en-us+f3")
    return found


def in_a_room(samples: Samples, rng: np.random.Generator, ring: float = 0.3) -> Samples:
    """As a microphone gets it from a small loudspeaker: late, bent, and ringing for `ring` s."""
    times = np.arange(round(ring * RATE)) / RATE
    response = rng.normal(size=len(times)) * 10 ** (-3 * times / ring)
    response *= 0.5 / np.linalg.norm(response)
    response[0] = 1.0
    size = len(samples) + len(response)
    heard = np.fft.irfft(np.fft.rfft(np.tanh(samples), size) * np.fft.rfft(response, size), size)
    heard = np.pad(0.5 * heard, (round(rng.uniform(0.05, 0.3) * RATE), 0))
    return np.asarray(heard + rng.normal(0, 3e-4, len(heard)), np.float32)
