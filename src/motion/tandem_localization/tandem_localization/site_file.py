"""Changing the ceiling in a site's file, and leaving the rest as its author wrote it."""

import json
import os
import re
import textwrap
from pathlib import Path

from tandem_core import schema
from tandem_core.errors import BadInput
from tandem_core.files import read_text, write_atomically
from tandem_core.planar import Point
from tandem_core.site import Ceiling, Site

_BLOCK = re.compile(r"^ceiling *:.*(\n(#.*\n|\n)*[ \t].*)*\n", re.MULTILINE)


def ceiling_block(ceiling: Ceiling) -> str:
    return "ceiling:\n" + textwrap.indent(schema.dump(ceiling, ["height"]), "  ")


def write_ceiling(path: Path, height: float, tags: tuple[Point, ...], map_file: Path) -> None:
    """Its StarGazer landmarks and its lights stay. A file that is not there yet is begun."""
    path = path.expanduser().resolve()
    if path.exists():
        text = read_text(path, schema.LARGEST_FILE).rstrip("\n") + "\n"
    else:
        text = f"format: 1\nmap: {json.dumps(os.path.relpath(map_file, path.parent))}\n"
    before = schema.parse(Site, text, path)
    ceiling = before.ceiling.model_copy(update={"height": height, "tags": tags})
    text, found = _BLOCK.subn(lambda _: ceiling_block(ceiling), text, count=1)
    text += "" if found else "\n" + ceiling_block(ceiling)
    try:
        sound = schema.parse(Site, text, path) == before.model_copy(update={"ceiling": ceiling})
    except BadInput:
        sound = False
    if not sound:
        cause = "cannot be changed safely as it is laid out; leave out --into, and paste the block"
        raise BadInput(cause, path)
    write_atomically(path, text)
