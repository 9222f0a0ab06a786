"""The commands that belong to a checkout, and the hand-over to all the others."""

import fcntl
import os
import sys

from bootstrap import checks, environment, workspace
from bootstrap.steps import LOCAL, PYTHON, SetupError, say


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
    LOCAL.mkdir(exist_ok=True)
    (LOCAL / "COLCON_IGNORE").touch()
    ros = environment.sourced_ros()
    with (LOCAL / "lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            # The holder's steps are each bounded, and the kernel frees the lock if it dies.
            say("waiting for another ./tandem to finish setting up")
            fcntl.flock(lock, fcntl.LOCK_EX)
        environment.prepare(ros, testing=testing)
        workspace.build(ros)
    sys.stderr.flush()
    return environment.variables(ros)
