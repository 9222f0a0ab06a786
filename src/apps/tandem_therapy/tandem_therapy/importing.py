"""Taking in a file: a sound, motions, or a session."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import PurePath

from tandem_core import schema
from tandem_core.errors import BadInput
from tandem_core.files import decode, unpack
from tandem_core.library import parse_item
from tandem_core.names import plain
from tandem_core.program import Program
from tandem_therapy import limits
from tandem_therapy.choregraphe import export, xar
from tandem_therapy.choregraphe.timeline import to_motion
from tandem_therapy.motion import Motion, dump_motion, parse_motion
from tandem_therapy.script import parse_script
from tandem_therapy.store import LARGEST_FILE, MOTION, SOUND, Store, name_of, parse_sound, tidy

LARGEST_TEXT = 4 * schema.LARGEST_FILE

_EXPORT = re.compile(r"^[ \t]*names\s*(=|\.append\()|\.angleInterpolation", re.MULTILINE)
_OTHER_SOUNDS = (".m4a", ".aac", ".wma", ".mp4", ".mid", ".midi", ".amr", ".webm")


@dataclass
class Imported:
    """Sounds and motions are in the store by now. A session is for the caller to keep."""

    sounds: dict[str, float] = field(default_factory=dict)
    """By name, with their length in seconds."""
    motions: dict[str, Motion] = field(default_factory=dict)
    session: Program | None = None
    notes: list[str] = field(default_factory=list)


def take_in(data: bytes, source: str, store: Store, replace: bool = False) -> Imported:
    """Nothing is stored unless the whole file can be read."""
    data, name = unpack(data, source, LARGEST_FILE), name_of(source)
    suffix = PurePath(source.lower().removesuffix(".gz")).suffix
    if suffix in SOUND.suffixes:
        duration = parse_sound(data, source).duration
        return Imported(sounds={store.add(SOUND, name, suffix, data, replace): duration})
    if suffix in _OTHER_SOUNDS:
        raise BadInput("this kind of sound cannot be played; save it as MP3 or WAV", source)
    if data.startswith(b"PK\x03\x04"):
        cause = "is an archive; take the `behavior.xar` out of it, or save it as plain text"
        raise BadInput(cause, source)
    text = decode(unpack(data, source, LARGEST_TEXT), source)
    if motions := _motions(text, suffix, source, store):
        files = {name: dump_motion(motion).encode() for name, motion in motions.items()}
        names = [store.add(MOTION, name, ".motion", file, replace) for name, file in files.items()]
        return Imported(motions={name: store.motion(name) for name in names})
    if suffix in (".yaml", ".yml"):
        item = parse_item(text, source)
        if not isinstance(item, Program) or item.roles or item.arguments:
            raise BadInput("is not a session: a program with no roles and no arguments", source)
        return Imported(session=item)
    steps, notes = parse_script(text, source)
    return Imported(session=Program(name=name or "session", steps=steps), notes=notes)


def _motions(text: str, suffix: str, source: str, store: Store) -> Mapping[str, Motion]:
    """Empty if the text is not of that kind."""
    name, start = name_of(source) or "motion", text.lstrip()[:1]
    if suffix in MOTION.suffixes:
        limits.refuse_other_joints(motion := parse_motion(text, source), store.body, source)
        return {name: motion}
    if suffix in (".yaml", ".yml"):
        return {}
    if suffix == ".xar" or start == "<":
        timelines = xar.timelines(text, source)
    elif start in ("{", "["):
        timelines = export.from_json(text, source)
    elif suffix == ".py" or _EXPORT.search(text):
        timelines = export.timelines(text, source)
    else:
        return {}
    if not timelines:
        raise BadInput("has no motion", source)
    found: dict[str, Motion] = {}
    for number, timeline in enumerate(timelines, start=1):
        # Every project's file is called behavior.xar, so there the box has the better name.
        own = tidy(timeline.name) if len(timelines) > 1 or name == "behavior" else name
        if not own or plain(own) in map(plain, found):
            own = f"{(own or name)[:50]} {number}"
        found[own] = to_motion(timeline, store.body, source)
    return found
