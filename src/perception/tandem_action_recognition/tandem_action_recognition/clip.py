"""A recording of one action, and its JSON Lines form."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np
from pydantic import ConfigDict, Field

from tandem_core import schema
from tandem_core.documents import Name
from tandem_core.errors import BadInput
from tandem_core.files import read_json_lines
from tandem_core.names import plain
from tandem_core.scene import USUAL_SIZE, Array, Kind, Vector
from tandem_core.schema import Schema

LARGEST = 10.0
"""Metres. A thing wider than this was measured in some other unit."""

FARTHEST = 50.0
"""Metres. So was a scene in which most things are further apart than this."""

MOST_THINGS = 1000


@dataclass(frozen=True, eq=False)
class Track:
    id: str
    positions: Array
    """A row for each frame, which is NaN while the thing is unseen."""
    kind: str = Kind.OBJECT
    size: Vector = USUAL_SIZE
    agent: str = ""


@dataclass(frozen=True)
class Clip:
    """All its tracks are equally long."""

    id: str
    fps: float
    tracks: tuple[Track, ...]
    action: str = ""
    objects: tuple[str, ...] = ()
    """The things that the action was done to, in the order of a sentence, if that is known."""


class _Written(Schema):
    # Other tools keep notes of their own beside a clip.
    model_config = ConfigDict(extra="ignore")


class _WrittenTrack(_Written):
    id: Name
    kind: Kind = Kind.OBJECT
    agent: str | None = None
    size: Vector | None = None
    positions: Any


class _WrittenClip(_Written):
    format: Literal[1] = 1
    id: str | None = None
    action: Name | Literal[""] | None = None
    objects: tuple[str, ...] = ()
    fps: float = Field(ge=1, le=2000)
    things: tuple[_WrittenTrack, ...] = Field(max_length=MOST_THINGS)


def read_clips(path: Path) -> Iterator[Clip]:
    for line, data in read_json_lines(path):
        source = f"{path}: line {line}"
        if not isinstance(data, dict):
            raise BadInput("a clip is a JSON object with `fps` and `things`, one a line", source)
        written = schema.validate(_WrittenClip, data, source)
        agents = {plain(each.agent): each.agent for each in reversed(written.things) if each.agent}
        tracks = tuple(_track(thing, agents, source) for thing in written.things)
        name = str(line) if written.id is None else written.id
        yield checked(
            Clip(name, written.fps, tracks, written.action or "", written.objects), source
        )


def checked(clip: Clip, source: str | Path) -> Clip:
    """The clip, unless its tracks disagree or are plainly not in metres."""
    for name, count in Counter(track.id for track in clip.tracks).items():
        if count > 1:
            raise BadInput(f"{count} things have the id {name!r}", source)
    for track in clip.tracks:
        first = clip.tracks[0]
        if len(track.positions) != len(first.positions):
            cause = f"has {len(track.positions)} positions, and {first.id!r} has "
            raise BadInput(
                f"{cause}{len(first.positions)}; write null while unseen", source, track.id
            )
        if min(track.size) < 0 or max(track.size) > LARGEST:
            cause = f"has the size {list(track.size)}; give metres, not millimetres or centimetres"
            raise BadInput(cause, source, track.id)
    seen = np.concatenate([np.zeros((0, 3)), *(track.positions for track in clip.tracks)])
    seen = seen[~np.isnan(seen[:, 0])]
    span = np.ptp(np.quantile(seen, [0.05, 0.95], axis=0), axis=0).max() if len(seen) else 0.0
    if span > FARTHEST:
        cause = f"positions lie {span:.0f} m apart; give metres, not millimetres or centimetres"
        raise BadInput(cause, source)
    return clip


def dump_clip(clip: Clip) -> str:
    """One line, without its end. Positions are kept to a tenth of a millimetre."""
    things = [
        {"id": track.id, "kind": str(track.kind)}
        | ({"agent": track.agent} if track.agent else {})
        | {
            "size": [round(extent, 4) for extent in track.size],
            "positions": [
                None if np.isnan(point[0]) else point for point in track.positions.round(4).tolist()
            ],
        }
        for track in clip.tracks
    ]
    heading = {"format": 1, "id": clip.id, "action": clip.action or None, "fps": round(clip.fps, 3)}
    objects = {"objects": clip.objects} if clip.objects else {}
    return json.dumps(heading | objects | {"things": things}, ensure_ascii=False)


def _track(thing: _WrittenTrack, agents: Mapping[str, str], source: str) -> Track:
    """`agents` gives one spelling for each, so that "Ann" and "ann" are one person."""
    if not isinstance(thing.positions, list):
        raise BadInput(
            "must be a list, with an entry for each frame", source, f"{thing.id}, positions"
        )
    positions = np.full((len(thing.positions), 3), np.nan)
    for frame, point in enumerate(thing.positions):
        if point is None or point == [None] * 3:
            continue
        if type(point) is not list or len(point) != 3 or not {*map(type, point)} <= {int, float}:
            cause = f"must be [x, y, z] or null, not {json.dumps(point)[:60]}"
            raise BadInput(cause, source, f"{thing.id}, positions[{frame}]")
        # NaN and absurd numbers are how many trackers say "unseen".
        if all(abs(number) < 1e9 for number in point):
            positions[frame] = point
    agent = agents.get(plain(thing.agent or ""), "")
    return Track(thing.id, positions, thing.kind, thing.size or USUAL_SIZE, agent)
