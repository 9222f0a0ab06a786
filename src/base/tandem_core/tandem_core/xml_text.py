"""XML that is safe to parse: it refers to nothing outside, and does not balloon."""

import re
from pathlib import Path
from xml.etree import ElementTree
from xml.parsers import expat

from tandem_core.errors import BadInput
from tandem_core.files import MEGABYTE

DEEPEST_NESTING = 200
LARGEST_EXPANSION = 64 * MEGABYTE

_DECLARATION = re.compile(r"\s*<\?xml[^>]*\?>")
_ENTITY = re.compile(r"""<!ENTITY\s*(%?)\s*([^\s"']+)\s*(?:"([^"]*)"|'([^']*)')?""")
_REFERENCE = re.compile(r"&([^\s&;]+);")
_DISGUISED = re.compile(r"&#(?:0*(?:38|60)|x0*(?:26|3[cC]));(?!#)")
"""An `&` or `<` written as a number, which becomes markup once it is within an entity."""


def parse_xml(text: str, source: str | Path) -> ElementTree.Element:
    try:
        return ElementTree.fromstring(checked_xml(text, source))
    except ElementTree.ParseError as error:  # only this parser heeds namespaces
        raise _not_xml(error.code, *error.position, source) from error


def checked_xml(text: str, source: str | Path) -> str:
    """The text, for any parser. Its declaration is gone, since it may name a former encoding."""
    if declaration := _DECLARATION.match(text):
        text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
    if "<!ENTITY" in text:
        _check_entities(text, source)
    parser = expat.ParserCreate()
    opened: list[str] = []
    letters = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal letters
        opened.append(name)
        letters += sum(map(len, attributes.values()))  # a DTD can give every element a default
        if letters > LARGEST_EXPANSION:
            raise _too_large("attributes", source)
        if len(opened) > DEEPEST_NESTING:
            place = f"line {parser.CurrentLineNumber}"
            raise BadInput(f"is nested more than {DEEPEST_NESTING} deep", source, place)

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: opened.pop()
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise _not_xml(error.code, error.lineno, error.offset, source) from error
    return text


def _not_xml(code: int, line: int, column: int, source: str | Path) -> BadInput:
    place = f"line {line}, column {column + 1}"
    return BadInput(f"not XML: {expat.ErrorString(code)}", source, place)


def _too_large(what: str, source: str | Path) -> BadInput:
    return BadInput(f"its {what} expand to over {LARGEST_EXPANSION // MEGABYTE} MB", source)


def _check_entities(text: str, source: str | Path) -> None:
    """Ontologies use entities to shorten IRIs. Each may be plain text, and earlier entities."""
    sizes = dict.fromkeys(("amp", "lt", "gt", "quot", "apos"), 1)

    def expanded(part: str) -> int:
        size = len(part) + sum(sizes.get(name, 0) for name in _REFERENCE.findall(part))
        if size > LARGEST_EXPANSION:
            raise _too_large("entities", source)
        return size

    for found in _ENTITY.finditer(text):
        value = found[3] or found[4] or ""
        unknown = {name for name in _REFERENCE.findall(value) if name[0] != "#"} - sizes.keys()
        is_outside = found[3] is None and found[4] is None
        if found[1] or unknown or is_outside or _DISGUISED.search(value):
            line = text.count("\n", 0, found.start()) + 1
            raise BadInput(f"the entity {found[2]} is not plain text", source, f"line {line}")
        sizes[found[2]] = max(sizes.get(found[2], 0), expanded(value))
    expanded(text)
