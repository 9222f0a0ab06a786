"""The guide's record of its missions."""

from collections.abc import Callable
from pathlib import Path
from typing import Literal

from pydantic import NonNegativeFloat, NonNegativeInt

from tandem_core import schema
from tandem_core.errors import BadInput
from tandem_core.files import update_atomically
from tandem_core.schema import Schema


class Statistics(Schema):
    format: Literal[1] = 1
    missions: NonNegativeInt = 0
    arrived: NonNegativeInt = 0
    cancelled: NonNegativeInt = 0
    """By the visitor, who may have chosen another destination."""
    deserted: NonNegativeInt = 0
    failed: NonNegativeInt = 0
    pauses: NonNegativeInt = 0
    requests: NonNegativeInt = 0
    """To the executive, on missions."""
    metres: NonNegativeFloat = 0.0
    mission_metres: NonNegativeFloat = 0.0
    planned_metres: NonNegativeFloat = 0.0
    seconds: NonNegativeFloat = 0.0
    moving_seconds: NonNegativeFloat = 0.0
    """On missions, with every wait and hold-up along the way."""

    def rows(self) -> list[tuple[str, str]]:
        """Each figure in words."""
        speed = self.mission_metres / self.moving_seconds if self.moving_seconds else 0.0
        return [
            ("Missions", str(self.missions)),
            ("Arrived", str(self.arrived)),
            ("Cancelled", str(self.cancelled)),
            ("Visitor left", str(self.deserted)),
            ("Failed", str(self.failed)),
            ("Paused", str(self.pauses)),
            ("Requests", str(self.requests)),
            ("Driven in all", f"{self.metres:,.0f} m"),
            ("On missions", f"{self.mission_metres:,.0f} m"),
            ("Planned", f"{self.planned_metres:,.0f} m"),
            ("On duty", _duration(self.seconds)),
            ("Under way", _duration(self.moving_seconds)),
            ("Mean speed", f"{speed:.2f} m/s"),
        ]


class Logbook:
    """A file that cannot be read is left as it is, and the count goes on without it."""

    def __init__(self, path: Path | None = None) -> None:
        self.trouble = ""
        self.on_save: list[Callable[[], None]] = []
        self._path = path
        self._earlier = Statistics()
        self._since: dict[str, float] = {}
        try:
            if path and path.exists():
                self._earlier = schema.load(Statistics, path)
        except BadInput as error:
            self._path, self.trouble = None, f"{error}; the statistics are not being saved"

    @property
    def statistics(self) -> Statistics:
        sums = {name: round(getattr(self._earlier, name) + n, 1) for name, n in self._since.items()}
        return self._earlier.model_copy(update=sums)

    def add(self, **amounts: float) -> None:
        for name, amount in amounts.items():
            self._since[name] = self._since.get(name, 0) + amount

    def save(self) -> None:
        """The news is added to what the file holds now, since another guide may share it."""
        if path := self._path:

            def content() -> str:
                if path.exists():
                    self._earlier = schema.load(Statistics, path)
                return self.statistics.model_dump_json(indent=2) + "\n"

            try:
                update_atomically(path, content)
            except BadInput as error:
                self.trouble = str(error)
            else:
                self._earlier, self._since, self.trouble = self.statistics, {}, ""
        for notify in self.on_save:
            notify()


def _duration(seconds: float) -> str:
    hours, minutes = divmod(int(seconds) // 60, 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min {int(seconds) % 60} s"
