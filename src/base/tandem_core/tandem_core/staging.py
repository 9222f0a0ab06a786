"""What a simulator is told to have happen."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass


@dataclass(frozen=True)
class Direction:
    """The fields of `Stage.srv`."""

    action: str
    who: str = ""
    object: str = ""
    _: KW_ONLY
    other: str = ""
    place: str = ""
    shape: str = ""
    colour: str = ""
    size: str = ""
    mass: float = 0.0
    label: str = ""
    qualities: Sequence[str] = ()
