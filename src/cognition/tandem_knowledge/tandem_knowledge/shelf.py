"""The library as it is kept: one file for each item, and the edits that it allows."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from pathlib import Path

from tandem_core import schema
from tandem_core.documents import Provenance, ThingRecord
from tandem_core.errors import BadInput
from tandem_core.files import read_text, unpack
from tandem_core.library import Item, Library, dump_item, parse_item
from tandem_core.names import listed, plain
from tandem_core.program import Program, refuse_recursion
from tandem_knowledge import items
from tandem_knowledge.folder import PRIVATE, Folder, Listing, Reader, vacant

KINDS = ("thing", "action", "program")


@dataclass(frozen=True)
class Edit:
    """What `EditLibrary.srv` asks for. It is made whole or not at all."""

    save: Sequence[Item] = ()
    forget: str = ""
    rename: str = ""
    new_name: str = ""
    kind: str = ""


class Shelf:
    def __init__(self, folder: Folder, skills: Set[str] = frozenset()) -> None:
        """A step that names one of `skills` means that skill, whatever else has the name."""
        self.library = Library()
        self.problems: list[str] = []
        """Why each skipped file was skipped."""
        self._folder = folder
        self._skills = set(map(plain, skills))
        self._files = Reader(folder, items.is_item, _read)

    def refresh(self, listing: Listing) -> None:
        if self._files.refresh(listing):
            kept, reasons = items.usable(self._files.values)
            self.problems = sorted(self._files.problems.values())
            self.problems += [f"{self._folder.root / path}: {why}" for path, why in reasons.items()]
            in_order = sorted(kept, key=lambda path: (kept[path].taught.when, path))
            self.library = Library(kept[path] for path in in_order)

    def edit(self, edit: Edit, taught: Provenance) -> None:
        """Saved items get `taught` as their provenance, and keep who taught them."""
        if edit.kind and edit.kind not in KINDS:
            raise BadInput(f"the kind must be {listed(KINDS, 'or')}, not {edit.kind!r}")
        with self._folder.opened() as listing:
            self.refresh(listing)
            before = self._files.values
            draft = _Draft(dict(before), self._files.problems.keys(), self._skills)
            if edit.forget:
                draft.forget(edit.forget, edit.kind)
            if edit.rename:
                draft.rename(edit.rename, edit.new_name, edit.kind)
            for item in edit.save:
                provenance = taught.model_copy(update={"by": item.taught.by})
                draft.save(item.model_copy(update={"taught": provenance}))
            written = {p: item for p, item in draft.files.items() if before.get(p) != item}
            programs = Library(draft.files.values()).programs
            for item in written.values():
                if isinstance(item, Program):
                    refuse_recursion(item, programs)
            changes: dict[str, bytes | None] = dict.fromkeys(before.keys() - draft.files.keys())
            changes |= {path: _content(item) for path, item in written.items()}
            if changes:
                self._folder.change(changes)
                self.refresh(self._folder.listing())


@dataclass
class _Draft:
    """The files as an edit would leave them."""

    files: dict[str, Item]
    unreadable: Set[str]
    skills: Set[str]

    def save(self, item: Item) -> None:
        old = sorted(path for path, kept in self.files.items() if items.replaces(item, kept))
        if len(old) == 1 and self.files[old[0]] == item.model_copy(
            update={"taught": self.files[old[0]].taught}
        ):
            return
        for path in old:
            del self.files[path]
        if old and isinstance(item, Program):  # it stays in the file that its author chose
            self.files[old[0]] = item
        else:
            self._file(item, *old)

    def forget(self, name: str, kind: str) -> None:
        found = self._take(name, kind)
        for path, record in found.items():
            if isinstance(record, ThingRecord) and plain(record.name) != plain(name):
                others = tuple(each for each in record.other_names if plain(each) != plain(name))
                self._file(record.model_copy(update={"other_names": others}), path)
        as_step, as_thing = self._roles(name, found)
        users = sorted(
            repr(program.name)
            for program in Library(self.files.values()).programs.values()
            if (as_step and plain(name) in program.calls)
            or (as_thing and plain(name) in items.things_named(program))
        )
        if users:
            raise BadInput(f"{name!r} is used by {listed(users)}")

    def rename(self, name: str, new_name: str, kind: str) -> None:
        def renamed(text: str) -> str:
            return new_name.strip() if plain(text) == plain(name) else text

        found = self._take(name, kind)
        as_step, as_thing = self._roles(name, found)
        rivals = {item.kind for item in Library(self.files.values()).called(new_name)}
        for path, item in found.items():
            if isinstance(item, Program) and "program" in rivals:
                raise BadInput(f"there is already a program called {new_name!r}")
            data = item.model_dump(by_alias=True) | {"name": renamed(item.name)}
            if isinstance(item, ThingRecord):
                data["other_names"] = list(map(renamed, item.other_names))
            self._file(schema.validate(type(item), data, "the new name"), path)
        for path, item in self.files.items():
            if isinstance(item, Program):
                words = (renamed if as_step else str, renamed if as_thing else str)
                self.files[path] = items.reworded(item, *words)

    def _take(self, name: str, kind: str) -> dict[str, Item]:
        paths = [
            path
            for path, item in self.files.items()
            if kind in ("", item.kind)
            and plain(name) in map(plain, getattr(item, "names", [item.name]))
        ]
        if not paths:
            raise BadInput(f"{f'no {kind}' if kind else 'nothing'} is called {name!r}")
        return {path: self.files.pop(path) for path in paths}

    def _roles(self, name: str, taken: Mapping[str, Item]) -> tuple[bool, bool]:
        """Whether a step that does `name`, and an argument that is `name`, mean what was taken."""
        kinds = {item.kind for item in taken.values()}
        hidden = self.skills | Library(self.files.values()).programs.keys()
        return bool(kinds - {"thing"}) and plain(name) not in hidden, "thing" in kinds

    def _file(self, item: Item, *replaced: str) -> None:
        """What replaces something private is private."""
        home = PRIVATE if any(path.lower().startswith(PRIVATE) for path in replaced) else ""
        path = vacant(home + items.path_of(item), lambda p: p in self.files or p in self.unreadable)
        self.files[path] = item


def _read(path: Path) -> Item:
    return parse_item(read_text(path, schema.LARGEST_FILE), path)


def _content(item: Item) -> bytes:
    """Nothing is written that could not be read back."""
    content = dump_item(item).encode()
    source = f"{item.kind} {item.name!r}"
    parse_item(unpack(content, source, schema.LARGEST_FILE).decode(), source)
    return content
