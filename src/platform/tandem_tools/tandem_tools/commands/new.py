"""`tandem new`."""

from pathlib import Path
from typing import Annotated

import typer

from tandem_core.profile import load_profile
from tandem_tools import scaffold

Name = Annotated[str, typer.Argument(help="In lower case, with underscores between words.")]
Into = Annotated[Path, typer.Option(help="Where its folder is made.")]

new = typer.Typer(help="Write a working skill, robot or node, with its test.", no_args_is_help=True)


@new.command()
def skill(
    name: Name, robot: Annotated[str, typer.Option(help="A robot's name, or its profile.")] = "icub"
) -> None:
    """A skill that this robot has from its next start. Its name is its verb."""
    _write(scaffold.skill(name, load_profile(robot)), "Edit the skill, and start the robot again.")


@new.command()
def robot(
    name: Name,
    like: Annotated[str, typer.Option(help="The robot to start from.")] = "bert2",
    into: Into = Path(),
) -> None:
    """A profile and a body, copied from another robot's."""
    files = scaffold.robot(name, load_profile(like), into)
    _write(files, f"Start it with: tandem up --robot {into / name / name}.yaml")


@new.command()
def node(name: Name, into: Into = Path()) -> None:
    """A ROS 2 package with one node."""
    advice = f"Build it with colcon or pip, and list {name} under a profile's `processes`."
    _write(scaffold.node(name, into), advice)


def _write(files: scaffold.Files, advice: str) -> None:
    scaffold.write(files)
    print(*files, advice, sep="\n")
