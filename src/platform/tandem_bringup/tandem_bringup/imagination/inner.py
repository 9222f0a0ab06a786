"""The inner model's process: a trial comes in on standard input, and its verdict goes out.

It ends when its standard input closes, and so also when the process that started it is killed.
"""

import asyncio
import contextlib
import os
import pickle
import shutil
import signal
import sys
from pathlib import Path
from typing import BinaryIO

from tandem_bringup.imagination.model import InnerModel
from tandem_bringup.imagination.trial import Trial, Verdict
from tandem_core.errors import Failure, TandemError
from tandem_ros import lifeline, session

LONGEST_LIFE = 86_400.0
"""Seconds. The parent's own patience is what bounds a trial."""


def main(folder: Path) -> None:
    out = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # whatever a skill prints is no verdict
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    with contextlib.suppress(
        EOFError, pickle.UnpicklingError, BrokenPipeError, asyncio.CancelledError
    ):
        trial = pickle.load(sys.stdin.buffer)
        lifeline.end_with_input(LONGEST_LIFE)
        try:
            folder.mkdir(mode=0o700)
            _run(trial, folder, out)
        except TandemError as error:
            _tell(Verdict(Failure.UNAVAILABLE, detail=str(error)), out)
        finally:
            shutil.rmtree(folder, ignore_errors=True)


def _run(trial: Trial, folder: Path, out: BinaryIO) -> None:
    model = InnerModel(trial, folder)
    os.environ.update(model.layout.environment)

    async def whole(running: session.Session) -> None:
        running.end_on(signal.SIGTERM)
        try:
            _tell(await model.attempt(running), out)
        finally:
            signal.signal(signal.SIGTERM, signal.SIG_IGN)
            shutil.rmtree(folder, ignore_errors=True)  # now, in case the teardown hangs
            lifeline.bound_teardown()

    with contextlib.ExitStack() as held:
        # The real robot holds no lock on a domain that its user chose.
        while (domain := held.enter_context(session.private_domain())) == trial.domain:
            pass
        quiet = ["--ros-args", "--log-level", "error", "--disable-external-lib-logs"]
        session.run(whole, domain=domain, arguments=quiet)


def _tell(verdict: Verdict, out: BinaryIO) -> None:
    if not out.closed:
        with out:
            pickle.dump(verdict, out)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
