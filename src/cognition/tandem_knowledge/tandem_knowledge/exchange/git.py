"""Running git: bounded in time and size, with no prompt and no hook."""

import contextlib
import os
import resource
import signal
import subprocess
import tempfile
from pathlib import Path

from tandem_core.errors import TandemError, Unavailable
from tandem_core.files import MEGABYTE
from tandem_knowledge.exchange.remote import PROTOCOLS, without_passwords

LARGEST_TRANSFER = 256 * MEGABYTE

_SETTINGS = (
    "core.hooksPath=/dev/null",
    "core.fsmonitor=false",
    "core.fsync=committed",
    "core.askPass=",
    "credential.interactive=false",
    "fetch.unpackLimit=1",  # one pack, to which the limit on a file's size applies
    "gc.autoDetach=false",
    "init.defaultBranch=main",
    "maintenance.auto=false",
    "push.gpgSign=false",
)
_OWN_CHOICES = ("GIT_SSH", "GIT_SSL", "GIT_CONFIG", "GIT_EXEC_PATH", "GIT_PROXY")
"""The user's way of reaching a remote. Any other variable might point git at another repository."""


class GitFailed(Unavailable):
    """Git ended with an error, and the message is its own."""


class Git:
    def __init__(self, folder: Path, patience: float) -> None:
        """`folder` is a bare repository, and `patience` the seconds that one command may take."""
        self.folder = folder
        self._patience = patience
        self._running: subprocess.Popen[bytes] | None = None
        self._cancelled = False

    def __call__(self, *arguments: str, given: bytes = b"", limit: int = LARGEST_TRANSFER) -> bytes:
        """What the command prints. Neither that nor any file that it writes may pass `limit`."""
        settings = [part for setting in _SETTINGS for part in ("-c", setting)]
        place = [] if arguments[0] in ("init", "clone") else [f"--git-dir={self.folder}"]
        beside = self.folder.parent
        with (
            tempfile.TemporaryFile(dir=beside) as output,
            tempfile.TemporaryFile(dir=beside) as errors,
        ):
            try:
                process = subprocess.Popen(
                    ["git", *place, *settings, *arguments],
                    stdin=subprocess.PIPE,
                    stdout=output,
                    stderr=errors,
                    cwd=beside,
                    env=_environment(),
                    start_new_session=True,  # with no terminal, ssh cannot ask either
                )
            except FileNotFoundError:
                raise TandemError("git is needed: sudo apt-get install git") from None
            self._wait(process, given, limit)
            output.seek(0)
            errors.seek(0)
            if process.returncode == 0:
                return output.read()
            said = errors.read(4096).decode(errors="replace")
        if process.returncode == -signal.SIGXFSZ or "index-pack" in said:
            said = f"what it holds is damaged, or over the limit of {limit // MEGABYTE} MB"
        raise GitFailed(_gist(said) or f"git {arguments[0]} was stopped")

    def cancel(self) -> None:
        """From another thread: end the present command, and any that follows."""
        self._cancelled = True
        self._kill()

    def _wait(self, process: "subprocess.Popen[bytes]", given: bytes, limit: int) -> None:
        self._running = process
        try:
            with contextlib.suppress(OSError, ValueError):  # it has ended, or has a lower limit
                resource.prlimit(process.pid, resource.RLIMIT_CORE, (0, 0))
                resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (limit, limit))
            if self._cancelled:
                self._kill()
            process.communicate(given, self._patience)
        except subprocess.TimeoutExpired:
            raise GitFailed(f"no answer in {self._patience:g} s") from None
        finally:
            self._kill()
            try:
                process.wait(2.0)
            except subprocess.TimeoutExpired:
                self._kill(signal.SIGKILL)
                process.wait()

    def _kill(self, how: int = signal.SIGTERM) -> None:
        """On SIGTERM, git removes its lock files."""
        if (process := self._running) and process.poll() is None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, how)


def _environment() -> dict[str, str]:
    kept = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("GIT_") or name.startswith(_OWN_CHOICES)
    }
    return kept | {
        "GIT_ALLOW_PROTOCOL": ":".join(PROTOCOLS),
        "GIT_ASKPASS": "",
        "GIT_TERMINAL_PROMPT": "0",
        "GIT_NO_REPLACE_OBJECTS": "1",
        "SSH_ASKPASS_REQUIRE": "never",
        "LC_ALL": "C",
    }


def _gist(said: str) -> str:
    lines = [line.strip() for line in said.splitlines() if not line.startswith(("hint:", "To "))]
    text = " ".join([line.removeprefix("fatal: ") for line in lines if line][:2])
    return without_passwords("".join(filter(str.isprintable, text)))[:300]
