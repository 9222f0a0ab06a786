"""Fixtures for running the stack as a user does."""

import contextlib
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

TANDEM = [sys.executable, "-P", "-m", "tandem_bringup"]


@pytest.fixture
def tandem():
    """`tandem(*arguments)` runs the command line to its end."""

    def run(*arguments, **options):
        command = [*TANDEM, *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, timeout=540, **options)

    return run


@pytest.fixture
def play(tandem, tmp_path):
    """`play(file or scenario, *arguments)` gives the outcome of a scenario that must pass."""

    def run(scenario, *arguments):
        if not isinstance(scenario, Path):
            (file := tmp_path / "scenario.yaml").write_text(yaml.safe_dump(scenario))
            scenario = file
        done = tandem("play", scenario, "--json", *arguments)
        assert done.returncode == 0, done.stderr
        assert "Traceback" not in done.stderr
        return json.loads(done.stdout)

    return run


@pytest.fixture
def background(tmp_path):
    """`background(*arguments)` starts the command line. Its output goes to `process.log`."""
    started = []

    def start(*arguments, command=TANDEM, **environment):
        log = tmp_path / f"process{len(started)}.log"
        with log.open("w") as output:
            process = subprocess.Popen(
                [*command, *map(str, arguments)],
                stdin=subprocess.PIPE,
                stdout=output,
                stderr=output,
                text=True,
                env=os.environ | {name: str(value) for name, value in environment.items()},
                start_new_session=True,
            )
        process.log = log
        started.append(process)
        return process

    yield start
    for process in started:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.communicate(timeout=30)
