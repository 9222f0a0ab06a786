"""The microphone and the loudspeaker, through PortAudio."""

import contextlib
from collections.abc import Callable, Iterator
from typing import Any

from tandem_core.errors import Unavailable
from tandem_speech.audio import RATE, Samples, resample

BLOCK = 0.1


@contextlib.contextmanager
def _portaudio(what: str) -> Iterator[Any]:
    try:
        import sounddevice
    except OSError as error:
        raise Unavailable(f"no {what}: {error}") from error
    try:
        yield sounddevice
    except (sounddevice.PortAudioError, ValueError) as error:
        raise Unavailable(f"no {what}: {error}") from error


class Microphone:
    """Calls `deliver(samples, rate)` from a thread of PortAudio's. An empty name is the default."""

    def __init__(self, name: str, deliver: Callable[[Samples, int], None]) -> None:
        with _portaudio("microphone") as portaudio:
            # Not every card converts, so each runs at its own rate.
            rate = round(portaudio.query_devices(name or None, "input")["default_samplerate"])
            self._stream = portaudio.InputStream(
                device=name or None,
                samplerate=rate,
                channels=1,
                dtype="float32",
                blocksize=round(BLOCK * rate),
                latency="high",
                callback=lambda block, *_: deliver(block[:, 0].copy(), rate),
            )
            self._stream.start()

    @property
    def working(self) -> bool:
        return bool(self._stream.active)

    def close(self) -> None:
        self._stream.close()


class Loudspeaker:
    def __init__(self, name: str) -> None:
        self._device = name or None
        with _portaudio("speaker") as portaudio:
            found = portaudio.query_devices(self._device, "output")
            self._rate = round(found["default_samplerate"])

    def play(self, samples: Samples) -> None:
        """Returns at once."""
        with _portaudio("speaker") as portaudio:
            sound = resample(samples, RATE, self._rate)
            portaudio.play(sound, self._rate, device=self._device, latency="high")

    def hush(self) -> None:
        with _portaudio("speaker") as portaudio:
            portaudio.stop()
