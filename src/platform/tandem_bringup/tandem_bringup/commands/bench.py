"""`tandem bench`."""

import sys
from importlib.metadata import entry_points
from typing import Annotated

import typer
from rich.console import Console
from rich.markup import escape
from rich.table import Table

from tandem_core.errors import BadInput
from tandem_core.schema import did_you_mean


def bench(
    name: Annotated[
        str, typer.Argument(help="A benchmark, or one part such as actions.clips.")
    ] = "",
) -> None:
    """Measure the figures in the docs, each beside its baseline."""
    offered = entry_points(group="tandem.benchmarks")
    parts = sorted(part for part in offered.names if name in ("", part, part.split(".")[0]))
    if not parts:
        raise BadInput(f"no benchmark is called {name!r}; {did_you_mean(name, offered.names)}")
    for part in parts:
        print(f"measuring {part} ...", file=sys.stderr)
        table = Table("Case", "Measured", "Baseline", "Target", title=part, title_justify="left")
        try:
            for figure in offered[part].load()():
                cells = (figure.case, figure.measured, figure.baseline, figure.target)
                table.add_row(*map(escape, cells))
        except BadInput as error:
            if len(parts) == 1:
                raise
            print(f"{part} is skipped: {error}", file=sys.stderr)
        if table.row_count:
            Console(width=None if sys.stdout.isatty() else 160).print(table)
