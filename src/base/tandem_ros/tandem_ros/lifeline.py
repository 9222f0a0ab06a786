"""Ending a process when the one that started it has gone, on this machine or on another."""

import ctypes
import os
import select
import signal
import sys
import threading

TUG = 5.0
"""Seconds between the bytes that a starter on another machine writes to standard input."""

LONGEST_SILENCE = 120.0
"""A machine that loses its power closes no connection."""

LONGEST_TEARDOWN = 8
"""Seconds. A middleware can hang for good as it closes, if its peers are closing too."""

_PR_SET_PDEATHSIG = 1


def end_with_parent(parent: int) -> None:
    """Have the kernel end this process even if the one that started it is killed outright."""
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)
    if os.getppid() != parent:
        sys.exit(0)


def end_with_input(silence: float = LONGEST_SILENCE) -> None:
    """End when standard input closes or stays silent: no signal comes through ssh."""

    def hold() -> None:
        try:
            while select.select([0], [], [], silence)[0] and os.read(0, 4096):
                pass
        finally:
            bound_teardown()
            os.kill(os.getpid(), signal.SIGTERM)

    threading.Thread(target=hold, name="lifeline", daemon=True).start()


def bound_teardown() -> None:
    signal.alarm(LONGEST_TEARDOWN)  # nothing handles it, so the kernel ends the process
