"""A three-way merge by meaning. Git's own goes by lines and paths, and would garble a program."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from tandem_core.documents import ThingRecord
from tandem_core.library import Dispute
from tandem_core.names import plain
from tandem_core.program import Program
from tandem_knowledge import items
from tandem_knowledge.exchange.holdings import Entry, Key, unusable_programs
from tandem_knowledge.exchange.wording import in_words
from tandem_knowledge.fact_files import FactFile

Entries = Mapping[Key, Entry]


class Side(StrEnum):
    OURS = "ours"
    THEIRS = "theirs"


Choice = Callable[[str], Side | None]
"""Whose meaning of a name to keep, if that has been decided."""


@dataclass
class Merge:
    base: Entries
    ours: Entries
    theirs: Entries
    choose: Choice
    result: dict[Key, Entry] = field(default_factory=dict)
    disputes: list[Dispute] = field(default_factory=list)
    given_up: dict[Key, Entry] = field(default_factory=dict)
    """Our meanings that lost."""
    circular: dict[Key, str] = field(default_factory=dict)
    """Programs that are sound on each side, but together would call themselves."""

    def __post_init__(self) -> None:
        for key in sorted(self.ours.keys() | self.theirs.keys()):
            if entry := self._either(key):
                self.result[key] = entry
        self._compare_things()
        self._keep_what_is_needed()
        programs = {key[1]: entry for key, entry in self.result.items() if key[0] == "program"}
        self.circular = {("program", n): why for n, why in unusable_programs(programs).items()}

    def _either(self, key: Key) -> Entry | None:
        base, ours, theirs = self.base.get(key), self.ours.get(key), self.theirs.get(key)
        if ours in (base, theirs):
            return theirs
        if theirs == base:
            return ours
        if key[0] == "facts":
            return _merged_facts(base, ours, theirs)
        if ours is None or theirs is None:  # a change outlives being forgotten by the other
            return ours or theirs
        if ours.means(theirs) or ours.means(base):
            return theirs
        if theirs.means(base):
            return ours
        if key[0] == "thing" and not _clearly_differ(ours, theirs):
            return max(theirs, ours, key=lambda entry: _record(entry).taught.when)
        return theirs if self._settle([ours], [theirs]) == Side.THEIRS else ours

    def _compare_things(self) -> None:
        """Two things may share a name, unless each robot gave it without knowing of the other."""
        named: dict[str, dict[Key, Entry]] = {}
        for key, entry in self.result.items():
            if key[0] == "thing":
                named.setdefault(key[1], {})[key] = entry
        for group in named.values():
            ours, theirs = (
                [
                    entry
                    for entry in group.values()
                    if all(_clearly_differ(entry, group[key]) for key in group if key in other)
                ]
                for other in (self.theirs, self.ours)
            )
            if ours and theirs and (side := self._settle(ours, theirs)):
                for loser in theirs if side == Side.OURS else ours:
                    del self.result[loser.key]

    def _settle(self, ours: Sequence[Entry], theirs: Sequence[Entry]) -> Side | None:
        side = self.choose(ours[0].name)
        if side is None:
            self.disputes.append(Dispute(ours[0].name, in_words(ours), in_words(theirs)))
        elif side == Side.THEIRS:
            self.given_up |= {entry.key: entry for entry in ours}
        return side

    def _keep_what_is_needed(self) -> None:
        """What one side forgot stays, if the other has since made a program that uses it."""
        known = {**self.theirs, **self.ours}
        kept = {key[:2] for key in self.result}
        gone = {key: entry for key, entry in known.items() if key[:2] not in kept}
        users = [entry for key, entry in self.result.items() if not entry.means(self.base.get(key))]
        for user in users:
            if isinstance(user.value, Program):
                calls, things = set(user.value.calls), items.things_named(user.value)
                for key, entry in list(gone.items()):
                    if isinstance(entry.value, ThingRecord):
                        needed = not things.isdisjoint(map(plain, entry.value.names))
                    else:
                        needed = key[0] in ("program", "action") and key[1] in calls
                    if needed:
                        self.result[key] = gone.pop(key)
                        users.append(entry)


def _record(entry: Entry) -> ThingRecord:
    assert isinstance(entry.value, ThingRecord)
    return entry.value


def _clearly_differ(first: Entry, second: Entry) -> bool:
    """By their looks or, where those are not known, by their types."""
    one, other = _record(first), _record(second)
    if not items.look_alike(one, other):
        return True
    looks_known = bool(one.shape and other.shape)
    types = {plain(one.type), plain(other.type)} - {""}
    return not looks_known and len(types) == 2


def _merged_facts(*entries: Entry | None) -> Entry | None:
    files = [e.value if e and isinstance(e.value, FactFile) else None for e in entries]
    base, ours, theirs = (dict(file.lines) if file else {} for file in files)
    lines = {
        fact: line
        for fact, line in (ours | theirs).items()
        if fact not in base or (fact in ours and fact in theirs)
    }
    file = FactFile(next(filter(None, files)).agent, lines)
    content = file.content()
    return Entry(next(filter(None, entries)).path, content, file) if content else None
