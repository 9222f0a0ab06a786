"""The inner model's process, seen from outside: started for one trial, and then gone."""

import asyncio
import contextlib
import os
import pickle
import shutil
import sys
import tempfile
import uuid
from asyncio.subprocess import PIPE, Process
from pathlib import Path

from tandem_bringup.imagination.trial import Trial, Verdict
from tandem_core.errors import Unavailable
from tandem_ros.loop import wall_timeout
from tandem_ros.transport import OUTWARD

PARTING = 10.0
"""Seconds that the process has to end by itself, before it is killed."""


class Child:
    """The process makes its folder, and both sides remove it, so that either may be killed."""

    def __init__(self) -> None:
        self._folder = Path(tempfile.gettempdir(), f"tandem-imagined-{uuid.uuid4().hex}")
        self._process: Process | None = None

    async def attempt(self, trial: Trial, patience: float) -> Verdict:
        """Raises `Unavailable` if there is no verdict in `patience` seconds by the wall clock."""
        try:
            async with wall_timeout(patience):
                self._process = process = await asyncio.create_subprocess_exec(
                    *(sys.executable, "-P", "-m", "tandem_bringup.imagination.inner", self._folder),
                    stdin=PIPE,
                    stdout=PIPE,
                    env=_environment(),
                    start_new_session=True,  # if our group is killed, it can still tidy up
                )
                assert process.stdin
                assert process.stdout
                process.stdin.write(pickle.dumps(trial))
                if not (answer := await process.stdout.read()):
                    raise Unavailable(f"the inner model died with status {await process.wait()}")
        except TimeoutError:
            raise Unavailable(f"the inner model gave no answer in {patience:g} s") from None
        except OSError as error:
            raise Unavailable(f"the inner model cannot be started: {error}") from error
        verdict: Verdict = pickle.loads(answer)
        return verdict

    def dismiss(self) -> None:
        if self._process:
            with contextlib.suppress(ProcessLookupError):
                self._process.terminate()

    async def reap(self) -> None:
        if self._process and not await _ends(self._process):
            with contextlib.suppress(ProcessLookupError):
                self._process.kill()
            await _ends(self._process)
        shutil.rmtree(self._folder, ignore_errors=True)


def _environment() -> dict[str, str]:
    """The inner model stays on this machine, even where the real robot is open to the network."""
    kept = {name: text for name, text in os.environ.items() if name not in OUTWARD}
    return kept | {"MUJOCO_GL": "disable"}  # nothing is rendered, and OpenGL is slow to load


async def _ends(process: Process) -> bool:
    with contextlib.suppress(TimeoutError):
        async with wall_timeout(PARTING):
            await process.wait()
    return process.returncode is not None
