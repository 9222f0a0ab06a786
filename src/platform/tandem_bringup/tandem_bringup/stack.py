"""Starting a robot's processes, watching them, and leaving none behind."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from types import TracebackType
from typing import Self

from tandem_bringup.layout import Layout
from tandem_core.errors import BadInput, TandemError

PARTING = 4.0
"""Seconds that a process has to end by itself, before it is killed."""

_STANDARD_ERROR = 2


class NodeDied(TandemError):
    """A process of the stack ended while it was needed."""


class Stack:
    def __init__(self, layout: Layout, domain: int | None = None, log_level: str = "warn") -> None:
        self.layout = layout
        self.processes: dict[str, subprocess.Popen[bytes]] = {}
        self._environment = {**os.environ, **layout.environment}
        if domain is not None:
            self._environment["ROS_DOMAIN_ID"] = str(domain)
        namespace = f"__ns:={layout.absolute_namespace}"
        self._ros_arguments = ["--ros-args", "-r", namespace, "--log-level", log_level]
        self._ros_arguments.append("--disable-external-lib-logs")

    def __enter__(self) -> Self:
        # The caller's own node must discover in the same way.
        os.environ.update(self.layout.environment)
        for name in self.layout.groups():
            self.start(name)
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: object, trace: TracebackType | None
    ) -> None:
        for process in self.processes.values():
            process.send_signal(signal.SIGTERM)
        deadline = time.monotonic() + PARTING
        try:
            for process in self.processes.values():
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(max(0.0, deadline - time.monotonic()))
        finally:
            for process in self.processes.values():
                process.kill()
                process.wait(PARTING)

    def start(self, name: str) -> None:
        command = [sys.executable, "-P", "-m", "tandem_ros.process", *self.layout.commands()[name]]
        self.processes[name] = subprocess.Popen(
            [*command, f"--parent={os.getpid()}", *self._ros_arguments],
            env=self._environment,
            stdin=subprocess.DEVNULL,
            stdout=_STANDARD_ERROR,  # ours may be for JSON alone
            start_new_session=True,  # Ctrl-C reaches this process, which ends them in order
        )

    def deaths(self) -> dict[str, TandemError]:
        """What became of each process that is no longer running."""
        deaths: dict[str, TandemError] = {}
        for name, process in self.processes.items():
            if (status := process.poll()) is None:
                continue
            who = f"the {name} process ({', '.join(self.layout.groups()[name])})"
            if status == 2:
                deaths[name] = BadInput(f"{who} refused to start, for the reason above")
            elif status < 0:
                deaths[name] = NodeDied(f"{who} died of {signal.Signals(-status).name}")
            else:
                deaths[name] = NodeDied(f"{who} died with exit status {status}")
        return deaths
