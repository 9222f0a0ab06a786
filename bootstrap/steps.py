"""Where the local environment lives, and how a set-up step is run, shown and remembered."""

import contextlib
import fcntl
import hashlib
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LOCAL = ROOT / ".tandem"
VENV = LOCAL / "venv"
BUILD = LOCAL / "build"
INSTALL = LOCAL / "install"
PYTHON = VENV / "bin" / "python"

LONGEST_STEP = 3600.0


class SetupError(Exception):
    """Set-up cannot go on. The message says what to do about it."""


def say(text: str) -> None:
    print(f"tandem: {text}", file=sys.stderr, flush=True)


def run(title: str, command: Sequence[str | Path], env: Mapping[str, str] | None = None) -> None:
    """Run a command with its output in a log, and show that it is alive."""
    log = LOCAL / "setup.log"
    started = time.monotonic()
    say(f"{title} ...")
    with log.open("w") as output:
        process = subprocess.Popen(
            command, cwd=ROOT, env=env, stdin=subprocess.DEVNULL, stdout=output, stderr=output
        )
        while not _ends_within(process, 15.0):
            elapsed = time.monotonic() - started
            if elapsed > LONGEST_STEP:
                process.kill()
            say(f"  {elapsed:.0f} s  {_tail(log, 1)[:100]}")
    if process.returncode:
        raise SetupError(f"{title} failed. The end of {log}:\n{_tail(log, 25)}")


def _ends_within(process: subprocess.Popen[bytes], seconds: float) -> bool:
    try:
        process.wait(seconds)
    except subprocess.TimeoutExpired:
        return False
    return True


def _tail(log: Path, lines: int) -> str:
    return "\n".join(log.read_text(errors="replace").splitlines()[-lines:])


class Stamp:
    """Remembers the inputs with which a step last succeeded."""

    def __init__(self, name: str, files: Iterable[Path], *facts: str) -> None:
        digest = hashlib.sha256("\0".join(facts).encode())
        for file in sorted(files):
            digest.update(str(file).encode() + file.read_bytes())
        self.digest = digest.hexdigest()
        self._path = LOCAL / "stamps" / name

    @property
    def fresh(self) -> bool:
        return self._path.exists() and self._path.read_text() == self.digest

    def save(self) -> None:
        self._path.parent.mkdir(exist_ok=True)
        self._path.write_text(self.digest)


@contextlib.contextmanager
def alone() -> Iterator[None]:
    """While no other process is setting up this checkout."""
    LOCAL.mkdir(exist_ok=True)
    (LOCAL / "COLCON_IGNORE").touch()
    with (LOCAL / "lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            # The holder's steps are each bounded, and the kernel frees the lock if it dies.
            say("waiting for another ./tandem to finish setting up")
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield
