"""The room, the things and the people, as parts of a MuJoCo model."""

import math
from collections.abc import Sequence
from typing import Any

import mujoco
from transforms3d.euler import euler2quat

from tandem_core.scene import Vector
from tandem_core.workspace import Workspace
from tandem_sim.catalogue import COLOURS, WALL, Prop
from tandem_sim.layout import table_half_width
from tandem_sim.person import FOREARM, Person

# None of these is near a colour that a thing can have, or near skin.
TABLE: Vector = (0.42, 0.62, 0.62)
FLOOR: Vector = (0.26, 0.36, 0.38)
CLOTHES: tuple[Vector, ...] = ((0.14, 0.3, 0.33), (0.25, 0.42, 0.45), (0.2, 0.34, 0.4))
SKINS: tuple[Vector, ...] = ((0.88, 0.67, 0.55), (0.78, 0.57, 0.44), (0.66, 0.47, 0.36))

CUP_STAVES = 10

POST, FIST = "obstacle:post", "obstacle:fist"
POST_SIZE: Vector = (0.06, 0.06, 0.3)
PARKED: Vector = (0.0, 0.0, 20.0)

UNSEEN_GROUP = 5

_BOX, _BALL = mujoco.mjtGeom.mjGEOM_BOX, mujoco.mjtGeom.mjGEOM_SPHERE
_CYLINDER, _CAPSULE = mujoco.mjtGeom.mjGEOM_CYLINDER, mujoco.mjtGeom.mjGEOM_CAPSULE
_ELLIPSOID = mujoco.mjtGeom.mjGEOM_ELLIPSOID


def add_room(spec: Any, workspace: Workspace) -> None:
    world, height = spec.worldbody, workspace.table_height
    half_depth, half_width = workspace.table_depth / 2, table_half_width(workspace)
    middle = workspace.far_edge - half_depth
    table = _solid(world, _BOX, (half_depth, half_width, 0.015), (middle, 0, height - 0.015), TABLE)
    table.name = "table"
    for along, across in ((-1, -1), (-1, 1), (1, -1), (1, 1)):
        at = (middle + along * (half_depth - 0.04), across * (half_width - 0.04), height / 2 - 0.01)
        _ghost(world, _BOX, (0.02, 0.02, height / 2 - 0.01), at, FLOOR)
    # A little below zero, so that it catches things and leaves the robot's feet alone.
    _solid(world, mujoco.mjtGeom.mjGEOM_PLANE, (6, 6, 6), (0, 0, -0.02), FLOOR).name = "floor"
    _ghost(world, _BOX, (0.02, 6, 1.5), (workspace.far_edge + 2, 0, 1.5), TABLE)

    light = spec.visual.headlight
    light.ambient, light.diffuse, light.specular = (0.5,) * 3, (0.25,) * 3, (0.0,) * 3
    world.add_light(
        type=mujoco.mjtLightType.mjLIGHT_DIRECTIONAL,
        dir=(0.3, 0.2, -1),
        diffuse=(0.3,) * 3,
        specular=(0.0,) * 3,
        castshadow=False,
    )


def add_obstacles(spec: Any) -> None:
    """They are felt and not seen, and wait out of the room until they are needed."""
    shapes = {POST: (_BOX, [extent / 2 for extent in POST_SIZE]), FIST: (_BALL, (0.04, 0, 0))}
    for name, (kind, size) in shapes.items():
        body = spec.worldbody.add_body(name=name, mocap=True, pos=PARKED)
        geom = _solid(body, kind, size, (0, 0, 0), FLOOR)
        geom.name, geom.group, geom.contype = name, UNSEEN_GROUP, 0


def add_prop(spec: Any, prop: Prop) -> Any:
    """A free body whose origin is the centre of the thing's extents."""
    body = spec.worldbody.add_body(name=f"thing:{prop.id}")
    body.add_freejoint().align = False
    # Not zero, or MuJoCo would leave out the compensation that a carried thing is given.
    body.gravcomp = 1e-9
    pieces = _pieces(prop)
    for kind, size, position, yaw in pieces:
        geom = _solid(body, kind, size, position, COLOURS[prop.colour])
        geom.quat = euler2quat(0, 0, yaw)
        geom.mass = prop.mass / len(pieces)
        if prop.shape == "ball":
            geom.condim = 6  # with rolling friction, so that it comes to rest
    return body


