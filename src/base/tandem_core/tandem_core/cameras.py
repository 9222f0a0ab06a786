"""What every reader of a camera needs, whatever it looks for."""

import contextlib
import os
import re
from collections.abc import Iterator
from pathlib import Path


def webcam(source: str) -> Path | None:
    """The device that `webcam`, `webcam:N` or a path under /dev stands for."""
    if named := re.fullmatch(r"webcam(?::(\d{1,3}))?", source):
        return Path(f"/dev/video{named[1] or 0}")
    return Path(source) if source.startswith("/dev/") else None


@contextlib.contextmanager
def native_chatter_dropped() -> Iterator[None]:
    """For libraries that write to standard error behind Python's back, and have no switch."""
    with os.fdopen(os.dup(2), "w") as stderr, Path(os.devnull).open("w") as sink:
        os.dup2(sink.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(stderr.fileno(), 2)
