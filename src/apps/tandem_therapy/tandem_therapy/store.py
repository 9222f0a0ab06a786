"""The sounds and motions that sessions name: the user's own, and those that come with Tandem.

They may hold a relative's voice or a patient's name, so they are kept under `private/`.
"""

import contextlib
import functools
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from tandem_core import schema
from tandem_core.errors import BadInput
from tandem_core.files import MEGABYTE, decode, read_bytes, write_atomically, writing
from tandem_core.names import plain
from tandem_description import Body
from tandem_therapy import limits, recordings
from tandem_therapy.motion import Motion, dump_motion, parse_motion
from tandem_therapy.recordings import Recording
from tandem_therapy.tunes import Tune

SHIPPED = Path(__file__).parent / "shipped"
LARGEST_FILE = 64 * MEGABYTE
LONGEST_NAME = 60

Sound = Recording | Tune


@dataclass(frozen=True)
class Kind:
    noun: str
    suffixes: tuple[str, ...]


# Neither ends in .yaml, since knowledge takes each such file in its folder for one of its own.
SOUND = Kind("sound", (".tune", *recordings.SUFFIXES))
MOTION = Kind("motion", (".motion",))


class Missing(BadInput):
    """A session names a sound or a motion that the robot has not got."""


def private_folder(knowledge: Path) -> Path:
    return knowledge / "private" / "therapy"


def tidy(name: str) -> str:
    """A name that can be spoken, and be a file's on any system."""
    spaced = "".join(c if c.isprintable() and c not in '_/\\:*?"<>|$' else " " for c in name)
    return " ".join(spaced.split())[:LONGEST_NAME].strip(". ")


def name_of(file: str) -> str:
    """Such as "sound02" for /home/nao/mp3/sound02.mp3."""
    return tidy(re.sub(r"\.[A-Za-z]\w{0,5}(\.gz)?$", "", PureWindowsPath(file).name))


def numbered(name: str) -> Iterator[str]:
    yield name
    yield from (f"{name[: LONGEST_NAME - 5].strip()} {number}" for number in itertools.count(2))


class Store:
    def __init__(self, knowledge: Path, body: Body) -> None:
        self.body = body
        self.folder = private_folder(knowledge)

    def names(self, kind: Kind) -> list[str]:
        return sorted((tidy(file.stem) for file in self._files(kind).values()), key=plain)

    def sound(self, name: str) -> Sound:
        return _sound(*self._find(SOUND, name))

    def motion(self, name: str) -> Motion:
        file, stamp = self._find(MOTION, name)
        limits.refuse_other_joints(motion := _motion(file, stamp), self.body, file)
        return motion

    def add(self, kind: Kind, name: str, suffix: str, data: bytes, replace: bool = False) -> str:
        """Returns the name that it got: a numbered one, rather than overwrite something else."""
        own = _listing(self.folder, kind)
        for free in numbered(tidy(name) or kind.noun):
            old = own.get(plain(free))
            if old is None or replace or read_bytes(old) == data:
                break
        file = self.folder / f"{kind.noun}s" / f"{free}{suffix}"
        with writing(file):
            write_atomically(file, data)
            if old and not old.samefile(file):
                old.unlink()
        return free

    def mend(self, name: str) -> Motion:
        """Bring a motion within the limits. What it was is kept beside it, as `NAME.original`."""
        file, _ = self._find(MOTION, name)
        motion = limits.mended(self.motion(name), self.body)
        text, original = dump_motion(motion), self.folder / "motions" / f"{file.stem}.original"
        write_atomically(original, read_bytes(file))
        self.add(MOTION, name, MOTION.suffixes[0], text.encode(), replace=True)
        return motion

    def _files(self, kind: Kind) -> dict[str, Path]:
        return _listing(SHIPPED, kind) | _listing(self.folder, kind)

    def _find(self, kind: Kind, name: str) -> tuple[Path, tuple[int, ...]]:
        files = self._files(kind)
        if file := files.get(plain(tidy(name))) or files.get(plain(name_of(name))):
            with contextlib.suppress(OSError):
                status = file.stat()
                return file, (status.st_ino, status.st_mtime_ns, status.st_size)
        raise Missing(f"the {kind.noun} {name!r} is missing" if name else f"choose a {kind.noun}")


def _listing(root: Path, kind: Kind) -> dict[str, Path]:
    files = sorted((root / f"{kind.noun}s").glob("[!.]*"))
    return {plain(tidy(file.stem)): file for file in files if file.suffix.lower() in kind.suffixes}


def parse_sound(data: bytes, source: str) -> Sound:
    if source.lower().removesuffix(".gz").endswith(".tune"):
        return schema.parse(Tune, decode(data, source), source)
    return Recording.of(data, source)


@functools.lru_cache(maxsize=32)
def _sound(file: Path, _: tuple[int, ...]) -> Sound:
    return parse_sound(read_bytes(file, LARGEST_FILE), str(file))


@functools.lru_cache(maxsize=256)
def _motion(file: Path, _: tuple[int, ...]) -> Motion:
    return parse_motion(decode(read_bytes(file, schema.LARGEST_FILE), file), file)
