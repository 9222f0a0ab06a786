"""Reading text as people save it, and writing it so that a crash loses nothing."""

import codecs
import gzip
import io
import json
import os
import tempfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from tandem_core.errors import BadInput

MEGABYTE = 1 << 20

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


def read_bytes(path: Path, limit: int = 256 * MEGABYTE) -> bytes:
    """A file's content, unpacked if it is gzipped. `limit` holds for the unpacked size."""
    try:
        with Path(os.path.expanduser(path)).open("rb") as file:  # noqa: PTH111 - it never raises
            data = file.read(limit + 1)
    except OSError as error:
        raise BadInput(f"cannot be read: {error.strerror}", path) from error
    return unpack(data, path, limit)


def unpack(data: bytes, source: str | Path, limit: int = 256 * MEGABYTE) -> bytes:
    if data.startswith(b"\x1f\x8b") and len(data) <= limit:
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
        except (OSError, EOFError, zlib.error) as error:
            raise BadInput(f"is a damaged gzip file: {error}", source) from error
    if len(data) > limit:
        raise BadInput(f"is larger than the limit of {limit / MEGABYTE:g} MB", source)
    return data


def read_text(path: Path, limit: int = 256 * MEGABYTE) -> str:
    return decode(read_bytes(path, limit), path)


def decode(data: bytes, source: str | Path) -> str:
    """Text with plain line ends. A legacy code page cannot be told for sure, so it is refused."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:2].count(0) == 1:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        cause = f"byte 0x{data[error.start]:02x} is not {encoding.upper()}; save the file as UTF-8"
        raise BadInput(cause, source, f"line {line}") from error
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def read_json_lines(path: Path) -> Iterator[tuple[int, Any]]:
    """Each value of a JSON Lines file, with its line number. Blank lines are skipped."""
    for number, line in enumerate(read_text(path).split("\n"), start=1):
        if not line.strip():
            continue
        try:
            yield number, json.loads(line.strip().lstrip("\ufeff"))
        except json.JSONDecodeError as error:
            place = f"line {number}, column {error.colno}"
            hint = "; each value must be whole on one line" * (line.strip() in ("[", "{"))
            raise BadInput(f"not JSON: {error.msg}{hint}", path, place) from error
        except RecursionError as error:
            raise BadInput("nested too deeply", path, f"line {number}") from error


def write_atomically(path: Path, text: str | bytes) -> None:
    """Once this returns the text is on disk; until then, the old file is whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    descriptor, temporary = tempfile.mkstemp(dir=path.parent, prefix=".", suffix=".tmp")
    try:
        with os.fdopen(descriptor, "wb") as file:
            os.fchmod(descriptor, 0o644)
            file.write(text.encode() if isinstance(text, str) else text)
            file.flush()
            os.fsync(descriptor)
        Path(temporary).replace(path)
    except BaseException:
        Path(temporary).unlink(missing_ok=True)
        raise
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)
