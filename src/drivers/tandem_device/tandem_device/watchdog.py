"""Noticing that whoever was speaking has gone quiet."""

from collections.abc import Iterable


class Watchdog:
    """It is told how much time passes, so a stall of its own is not held against anyone."""

    def __init__(self, names: Iterable[str], silence: float) -> None:
        self._names = frozenset(names)
        self._silence = silence
        self._quiet: dict[str, float] = {}

    @property
    def silent(self) -> list[str]:
        """One that has never spoken is not missed, so a driver also works with no stack."""
        return sorted(name for name, quiet in self._quiet.items() if quiet >= self._silence)

    def hear(self, name: str) -> None:
        if name in self._names:
            self._quiet[name] = 0.0

    def wait(self, seconds: float) -> None:
        self._quiet = {name: quiet + seconds for name, quiet in self._quiet.items()}
