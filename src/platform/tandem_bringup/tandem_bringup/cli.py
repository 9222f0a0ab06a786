"""The `tandem` command. Packages add to it through the entry point group `tandem.commands`."""

import io
import os
import sys
from importlib.metadata import entry_points, version
from typing import Annotated

import typer

from tandem_core.errors import BadInput, TandemError

CHECKOUT_COMMANDS = (
    "In a checkout, ./tandem also has: test [STAGE...] (run the checks), "
    "shell [COMMAND...] (enter the environment) and pin (write requirements/pins.txt)."
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"tandem {version('tandem_bringup')}")
        raise typer.Exit


def _root(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    """Show or tell a robot a task, do it together, and hand it to a robot with another body."""


def _application(wanted: str) -> typer.Typer:
    """Only the command that was asked for is imported, so that each starts quickly."""
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        epilog=CHECKOUT_COMMANDS,
    )
    app.callback()(_root)
    offered = entry_points(group="tandem.commands")
    for name in [wanted] if wanted in offered.names else sorted(offered.names):
        app.command(name)(offered[name].load())
    return app


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name may not fit the terminal's encoding
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        _application(sys.argv[1] if len(sys.argv) > 1 else "")(prog_name="tandem")
    except TandemError as error:
        print(f"tandem: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, BadInput) else 1)
    except BrokenPipeError:  # as with `| head`; Python would complain again when it flushes
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