def add_person(spec: Any, person: Person) -> dict[str, Any]:
    """A body for each of `Person.figure`'s parts. None of them collides with anything."""
    skin = SKINS[person.style.looks % len(SKINS)]
    clothes = CLOTHES[person.style.looks // len(SKINS) % len(CLOTHES)]
    bodies = {
        part: spec.worldbody.add_body(name=f"person:{person.name}/{part}", mocap=True)
        for part in person.figure()
    }
    _ghost(bodies["head"], _ELLIPSOID, (0.095, 0.08, 0.115), (0, 0, 0), skin)
    _ghost(bodies["head"], _BALL, (0.016, 0, 0), (0.095, 0, -0.01), skin)
    _ghost(bodies["body"], _ELLIPSOID, (0.12, 0.2, 0.36), (0, 0, 0), clothes)
    _rod(bodies["body"], (0, -0.17, 0.22), (0, 0.17, 0.22), 0.06, clothes)
    for side, sign in (("left", 1), ("right", -1)):
        _rod(bodies["legs"], (0, sign * 0.09, 0.06), (0, sign * 0.08, 0.9), 0.075, clothes)
        for limb in ("upper_arm", "sleeve"):
            _rod(bodies[f"{side}_{limb}"], (0, 0, 0), (FOREARM, 0, 0), 0.042, clothes)
        _rod(bodies[f"{side}_forearm"], (0, 0, 0), (FOREARM, 0, 0), 0.024, skin)
        hand = bodies[f"{side}_hand"]
        _ghost(hand, _ELLIPSOID, (0.04, 0.036, 0.014), (-0.012, 0, 0.004), skin)
        _rod(hand, (-0.025, -sign * 0.028, 0), (0.005, -sign * 0.04, -0.014), 0.008, skin)
        for across in (-0.024, -0.008, 0.008, 0.024):
            _rod(hand, (0.012, across, 0.004), (0.038, across, -0.008), 0.007, skin)
    return bodies


def _pieces(prop: Prop) -> list[tuple[Any, Vector, Vector, float]]:
    """The kind, half-sizes, position and yaw of each convex piece."""
    half, high, thin = prop.width / 2, prop.height / 2, WALL / 2
    centre = (0.0, 0.0, 0.0)

    def ring(count: int, length: float, tall: float, z: float) -> list[Any]:
        yaws = [2 * math.pi * index / count for index in range(count)]
        out = half - thin
        return [
            (_BOX, (thin, length, tall), (out * math.cos(yaw), out * math.sin(yaw), z), yaw)
            for yaw in yaws
        ]

    def drum(tall: float, z: float) -> list[Any]:
        """A cylinder's flat contacts chatter, so it stands on a slightly taller square core."""
        side = 0.7 * half
        return [
            (_CYLINDER, (half, tall - 0.0004, 0), (0, 0, z), 0),
            (_BOX, (side, side, tall), (0, 0, z), 0),
        ]

    match prop.shape:
        case "ball":
            return [(_BALL, (half, 0, 0), centre, 0)]
        case "cylinder":
            return drum(high, 0)
        case "cup":
            staves = ring(CUP_STAVES, half * math.tan(math.pi / CUP_STAVES), high - thin, thin)
            return [*drum(thin, thin - high), *staves]
        case "box":
            return [
                (_BOX, (half, half, thin), (0, 0, high - thin), 0),
                *ring(4, half, high - thin, -thin),
            ]
    return [(_BOX, (half, half, high), centre, 0)]


def _solid(body: Any, kind: Any, size: Sequence[float], at: Sequence[float], colour: Vector) -> Any:
    geom = _ghost(body, kind, size, at, colour)
    geom.contype = geom.conaffinity = 1
    geom.friction = (0.8, 0.005, 0.003)
    # As stiff as the time step allows: a softer contact would sink through a thin wall.
    geom.solref = (0.01, 1.0)
    geom.solimp = (0.95, 0.99, 0.001, 0.5, 2.0)
    return geom


def _ghost(body: Any, kind: Any, size: Sequence[float], at: Sequence[float], colour: Vector) -> Any:
    """A geom that is seen and not felt."""
    return body.add_geom(
        type=kind, size=size, pos=at, rgba=(*colour, 1), group=0, contype=0, conaffinity=0
    )


def _rod(body: Any, start: Vector, end: Vector, radius: float, colour: Vector) -> None:
    _ghost(body, _CAPSULE, (radius, 0, 0), (0, 0, 0), colour).fromto = (*start, *end)
