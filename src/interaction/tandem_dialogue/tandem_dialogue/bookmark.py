"""How far a shared plan has come, on disk, so that it can go on after this process is killed."""

import contextlib
import time
from pathlib import Path
from typing import Literal

from tandem_core import schema
from tandem_core.errors import TandemError
from tandem_core.skill import Request

FRESH = 600.0
"""Seconds after which the table will have changed too much for that."""


class _Place(schema.Schema):
    format: Literal[1] = 1
    plan: str
    arguments: dict[str, str]
    cast: dict[str, str]
    step: int


class Bookmark:
    """The plan matters more than its bookmark, so a disk that fails is passed over."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def keep(self, request: Request | None) -> None:
        with contextlib.suppress(TandemError, OSError):
            if request is None:
                self._path.unlink(missing_ok=True)
            else:
                arguments, cast = dict(request.arguments), dict(request.cast)
                place = _Place(
                    plan=request.name, arguments=arguments, cast=cast, step=request.first_step
                )
                schema.save(place, self._path)

    def take(self) -> Request | None:
        try:
            age, place = time.time() - self._path.stat().st_mtime, schema.load(_Place, self._path)
        except (TandemError, OSError):
            return None
        self.keep(None)
        request = Request(place.plan, place.arguments, cast=place.cast, first_step=place.step)
        return request if age < FRESH else None
