"""Rooms, things and figures, in the shapes that the built-in simulators give them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import Element

import mujoco
import numpy as np
from numpy.typing import NDArray
from transforms3d.quaternions import quat2mat

from tandem_core.scene import Array, Kind, Thing
from tandem_core.site import Site
from tandem_core.workspace import Workspace
from tandem_description.tree import pose
from tandem_floor.terrain import outline, painted, terrain_of
from tandem_gazebo import bridge, sdf
from tandem_gazebo.sdf import Solid
from tandem_gazebo.setting import POSE_RATE
from tandem_sim import scenery
from tandem_sim.catalogue import Prop
from tandem_sim.layout import Placed

LINK = "whole"

WALL_HEIGHT = 2.0
WALL, FURNITURE = (0.8, 0.82, 0.8), scenery.TABLE

FLAT = 0.3
"""The width of the flat on which a ball stands, as a share of its own."""


def table_room(workspace: Workspace) -> list[Solid]:
    spec = mujoco.MjSpec()
    scenery.add_room(spec, workspace)
    return [_solid(geom) for geom in spec.worldbody.geoms]


def site_room(site: Site) -> list[Solid]:
    """Furniture that has a surface is a box of that height. Any other occupied cell is wall."""
    grid = terrain_of(site).grid
    cell, (rows, columns) = grid.resolution, grid.cells.shape
    corner = pose((*grid.origin.point, 0), (0, 0, grid.origin.theta))
    middle = corner @ pose((columns * cell / 2, rows * cell / 2, -0.05))
    solids = [Solid("box", (columns * cell + 4, rows * cell + 4, 0.1), middle, scenery.FLOOR, 1.0)]
    surfaces = [place.surface for place in site.places.values() if place.surface]
    for surface in surfaces:
        at = pose((*surface.at.point, surface.height / 2), (0, 0, surface.at.theta))
        solids.append(Solid("box", (*surface.size, surface.height), at, FURNITURE))
    low = painted(grid, (outline(surface, cell) for surface in surfaces))
    for left, bottom, right, top in rectangles(grid.occupied & ~low):
        size = ((right - left) * cell, (top - bottom) * cell, WALL_HEIGHT)
        centre = ((left + right) * cell / 2, (bottom + top) * cell / 2, WALL_HEIGHT / 2)
        solids.append(Solid("box", size, corner @ pose(centre), WALL))
    return solids


def rectangles(cells: NDArray[np.bool_]) -> Iterator[tuple[int, int, int, int]]:
    """Left, bottom, right and top of boxes that tile the true cells. Equal runs are joined."""
    begun: dict[tuple[int, int], int] = {}
    for row, line in enumerate(np.pad(cells, ((0, 1), (1, 1)))):
        edges = np.flatnonzero(line[1:] != line[:-1]).tolist()
        runs = list(zip(edges[::2], edges[1::2], strict=True))
        for left, right in sorted(begun.keys() - set(runs)):
            yield left, begun[left, right], right, row
        begun = {run: begun.get(run, row) for run in runs}


def room_model(solids: list[Solid]) -> Element:
    model = _model("room", np.eye(4), static=True)
    sdf.add_solids(sdf.add(model, "link", name=LINK), solids)
    return model


def thing_model(name: str, thing: Placed) -> Element:
    model = _model(name, matrix(thing))
    link = sdf.add(model, "link", name=LINK)
    sdf.add_inertial(link, thing.prop.mass, thing.prop.size)
    sdf.add_solids(link, _thing_solids(thing.prop))
    sdf.add_pose_publisher(model, POSE_RATE)
    return model


def figure_model(name: str, figure: Thing) -> Element:
    """A person, or what one carries: it is seen, touches nothing, and goes where it is steered."""
    if figure.kind == Kind.OBJECT:
        prop = Prop(figure.id, figure.shape, figure.colour, figure.size, 1.0)
        turn = matrix(Placed(prop, (0, 0, 0), figure.orientation))
        solids = [replace(s, origin=turn @ s.origin, friction=None) for s in _thing_solids(prop)]
    else:
        _, width, height = figure.size
        solids = [Solid("cylinder", (width, width, height), np.eye(4), scenery.CLOTHES[0], None)]
    model = _model(name, pose(figure.position))  # unturned, since its velocity is in its own frame
    link = sdf.add(model, "link", {"gravity": False}, name=LINK)
    sdf.add_inertial(link, 1.0, figure.size)
    sdf.add_solids(link, solids)
    sdf.add_pose_publisher(model, POSE_RATE)
    topic = bridge.in_gazebo(f"{name}/{bridge.CMD_VEL}")
    sdf.add_system(model, "velocity-control", {"topic": topic})
    return model


def matrix(thing: Placed) -> Array:
    placed = pose(thing.position)
    placed[:3, :3] = quat2mat(np.roll(thing.orientation, 1))
    return placed


def _model(name: str, at: Array, static: bool = False) -> Element:
    return sdf.add(Element("sdf"), "model", {"static": static, "pose": sdf.pose(at)}, name=name)


def _thing_solids(prop: Prop) -> list[Solid]:
    spec = mujoco.MjSpec()
    solids = [_solid(geom) for geom in scenery.add_prop(spec, prop).geoms]
    if prop.shape == "block":  # a household's need not be square
        return [replace(solids[0], size=prop.size)]
    if prop.shape == "ball":  # Gazebo has no rolling friction, so it would never come to rest
        side = FLAT * prop.width
        solids.append(Solid("box", (side, side, prop.height), np.eye(4), None))
    return solids


def _solid(geom: Any) -> Solid:
    x, y, z = (2 * half for half in geom.size.tolist())
    origin = pose(geom.pos)
    origin[:3, :3] = quat2mat(geom.quat)
    kind = geom.type.name.removeprefix("mjGEOM_").lower()
    size = {"sphere": (x, x, x), "cylinder": (x, x, y)}.get(kind, (x, y, z))
    if kind == "plane":
        kind, size, origin = "box", (x, y, 0.1), origin @ pose((0, 0, -0.05))
    red, green, blue, _ = geom.rgba.tolist()
    return Solid(kind, size, origin, (red, green, blue), geom.friction[0] if geom.contype else None)
