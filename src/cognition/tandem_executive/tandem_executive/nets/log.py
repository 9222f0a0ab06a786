"""The log of a net's run: JSON Lines, each with what changed since that net's last line."""

import contextlib
import json
import os
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from tandem_core.errors import BadInput
from tandem_core.files import read_json_lines, writing
from tandem_core.schema import check_format, validate
from tandem_executive.nets.moment import RUNNING, Moment

KEPT = 200
"""Logs in the folder. The oldest make way."""
LONGEST = 5_000_000
"""Bytes. A longer run goes on in a new log."""


class Log:
    """One file lasts for as long as any net is running."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._path: Path | None = None
        self._written: dict[str, dict[str, Any]] = {}
        self._running: set[str] = set()

    def add(self, time: float, moment: Moment) -> None:
        if not self._running:
            self._path = None
        (self._running.add if moment.state == RUNNING else self._running.discard)(moment.name)
        with writing(self._folder):
            path = self._path or self._begin()
            self._path = None  # unless this line is written, the next must not build on it
            fields, before = moment.model_dump(), self._written.get(moment.name, {})
            changed = {key: value for key, value in fields.items() if before.get(key) != value}
            size = _append(path, {"format": 1, "time": time, "name": moment.name, **changed})
        self._written[moment.name] = fields
        self._path = path if size < LONGEST else None

    def _begin(self) -> Path:
        self._written = {}
        self._folder.mkdir(parents=True, exist_ok=True)
        for old in sorted(self._folder.glob("*Z.jsonl"))[: 1 - KEPT]:
            old.unlink(missing_ok=True)
        return self._folder / f"{datetime.now(UTC):%Y%m%dT%H%M%S.%f}Z.jsonl"


def _append(path: Path, value: dict[str, Any]) -> int:
    """The line is written whole or not at all. Returns the file's size."""
    line = json.dumps(value).encode() + b"\n"
    with path.open("ab", buffering=0) as file:
        size = file.tell()
        try:
            while file.tell() < size + len(line):
                file.write(line[file.tell() - size :])
        except OSError:
            with contextlib.suppress(OSError):
                os.ftruncate(file.fileno(), size)
            raise
    return size + len(line)


def read(path: Path) -> Iterator[tuple[float, Moment]]:
    known: dict[str, dict[str, Any]] = {}
    for number, line in read_json_lines(path):
        source = f"{path}, line {number}"
        if not isinstance(line, dict) or not isinstance(line.get("time"), int | float):
            raise BadInput("not a line of a net's log", source)
        check_format(line, source)
        fields = known.setdefault(str(line.get("name")), {})
        fields |= {key: value for key, value in line.items() if key not in ("format", "time")}
        yield line["time"], validate(Moment, fields, source)
