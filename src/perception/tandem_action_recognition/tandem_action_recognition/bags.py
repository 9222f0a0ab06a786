"""A clip from the transforms in a rosbag2 folder, an MCAP file or a ROS 1 bag.

TF carries neither kinds nor sizes, so a frame's name must say what it is and whose.
"""

import re
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np
from transforms3d.quaternions import quat2mat

from tandem_action_recognition.clip import Clip, Track, checked
from tandem_action_recognition.history import Samples, clip_of
from tandem_core.errors import BadInput
from tandem_core.scene import USUAL_SIZE, Array, Kind, Vector

SUFFIXES = (".mcap", ".db3", ".bag")

THINGS = "things/"
"""The egosphere's frames start with this. Where there are any, no others are things."""

LONGEST = 600.0
"""Seconds."""

_PARTS: dict[Kind, tuple[set[str], Vector]] = {
    Kind.HAND: ({"hand", "wrist", "palm"}, (0.09, 0.09, 0.05)),
    Kind.HEAD: ({"head", "face"}, (0.18, 0.18, 0.23)),
    Kind.BODY: ({"body", "torso", "chest"}, (0.3, 0.4, 0.6)),
}
_SIDES = {"left", "right", "l", "r", "link", "frame"}


class _Link:
    """A frame's poses in its parent."""

    def __init__(self, parent: str, static: bool, rows: list[tuple[float, ...]]) -> None:
        table = np.array(rows)
        table = table[np.unique(table[:, 0], return_index=True)[1]]
        self.parent, self.static = parent, static
        self.times, self.shifts, self._turns = table[:, 0], table[:, 1:4], table[:, 4:]

    def apply(self, times: Array, points: Array) -> Array:
        rows = np.searchsorted((self.times[1:] + self.times[:-1]) / 2, times)
        turns = {row: quat2mat(self._turns[row]) for row in set(rows.tolist())}
        turned = np.einsum("nij,nj->ni", np.array([turns[row] for row in rows.tolist()]), points)
        result: Array = turned + self.shifts[rows]
        return result


def is_bag(path: Path) -> bool:
    return path.suffix.casefold() in SUFFIXES or (path / "metadata.yaml").is_file()


def read_bag(path: Path) -> Clip:
    """The action is the bag's name, less any number at its end: `push_2` shows a push."""
    links = _links(path)
    parents = {link.parent for link in links.values()}
    frames = [name for name in links if name.startswith(THINGS)] or [
        name
        for name, link in links.items()
        if not link.static and (name not in parents or _identity(name)[0] != Kind.OBJECT)
    ]
    if not frames:
        raise BadInput("has no moving frame on a topic called `tf`", path)
    roots, things = zip(*(_in_root(name, links, path) for name in frames), strict=True)
    if len(set(roots)) > 1:
        raise BadInput(f"no transform connects the frames {sorted(set(roots))}", path)
    start, end = min(t.times[0] for t in things), max(t.times[-1] for t in things)
    if end - start > LONGEST:
        raise BadInput(f"its stamps span {end - start:.0f} s; a clip is one action", path)
    name = path.resolve().name if path.is_dir() else path.stem
    clip = clip_of(things, start, end, name)
    action = re.sub(r"([\W_]*\d+)+$", "", name).replace("_", " ")
    return checked(Clip(name, clip.fps, clip.tracks, action), path)


def _links(path: Path) -> dict[str, _Link]:
    rows: dict[str, list[tuple[float, ...]]] = defaultdict(list)
    parents = {}
    for static, received, stamped in _transforms(path):
        stamp, shift, turn = stamped.header.stamp, *_pose(stamped.transform)
        row = (stamp.sec + stamp.nanosec / 1e9 or received, *shift, *turn)
        if np.isfinite(row).all():
            child = stamped.child_frame_id.lstrip("/")
            rows[child].append(row)
            parents[child] = (stamped.header.frame_id.lstrip("/"), static)
    return {child: _Link(*parents[child], rows[child]) for child in rows}


def _pose(transform: Any) -> tuple[tuple[float, ...], tuple[float, ...]]:
    shift, turn = transform.translation, transform.rotation
    return (shift.x, shift.y, shift.z), (turn.w, turn.x, turn.y, turn.z)


def _transforms(path: Path) -> list[tuple[bool, float, Any]]:
    from rosbags.highlevel import AnyReader
    from rosbags.typesys import Stores, get_typestore

    found = []
    try:
        with AnyReader([path], default_typestore=get_typestore(Stores.LATEST)) as bag:
            wanted = [one for one in bag.connections if one.msgtype.endswith("/TFMessage")]
            for topic, received, data in bag.messages(wanted) if wanted else ():
                message: Any = bag.deserialize(data, topic.msgtype)
                static = topic.topic.endswith("_static")
                found += [(static, received / 1e9, one) for one in message.transforms]
    except Exception as error:  # a damaged bag fails in SQLite, zstd, struct or the reader itself
        raise BadInput(f"cannot be read as a bag: {error}", path) from error
    return found


def _in_root(frame: str, links: dict[str, _Link], path: Path) -> tuple[str, Samples]:
    times, points, at = links[frame].times, links[frame].shifts, links[frame].parent
    for _ in links:
        if at not in links:
            name = frame.removeprefix(THINGS)
            kind, agent = _identity(name)
            size = _PARTS[kind][1] if kind in _PARTS else USUAL_SIZE
            return at, Samples(times, Track(name, points, kind, size, agent))
        points, at = links[at].apply(times, points), links[at].parent
    raise BadInput(f"the frames above {frame!r} form a loop", path)


def _identity(frame: str) -> tuple[Kind, str]:
    """`Ann/left_hand`, `hand_r_Ann` and `AnnLeftHand` are all hands of Ann's."""
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", frame))
    for kind, (names, _) in _PARTS.items():
        if names.intersection(map(str.casefold, words)):
            rest = [word for word in words if word.casefold() not in names | _SIDES]
            return kind, " ".join(word for word in rest if not word.isdigit()) or "person"
    return Kind.OBJECT, ""
