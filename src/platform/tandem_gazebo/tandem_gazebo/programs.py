"""Gazebo's own programs: finding them, running them, and asking them for things."""

import contextlib
import ctypes
import os
import shutil
import signal
import subprocess
import uuid
from collections.abc import Iterable, Mapping
from pathlib import Path

from tandem_core.errors import BadInput, Unavailable

PATIENCE = 20.0
"""Seconds that one of Gazebo's services may take."""

PARTING = 1.0

_PR_SET_PDEATHSIG = 1


def find() -> tuple[str, str]:
    """The paths of `gz` and of the bridge."""
    prefixes = filter(None, os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep))
    folders = os.pathsep.join(str(Path(prefix, "lib", "ros_gz_bridge")) for prefix in prefixes)
    gz, bridge = shutil.which("gz"), shutil.which("parameter_bridge", path=folders)
    if gz and bridge:
        return gz, bridge
    missing = [name for name, path in (("Gazebo", gz), ("ros_gz_bridge", bridge)) if not path]
    raise BadInput(
        f"{' and '.join(missing)} cannot be found. On ROS 2 Jazzy, install ros-jazzy-ros-gz and "
        "source setup.bash; or use the image in docker/; or use `--sim builtin`"
    )


class Programs:
    """They keep to loopback and to a partition of their own, so two robots never meet."""

    def __init__(self, world: str, domain: int) -> None:
        self._gz, self._bridge = find()
        self._world = world
        self._running: dict[str, subprocess.Popen[bytes]] = {}
        self._environment = {
            "GZ_IP": "127.0.0.1",
            "GZ_PARTITION": f"tandem_{uuid.uuid4().hex}",
            **os.environ,
            "ROS_DOMAIN_ID": str(domain),
        }

    def start(self, world: Path, bridge: Path, namespace: str, seed: int, window: bool) -> None:
        """The world starts paused."""
        headless = [] if os.environ.get("DISPLAY") else ["--headless-rendering"]
        server = ["sim", "-s", "-v", "1", "--seed", str(seed % 2**31), *headless, str(world)]
        self._start("Gazebo", self._gz, *server)
        settings = ["-r", f"__ns:={namespace}", "-p", f"config_file:={bridge}"]
        self._start("The bridge", self._bridge, "--ros-args", *settings, "--log-level", "warn")
        if window:
            self._start("", self._gz, "sim", "-g", "-v", "1")

    def check(self) -> None:
        """The window has no name, since it may be closed."""
        for name, process in self._running.items():
            if name and process.poll() is not None:
                raise Unavailable(f"{name} has ended, with status {process.returncode}")

    def stop(self) -> None:
        for process in self._running.values():
            process.send_signal(signal.SIGINT)
        for process in self._running.values():
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(PARTING)
            process.kill()
            process.wait(PATIENCE)

    def create(self, files: Iterable[Path]) -> None:
        request = " ".join(f'data {{sdf_filename: "{file}"}}' for file in files)
        self._call("create_multiple", "EntityFactory_V", request)

    def remove(self, model: str) -> None:
        self._call("remove", "Entity", f'name: "{model}" type: MODEL')

    def place(self, model: str, position: Mapping[str, float], turn: Mapping[str, float]) -> None:
        at, way = (" ".join(f"{k}: {v!r}" for k, v in part.items()) for part in (position, turn))
        self._call("set_pose", "Pose", f'name: "{model}" position {{{at}}} orientation {{{way}}}')

    def _call(self, service: str, kind: str, request: str) -> None:
        """`gz service` exits with 0 whatever happens, so only what it prints tells."""
        command = [self._gz, "service", "-s", f"/world/{self._world}/{service}", "--req", request]
        command += ["--reqtype", f"gz.msgs.{kind}", "--reptype", "gz.msgs.Boolean"]
        command += ["--timeout", str(round(PATIENCE * 1000))]
        try:
            done = subprocess.run(
                command, env=self._environment, capture_output=True, text=True, timeout=2 * PATIENCE
            )
        except subprocess.TimeoutExpired:
            raise Unavailable(f"Gazebo's service {service} did not answer") from None
        if "data: true" not in done.stdout:
            said = " ".join((done.stdout + done.stderr).split()) or "it said no"
            raise Unavailable(f"Gazebo's service {service} failed: {said}")

    def _start(self, name: str, *command: str) -> None:
        prctl = ctypes.CDLL(None).prctl
        self._running[name] = subprocess.Popen(
            command,
            env=self._environment,
            stdin=subprocess.DEVNULL,
            preexec_fn=lambda: prctl(_PR_SET_PDEATHSIG, signal.SIGKILL),  # if we are killed
        )
