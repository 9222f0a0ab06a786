"""A RoboCup@Home arena's names, objects and places, in either form that the league publishes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from tandem_core.errors import BadInput
from tandem_core.files import MEGABYTE, filled_lines, read_text
from tandem_core.meaning import Vocabulary
from tandem_core.names import composed
from tandem_core.xml_text import parse_xml

LARGEST_FILE = 4 * MEGABYTE
LONGEST_HEADING = 200
_HEADING = re.compile(r"#+\s*(.*)")
_CLASS = re.compile(r"class\s+(.+?)\s*(?:\((.*)\))?$", re.IGNORECASE)
_RULE = re.compile(r"[\s|:]*-[\s|:-]*")
_PLACEMENT = re.compile(r"\s*\(p\)$", re.IGNORECASE)


@dataclass(frozen=True)
class Location:
    name: str
    room: str = ""
    """Only the XML form says."""
    placement: bool = False
    """Whether things can be put on it."""


@dataclass(frozen=True)
class Category:
    name: str
    singular: str = ""
    objects: tuple[str, ...] = ()
    location: str = ""
    """Where its objects are usually kept."""


@dataclass(frozen=True)
class Arena:
    people: tuple[str, ...] = ()
    rooms: tuple[str, ...] = ()
    locations: tuple[Location, ...] = ()
    categories: tuple[Category, ...] = ()

    def vocabulary(self) -> Vocabulary:
        things = {name for c in self.categories for name in (c.name, c.singular, *c.objects)}
        places = {*self.rooms, *(location.name for location in self.locations)}
        return Vocabulary(frozenset(things - {""}), frozenset(self.people), frozenset(places))


def read_arena(folder: Path) -> Arena:
    """Every XML and Markdown file under a folder. What a file lists is told by its content."""
    folder = folder.expanduser()
    if not folder.is_dir():
        raise BadInput("is not a folder", folder)
    lists = _Lists()
    for path in sorted(folder.rglob("*")):
        form = Path(path.name.lower().removesuffix(".gz")).suffix
        hidden = any(part.startswith(".") for part in path.relative_to(folder).parts)
        if form in (".xml", ".md") and path.is_file() and not hidden:
            (lists.add_xml if form == ".xml" else lists.add_markdown)(path)
    arena = lists.arena()
    if arena == Arena():
        raise BadInput("holds no XML or Markdown list of names, objects or places", folder)
    return arena


class _Lists:
    def __init__(self) -> None:
        self._people: list[str] = []
        self._rooms: list[str] = []
        self._locations: list[Location] = []
        self._categories: dict[tuple[str, str], list[str]] = {}
        self._kept_at: dict[str, str] = {}

    def arena(self) -> Arena:
        categories = (
            Category(name, singular, tuple(objects), self._kept_at.get(name, ""))
            for (name, singular), objects in self._categories.items()
        )
        lists = (self._people, self._rooms)
        people, rooms = (tuple(dict.fromkeys(filter(None, names))) for names in lists)
        return Arena(people, rooms, tuple(dict.fromkeys(self._locations)), tuple(categories))

    def add_xml(self, path: Path) -> None:
        root = parse_xml(read_text(path, LARGEST_FILE), path)
        for element in root.iter():
            element.tag = element.tag.lower()
            element.attrib = {key.lower(): value for key, value in element.items()}
        self._people += [_spoken(name.text or "") for name in root.findall("name")]
        for room in root.iter("room"):
            self._rooms.append(_named(room, path))
            for place in room.iter("location"):
                placement = place.get("isplacement", "").lower() == "true"
                self._locations.append(Location(_named(place, path), self._rooms[-1], placement))
        for category in root.iter("category"):
            name = _named(category, path)
            self._categories[name, ""] = [_named(thing, path) for thing in category.iter("object")]
            self._kept_at[name] = _spoken(category.get("defaultlocation", ""))

    def add_markdown(self, path: Path) -> None:
        for heading, cells in _rows(path):
            if kind := _CLASS.match(heading):
                key = _spoken(kind[1]), _spoken(kind[2] or "")
                self._categories.setdefault(key, []).append(cells[0])
            elif heading.lower().startswith("location"):
                name, *kept = cells[1:] if cells[0].isdecimal() and len(cells) > 1 else cells
                place = _PLACEMENT.sub("", name)
                self._locations.append(Location(place, placement=place != name))
                self._kept_at |= dict.fromkeys(kept, place)
            elif heading.lower().startswith("room"):
                self._rooms.append(cells[0])
            elif heading.lower().startswith("name"):
                self._people += cells


def _rows(path: Path) -> Iterator[tuple[str, list[str]]]:
    """The filled cells of each row in a table's body, with the heading that it is under."""
    lines = [line for _, line in filled_lines(read_text(path, LARGEST_FILE), path)]
    heading = ""
    for line, following in zip(lines, [*lines[1:], ""], strict=False):
        if found := _HEADING.match(line):
            heading = found[1][:LONGEST_HEADING]
        header = "|" in following and _RULE.fullmatch(following)
        if "|" in line and not (found or header or _RULE.fullmatch(line)):
            cells = [_spoken(cell) for cell in line.split("|") if cell.strip()]
            if cells:
                yield heading, cells


def _named(element: ElementTree.Element, path: Path) -> str:
    if not (name := _spoken(element.get("name", ""))):
        raise BadInput("has no name", path, f"a <{element.tag}>")
    return name


def _spoken(name: str) -> str:
    return " ".join(composed(name).replace("_", " ").split())
