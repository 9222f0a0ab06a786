"""`tandem sync`."""

import socket
import sys
from collections.abc import Iterable
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from tandem_core.errors import BadInput, Refused
from tandem_core.files import knowledge_folders
from tandem_core.library import Dispute
from tandem_core.names import listed, plain
from tandem_core.profile import Profile, load_profile, robots
from tandem_knowledge.exchange.merge import Side
from tandem_knowledge.exchange.remote import Remote
from tandem_knowledge.exchange.sync import Exchange, Outcome
from tandem_knowledge.exchange.wording import printable
from tandem_knowledge.folder import Folder
from tandem_knowledge.robots import lacking, skills_of
from tandem_knowledge.shelf import Shelf


class Way(StrEnum):
    RECEIVE = "receive"
    SEND = "send"


def sync(
    remote: Annotated[
        str, typer.Argument(help="A git repository's path or URL. By default, the last one used.")
    ] = "",
    knowledge: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The folder. By default, the robot's own.")
    ] = None,
    robot: Annotated[str, typer.Option(metavar="NAME", help="Whose knowledge it is.")] = "",
    keep: Annotated[Side | None, typer.Option(help="Settle every dispute this way.")] = None,
    only: Annotated[Way | None, typer.Option(help="Exchange in one direction.")] = None,
    timeout: Annotated[
        float, typer.Option(min=0.1, max=86_400, help="Seconds to wait for each answer.")
    ] = 60.0,
) -> None:
    """Exchange what a robot has learned with a git remote."""
    profile = load_profile(robot) if robot else None
    root = knowledge or (profile.folder if profile else _only_folder())
    if not profile and root.absolute().parent == knowledge_folders() and root.name in robots():
        profile = load_profile(root.name)
    if remote:
        Remote.parse(remote)  # before a folder is made for nothing
    folder = Folder(root)
    author = f"{profile.name if profile else 'tandem'} at {socket.gethostname()}"
    exchange = Exchange(folder, author, timeout)
    answers: dict[str, Side] = {}
    while True:
        outcome = exchange.sync(
            remote,
            receive=only != Way.SEND,
            send=only != Way.RECEIVE,
            choose=lambda name: answers.get(plain(name), keep),
        )
        if not outcome.disputes:
            break
        for dispute in outcome.disputes:
            _show(dispute)
            if sys.stdin.isatty():
                answers[plain(dispute.name)] = _ask()
        if not sys.stdin.isatty():
            raise Refused("nothing was changed; settle it with --keep ours or --keep theirs")
    _report(outcome)
    if profile:
        _warn_of_the_impossible(outcome.received, folder, profile)


def _only_folder() -> Path:
    found = sorted(path for path in knowledge_folders().glob("[!.]*") if path.is_dir())
    if len(found) == 1:
        return found[0]
    if found:
        cause = f"holds the knowledge of {listed([path.name for path in found])}"
        raise BadInput(
            f"{cause}; choose one with --robot NAME or --knowledge DIR", knowledge_folders()
        )
    raise BadInput(f"no robot has a knowledge folder yet; give --robot {listed(robots(), 'or')}")


def _show(dispute: Dispute) -> None:
    print(f"{dispute.name!r} has two meanings.")
    print(f"  ours:   {dispute.ours}")
    print(f"  theirs: {dispute.theirs}")


def _ask() -> Side:
    while (answer := plain(typer.prompt("Keep ours or theirs"))) not in list(Side):
        print("Type ours or theirs. Ctrl-C leaves everything as it is.")
    return Side(answer)


def _report(outcome: Outcome) -> None:
    lines = {
        "Received": outcome.received,
        "Sent": outcome.sent,
        "Forgotten here": outcome.forgotten_here,
        "Forgotten there": outcome.forgotten_there,
    }
    for title, names in lines.items():
        if names:
            print(f"{title}: {', '.join(sorted(names, key=plain))}")
    if not any(lines.values()):
        print("Nothing to exchange.")
    for refusal in outcome.refused:
        print(f"Refused {refusal}")


def _warn_of_the_impossible(received: Iterable[str], folder: Folder, profile: Profile) -> None:
    shelf = Shelf(folder)
    with folder.opened() as listing:
        shelf.refresh(listing)
    for name in sorted(received):
        is_program = plain(name) in shelf.library.programs
        if is_program and (missing := lacking(name, shelf.library, skills_of(profile))):
            needs = printable(listed(missing, "or"))
            print(f"{profile.title} cannot perform {name!r}: it cannot {needs}.")
