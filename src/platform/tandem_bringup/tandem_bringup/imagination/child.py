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

PARTING = 3.0
"""Seconds that the process has to end by itself, before it is killed."""

# These would open the inner model to the network, wherever the real robot is open to it.
_OUTWARD = ("FASTRTPS_DEFAULT_PROFILES_FILE", "ROS_STATIC_PEERS", "ROS_DISCOVERY_SERVER")


async def try_out(trial: Trial, patience: float) -> Verdict:
    """Raises `Unavailable` if there is no verdict within `patience` seconds by the wall clock.

    The child makes the folder, and both remove it, so that either may be killed.
    """
    folder = Path(tempfile.gettempdir(), f"tandem-imagined-{uuid.uuid4().hex}")
    process = await asyncio.create_subprocess_exec(
        *(sys.executable, "-P", "-m", "tandem_bringup.imagination.inner", folder),
        stdin=PIPE,
        stdout=PIPE,
        env={name: value for name, value in os.environ.items() if name not in _OUTWARD},
        start_new_session=True,  # so that it outlives a killed group for long enough to tidy up
    )
    assert process.stdin and process.stdout
    try:
        async with wall_timeout(patience):
            process.stdin.write(pickle.dumps(trial))
            answer = await process.stdout.read()
    except TimeoutError:
        raise Unavailable(f"the inner model gave no answer in {patience:g} s") from None
    finally:
        await _end(process, folder)
    if not answer:
        raise Unavailable(f"the inner model died with exit status {process.returncode}")
    verdict: Verdict = pickle.loads(answer)
    return verdict


async def _end(process: Process, folder: Path) -> None:
    try:
        with contextlib.suppress(ProcessLookupError, TimeoutError):
            process.terminate()
            async with wall_timeout(PARTING):
                await process.wait()
    finally:
        with contextlib.suppress(ProcessLookupError):
            process.kill()
        shutil.rmtree(folder, ignore_errors=True)
    with contextlib.suppress(TimeoutError):
        async with wall_timeout(PARTING):
            await process.wait()
