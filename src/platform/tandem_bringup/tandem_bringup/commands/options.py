"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

Knowledge = Annotated[
    Path | None, typer.Option(metavar="DIR", help="The folder that keeps what the robot learns.")
]
Seed = Annotated[int, typer.Option(help="Varies the simulated people and the sensors' noise.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NODE.PARAMETER=VALUE", help="Set a node's parameter."),
]
