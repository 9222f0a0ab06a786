"""Starting a robot's processes, watching them, and leaving none behind."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from types import TracebackType
from typing import Self

from tandem_bringup import remote
from tandem_bringup.layout import Layout
from tandem_core.errors import BadInput, TandemError
from tandem_core.schema import place_in

PARTING = 4.0
"""Seconds that a process has to end by itself, before it is killed."""

_STANDARD_ERROR = 2
_REFUSED = 2
_NOT_RUN = (126, 127)
"""A shell's exit status for a command that it cannot run, or cannot find."""


class NodeDied(TandemError):
    """A process of the stack ended while it was needed."""


class Stack:
    def __init__(self, layout: Layout, domain: int | None = None, log_level: str = "warn") -> None:
        self.layout = layout
        self.processes: dict[str, subprocess.Popen[bytes]] = {}
        self._domain = {} if domain is None else {"ROS_DOMAIN_ID": str(domain)}
        self._environment = {**os.environ, **layout.environment, **self._domain}
        namespace = f"__ns:={layout.absolute_namespace}"
        self._ros_arguments = ["--ros-args", "-r", namespace, "--log-level", log_level]
        self._ros_arguments.append("--disable-external-lib-logs")

    def __enter__(self) -> Self:
        # The caller's own node must discover in the same way.
        os.environ.update(self.layout.environment)
        with contextlib.ExitStack() as on_failure:
            on_failure.push(self)
            for name in self.layout.commands():
                self.start(name)
            on_failure.pop_all()
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: object, trace: TracebackType | None
    ) -> None:
        for process in self.processes.values():
            if process.stdin:  # it is on another host, and a signal would end only ssh
                process.stdin.close()
            else:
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
        arguments = ["-P", "-m", "tandem_ros.process", *self.layout.commands()[name]]
        if (host := self.layout.host_of(name)) != self.layout.host:
            self.processes[name] = self._start_on(host, arguments)
            return
        self.processes[name] = subprocess.Popen(
            [sys.executable, *arguments, f"--parent={os.getpid()}", *self._ros_arguments],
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
            if (host := self.layout.host_of(name)) != self.layout.host:
                who += f" on {host}"
            if status == _REFUSED or status in _NOT_RUN:
                deaths[name] = BadInput(f"{who} refused to start, for the reason above")
            elif status < 0:
                deaths[name] = NodeDied(f"{who} died of {signal.Signals(-status).name}")
            else:
                deaths[name] = NodeDied(f"{who} died with exit status {status}")
        return deaths

    def _start_on(self, name: str, arguments: list[str]) -> subprocess.Popen[bytes]:
        profile = self.layout.profile
        host, variables = profile.hosts[name], self.layout.environment_on(name) | self._domain
        line = remote.script(host, [*arguments, "--lifeline", *self._ros_arguments], variables)
        try:
            return remote.start(host, line, _STANDARD_ERROR)
        except OSError as error:
            cause = f"cannot run {error.filename}: {error.strerror}"
            place = place_in(profile.path, ["hosts", name, "run"])
            raise BadInput(cause, profile.path, place) from error
