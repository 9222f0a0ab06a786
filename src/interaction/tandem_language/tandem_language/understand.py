"""`tandem understand`."""

import json
import sys
from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any

import typer

from tandem_core.errors import BadInput
from tandem_core.files import decode, unpack
from tandem_core.meaning import UNKNOWN, Act, Entity, Meaning, Vocabulary
from tandem_language.arena import read_arena
from tandem_language.parser import parse

SOURCE = "standard input"


def understand(
    arena: Annotated[
        Path | None, typer.Option(metavar="DIR", help="A RoboCup@Home arena, as XML or Markdown.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")] = False,
) -> None:
    """Read one sentence a line from standard input, and print its meaning."""
    vocabulary = read_arena(arena).vocabulary() if arena else Vocabulary()
    for line in _lines():
        meaning = understood(line, vocabulary)
        typer.echo(json.dumps(as_data(meaning)) if as_json else in_words(meaning))


def understood(text: str, vocabulary: Vocabulary) -> Meaning:
    """With no dialogue to ask what a new verb means, a sentence that has one is declined."""
    meaning = parse(text, vocabulary)
    return Meaning(text) if any(act.action == UNKNOWN for act in meaning.acts) else meaning


def as_data(meaning: Meaning) -> dict[str, Any]:
    return {"text": meaning.text, "acts": [_filled(act) for act in meaning.acts]}


def in_words(meaning: Meaning) -> str:
    """Such as "take(object: cup [red]); bring(object: cup [red], person: me)"."""
    return "; ".join(map(_act_in_words, meaning.acts)) or "not understood"


def _filled(value: Act | Entity) -> dict[str, Any]:
    """The fields that differ from their defaults."""
    pairs = (
        (f.name, getattr(value, f.name))
        for f in fields(value)
        if getattr(value, f.name) != f.default
    )
    return {name: _as_data(held) for name, held in pairs}


def _as_data(held: Any) -> Any:
    if isinstance(held, Act | Entity):
        return _filled(held)
    return [_as_data(each) for each in held] if isinstance(held, tuple) else held


def _act_in_words(act: Act) -> str:
    entities = ({"agent": act.agent} if act.agent else {}) | act.roles()
    labels = {"destination": act.relation or "destination"}
    details = [f"{labels.get(role, role)}: {_entity_in_words(e)}" for role, e in entities.items()]
    if act.topic:
        details.append(f"topic: {act.topic}")
    details += [*act.manner, *(["meanwhile"] if act.meanwhile else [])]
    linked = [("if", act.condition), ("when", act.trigger), *(("so that", o) for o in act.outcomes)]
    details += [f"{link}: {_act_in_words(other)}" for link, other in linked if other]
    action = f"not {act.action}" if act.negated else str(act.action)
    return f"{action}({', '.join(details)})" if details else action


def _entity_in_words(entity: Entity) -> str:
    amount = str(entity.count) if entity.count else "" if entity.definite else "any"
    notes = " ".join(
        [*entity.qualities, *([_entity_in_words(entity.anchor)] if entity.anchor else [])]
    )
    words = [amount, entity.name, notes and f"[{notes}]"]
    words += [f"or {_entity_in_words(other)}" for other in entity.alternatives]
    words += [f"except {_entity_in_words(other)}" for other in entity.excepted]
    words += [f"and {_entity_in_words(entity.opposite)}"] if entity.opposite else []
    return " ".join(filter(None, words))


def _lines() -> Iterator[str]:
    """Each line as soon as it arrives, unless the input is packed or in a wide encoding."""
    stream = sys.stdin.buffer
    first = stream.readline()
    if first.startswith((b"\x1f\x8b", b"\xff\xfe", b"\xfe\xff")) or 0 in first[:2]:
        yield from _split(decode(unpack(first + stream.read(), SOURCE), SOURCE))
        return
    number = 1
    while first:
        try:
            yield from _split(first.decode().lstrip("\ufeff").rstrip("\x1a"))
        except UnicodeDecodeError as error:
            cause = f"byte 0x{first[error.start]:02x} is not UTF-8; save the text as UTF-8"
            raise BadInput(cause, SOURCE, f"line {number}") from error
        first, number = stream.readline(), number + 1


def _split(text: str) -> list[str]:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.removesuffix("\n").split("\n") if text else []
