"""The Facial Action Coding System: units, their intensities, and which work against each other."""

import math
import re
from collections.abc import Iterable, Mapping

from tandem_core.errors import BadInput

Look = Mapping[str, float]
"""A face at one moment, by channel. Whatever is left out is at rest.

A muscle's channel is its unit and side, such as `AU12L`, from 0 to 1. The `ANGLES` are in radians.
"""

MUSCLES = {
    "AU1": "inner brow raiser",
    "AU2": "outer brow raiser",
    "AU4": "brow lowerer",
    "AU5": "upper lid raiser",
    "AU6": "cheek raiser",
    "AU7": "lid tightener",
    "AU9": "nose wrinkler",
    "AU10": "upper lip raiser",
    "AU11": "nasolabial deepener",
    "AU12": "lip corner puller",
    "AU15": "lip corner depressor",
    "AU17": "chin raiser",
    "AU20": "lip stretcher",
    "AU23": "lip tightener",
    "AU24": "lip pressor",
    "AU25": "lips part",
    "AU26": "jaw drop",
    "AU29": "jaw thrust",
    "AU45": "blink",
}
SIDES = "LR"
"""The face's own left and right."""

HEAD = ("head_roll", "head_pitch", "head_yaw")
EYES = ("eye_yaw", "eye_pitch")
ANGLES = (*HEAD, *EYES)
"""As in REP 103, pitch is positive downwards, and yaw to the left. The eyes turn in the head."""

CHANNELS = (*(unit + side for unit in MUSCLES for side in SIDES), *ANGLES)

TURNS = {
    "AU51": ("head_yaw", 0.6),
    "AU52": ("head_yaw", -0.6),
    "AU53": ("head_pitch", -0.3),
    "AU54": ("head_pitch", 0.3),
    "AU55": ("head_roll", -0.3),
    "AU56": ("head_roll", 0.3),
    "AU61": ("eye_yaw", 0.45),
    "AU62": ("eye_yaw", -0.45),
    "AU63": ("eye_pitch", -0.35),
    "AU64": ("eye_pitch", 0.35),
}
"""The units of the neck and eyes, each with its angle at full intensity."""

OPPOSED = (
    ("AU12", "AU15"),
    ("AU20", "AU23"),
    ("AU24", "AU25"),
    ("AU24", "AU26"),
    ("AU17", "AU26"),
)

GRADES = "ABCDE"

_SHUT_EYES = {"AU43": "AU45", "AU65": "AU45"}
CODE = re.compile(r"(?:AU ?)?([LR])?(\d{1,2})([LR])? ?([A-E])?([LR])?", re.IGNORECASE)


def intensity_factor(grade: str) -> float:
    """The share of a unit's full travel, for A to E or a number from 1 to 5."""
    text = grade.strip().upper()
    try:
        level = GRADES.index(text) + 1.0 if text in tuple(GRADES) else float(text)
    except ValueError:
        level = math.nan
    if not 1 <= level <= 5:
        raise BadInput(f"an intensity is A to E, or 1 to 5, and not {grade[:20]!r}")
    return 0.5 * (math.tanh(level - 3) + 1)


def coded(code: str) -> Look | None:
    """One unit, as in `AU12`, `12C`, `AU10L` or `L10C`. None if it is not written like one."""
    if not (found := CODE.fullmatch(code.strip())):
        return None
    unit, level = f"AU{int(found[2])}", intensity_factor(found[4] or "E")
    unit = _SHUT_EYES.get(unit, unit)
    sides = "".join(filter(None, found.group(1, 3, 5))).upper()
    if unit in TURNS and not sides:
        channel, angle = TURNS[unit]
        return {channel: angle * level}
    if unit not in MUSCLES:
        numbers = sorted(int(known[2:]) for known in (*MUSCLES, *TURNS))
        cause = "has no sides" if unit in TURNS else f"is none of {', '.join(map(str, numbers))}"
        raise BadInput(f"the action unit {unit[2:]} {cause}")
    return {unit + side: level for side in sides or SIDES}


def scaled(look: Look, factor: float) -> Look:
    return {channel: factor * level for channel, level in look.items()}


def blend(looks: Iterable[Look]) -> dict[str, float]:
    """A muscle does the most that any of them asks of it, and turns add up."""
    together: dict[str, float] = {}
    for look in looks:
        for channel, level in look.items():
            before = together.get(channel, 0.0)
            together[channel] = before + level if channel in ANGLES else max(before, level)
    return together


def resolved(look: Look) -> Look:
    """Of two opposed units the stronger wins, by as much as it is stronger. Shut lids beat AU5."""
    levels = dict(look)
    for side in SIDES:
        for pair in OPPOSED:
            both = [unit + side for unit in pair]
            if common := min(levels.get(channel, 0.0) for channel in both):
                levels |= {channel: levels[channel] - common for channel in both}
        if f"AU5{side}" in levels:
            levels[f"AU5{side}"] *= 1 - levels.get(f"AU45{side}", 0.0)
    return levels


def units_of(look: Look, least: float = 0.005) -> dict[str, float]:
    """The muscles at work. A unit has a side only where its two differ."""
    found: dict[str, float] = {}
    for unit in MUSCLES:
        left, right = (look.get(unit + side, 0.0) for side in SIDES)
        found |= {unit: left} if abs(left - right) < 0.02 else {f"{unit}L": left, f"{unit}R": right}
    return {unit: level for unit, level in found.items() if level >= least}
