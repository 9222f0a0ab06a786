"""The `tandem` command. Packages add to it through the entry point group `tandem.commands`.

An entry is a function, or a `typer.Typer` for a command with commands of its own.
"""

import io
import os
import sys
from collections.abc import Iterable
from importlib.metadata import EntryPoint, entry_points
from typing import Annotated, Any

import typer

from tandem_core import extras
from tandem_core.errors import BadInput, TandemError

CHECKOUT_COMMANDS = (
    "In a checkout, ./tandem also has: test [STAGE...] (run the checks), "
    "shell [COMMAND...] (enter the environment) and pin (write requirements/pins.txt)."
)


def _show_version(wanted: bool) -> None:
    if wanted:
        installed = entry_points(group="tandem.commands")["up"].dist
        print("tandem", installed.version if installed else "of unknown version")
        raise typer.Exit


def _root(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version."),
    ] = False,
) -> None:
    """Show or tell a robot a task, do it together, and hand it to a robot with another body."""


def _application(wanted: str) -> typer.Typer:
    """Only the command that was asked for is imported, so that each starts quickly."""
    if wanted == "--version":
        return _with([])
    offered = entry_points(group="tandem.commands")
    return _with(offered.select(name=wanted) or offered)


def _with(commands: Iterable[EntryPoint]) -> typer.Typer:
    app = typer.Typer(
        no_args_is_help=True, pretty_exceptions_enable=False, epilog=CHECKOUT_COMMANDS
    )
    app.callback()(_root)
    for entry in sorted(commands, key=lambda entry: entry.name):
        if isinstance(command := _load(entry), typer.Typer):
            app.add_typer(command, name=entry.name)
        else:
            app.command(entry.name)(command)
    return app


def _load(entry: EntryPoint) -> Any:
    """A command that lacks its libraries is still listed, and says what it needs."""
    try:
        with extras.named_if_missing():
            return entry.load()
    except BadInput as error:
        lack = error

    def refuse() -> None:
        raise lack

    if entry.name == _first_word():
        raise lack
    refuse.__doc__ = f"Unavailable, since {lack}".replace("[", "\\[")
    return refuse


def _first_word() -> str:
    """A shell that asks for completions passes the line so far in the environment."""
    words = sys.argv
    if "_TANDEM_COMPLETE" in os.environ:
        words = os.environ.get("COMP_WORDS", os.environ.get("_TYPER_COMPLETE_ARGS", "")).split()
    return words[1] if len(words) > 1 else ""


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name may not fit the terminal's encoding
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with extras.named_if_missing():
            _application(_first_word())(prog_name="tandem")
    except TandemError as error:
        print(f"tandem: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, BadInput) else 1)
    except BrokenPipeError:  # as with `| head`; Python would complain again when it flushes
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
