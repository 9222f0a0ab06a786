"""What one side of an exchange holds, checked, and keyed by what each file is about."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from tandem_core import schema
from tandem_core.documents import Demonstration, ThingRecord
from tandem_core.errors import BadInput
from tandem_core.files import MEGABYTE, decode, unpack
from tandem_core.library import Item, dump_item, parse_item
from tandem_core.names import plain
from tandem_core.program import Program
from tandem_knowledge import fact_files, items
from tandem_knowledge.exchange.history import Tree
from tandem_knowledge.fact_files import FactFile
from tandem_knowledge.folder import PRIVATE, Folder, Listing
from tandem_knowledge.ontology import rdf

Key = tuple[str, ...]
"""A kind, a plain name, and whatever else tells two entries with that name apart."""


@dataclass(frozen=True)
class Entry:
    path: str = field(compare=False)
    content: bytes
    value: Item | FactFile | None = field(compare=False)
    """None for an ontology."""

    @property
    def name(self) -> str:
        if isinstance(self.value, FactFile):
            return f"facts of {self.value.agent}"
        return self.value.name if self.value else PurePosixPath(self.path).name

    @property
    def key(self) -> Key:
        match self.value:
            case Program():
                return ("program", plain(self.name))
            case ThingRecord() as thing:
                return ("thing", plain(self.name), thing.id, thing.shape, thing.colour)
            case Demonstration() as shown:
                return ("action", plain(self.name), items.digest(dump_item(items.meaning(shown))))
        return ("facts" if self.value else "ontology", plain(self.name), self.path)

    def means(self, other: "Entry | None") -> bool:
        """Whether they differ at most in layout, comments and who taught them."""
        if other is None or self == other:
            return other is not None
        if isinstance(self.value, FactFile) and isinstance(other.value, FactFile):
            return self.value.lines.keys() == other.value.lines.keys()
        if isinstance(self.value, Item) and isinstance(other.value, Item):
            return items.meaning(self.value) == items.meaning(other.value)
        return False


class Holdings:
    def __init__(self, tree: Tree, parsed: dict[tuple[str, bytes], tuple[Key, Entry]]) -> None:
        """`parsed` is shared by the sides of one exchange, which mostly hold the same files."""
        self.files = tree.files
        self.paths = {*tree.files, *tree.unread}
        self.invalid = {path: reason for path, reason in tree.unread.items() if reason}
        self.entries: dict[Key, Entry] = {}
        self.keys: dict[str, Key] = {}
        """Of each valid file. Copies of one file have one key."""
        found: dict[str, tuple[Key, Entry]] = {}
        for path, content in sorted(tree.files.items()):
            try:
                if (path, content) not in parsed:
                    entry = Entry(path, content, _value(path, content))
                    parsed[path, content] = (entry.key, entry)
                found[path] = parsed[path, content]
            except BadInput as error:
                self.invalid[path] = str(error)
        self.invalid |= unusable_programs({path: entry for path, (_, entry) in found.items()})
        for path, (key, entry) in found.items():
            if path not in self.invalid:
                self.keys[path] = key
                self.entries.setdefault(key, entry)


def unusable_programs(entries: Mapping[str, Entry]) -> dict[str, str]:
    programs = {name: e.value for name, e in entries.items() if isinstance(e.value, Program)}
    return items.usable(programs)[1]


def objection(path: str, size: int) -> str | None:
    """Why a file is not to be exchanged. Empty if it is not knowledge at all, such as a README."""
    parts = path.split("/")
    limit = _limit(path)
    if not limit:
        return ""
    if any(part in ("", ".", "..") or part.lower() == ".git" for part in parts):
        return "lies outside the folder"
    if path.lower().startswith(PRIVATE) or any(part.startswith(".") for part in parts):
        return ""
    if not path.isprintable() or "\\" in path or len(path.encode()) > 240:
        return "has a name that is not safe on every system"
    if any(_limit("/".join(parts[:end])) for end in range(1, len(parts))):
        return "lies in a folder that is named like a file"
    return f"is larger than the limit of {limit // MEGABYTE} MB" if size > limit else None


def read_folder(folder: Folder, listing: Listing) -> Tree:
    files: dict[str, bytes] = {}
    unread: dict[str, str] = {}
    for path in listing:
        file = folder.root / path
        try:
            reason = objection(path, file.stat().st_size)
            if reason is None and not file.is_symlink():
                files[path] = file.read_bytes()
            else:
                unread[path] = "is a link" if reason is None else reason
        except OSError as error:
            unread[path] = f"cannot be read: {error.strerror}"
    return Tree(files, unread)


def _limit(path: str) -> int:
    if items.is_item(path):
        return schema.LARGEST_FILE
    if fact_files.is_fact_file(path):
        return fact_files.LARGEST_FILE
    return rdf.LARGEST_FILE if rdf.is_ontology(path) else 0


def _value(path: str, content: bytes) -> Item | FactFile | None:
    data = unpack(content, "", _limit(path))
    if items.is_item(path):
        return parse_item(decode(data, ""))
    if fact_files.is_fact_file(path):
        return fact_files.parse(decode(data, ""), "")
    rdf.parse(data, "")
    return None
