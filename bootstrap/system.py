"""System packages: installed where that is possible, and otherwise named."""

import ctypes.util
import importlib.util
import os
import shutil
import subprocess
import sysconfig
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from bootstrap.steps import SetupError, run, say


@dataclass(frozen=True)
class Need:
    purpose: str
    present: Callable[[], object]
    apt: str
    dnf: str
    essential: bool = True


def _program(*names: str) -> Callable[[], bool]:
    return lambda: any(shutil.which(name) for name in names)


def _library(*names: str) -> Callable[[], bool]:
    return lambda: any(ctypes.util.find_library(name) for name in names)


def _sdformat() -> bool:
    """Whether there is `ign sdf`. A modern Gazebo has `gz sdf` in its place."""
    return bool(shutil.which("gz")) or any(Path("/usr/share/ignition").glob("sdformat*.yaml"))


TO_BUILD = (
    Need("a C++ compiler", _program("c++"), "g++", "gcc-c++"),
    Need("make", _program("make"), "make", "make"),
    Need("CMake", _program("cmake"), "cmake", "cmake"),
    Need("Python's venv", lambda: importlib.util.find_spec("ensurepip"), "python3-venv", "python3"),
    Need(
        "Python's headers",
        Path(sysconfig.get_path("include"), "Python.h").exists,
        "python3-dev",
        "python3-devel",
    ),
)
TO_RUN = (
    Need("git", _program("git"), "git", "git"),
    Need("simulated cameras", _library("OSMesa"), "libosmesa6", "mesa-compat-libOSMesa"),
    Need("microphone and speaker", _library("portaudio"), "libportaudio2", "portaudio", False),
)
TO_TEST = (
    Need("browser tests", _program("chromium", "google-chrome"), "chromium", "chromium", False),
    Need("speech tests", _program("espeak-ng"), "espeak-ng", "espeak-ng", False),
    Need("tests on several hosts", _program("ip", "/usr/sbin/ip"), "iproute2", "iproute", False),
    Need("the SDF checker", _program("ign", "gz"), "ignition-tools", "gz-tools", False),
    Need("SDF's library", _sdformat, "libsdformat-dev", "sdformat-devel", False),
)


def provide(needs: Sequence[Need]) -> None:
    """Install what is missing. Fail only if something essential cannot be had."""
    missing = [need for need in needs if not need.present()]
    if missing and (prefix := _as_root()) is not None:
        _install(missing, prefix)
        missing = [need for need in missing if not need.present()]
    if not missing:
        return
    purposes = ", ".join(need.purpose for need in missing)
    message = f"missing: {purposes}. Install with: sudo {' '.join(_command(missing))}"
    if any(need.essential for need in missing):
        raise SetupError(message)
    say(message)


def _command(needs: Sequence[Need]) -> list[str]:
    if shutil.which("dnf"):
        return ["dnf", "install", "-y", *(need.dnf for need in needs)]
    return ["apt-get", "install", "-y", "--no-install-recommends", *(need.apt for need in needs)]


def _as_root() -> list[str] | None:
    """The words that run a command as root with no password, if there are any."""
    if os.geteuid() == 0:
        return []
    if shutil.which("sudo"):
        asked = subprocess.run(["sudo", "-n", "true"], capture_output=True, timeout=30, check=False)
        return None if asked.returncode else ["sudo", "-n"]
    return None


def _install(needs: Sequence[Need], prefix: list[str]) -> None:
    command = _command(needs)
    if not shutil.which(command[0]):
        return
    env = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    try:
        if command[0] == "apt-get":
            run("reading the system's package lists", [*prefix, "apt-get", "update"], env)
        run("installing " + " ".join(command[-len(needs) :]), [*prefix, *command], env)
    except SetupError as error:
        say(str(error))
