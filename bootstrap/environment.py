"""The virtual environment: pinned libraries, on a sourced ROS 2 or else on the Jazzy wheels."""

import os
import platform
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from bootstrap import system
from bootstrap.steps import BUILD, INSTALL, LOCAL, PYTHON, ROOT, VENV, SetupError, Stamp, run

REQUIREMENTS = ROOT / "requirements"
UV = "uv==0.13.15"


def sourced_ros() -> list[str]:
    """The prefixes of the ROS 2 install that the caller has sourced; empty if there is none."""
    prefixes = [
        prefix
        for prefix in os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep)
        if prefix and not Path(prefix).is_relative_to(LOCAL)
    ]
    return prefixes if provides(prefixes, "rclpy") else []


def provides(prefixes: list[str], package: str) -> bool:
    index = "share/ament_index/resource_index/packages"
    return any(Path(prefix, index, package).exists() for prefix in prefixes)


def prepare(ros: list[str], groups: Sequence[str], needs: Callable[[], None]) -> None:
    """Bring the environment up to date. With nothing to do, this only reads a few files.

    `groups` are files in `requirements`, and `needs` sees to the system's packages.
    """
    base = Stamp("base", [], str(ROOT), *ros)
    if not base.fresh or not PYTHON.exists():
        require_ros(ros)
        needs()
        _create(ros)
        base.save()
    groups = ["build", *groups, *([] if ros else ["ros-wheels"])]
    inputs = [*REQUIREMENTS.iterdir(), Path(system.__file__)]
    stamps = [Stamp(f"requirements-{group}", inputs) for group in groups]
    if all(stamp.fresh for stamp in stamps):
        return
    needs()
    wanted = [f"--requirement=requirements/{group}.in" for group in groups]
    _uv("installing libraries", "install", "--constraint=requirements/pins.txt", *wanted)
    _forget_builder_paths()
    for stamp in stamps:
        stamp.save()


def extras() -> list[str]:
    return sorted(file.stem for file in REQUIREMENTS.glob("extra-*.in"))


def pin() -> None:
    """Write the version of everything that the `.in` files lead to. Existing pins are kept."""
    inputs = sorted(f"requirements/{file.name}" for file in REQUIREMENTS.glob("*.in"))
    plain = ["--no-header", "--no-annotate", "--output-file=requirements/pins.txt"]
    _uv("pinning versions", "compile", *inputs, *plain)


def variables(ros: list[str]) -> dict[str, str]:
    """The process environment in which both the libraries and the built packages are found."""
    env = dict(os.environ)
    site = next(VENV.glob("lib/python3*/site-packages"))

    def prepend(name: str, *folders: Path) -> None:
        mine = [str(folder) for folder in folders]
        theirs = [part for part in env.get(name, "").split(os.pathsep) if part and part not in mine]
        env[name] = os.pathsep.join(mine + theirs)

    if not ros:
        prepend("AMENT_PREFIX_PATH", VENV)
        prepend("CMAKE_PREFIX_PATH", VENV)
        prepend("LD_LIBRARY_PATH", VENV / "lib", *sorted(site.glob("ros_*.libs")))
        # Otherwise the wheels start every Python twice, to set the line above themselves.
        env["_ROS_WHEELS_BOOTSTRAP_COMPLETE"] = "1"
        env.setdefault("ROS_DISTRO", "jazzy")
        env.setdefault("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
    prepend("PATH", VENV / "bin")
    prepend("AMENT_PREFIX_PATH", INSTALL)
    prepend("LD_LIBRARY_PATH", INSTALL / "lib")
    # A symlinked Python package is imported from its build folder.
    linked = sorted(egg.parent for egg in BUILD.glob("*/*.egg-info"))
    prepend("PYTHONPATH", *linked, INSTALL / site.relative_to(VENV))
    # Compiling every import afresh would double the start-up. This way the sources stay clean.
    env.pop("PYTHONDONTWRITEBYTECODE", None)
    env.setdefault("PYTHONPYCACHEPREFIX", str(LOCAL / "pycache"))
    env["VIRTUAL_ENV"] = str(VENV)
    env["COLCON_LOG_PATH"] = str(LOCAL / "log")
    env["COLCON_DEFAULTS_FILE"] = str(ROOT / "bootstrap" / "colcon_defaults.yaml")
    return env


def require_ros(ros: list[str]) -> None:
    if not ros and (sys.platform, platform.machine()) != ("linux", "x86_64"):
        raise SetupError(
            f"the ROS 2 wheels are for Linux on x86_64, and this is {sys.platform} on "
            f"{platform.machine()}. Install ROS 2 Jazzy (https://docs.ros.org/en/jazzy/"
            "Installation.html), source its setup.bash, and run this again."
        )


def _create(ros: list[str]) -> None:
    for stale in (VENV, BUILD, INSTALL, LOCAL / "stamps"):
        shutil.rmtree(stale, ignore_errors=True)
    if ros:
        command = [_python_of(ros), "-m", "venv", "--system-site-packages", str(VENV)]
    else:
        command = [sys.executable, "-m", "venv", str(VENV)]
    run(f"creating an environment on {ros[-1] if ros else 'the ROS 2 Jazzy wheels'}", command)
    run("installing the installer", [PYTHON, "-m", "pip", "install", "--ignore-installed", UV])


def _python_of(ros: list[str]) -> str:
    """The interpreter that the sourced rclpy was compiled for."""
    for candidate in (sys.executable, "/usr/bin/python3"):
        command = [candidate, "-c", "import rclpy"]
        if subprocess.run(command, capture_output=True, timeout=60, check=False).returncode == 0:
            return candidate
    raise SetupError(f"{ros[-1]} is sourced, but {sys.executable} cannot import its rclpy.")


def _uv(title: str, *arguments: str) -> None:
    env = dict(os.environ)
    if "PIP_INDEX_URL" in env:
        env.setdefault("UV_DEFAULT_INDEX", env["PIP_INDEX_URL"])
    options = [f"--python={PYTHON}", "--override=requirements/overrides.txt"]
    run(title, [VENV / "bin" / "uv", "pip", *arguments, *options], env)


def _forget_builder_paths() -> None:
    """The wheels' CMake files name their builder's Python, and CMake refuses a missing path."""
    for file in VENV.glob("share/*/cmake/*generator_pyExport.cmake"):
        text = file.read_text()
        mended = re.sub(r'"/[^"\n]+"', '""', text)
        if mended != text:
            file.unlink()  # it is a hard link into the installer's cache
            file.write_text(mended)
