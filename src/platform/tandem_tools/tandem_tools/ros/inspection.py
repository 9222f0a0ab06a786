"""Checking a robot before it is launched."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from tandem_bringup.layout import Layout
from tandem_core.names import listed
from tandem_core.program import Program
from tandem_tools import faults, wiring
from tandem_tools.ros.survey import survey
from tandem_tools.wiring import Kind, Survey


@dataclass
class Findings:
    nodes: int
    faults: list[str] = field(default_factory=list)
    outside: list[str] = field(default_factory=list)
    """What the hardware's own ROS drivers must provide. Nobody can tell that before launch."""


def inspect(layout: Layout, plans: Mapping[Path, Program]) -> Findings:
    surveys = survey(layout, [node for nodes in layout.groups().values() for node in nodes])
    found = Findings(len(surveys))
    found.faults += faults.in_parameters(layout, surveys)
    found.faults += faults.in_providers(layout, surveys)
    found.faults += wiring.mismatches(surveys)
    # All that a node which cannot be built would have provided is missing, and none of it is news.
    if not any(each.error for each in surveys):
        from_hardware = set() if layout.simulated else _from_hardware(layout, surveys)
        for (kind, name), nodes in wiring.unprovided(surveys).items():
            wanted = f"the {kind} {name}, for {listed(nodes)}"
            if (kind, name) in from_hardware or name.startswith("camera/"):
                found.outside.append(wanted)
            else:
                found.faults.append(f"nothing provides {wanted}")
        skills = {skill.name: skill for each in surveys for skill in each.skills}
        found.faults += faults.in_plans(plans, skills)
    found.faults = list(dict.fromkeys(found.faults))
    return found


def _from_hardware(layout: Layout, surveys: Sequence[Survey]) -> set[tuple[Kind, str]]:
    """What the simulator would have provided, and what only drivers ask for."""
    simulator = survey(Layout(layout.profile, site=layout.site), [layout.profile.simulator])[0]
    ours = [each for each in surveys if each.node not in layout.drivers]
    asked = {(end.kind, end.name) for each in surveys for end in each.side(provides=False)}
    asked -= {(end.kind, end.name) for each in ours for end in each.side(provides=False)}
    return asked | {(end.kind, end.name) for end in simulator.side(provides=True)}
