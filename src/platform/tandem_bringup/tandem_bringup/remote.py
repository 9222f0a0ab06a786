"""Starting a process on another host, through that host's `run` command."""

import contextlib
import os
import shlex
import subprocess
import sys
import threading
import time
from collections.abc import Mapping, Sequence

from tandem_core.hosts import Host
from tandem_ros import lifeline

SHARED = ("ROS_DOMAIN_ID", "RMW_IMPLEMENTATION")
"""Variables on which all hosts must agree."""

INSTALLATION = (
    *("AMENT_PREFIX_PATH", "LD_LIBRARY_PATH", "PATH", "PYTHONPATH", "PYTHONPYCACHEPREFIX"),
    *("ROS_DISTRO", "_ROS_WHEELS_BOOTSTRAP_COMPLETE"),
)
"""Variables that say where Tandem is, for a host that has it in the same place."""


def script(host: Host, arguments: Sequence[str], variables: Mapping[str, str]) -> str:
    """The line of shell that becomes the process, given Python's arguments."""
    inherited = SHARED if host.python else SHARED + INSTALLATION
    given = {name: os.environ[name] for name in inherited if name in os.environ} | dict(variables)
    settings = shlex.join(f"{name}={value}" for name, value in given.items())
    python = host.python or shlex.quote(sys.executable)
    return f"exec env {settings} {python} {shlex.join(arguments)}\n"


def start(host: Host, line: str, output: int) -> subprocess.Popen[bytes]:
    """The line goes through standard input, since ssh takes arguments apart and others do not."""
    process = subprocess.Popen(
        [*shlex.split(host.run), "sh"],
        bufsize=0,
        stdin=subprocess.PIPE,
        stdout=output,
        start_new_session=True,
    )

    def tug() -> None:
        assert process.stdin is not None
        with contextlib.suppress(OSError, ValueError), process.stdin:  # either end has closed it
            process.stdin.write(os.fsencode(line))
            while process.poll() is None:
                time.sleep(lifeline.TUG)
                process.stdin.write(b"\n")

    threading.Thread(target=tug, name="lifeline", daemon=True).start()
    return process
