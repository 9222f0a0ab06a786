"""The log of sessions. It is also what an interrupted session is taken up from.

Each run is a file of JSON lines. They are only ever added to, so a crash can tear only the last.
"""

import csv
import io
import os
import re
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from enum import StrEnum
from pathlib import Path
from typing import Literal

from pydantic import ValidationError

from tandem_core.errors import BadInput
from tandem_core.files import flush_folder, read_bytes, writing
from tandem_core.schema import Schema
from tandem_therapy.store import private_folder

COLUMNS = ("run", "session", "date", "time", "event", "step", "description", "by", "detail")


class Happening(StrEnum):
    STARTED = "started"
    STEP = "step"
    CONTINUED = "continued"
    PAUSED = "paused"
    REPEATED = "repeated"
    SKIPPED = "skipped"
    WENT_BACK = "went back"
    JUMPED = "jumped"
    STEERED = "steered"
    FAILED = "failed"
    RESTARTED = "restarted"
    ENDED = "ended early"
    FINISHED = "finished"


class Entry(Schema):
    format: Literal[1]
    time: datetime
    session: str
    event: Happening
    step: int
    """The index of the step that the session is at, after the event."""
    description: str
    by: str = ""
    detail: str = ""


def _local_time() -> datetime:
    return datetime.now().astimezone()


class Journal:
    def __init__(self, knowledge: Path, clock: Callable[[], datetime] = _local_time) -> None:
        self._folder = private_folder(knowledge) / "log"
        self._clock = clock
        self._file: Path | None = None

    def add(
        self, session: str, event: Happening, step: int, description: str, by: str, detail: str
    ) -> None:
        now = self._clock()
        if event == Happening.STARTED or self._file is None:
            # The number keeps the runs in order on a robot whose clock has been set back.
            number = max((_number(file) for file in self._files()), default=0) + 1
            self._file = self._folder / f"{number:05}_{now.astimezone(UTC):%Y-%m-%d}.jsonl"
        where = {"session": session, "step": step, "description": description}
        entry = Entry(format=1, time=now, event=event, by=by, detail=detail, **where)
        with writing(self._file):
            self._folder.mkdir(0o700, parents=True, exist_ok=True)
            with self._file.open("a+b") as file:
                torn = file.tell() and os.pread(file.fileno(), 1, file.tell() - 1) != b"\n"
                file.write(b"\n" * bool(torn) + entry.model_dump_json().encode() + b"\n")
                file.flush()
                os.fsync(file.fileno())
            flush_folder(self._folder)

    def reopen(self) -> Entry | None:
        """The last entry of a run that never ended, to which more are then added."""
        for file in self._files()[-1:]:
            for last in [entry for entry in _entries(file) if entry][-1:]:
                if last.event not in (Happening.ENDED, Happening.FINISHED):
                    self._file = file
                    return last
        return None

    def as_csv(self) -> bytes:
        """Every run. The byte-order mark tells a spreadsheet that it is UTF-8."""
        text = io.StringIO()
        csv.writer(text).writerows([COLUMNS, *(map(_inert, row) for row in self._rows())])
        return text.getvalue().encode("utf-8-sig")

    def _rows(self) -> Iterator[tuple[object, ...]]:
        for file in self._files():
            for line, entry in enumerate(_entries(file), start=1):
                if entry is None:
                    yield _number(file), "", "", "", "unreadable", "", "", "", f"{file.name}:{line}"
                    continue
                when = f"{entry.time:%Y-%m-%d}", f"{entry.time:%H:%M:%S}"
                what = entry.event, entry.step + 1, entry.description, entry.by, entry.detail
                yield _number(file), entry.session, *when, *what

    def _files(self) -> list[Path]:
        return sorted(filter(_number, self._folder.glob("*.jsonl")), key=_number)


def _number(file: Path) -> int:
    found = re.match(r"[0-9]+(?=_)", file.name)
    return int(found[0]) if found else 0


def _entries(file: Path) -> Iterator[Entry | None]:
    """None stands for a line that cannot be read."""
    try:
        lines = read_bytes(file).splitlines()
    except BadInput:
        lines = [b"?"]
    for line in filter(bytes.strip, lines):
        try:
            yield Entry.model_validate_json(line)
        except ValidationError:
            yield None


def _inert(cell: object) -> str:
    """Text that no spreadsheet takes for a formula, even one that splits at semicolons."""
    return re.sub(r"(^|;)(?=[\s\"]*[=+\-@])", r"\1'", " ".join(str(cell).split()))
