"""Reading Turtle and RDF/XML. Nothing that a file refers to is ever fetched."""

import re
import stat
from pathlib import Path
from xml.parsers import expat

import pyoxigraph as ox

from tandem_core.errors import BadInput
from tandem_core.files import MEGABYTE, decode, read_bytes
from tandem_knowledge.ontology.vocabulary import TANDEM

LARGEST_FILE = 32 * MEGABYTE
DEEPEST_NESTING = 200

_SUFFIXES = (".ttl", ".nt", ".owl", ".rdf", ".xml")
_XML = re.compile(r"\s*<(?:\?xml|!|[\w.:-]+\s+[\w.:-]+\s*=)")
_DECLARATION = re.compile(r"\s*<\?xml[^>]*\?>")
_ENCODING = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")
_ENTITY = re.compile(r"""<!ENTITY\s*(%?)\s*([^\s"']+)\s*(?:"([^"]*)"|'([^']*)')?""")
_REFERENCE = re.compile(r"&([^\s&;]+);")
_QUOTED_TRIPLE = re.compile(r"<<|>>")


def is_ontology(path: str) -> bool:
    name = path.lower().removesuffix(".gz")
    return name.removeprefix("private/").startswith("ontologies/") and name.endswith(_SUFFIXES)


def read(path: Path) -> list[ox.Quad]:
    try:
        is_file = stat.S_ISREG(path.expanduser().stat().st_mode)
    except (OSError, RuntimeError) as error:
        raise BadInput(f"cannot be read: {getattr(error, 'strerror', error)}", path) from error
    if not is_file:  # reading a pipe might never end
        raise BadInput("is not a file", path)
    return parse(read_bytes(path, LARGEST_FILE), path)


def parse(data: bytes, source: str | Path) -> list[ox.Quad]:
    """The content decides the syntax, since `.owl` files come in both."""
    text = _decode(data, source)
    syntax = ox.RdfFormat.RDF_XML if _XML.match(text) else ox.RdfFormat.TURTLE
    if syntax == ox.RdfFormat.RDF_XML:
        # It may declare an encoding that the text no longer has.
        text = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text, count=1)
        _check_entities(text, source)
        _check_xml(text, source)
    elif len(_QUOTED_TRIPLE.findall(text)) > 2 * DEEPEST_NESTING:
        raise BadInput("statements about statements (`<< >>`) are not supported", source)
    try:
        quads = list(ox.parse(text, syntax, base_iri=TANDEM))
    except SyntaxError as error:
        cause = re.sub(r"^Parser error [^:]*: ", "", error.msg)
        place = f"line {error.lineno}" if error.lineno else ""
        raise BadInput(f"not {syntax.name}: {cause}", source, place) from error
    except MemoryError as error:
        raise BadInput(f"holds a term that is too long: {error}", source) from error
    if not quads:
        raise BadInput("holds no statements", source)
    return quads


def _decode(data: bytes, source: str | Path) -> str:
    declared = _ENCODING.match(data)
    if declared and not declared[1].lower().startswith(b"utf"):
        try:
            data = data.decode(declared[1].decode()).encode()
        except (LookupError, UnicodeError) as error:
            cause = f"is not in the encoding that it declares, {declared[1].decode()}"
            raise BadInput(cause, source, "line 1") from error
    return decode(data, source)


def _check_entities(text: str, source: str | Path) -> None:
    """Ontologies use entities to shorten IRIs. Refuse those that reach outside, or balloon."""
    sizes: dict[str, int] = {}

    def expanded(part: str) -> int:
        size = len(part) + sum(sizes.get(name, 0) for name in _REFERENCE.findall(part))
        if size > 2 * LARGEST_FILE:
            raise BadInput(f"its entities expand to over {2 * LARGEST_FILE >> 20} MB", source)
        return size

    for found in _ENTITY.finditer(text):
        value = found[3] or found[4]
        if found[1] or (found[3] is None and found[4] is None):
            line = text.count("\n", 0, found.start()) + 1
            raise BadInput(f"the entity {found[2]} is not plain text", source, f"line {line}")
        sizes[found[2]] = max(sizes.get(found[2], 0), expanded(value or ""))
    expanded(text)


def _check_xml(text: str, source: str | Path) -> None:
    """Oxigraph takes a file that is cut short, and does not say where another is wrong."""
    parser = expat.ParserCreate()
    opened: list[str] = []

    def start(name: str, _: object) -> None:
        opened.append(name)
        if len(opened) > DEEPEST_NESTING:
            place = f"line {parser.CurrentLineNumber}"
            raise BadInput(f"is nested more than {DEEPEST_NESTING} deep", source, place)

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: opened.pop()
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        cause = f"not XML: {expat.ErrorString(error.code)}"
        raise BadInput(cause, source, f"line {error.lineno}") from error
