"""Reading Turtle and RDF/XML. Nothing that a file refers to is ever fetched."""

import re
import stat
from pathlib import Path

import pyoxigraph as ox

from tandem_core.errors import BadInput
from tandem_core.files import MEGABYTE, decode, read_bytes
from tandem_core.xml_text import DEEPEST_NESTING, checked_xml
from tandem_knowledge.ontology.vocabulary import TANDEM

LARGEST_FILE = 32 * MEGABYTE

_SUFFIXES = (".ttl", ".nt", ".owl", ".rdf", ".xml")
_XML = re.compile(r"\s*<(?:\?xml|!|[\w.:-]+\s+[\w.:-]+\s*=)")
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
    text = decode(data, source)
    syntax = ox.RdfFormat.RDF_XML if _XML.match(text) else ox.RdfFormat.TURTLE
    if syntax == ox.RdfFormat.RDF_XML:
        # Oxigraph takes a file that is cut short, and does not say where another is wrong.
        text = checked_xml(text, source)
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
