"""`tandem doctor`."""

import ctypes.util
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import typer

from tandem_core import extras
from tandem_core.files import MEGABYTE, data_home

GOOD, LIMITED, BROKEN = "ok", "note", "FAULT"
ROOM = 100 * MEGABYTE

Finding = tuple[str, str]


def doctor() -> None:
    """Check that this machine can run a robot, and say what to do if it cannot."""
    broken = False
    for check in (_ros, _folders, _programs, _extras):
        for verdict, words in check():
            print(f"{verdict:5} {words}", flush=True)
            broken |= verdict == BROKEN
    if broken:
        raise typer.Exit(1)


def _ros() -> Iterator[Finding]:
    """In a process of its own, since a broken middleware can crash or hang."""
    command = [sys.executable, "-m", "tandem_tools.ros.echo"]
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    except subprocess.TimeoutExpired:
        yield BROKEN, "ROS 2 did not start within a minute"
        return
    if done.returncode:
        cause = (done.stderr.strip().splitlines() or [f"exit code {done.returncode}"])[-1]
        yield BROKEN, f"ROS 2 did not carry one of Tandem's messages: {cause}"
    else:
        yield GOOD, f"ROS 2 carries Tandem's messages, over {done.stdout.strip()}"


def _folders() -> Iterator[Finding]:
    for purpose, folder in (("knowledge", data_home()), ("DDS", Path("/dev/shm"))):
        existing = next(each for each in (folder, *folder.parents) if each.exists())
        try:
            tempfile.TemporaryFile(dir=existing).close()
        except OSError as error:
            yield BROKEN, f"{folder} cannot be written, for {purpose}: {error.strerror}"
            continue
        free = shutil.disk_usage(existing).free
        words = f"{folder} has {free // MEGABYTE:,} MB free, for {purpose}"
        yield (
            (GOOD, words) if free >= ROOM else (LIMITED, f"{words}; it may need {ROOM // MEGABYTE}")
        )


def _programs() -> Iterator[Finding]:
    cores = len(os.sched_getaffinity(0))
    yield (GOOD, f"{cores} cores") if cores > 1 else (LIMITED, "one core: a robot may lag")
    for found, purpose, package in (
        (shutil.which("git"), "exchanging knowledge", "git"),
        (ctypes.util.find_library("OSMesa"), "simulated cameras", "libosmesa6"),
        (ctypes.util.find_library("portaudio"), "a microphone and a speaker", "libportaudio2"),
    ):
        lack = f"no {package}, for {purpose}: apt install {package}"
        yield (GOOD, f"{package}, for {purpose}") if found else (LIMITED, lack)


def _extras() -> Iterator[Finding]:
    for extra in extras.EXTRAS:
        installed = extras.is_installed(extra)
        yield (GOOD, f"the `{extra}` extra") if installed else (LIMITED, extras.advice(extra))
