"""`tandem gazebo`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tandem_bringup.commands.options import Seed
from tandem_bringup.flaws import refuse_flaws
from tandem_bringup.layout import usual_scene
from tandem_bringup.scenario import Scenario, load_scenario
from tandem_core.profile import Profile, load_profile
from tandem_core.site import Site

if TYPE_CHECKING:
    from tandem_gazebo.cast import Cast


def gazebo(
    folder: Annotated[Path, typer.Argument(help="Where to write them.")],
    robot: Annotated[str, typer.Option(help="A robot's name or profile, over the scene's.")] = "",
    scene: Annotated[
        Path | None, typer.Option(help="A scenario whose things and people to put in the world.")
    ] = None,
    site: Annotated[str, typer.Option(help="A site, or a map, over the profile's.")] = "",
    seed: Seed = 0,
) -> None:
    """Write a robot's Gazebo world, its model and its bridge's topics. This needs no Gazebo."""
    from tandem_gazebo.setting import MODELS
    from tandem_gazebo.world import write_files

    profile = load_profile(robot or (load_scenario(scene).robot if scene else "") or "icub")
    scenario = Scenario()
    if scene := scene or usual_scene(profile, site):
        scenario = load_scenario(scene)
        site = site or scenario.site_from(scene)
        refuse_flaws(scenario, profile, profile.load_site(site), scene)
    if profile.simulator == "floor":
        cast = _on_floor(scenario, profile, profile.load_site(site), seed)
    else:
        cast = _at_table(scenario, profile, seed)
    models = max(MODELS, len(cast.pieces), len(cast.figures))
    for file in write_files(cast, folder.expanduser(), models):
        print(file)


def _at_table(scenario: Scenario, profile: Profile, seed: int) -> "Cast":
    from tandem_gazebo.table import GazeboTable

    table = GazeboTable(profile, seed)
    for person in scenario.people:
        table.perform("enter", who=person.name)
    for thing in scenario.things:
        looks = {"shape": thing.shape, "colour": thing.colour, "size": thing.size}
        table.perform("add", object=thing.id, place=thing.at, mass=thing.mass or 0.0, **looks)
    table.prepare()
    return table.cast


def _on_floor(scenario: Scenario, profile: Profile, site: Site, seed: int) -> "Cast":
    from tandem_floor.stage import Stage
    from tandem_gazebo.floor import GazeboFloor

    floor = GazeboFloor(profile, site, seed)
    stage = Stage(floor)
    for person in scenario.people:
        stage.enter(person.name, person.at, person.qualities)
    for thing in scenario.things:
        looks = (thing.label or thing.name or "", thing.shape, thing.colour, thing.size)
        stage.add(thing.id, thing.at, *looks, thing.mass or 0.0)
    floor.prepare()
    return floor.cast
