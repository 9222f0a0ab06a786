"""The pieces of SDF 1.9 from which every model is made."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

import numpy as np
from transforms3d.euler import mat2euler

from tandem_core.scene import Array, Vector

VERSION = "1.9"

Fields = Mapping[str, Any] | Iterable[tuple[str, Any]]
"""Children by their tags. Pairs are for a tag that comes more than once."""


@dataclass(frozen=True, eq=False)
class Solid:
    kind: str
    """A box, a sphere, or a cylinder or capsule along z."""
    size: Vector
    """Its extents. A capsule's ends count."""
    origin: Array
    colour: Vector | None
    """None if it is not seen."""
    friction: float | None = 0.8
    """None if it is not felt."""


def text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).lower()
    return " ".join(f"{round(number, 9) + 0:.9g}" for number in np.ravel(value).tolist())


def add(parent: Element, tag: str, fields: Fields = (), /, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    for name, value in fields.items() if isinstance(fields, Mapping) else fields:
        if isinstance(value, Mapping):
            add(element, name, value)
        else:
            SubElement(element, name).text = text(value)
    return element


def pose(matrix: Array) -> list[float]:
    return [*matrix[:3, 3], *mat2euler(matrix[:3, :3])]


def add_system(parent: Element, name: str, fields: Fields = ()) -> Element:
    """One of Gazebo's own plugins, by a name such as `diff-drive`."""
    kind = "gz::sim::systems::" + name.title().replace("-", "")
    return add(parent, "plugin", fields, filename=f"gz-sim-{name}-system", name=kind)


def add_pose_publisher(model: Element, rate: float) -> None:
    fields = {
        "publish_link_pose": False,
        "publish_model_pose": True,
        "publish_nested_model_pose": True,  # before 8.10, the line above does nothing without it
        "use_pose_vector_msg": True,
        "update_frequency": rate,
        "topic": f"/model/{model.get('name')}/pose",  # before 8.12, this is fixed
    }
    add_system(model, "pose-publisher", fields)


def add_solids(link: Element, solids: Sequence[Solid]) -> None:
    for number, solid in enumerate(solids):
        shape = {"pose": pose(solid.origin), "geometry": _geometry(solid)}
        if solid.friction is not None:
            surface = {"friction": {"ode": {"mu": solid.friction, "mu2": solid.friction}}}
            add(link, "collision", shape | {"surface": surface}, name=f"collision_{number}")
        if solid.colour is not None:
            material = dict.fromkeys(("ambient", "diffuse"), (*solid.colour, 1))
            add(link, "visual", shape | {"material": material}, name=f"visual_{number}")


def add_inertial(link: Element, mass: float, extents: Vector, centre: Vector = (0, 0, 0)) -> None:
    """That of an even box."""
    x, y, z = (mass * extent**2 / 12 for extent in extents)
    inertia = {"ixx": y + z, "ixy": 0, "ixz": 0, "iyy": x + z, "iyz": 0, "izz": x + y}
    add(link, "inertial", {"pose": (*centre, 0, 0, 0), "mass": mass, "inertia": inertia})


def corners(solid: Solid) -> Array:
    """Those of the box round it, in its link's frame."""
    signs = np.array([(x, y, z) for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)])
    return np.asarray(signs * solid.size / 2 @ solid.origin[:3, :3].T + solid.origin[:3, 3])


def document(content: Element) -> str:
    root = Element("sdf", version=VERSION)
    root.append(content)
    ElementTree.indent(root)
    return f'<?xml version="1.0"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'


def _geometry(solid: Solid) -> dict[str, dict[str, Any]]:
    width, _, height = solid.size
    measures: dict[str, dict[str, Any]] = {
        "box": {"size": solid.size},
        "sphere": {"radius": width / 2},
        "cylinder": {"radius": width / 2, "length": height},
        "capsule": {"radius": width / 2, "length": height - width},
    }
    return {solid.kind: measures[solid.kind]}
