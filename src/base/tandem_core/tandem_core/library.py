"""All that a robot has been taught, indexed by name."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from tandem_core import schema
from tandem_core.documents import Demonstration, ThingRecord
from tandem_core.errors import BadInput, Failure
from tandem_core.names import plain
from tandem_core.program import Program
from tandem_core.schema import FORMAT

Item = ThingRecord | Demonstration | Program

_KINDS: dict[str, type[Item]] = {"thing": ThingRecord, "action": Demonstration, "program": Program}


@dataclass(frozen=True)
class Dispute:
    """A name to which two libraries give different meanings, each in words."""

    name: str
    ours: str
    theirs: str


def parse_item(text: str, source: str | Path = "") -> Item:
    data = schema.parse_yaml(text, source)
    if not isinstance(data, dict) or schema.entry(data, "format") is None:
        raise BadInput(f"a document starts with `format: {FORMAT}`", source)
    schema.check_format(data, source)
    kind = plain(str(schema.entry(data, "kind")))
    if kind not in _KINDS:
        raise BadInput(f"`kind` must be one of {', '.join(_KINDS)}", source)
    return schema.validate(_KINDS[kind], data, source, text)


def dump_item(item: Item) -> str:
    return schema.dump(item, always=("format", "kind"))


class Library:
    """A snapshot. `actions` and `programs` are keyed by `plain` name."""

    def __init__(self, items: Iterable[Item] = ()) -> None:
        self.items = tuple(items)
        self.things: list[ThingRecord] = []
        self.actions: dict[str, list[Demonstration]] = {}
        self.programs: dict[str, Program] = {}
        self.remedies: dict[tuple[str, Failure], Program] = {}
        """By the skill and the failure that each is for."""
        for item in self.items:
            if isinstance(item, ThingRecord):
                self.things.append(item)
            elif isinstance(item, Demonstration):
                self.actions.setdefault(plain(item.name), []).append(item)
            elif item.remedy:
                self.remedies[plain(item.remedy.skill), item.remedy.failure] = item
            else:
                self.programs[plain(item.name)] = item

    def called(self, name: str) -> list[Item]:
        return [item for item in self.items if plain(item.name) == plain(name)]
