"""`tandem reference`."""

import sys
from typing import Annotated

import typer

from tandem_bringup.layout import Layout
from tandem_core.profile import Profile, load_profile, robots
from tandem_tools.reference import page
from tandem_tools.ros.survey import survey, usual_sim
from tandem_tools.wiring import Survey


def reference(
    robot: Annotated[
        list[str] | None, typer.Option(help="A name or a profile. By default, all of Tandem's.")
    ] = None,
) -> None:
    """Print every node's topics, services, parameters and skills, as Markdown."""
    profiles = [load_profile(name) for name in robot or robots()]
    sys.stdout.buffer.write(page({each.name: _surveys(each) for each in profiles}).encode())


def _surveys(profile: Profile) -> list[Survey]:
    """Of the nodes that run in the simulator, and then of those that only hardware needs."""
    found: dict[str, Survey] = {}
    for sim in dict.fromkeys([usual_sim(profile), "none"]):
        layout = Layout(profile, sim=sim)
        nodes = [node for group in layout.groups().values() for node in group if node not in found]
        for each in survey(layout, nodes):
            if each.error:
                raise each.error
            found[each.node] = each
    return list(found.values())
