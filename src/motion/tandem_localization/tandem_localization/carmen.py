"""Laser logs in CARMEN's text format: one record a line, with its type as the first word."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from tandem_core.errors import BadInput
from tandem_core.files import MEGABYTE, decode, read_bytes
from tandem_core.planar import Pose
from tandem_core.scene import Array
from tandem_localization.estimate import Points
from tandem_localization.laser import beam_ends

LARGEST_LOG = 1024 * MEGABYTE

KINDS = (("FLASER", "ROBOTLASER1"), ("RAWLASER1",), ("RLASER", "ROBOTLASER2"))
"""A logger writes each scan in several forms, so one form is read: the commonest in the first of
these groups that the log has. They are the front laser, the same without odometry, and the rear."""


@dataclass(frozen=True, eq=False)
class Record:
    ranges: Array
    first: float
    step: float
    longest: float
    laser: Pose
    odometry: Pose
    """The laser's pose and the robot's, both by odometry."""


@dataclass(frozen=True)
class Log:
    records: list[Record]
    mount: Pose
    """The laser on the robot."""
    warning: str = ""

    def ends(self, record: Record) -> Points:
        """Of the beams that returned, in the robot's frame."""
        first = record.first + self.mount.theta
        ends = beam_ends(record.ranges, first, record.step, 0.0, record.longest)
        return ends + complex(*self.mount.point)


def read_log(path: Path) -> Log:
    lines = _text(path).split("\n")
    numbers: dict[str, list[int]] = defaultdict(list)
    for number, line in enumerate(lines):
        numbers["".join(line[:64].lstrip("\ufeff").split()[:1]).upper()].append(number)
    kinds = (max(group, key=lambda kind: len(numbers[kind])) for group in KINDS)
    kind = next((kind for kind in kinds if numbers[kind]), None)
    if kind is None:
        raise BadInput("has no laser scans: no line begins with FLASER or ROBOTLASER1", path)
    if kind == "RAWLASER1" and not numbers["ODOM"]:
        raise BadInput("has RAWLASER1 scans, but no ODOM records to go with them", path)
    settings = _settings([lines[number].split() for number in numbers["PARAM"]])
    side = "rear" if kind in KINDS[-1] else "front"
    view = settings.get(f"laser_{side}_laser_fov")

    records, odometry, warning = [], None, ""
    for number in sorted(numbers[kind] + numbers["ODOM"] * (kind == "RAWLASER1")):
        name, *words = lines[number].partition("#")[0].split()
        try:
            if name.upper() == "ODOM":
                odometry = _poses(words, 1)[0]
            else:
                records.append(_record(kind, words, view, odometry))
        except BadInput as error:
            fault = BadInput(f"{name} {error.cause}", path, f"line {number + 1}")
            if number < len(lines) - 1 or not records:
                raise fault from None
            warning = f"{fault}; the log was cut off there, and that line is left out"
    offset = settings.get(f"robot_{side}laser_offset", 0.0)
    return _finished(
        records, Pose(offset) if side == "front" else Pose(-abs(offset), 0, math.pi), warning
    )


def _text(path: Path) -> str:
    data = read_bytes(path, LARGEST_LOG)
    try:
        return decode(data, path)
    except BadInput:  # only a comment can hold what is not ASCII, so its code page does not matter
        return decode(data.decode("latin-1").encode(), path)


def _settings(lines: list[list[str]]) -> dict[str, float]:
    settings = {}
    for words in lines:
        if len(words) > 2 and _is_number(words[2]) and math.isfinite(float(words[2])):
            settings[words[1]] = float(words[2])
    return settings


def _record(kind: str, words: list[str], view: float | None, odometry: Pose | None) -> Record:
    if kind in ("FLASER", "RLASER"):
        ranges, rest = _counted(words)
        laser, robot = _poses(rest, 2)
        _check_end(rest[6:])
        return Record(ranges, *_fan(len(ranges), view), math.inf, laser, robot)
    _, first, _, step, longest = _numbers(words, 5, "the laser's settings", math.isfinite)
    ranges, rest = _counted(words[7:])
    if kind == "RAWLASER1":
        unknown = Pose(math.nan)
        return Record(ranges, first, step, longest, unknown, odometry or unknown)
    if rest and rest[0].isdecimal() and len(rest) > int(rest[0]) + 6 and len(rest) != 13:
        rest = rest[int(rest[0]) + 1 :]  # remissions, which early loggers did not write
    return Record(ranges, first, step, longest, *_poses(rest, 2))


def _fan(beams: int, view: float | None) -> tuple[float, float]:
    """The first angle and the step of a SICK. With an even count, its last beam was left out."""
    if not view:
        view = 100 if beams in (400, 401) else 180
    view = math.radians(view) if view > math.tau else view
    return -view / 2, view / max(beams - beams % 2, 1)


def _counted(words: list[str]) -> tuple[Array, list[str]]:
    if not words or not words[0].isdecimal() or len(words[0]) > 6:
        raise BadInput(f"needs a count of beams, not {''.join(words[:1])[:20]!r}")
    count = int(words[0])
    return np.array(_numbers(words[1:], count, "ranges")), words[count + 1 :]


def _poses(words: list[str], count: int) -> list[Pose]:
    numbers = _numbers(words, 3 * count, "its odometry", lambda number: abs(number) < 1e8)
    return [Pose(*numbers[start : start + 3]) for start in range(0, len(numbers), 3)]


def _check_end(words: list[str]) -> None:
    """A time, a host and a time may follow. More numbers mean that ranges were read as poses."""
    if len(words) > 2 and _is_number(words[1]) and not _is_number(words[-2]):
        raise BadInput("has more numbers than its count of beams allows")


def _numbers(
    words: list[str], count: int, what: str, sound: Callable[[float], bool] | None = None
) -> list[float]:
    if len(words) < count:
        raise BadInput(f"has {len(words)} numbers for {what}, and needs {count}")
    try:
        numbers = list(map(float, words[:count]))
    except ValueError:
        word = next(word for word in words if not _is_number(word))
        raise BadInput(f"has {word[:20]!r} where it needs {count} numbers for {what}") from None
    if sound and not all(map(sound, numbers)):
        raise BadInput(f"has a number in {what} that is not finite, or is too large")
    return numbers


def _is_number(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True


def _finished(records: list[Record], mount: Pose, warning: str) -> Log:
    """What only the whole log tells: where the laser is, and what it reads for no echo."""
    known = [record.odometry for record in records if not math.isnan(record.odometry.x)] or [Pose()]
    mounts = np.array([record.odometry.to(record.laser) for record in records])
    shifts = mounts[:, 0] + 1j * mounts[:, 1], np.exp(1j * mounts[:, 2])
    # In a corrected log the first pose is SLAM's, and so differs from odometry by more and more.
    if abs(shifts[0][0]) < 1 and all(np.abs(shift - shift[0]).max() < 0.02 for shift in shifts):
        x, y, theta = mounts[0].tolist()
        mount = Pose(x, y, theta if abs(theta) > 0.01 else theta + mount.theta)
    elif len(set(known)) == 1 and not np.isnan(mounts).any():  # converters leave odometry at 0
        records = [replace(r, odometry=r.laser.then(mount.inverse())) for r in records]
    most = max(r.ranges[np.isfinite(r.ranges)].max(initial=0.0) for r in records)
    records = [
        replace(
            record,
            longest=0.998 * min(record.longest if record.longest > 0 else most, most),
            odometry=known[0] if math.isnan(record.odometry.x) else record.odometry,
        )
        for record in records
    ]
    return Log(records, mount, warning)
