"""`tandem import-innermodel`."""

import os
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from tandem_core.errors import BadInput
from tandem_core.files import write_atomically
from tandem_core.names import listed
from tandem_description import urdf
from tandem_tools import innermodel

MOST_NAMED = 4


class Unit(StrEnum):
    MM = "mm"
    M = "m"


def import_innermodel(
    file: Annotated[Path, typer.Argument(help="RoboComp's InnerModel XML.")],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="A new file, in place of standard output.")
    ] = None,
    root: Annotated[
        str, typer.Option(metavar="ID", help="Take only what hangs from this frame.")
    ] = innermodel.ROOT,
    unit: Annotated[Unit, typer.Option(help="Of the file's lengths.")] = Unit.MM,
) -> None:
    """Turn a RoboComp InnerModel into URDF."""
    if output and os.path.lexists(output):
        raise BadInput("is already there, and is left as it is", output)
    model = innermodel.read(file, innermodel.MILLIMETRE if unit == Unit.MM else 1.0).below(root)
    text = urdf.write(file.name.partition(".")[0] or "robot", model.links.values()) + "\n"
    if output:
        write_atomically(output, text)
    else:
        sys.stdout.buffer.write(text.encode())  # XML with no declaration is UTF-8, in any locale
    for loss, links in model.losses.items():
        more = [f"{len(links) - MOST_NAMED} more"] if links[MOST_NAMED:] else []
        print(f"tandem: {loss}: {listed([*links[:MOST_NAMED], *more])}.", file=sys.stderr)
