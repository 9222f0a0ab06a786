"""The commands that belong to a checkout, and the hand-over to all the others."""

import functools
import os
import sys

from bootstrap import checks, environment, system, workspace
from bootstrap.steps import PYTHON, SetupError, alone, say


def main(arguments: list[str]) -> int:
    try:
        return _dispatch(arguments)
    except SetupError as error:
        say(str(error))
        return 2
    except KeyboardInterrupt:
        return 130


def _dispatch(arguments: list[str]) -> int:
    command, rest = (arguments[0], arguments[1:]) if arguments else ("", [])
    if command == "pin":
        environment.pin()
        return 0
    env = _set_up(testing=command == "test")
    if command == "test":
        return checks.check(rest, env)
    if command == "shell":
        if not rest:
            say("this shell is inside Tandem's environment; `exit` leaves it")
        program = rest or [env.get("SHELL", "/bin/sh")]
    else:
        program = [str(PYTHON), "-P", "-m", "tandem_bringup", *arguments]
    try:
        os.execvpe(program[0], program, env)
    except OSError as error:
        raise SetupError(f"cannot run {program[0]}: {error.strerror}") from error


def _set_up(*, testing: bool) -> dict[str, str]:
    ros = environment.sourced_ros()
    groups = ["stack", *environment.extras(), *(["test"] if testing else [])]
    needs = system.TO_BUILD + system.TO_RUN + (system.TO_TEST if testing else ())
    with alone():
        environment.prepare(ros, groups, functools.cache(lambda: system.provide(needs)))
        workspace.build(ros)
    sys.stderr.flush()
    return environment.variables(ros)
