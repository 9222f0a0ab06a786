"""Building with colcon, only the packages whose build inputs changed."""

import os
from pathlib import Path

from bootstrap import environment
from bootstrap.steps import INSTALL, PYTHON, ROOT, Stamp, run

# Python sources are symlinked into the install space, so they are not among these.
BUILD_INPUTS = ("package.xml", "setup.*", "CMakeLists.txt", "msg/*", "srv/*", "action/*")


def packages(ros: list[str]) -> list[Path]:
    """Every package to build: ours, and a stand-in for each upstream one that is missing."""
    found = sorted(manifest.parent for manifest in ROOT.glob("src/*/*/package.xml"))
    return [
        package
        for package in found
        if package.parent.name != "compat" or not environment.provides(ros, package.name)
    ]


def is_compiled(package: Path) -> bool:
    return (package / "CMakeLists.txt").exists()


def build(ros: list[str], *, interfaces_only: bool = False) -> None:
    everything = [
        package for package in packages(ros) if is_compiled(package) or not interfaces_only
    ]
    stamps = {package: _stamp(package) for package in everything}
    stale = [
        package
        for package, stamp in stamps.items()
        if not stamp.fresh or not environment.provides([str(INSTALL)], package.name)
    ]
    if not stale:
        return
    # Left alone, colcon holds make back whenever the load average reaches the core count.
    env = {"MAKEFLAGS": f"-j{os.cpu_count()}", **environment.variables(ros)}
    slow = any(map(is_compiled, stale))
    note = " (interfaces take minutes to compile, once)" if slow else ""
    command: list[str | Path] = [PYTHON, "-m", "colcon", "build", "--paths", *everything]
    command += ["--packages-select", *(package.name for package in stale)]
    command += ["--cmake-args", f"-DPython3_EXECUTABLE={PYTHON}"]
    run(f"building {len(stale)} of {len(everything)} packages{note}", command, env)
    for package in stale:
        stamps[package].save()


def _stamp(package: Path) -> Stamp:
    files = [file for pattern in BUILD_INPUTS for file in package.glob(pattern)]
    return Stamp(f"build-{package.name}", [*files, ROOT / "colcon.meta"])
