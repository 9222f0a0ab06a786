"""Reading text as people save it, and writing it so that a crash loses nothing."""

import codecs
import contextlib
import fcntl
import gzip
import io
import json
import os
import re
import stat
import time
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from tandem_core.errors import BadInput
from tandem_core.names import composed

MEGABYTE = 1 << 20
LARGEST_FILE = 256 * MEGABYTE
LONGEST_LINE = 32 * MEGABYTE
PATIENCE = 10.0
"""The seconds for which a writer waits for another."""

_DECLARED = re.compile(
    rb"""(?:\s*<\?xml[^>]*encoding\s*=|(?:.*\n)?\s*\#.*coding[:=])\s*["']?([\w.-]+)"""
)
_FILLED_LINE = re.compile(r"[^\s\ufeff].*")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1b]")

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def shipped(*parts: str) -> Path:
    """A path under the `config`, `knowledge` or `maps` folder that comes with Tandem."""
    return Path(__file__).parent.joinpath("shipped", *parts).resolve()


def data_home() -> Path:
    """Where this user's robots keep what they learn."""
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share", "tandem")


def knowledge_folders() -> Path:
    return data_home() / "knowledge"


def read_bytes(path: Path, limit: int = LARGEST_FILE) -> bytes:
    """A file's content, unpacked if it is gzipped. `limit` holds for the unpacked size."""
    try:
        with Path(os.path.expanduser(path)).open("rb") as file:  # noqa: PTH111 - it never raises
            data = file.read(limit + 1)
    except OSError as error:
        raise BadInput(f"cannot be read: {error.strerror}", path) from error
    except ValueError as error:  # a NUL, or a letter that this locale lacks
        raise BadInput(f"cannot be the name of a file: {error}", ascii(str(path))) from error
    return unpack(data, path, limit)


def unpack(data: bytes, source: str | Path, limit: int = LARGEST_FILE) -> bytes:
    if data.startswith(b"\x1f\x8b") and len(data) <= limit:
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
        except (OSError, EOFError, zlib.error) as error:
            raise BadInput(f"is a damaged gzip file: {error}", source) from error
    if len(data) > limit:
        raise BadInput(f"is larger than the limit of {limit / MEGABYTE:g} MB", source)
    return data


def read_text(path: Path, limit: int = LARGEST_FILE) -> str:
    return decode(read_bytes(path, limit), path)


def decode(data: bytes, source: str | Path) -> str:
    """Text with plain line ends.

    A legacy code page cannot be told for sure. It is refused unless the file declares it, as XML
    and Python may.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:2].count(0) == 1:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if not (text := _as_declared(data)):
            line = data.count(b"\n", 0, error.start) + 1
            cause = f"byte 0x{data[error.start]:02x} is not {encoding.upper()}"
            raise BadInput(f"{cause}; save the file as UTF-8", source, f"line {line}") from error
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _as_declared(data: bytes) -> str:
    declared = _DECLARED.match(data[:400])
    if declared and not declared[1].lower().startswith(b"utf"):
        with contextlib.suppress(LookupError, UnicodeError):
            return data.decode(declared[1].decode())
    return ""


def filled_lines(text: str, source: str | Path) -> Iterator[tuple[int, str]]:
    """Each line that is not blank, trimmed, with its number. Blank ones cost next to nothing."""
    number, counted = 1, 0
    for found in _FILLED_LINE.finditer(text):
        number += text.count("\n", counted, found.start())
        counted = found.end()
        if counted - found.start() > LONGEST_LINE:
            cause = f"is longer than the limit of {LONGEST_LINE // MEGABYTE} MB"
            raise BadInput(cause, source, f"line {number}")
        if control := _CONTROL.search(found[0]):
            cause = f"holds the control character {control[0]!r}; save it as plain text"
            raise BadInput(cause, source, f"line {number}")
        yield number, composed(found[0].rstrip())


def read_json_lines(path: Path) -> Iterator[tuple[int, Any]]:
    """Each value of a JSON Lines file, with its line number. Blank lines are skipped."""
    for number, line in filled_lines(read_text(path), path):
        try:
            value = json.loads(line)
        except json.JSONDecodeError as error:
            place = f"line {number}, column {error.colno}"
            hint = "; each value must be whole on one line" * (line in ("[", "{"))
            hint += "; remove the ``` lines around it" * line.startswith("```")
            raise BadInput(f"not JSON: {error.msg}{hint}", path, place) from error
        except RecursionError as error:
            raise BadInput("nested too deeply", path, f"line {number}") from error
        except ValueError as error:
            raise BadInput("a number has too many digits", path, f"line {number}") from error
        yield number, value


@contextlib.contextmanager
def writing(path: Path) -> Iterator[None]:
    """Whatever the disk refuses within this is put into words."""
    try:
        yield
    except OSError as error:
        raise BadInput(f"cannot be written to: {error.strerror or error}", path) from error


def write_atomically(path: Path, text: str | bytes, mode: int | None = None) -> None:
    """Once this returns the text is on disk; until then, the old file is whole."""
    update_atomically(path, lambda: text, mode)


def update_atomically(
    path: Path, content: Callable[[], str | bytes], mode: int | None = None
) -> None:
    """Like `write_atomically`. No other writer comes between `content` and the write.

    Unless a `mode` is given the file keeps its own. A link stays, and its target is written.
    """
    target = Path(os.path.realpath(os.path.expanduser(path)))  # noqa: PTH111 - it never raises
    with writing(path):
        target.parent.mkdir(parents=True, exist_ok=True)
        with sole_writer(target.parent) as temporary:
            old = target.stat().st_mode if target.exists() else None
            if old and not stat.S_ISREG(old):
                raise BadInput("cannot be written to: it is not a plain file", path)
            text = content()
            write_new(temporary, text.encode() if isinstance(text, str) else text, mode or old)
            temporary.replace(target)
        flush_folder(target.parent)


@contextlib.contextmanager
def sole_writer(folder: Path) -> Iterator[Path]:
    """Keep a folder's other writers out, and give a vacant name in it to write aside under.

    The name is always the same, so each writer clears away what a killed one left.
    """
    temporary = folder / f".tandem-{os.getuid()}.tmp"
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        if not lock(descriptor):
            raise BadInput("is being written to by another process", folder)
        temporary.unlink(missing_ok=True)
        try:
            yield temporary
        finally:
            temporary.unlink(missing_ok=True)
    finally:
        os.close(descriptor)


def lock(descriptor: int, patience: float = PATIENCE) -> bool:
    """Whether the lock was had in time. It lasts until the file is closed or its holder dies."""
    deadline = time.monotonic() + patience
    while True:
        with contextlib.suppress(BlockingIOError):
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return True
        if time.monotonic() >= deadline:
            return False
        time.sleep(0.005)


def write_new(path: Path, content: bytes, mode: int | None = None) -> None:
    """A file that is not there yet, right through to the disk. Without a `mode`, umask decides."""
    permissions = stat.S_IMODE(mode or 0o666)
    with open(path, "xb", opener=lambda name, flags: os.open(name, flags, permissions)) as file:
        if mode:
            with contextlib.suppress(PermissionError):  # a memory stick's file system has no modes
                os.fchmod(file.fileno(), permissions)
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def flush_folder(folder: Path) -> None:
    """Make the names in a folder outlast a power cut."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
