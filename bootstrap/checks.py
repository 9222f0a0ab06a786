"""`./tandem test`: lint, types, imports, each package's tests, and the whole-stack tests."""

import subprocess
import time
from collections.abc import Mapping, Sequence

from bootstrap.steps import LONGEST_STEP, ROOT, SetupError, say

QUICK = ("lint", "types", "imports", "logic")
CORE = [
    f"tandem_{name}"
    for name in (
        *("core", "ros", "egosphere", "primitives", "action_recognition", "spatial", "executive"),
        *("dialogue", "language", "partners", "motor", "bringup", "tools"),
    )
]
"""The packages of the main job. Their tests are the stage `logic`, a part of `packages`."""


def stages() -> dict[str, list[list[str]]]:
    sources = sorted(str(init.parent) for init in ROOT.glob("src/*/*/tandem_*/__init__.py"))
    colcon = ["colcon", "test", "--return-code-on-test-failure", "--parallel-workers=2"]
    colcon += ["--event-handlers", "console_cohesion+"]
    return {
        "lint": [["ruff", "check"], ["ruff", "format", "--check"]],
        "types": [["mypy", "bootstrap", "launch", *sources]],
        "imports": [["lint-imports", "--no-cache"]],
        "packages": [colcon],
        "logic": [[*colcon, "--packages-select", *CORE]],
        "stack": [["pytest", "test"]],
    }


def check(names: Sequence[str], env: Mapping[str, str]) -> int:
    """Run the named stages, or all. A failure does not hide the stages after it."""
    known = stages()
    everything = [name for name in known if name != "logic"]
    names = QUICK if list(names) == ["quick"] else names or everything
    if unknown := [name for name in names if name not in known]:
        raise SetupError(
            f"no test stage is called {unknown[0]!r}. They are: {', '.join(known)}; or quick."
        )
    verdicts = []
    failed = False
    for name in names:
        say(f"test stage: {name}")
        started = time.monotonic()
        codes = [
            subprocess.run(command, cwd=ROOT, env=env, timeout=LONGEST_STEP, check=False).returncode
            for command in known[name]
        ]
        failed |= any(codes)
        verdict = "FAILED" if any(codes) else "passed"
        verdicts.append(f"{name:9} {verdict} in {time.monotonic() - started:.0f} s")
    for verdict in verdicts:
        say(verdict)
    return int(failed)
