"""The knowledge folder: small files that change all together or not at all."""

import contextlib
import os
import stat
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Generic, TypeVar

from tandem_core.errors import BadInput, TandemError, Unavailable
from tandem_core.files import PATIENCE, flush_folder, lock, write_atomically, write_new

T = TypeVar("T")

Listing = dict[str, tuple[int, ...]]
"""For each file's path within the folder, numbers that change whenever it does."""
Changes = Mapping[str, bytes | None]
"""For each path its new content, or None to remove it."""

PRIVATE = "private/"
"""What is in this subfolder is used like the rest, and never exchanged."""

_JOURNAL_FORMAT = "format: 1"


class NotSaved(TandemError):
    """The disk would not take a change, and the folder is as it was."""


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = root.expanduser().absolute()
        self.state = self.root / ".tandem"
        """Locks, the journal and the history: this machine's own, and never exchanged."""
        self._staged = self.state / "staged"
        self._journal = self._staged / "journal"
        try:
            self._staged.mkdir(parents=True, exist_ok=True)
            if not (self.state / ".gitignore").exists():
                write_atomically(self.state / ".gitignore", "*\n")
        except OSError as error:
            raise BadInput(f"cannot be a knowledge folder: {error.strerror}", root) from error

    @contextlib.contextmanager
    def lock(self, name: str, patience: float = PATIENCE) -> Iterator[None]:
        """Keep other processes and threads out. The kernel frees the lock of one that dies."""
        try:
            self.state.mkdir(parents=True, exist_ok=True)
            file = (self.state / f"{name}.lock").open("a")
        except OSError as error:
            raise NotSaved(f"{self.root} cannot be locked: {error.strerror}") from error
        with file:
            if not lock(file.fileno(), patience):
                raise Unavailable(f"{self.root} is in use by another process")
            yield

    @contextlib.contextmanager
    def opened(self) -> Iterator[Listing]:
        """The files, for this caller alone, once any change that was cut short is complete."""
        with self.lock("files"):
            if self._journal.exists():
                lines = self._journal.read_text("utf-8").split("\0")[1:]
                self._complete(line.split(" ", 1) for line in lines)
            yield self.listing()

    def listing(self) -> Listing:
        """Hidden files are left out, and links to folders are not followed."""
        found: Listing = {}
        folders = [""]
        while folders:
            prefix = folders.pop()
            with contextlib.suppress(OSError), os.scandir(self.root / prefix) as entries:
                for entry in entries:
                    if entry.name.startswith("."):
                        continue
                    if entry.is_dir(follow_symlinks=False):
                        folders.append(f"{prefix}{entry.name}/")
                    elif stamp := _stamp(entry):
                        found[prefix + entry.name] = stamp
        return found

    def change(self, changes: Changes) -> None:
        """Call this while the folder is `opened`. Once it returns, the change is on disk.

        All that needs space is written aside first. The journal then commits the change, and
        what is left is renaming, which the next to open the folder completes if need be.
        """
        if not changes:
            return
        moves = [("-" if changes[path] is None else str(n), path) for n, path in enumerate(changes)]
        try:
            self._clear_stage()
            for name, path in moves:
                self._make_way(path, content := changes[path])
                if content is not None:
                    write_new(self._staged / name, content)
            if len(moves) > 1:  # one rename is atomic by itself
                flush_folder(self._staged)
                write_atomically(self._journal, "\0".join([_JOURNAL_FORMAT, *map(" ".join, moves)]))
        except (OSError, BadInput) as error:
            with contextlib.suppress(OSError):
                self._clear_stage()
            cause = error.cause if isinstance(error, BadInput) else error.strerror
            raise NotSaved(f"nothing was saved in {self.root}: {cause}") from error
        self._complete(moves)

    def can_hold(self, path: str) -> bool:
        """Whether a file at `path` would lie in this folder, with no link or file in its way."""
        target = self.root / path
        above = [self.root / parent for parent in Path(path).parents[:-1]]
        return (
            not Path(path).is_absolute()
            and not any(part.startswith(".") for part in Path(path).parts)
            and not any(each.is_symlink() or each.is_file() for each in above)
            and not target.is_dir()
        )

    def _make_way(self, path: str, content: bytes | None) -> None:
        if not self.can_hold(path):
            raise NotSaved(f"nothing was saved: something is in the way of {self.root / path}")
        parent = (self.root / path).parent
        if content is not None:
            parent.mkdir(parents=True, exist_ok=True)
        if parent.exists() and not os.access(parent, os.W_OK):
            raise NotSaved(f"nothing was saved: {parent} is read-only")

    def _clear_stage(self) -> None:
        self._staged.mkdir(exist_ok=True)
        self._journal.unlink(missing_ok=True)
        for file in self._staged.iterdir():
            file.unlink()

    def _complete(self, moves: Iterable[Sequence[str]]) -> None:
        """Each move is a staged file's name, or "-" for none, and the path that it is to have."""
        try:
            touched: set[Path] = set()
            for name, path in moves:
                target = self.root / path
                if name == "-":
                    target.unlink(missing_ok=True)
                elif (self._staged / name).exists():
                    target.parent.mkdir(parents=True, exist_ok=True)
                    (self._staged / name).replace(target)
                touched.update(self.root / parent for parent in Path(path).parents)
            for folder in sorted(filter(Path.exists, touched), reverse=True):
                flush_folder(folder)
                if folder != self.root:
                    with contextlib.suppress(OSError):  # unless it still holds something
                        folder.rmdir()
            if self._journal.exists():
                self._journal.unlink()
                flush_folder(self._staged)
        except OSError as error:
            raise NotSaved(f"a change to {self.root} is not complete: {error}") from error


class Reader(Generic[T]):
    """The files of one kind, parsed. Only those that have changed are read again."""

    def __init__(
        self, folder: Folder, wanted: Callable[[str], bool], read: Callable[[Path], T]
    ) -> None:
        self.values: dict[str, T] = {}
        self.problems: dict[str, str] = {}
        self._folder = folder
        self._wanted = wanted
        self._read = read
        self._stamps: Listing = {}

    def refresh(self, listing: Listing) -> bool:
        """Whether anything has changed."""
        stamps = {path: stamp for path, stamp in listing.items() if self._wanted(path)}
        changed = {path for path, _ in stamps.items() ^ self._stamps.items()}
        self._stamps = stamps
        for path in changed:
            self.values.pop(path, None)
            self.problems.pop(path, None)
            try:
                if path in stamps and not path.isprintable():
                    raise BadInput("has a name that is not printable UTF-8", ascii(path))
                if path in stamps:
                    self.values[path] = self._read(self._folder.root / path)
            except BadInput as error:
                self.problems[path] = str(error)
        return bool(changed)

    def wrote(self, path: str, value: T) -> None:
        """Take note of a file just written or removed, so that it need not be read back."""
        self._stamps.pop(path, None)
        self.values.pop(path, None)
        if stamp := _stamp(self._folder.root / path):
            self._stamps[path], self.values[path] = stamp, value


def vacant(path: str, taken: Callable[[str], bool]) -> str:
    """`path`, or a name beside it if a file that must be kept is there."""
    stem, _, suffix = path.removesuffix(".gz").rpartition(".")
    count = 1
    while taken(path):
        count += 1
        path = f"{stem}.{count}.{suffix}"
    return path


def _stamp(entry: os.DirEntry[str] | Path) -> tuple[int, ...] | None:
    try:
        status = entry.stat()
    except OSError:
        return None
    if not stat.S_ISREG(status.st_mode):
        return None
    return (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
