"""A body as a MuJoCo model."""

from typing import Any

import mujoco
import numpy as np

from tandem_core.scene import Array
from tandem_description.body import CAMERA, Body
from tandem_description.tree import Link, Shape, quaternion

DENSITY = 600.0
"""In kg/m³, of every shape: about that of a plastic shell round motors."""

_KINDS = {
    "box": mujoco.mjtGeom.mjGEOM_BOX,
    "sphere": mujoco.mjtGeom.mjGEOM_SPHERE,
    "capsule": mujoco.mjtGeom.mjGEOM_CAPSULE,
    "cylinder": mujoco.mjtGeom.mjGEOM_CYLINDER,
}


def spec_of(body: Body) -> mujoco.MjSpec:
    """Each link is a MuJoCo body of the same name. The camera and each hand's centre are sites."""
    spec = mujoco.MjSpec()
    spec.modelname = body.name
    spec.compiler.degree = False
    parts = {"": spec.worldbody}
    for link in body.links.values():
        parts[link.name] = _add_link(parts[link.parent], link)
    for name in (CAMERA, *(arm.hand.centre for arm in body.arms.values())):
        parts[name].add_site(name=name, rgba=(0, 0, 0, 0), group=5)
    return spec


def _placed(origin: Array) -> dict[str, Any]:
    return {"pos": origin[:3, 3], "quat": np.roll(quaternion(origin), 1)}


def _add_link(parent: mujoco.MjsBody, link: Link) -> mujoco.MjsBody:
    part = parent.add_body(name=link.name, **_placed(link.origin))
    for shape in link.shapes:
        part.add_geom(
            type=_KINDS[shape.kind],
            size=_half_size(shape),
            rgba=(shape.grey, shape.grey, shape.grey, 1),
            density=DENSITY,
            conaffinity=0,  # it meets the world's shapes, and not its own, which overlap
            **_placed(shape.origin),
        )
    if joint := link.joint:
        slides = joint.kind == "prismatic"
        part.add_joint(
            name=joint.name,
            type=mujoco.mjtJoint.mjJNT_SLIDE if slides else mujoco.mjtJoint.mjJNT_HINGE,
            axis=joint.axis,
            range=(joint.lower, joint.upper),
        )
        if not link.shapes:  # whatever moves needs a mass
            part.explicitinertial, part.mass, part.inertia = True, 0.05, (2e-5,) * 3
            part.ipos = (0, 0, 0)
    return part


def _half_size(shape: Shape) -> tuple[float, float, float]:
    x, y, z = (extent / 2 for extent in shape.size)
    return {"capsule": (x, z - x, 0), "cylinder": (x, z, 0)}.get(shape.kind, (x, y, z))
