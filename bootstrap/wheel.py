"""The build backend that pip calls: all the packages, and their compiled interfaces, in one wheel.

The wheel runs on the ROS 2 Jazzy wheels. On a ROS install, use colcon or `./tandem`.
"""

import configparser
import gzip
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path

from bootstrap import environment, system, workspace
from bootstrap.steps import INSTALL, ROOT, VENV, SetupError, alone

NAME = "tandem_stack"
RUNTIME = ("rclpy[fastrtps]", "common-interfaces", "rosidl-default-runtime")
_SETTINGS = (
    'import os, sys; os.environ.setdefault("AMENT_PREFIX_PATH", sys.prefix); '
    'os.environ.setdefault("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")\n'
)
_NOT_SHIPPED = shutil.ignore_patterns("__pycache__", "*.c")


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    _build_interfaces()
    with tempfile.TemporaryDirectory(prefix="tandem-wheel-") as folder:
        _lay_out(Path(folder))
        packed = [sys.executable, "-m", "wheel", "pack", folder, "--dest-dir", wheel_directory]
        subprocess.run(packed, check=True, timeout=600)
    return f"{NAME}-{_version()}-{_tag()}.whl"


def prepare_metadata_for_build_wheel(
    metadata_directory: str, config_settings: object = None
) -> str:
    """So that pip can resolve the dependencies before anything is compiled."""
    return _describe(Path(metadata_directory)).name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    stem = f"{NAME}-{_version()}"
    archive = ["git", "archive", f"--prefix={stem}/", "HEAD", "--output"]
    with tempfile.TemporaryDirectory(prefix="tandem-sdist-") as folder:
        subprocess.run([*archive, tar := Path(folder, "tar")], cwd=ROOT, check=True, timeout=600)
        with tarfile.open(tar, "a") as plain:
            plain.add(_describe(Path(folder)) / "METADATA", f"{stem}/PKG-INFO")
        with gzip.open(Path(sdist_directory, f"{stem}.tar.gz"), "wb") as zipped:
            zipped.write(tar.read_bytes())
    return f"{stem}.tar.gz"


def _build_interfaces() -> None:
    """In the checkout's own environment, which pip's isolation must not reach into."""
    if environment.sourced_ros():
        raise SetupError("a ROS 2 install is sourced. On it, use ./tandem or colcon, and not pip.")
    isolation = {name: os.environ.pop(name) for name in ("PYTHONPATH",) if name in os.environ}
    try:
        with alone():
            environment.prepare([], [], _require_compiler)
            workspace.build([], interfaces_only=True)
    finally:
        os.environ.update(isolation)
    if not (VENV / _site()).is_dir():
        raise SetupError(f"{VENV.parent} was set up with another Python. Delete it, and try again.")


def _require_compiler() -> None:
    if missing := [need.apt for need in system.TO_BUILD if not need.present()]:
        raise SetupError(f"to compile the ROS interfaces, install: {' '.join(missing)}")


def _lay_out(root: Path) -> None:
    data = root / f"{NAME}-{_version()}.data" / "data"
    (data / "lib").mkdir(parents=True)
    for package in workspace.packages([]):
        name = package.name
        if workspace.is_compiled(package):
            shutil.copytree(INSTALL / _site() / name, root / name, ignore=_NOT_SHIPPED)
            for library in INSTALL.glob(f"lib/lib{name}__*.so"):
                shutil.copy(library, data / "lib")
        else:
            shutil.copytree(package / name, root / name, ignore=_NOT_SHIPPED)
    (root / f"{NAME}.pth").write_text(_SETTINGS)
    _describe(root)


def _describe(root: Path) -> Path:
    info = root / f"{NAME}-{_version()}.dist-info"
    info.mkdir()
    shutil.copy(ROOT / "LICENSE", info)
    (info / "METADATA").write_text("\n".join([*_metadata(), "", (ROOT / "README.md").read_text()]))
    wheel = f"Wheel-Version: 1.0\nGenerator: tandem\nRoot-Is-Purelib: false\nTag: {_tag()}\n"
    (info / "WHEEL").write_text(wheel)
    groups: dict[str, str] = {}
    for setup in map(_setup, sorted(ROOT.glob("src/*/*/setup.cfg"))):
        for group, lines in dict(setup).get("options.entry_points", {}).items():
            groups[group] = groups.get(group, "") + lines
    # `process` is too common a word for the PATH. It is also `python -m tandem_ros.process`.
    groups["console_scripts"] = re.sub(r"\nprocess = .*", "", groups["console_scripts"])
    text = "".join(f"[{group}]{lines}\n\n" for group, lines in groups.items())
    (info / "entry_points.txt").write_text(text)
    return info


def _metadata() -> Iterator[str]:
    yield from (
        "Metadata-Version: 2.1",
        f"Name: {NAME.replace('_', '-')}",
        f"Version: {_version()}",
    )
    yield "Summary: A ROS 2 stack for robots that work with people"
    yield from ("License: Apache-2.0", "Requires-Python: >=3.11")
    yield "Description-Content-Type: text/markdown"
    pins = dict(line.split(" ")[0].split("==") for line in _lines("pins.txt"))
    for name in RUNTIME:  # exactly, since the interfaces were compiled against them
        yield f"Requires-Dist: ros-jazzy-{name}=={pins['ros-jazzy-' + name.partition('[')[0]]}"
    for group in ("stack", *environment.extras()):
        extra = group.partition("-")[2]
        yield from [f"Provides-Extra: {extra}"] if extra else []
        for line in _lines(f"{group}.in"):
            wanted, _, marker = (part.strip() for part in line.partition(";"))
            name = re.split(r"[<>=]", wanted)[0]
            markers = " and ".join(filter(None, [marker, extra and f'extra == "{extra}"']))
            bounds = f"{wanted}," if wanted != name else name
            yield f"Requires-Dist: {bounds}{_compatible(pins[name])}" + (markers and f"; {markers}")


def _compatible(version: str) -> str:
    """From the version that is tested, up to the next that may break."""
    major, minor, *_ = map(int, [*re.findall(r"\d+", version), "0"])
    return f">={version},<{major + 1 if major else f'0.{minor + 1}'}"


def _lines(name: str) -> list[str]:
    lines = (environment.REQUIREMENTS / name).read_text().splitlines()
    return [text for line in lines if (text := line.partition("#")[0].strip())]


def _setup(file: Path) -> configparser.ConfigParser:
    setup = configparser.ConfigParser(interpolation=None)
    setup.read(file)
    return setup


def _version() -> str:
    return _setup(ROOT / "src/platform/tandem_bringup/setup.cfg")["metadata"]["version"]


def _site() -> str:
    return f"lib/python{sysconfig.get_python_version()}/site-packages"


def _tag() -> str:
    python = f"cp{sysconfig.get_config_var('py_version_nodot')}"
    return f"{python}-{python}-{sysconfig.get_platform().replace('-', '_')}"
