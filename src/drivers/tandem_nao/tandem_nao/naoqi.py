"""A session with NAOqi. Every call here blocks, for at most `patience`."""

import contextlib
import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from tandem_device.link import LinkDown

MODULES = ("ALMotion", "ALMemory", "ALLeds", "ALTextToSpeech", "ALAudioDevice")

LISTENER = "TandemMicrophone"
FRONT_MICROPHONE, MICROPHONE_RATE = 3, 16_000


class Garbled(ValueError):
    pass


def numbers(value: object, count: int) -> list[float]:
    if not isinstance(value, list) or len(value) != count:
        raise Garbled
    if not all(isinstance(number, int | float) and math.isfinite(number) for number in value):
        raise Garbled
    return [float(number) for number in value]


class Naoqi:
    def __init__(self, patience: float) -> None:
        self._patience = patience
        self._session: Any = None
        self._modules: dict[str, Any] = {}
        self._subscribers: list[Any] = []

    def open(self, url: str, joints: Sequence[str]) -> None:
        import qi

        if not url.startswith("tcp://"):
            raise LinkDown("is not tcp://HOST:PORT, such as tcp://nao.local:9559")
        qi.logging.setLevel(qi.logging.SILENT)
        self._session = qi.Session()
        with _plainly():
            self._wait(self._session.connect(url, _async=True))
            for name in MODULES:
                self._modules[name] = self._wait(self._session.service(name, _async=True))
        if missing := set(joints).difference(self.call("ALMotion.getBodyNames", "Body")):
            raise LinkDown(f"is not a whole Nao: it has no {', '.join(sorted(missing))}")

    def close(self) -> None:
        if self._session is not None:
            with contextlib.suppress(RuntimeError, TimeoutError):
                self._wait(self._session.close(_async=True))

    def call(self, method: str, *arguments: object, seconds: float = 0.0) -> Any:
        """Such as `ALMotion.rest`. One that takes its time is given more `seconds`."""
        with _plainly():
            return self._wait(self.post(method, *arguments), seconds)

    def post(self, method: str, *arguments: object) -> Any:
        """Returns at once."""
        module, _, name = method.partition(".")
        with _plainly():
            return getattr(self._modules[module], name)(*arguments, _async=True)

    def watch(self, event: str, tell: Callable[[object], None]) -> None:
        """`tell` is called on a thread of qi's."""
        subscriber = self.call("ALMemory.subscriber", event)
        self._subscribers.append(subscriber)  # the subscription lasts as long as this does
        with _plainly():
            self._wait(subscriber.signal.connect(tell, _async=True))

    def record(self, url: str, hear: Callable[[int, int, bytes], None]) -> None:
        """NAOqi calls us back at `url`, with the channels, the samples of each, and the sound."""
        import qi

        class Listener:
            def processRemote(self, channels: int, count: int, _: object, data: bytes) -> None:  # noqa: N802
                hear(channels, count, bytes(data))

        qi.bind(qi.Void, [qi.Int32, qi.Int32, qi.Dynamic, qi.Buffer])(Listener.processRemote)
        with _plainly():
            self._wait(self._session.listen(url, _async=True))
            self._wait(self._session.registerService(LISTENER, Listener(), _async=True))
        settings = (MICROPHONE_RATE, FRONT_MICROPHONE, 0)
        self.call("ALAudioDevice.setClientPreferences", LISTENER, *settings)
        self.call("ALAudioDevice.subscribe", LISTENER)

    def _wait(self, future: Any, seconds: float = 0.0) -> Any:
        future.wait(round((self._patience + seconds) * 1000))
        if not future.isFinished():
            raise TimeoutError
        return future.value()


@contextlib.contextmanager
def _plainly() -> Iterator[None]:
    """qi has one kind of error, and tells the cause only in words."""
    try:
        yield
    except (RuntimeError, AttributeError) as error:
        raise explained(str(error)) from error


def explained(words: str) -> LinkDown:
    for signs, meaning in (
        (("refused", "unreachable", "no route"), "has no NAOqi: is the robot on?"),
        (("not found", "resolve"), "is not known on this network"),
        (("authentic", "permission"), "gives no permission to connect"),
        (("not connected", "disconnect", "broken"), "was lost: is the robot on, and in range?"),
    ):
        if any(sign in words.casefold() for sign in signs):
            return LinkDown(meaning)
    return LinkDown(f"reports: {' '.join(words.split())[:200]}")
