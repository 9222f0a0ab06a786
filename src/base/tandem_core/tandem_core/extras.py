"""The heavy libraries that a plain `pip install` leaves out, and what to say when one is missed."""

import contextlib
import importlib.util
from collections.abc import Iterator

from tandem_core.errors import BadInput

EXTRAS = {
    "bags": ("rosbags",),
    "drivers": ("can", "canopen", "dynamixel_sdk", "qi"),
    "soar": ("soar_sml",),
    "speech": ("pocketsphinx", "py_nanotts", "sounddevice"),
    "vision": ("dlib", "face_recognition_models", "mediapipe"),
}
"""The modules of each."""


def advice(extra: str) -> str:
    return f"the `{extra}` extra is missing; run pip install 'tandem-stack[{extra}]'"


def is_installed(extra: str) -> bool:
    return all(importlib.util.find_spec(module) for module in EXTRAS[extra])


def require(extra: str) -> None:
    """For a node that imports its library late, and would otherwise fail only at first use."""
    if not is_installed(extra):
        raise BadInput(advice(extra))


def extra_of(error: ImportError) -> str | None:
    module = (error.name or "").partition(".")[0]
    return next((extra for extra, modules in EXTRAS.items() if module in modules), None)


@contextlib.contextmanager
def named_if_missing() -> Iterator[None]:
    try:
        yield
    except ModuleNotFoundError as error:
        if extra := extra_of(error):
            raise BadInput(advice(extra)) from error
        raise
