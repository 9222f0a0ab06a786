"""Parts of the robot's software that run only while something needs them, as in BICA."""

import asyncio
import collections
import contextlib
from collections.abc import Callable, Iterator

LINGER = 2.0
"""Seconds for which a sense stays on, since the next step may well need it too."""

Switch = Callable[[bool], None]


class Components:
    """A skill needs a component, which needs others in turn. Needs are counted."""

    def __init__(self) -> None:
        self.on_change: Callable[[], None] = lambda: None
        self._needs: collections.Counter[str] = collections.Counter()

    @property
    def running(self) -> tuple[str, ...]:
        return tuple(sorted(self._needs))

    @contextlib.contextmanager
    def using(self, name: str, switch: Switch | None = None) -> Iterator[None]:
        """`switch` starts it for the first need, and stops it a little after the last."""
        self._needs[name] += 1
        try:
            if self._needs[name] == 1:
                if switch:
                    switch(True)
                self.on_change()
            yield
        finally:
            if switch:
                asyncio.get_running_loop().call_later(LINGER, self._release, name, switch)
            else:
                self._release(name, None)

    def _release(self, name: str, switch: Switch | None) -> None:
        self._needs[name] -= 1
        if not self._needs[name]:
            del self._needs[name]
            if switch:
                switch(False)
            self.on_change()
