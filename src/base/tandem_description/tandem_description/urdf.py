"""Links from URDF and back. Meshes are left out: a body file gives simple shapes instead."""

import math
import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

import numpy as np
from transforms3d.euler import mat2euler

from tandem_core.errors import BadInput
from tandem_core.files import MEGABYTE, read_text
from tandem_core.scene import Array, Vector
from tandem_core.xml_text import parse_xml
from tandem_description.tree import Joint, Link, Shape, pose

LARGEST_FILE = 16 * MEGABYTE

_ENDLESS = 2 * math.pi  # the range, each way, that a continuous joint is given


def locate(name: str, folder: Path) -> Path:
    """A file named relative to `folder`, or as `package://PACKAGE/PATH` in an installed package."""
    inside = name.removeprefix("package://")
    if inside == name:
        return folder / Path(name).expanduser()
    prefixes = [*os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep), sys.prefix]
    found = [Path(prefix, "share", inside) for prefix in prefixes if prefix]
    return next((path for path in found if path.exists()), found[-1])


def read(path: Path) -> list[Link]:
    """The links of a URDF file, parents first."""
    robot = parse_xml(read_text(path, LARGEST_FILE), path)
    joints = {_attribute(joint, "child", "link"): joint for joint in robot.findall("joint")}
    children: dict[str, list[Link]] = {}
    for element in robot.findall("link"):
        name = element.get("name", "")
        try:
            link = _link(element, joints.get(name))
        except ValueError as error:
            raise BadInput(str(error), path, f"link {name!r} or its joint") from error
        children.setdefault(link.parent, []).append(link)
    links = children.pop("", [])
    roots = len(links)
    for link in links:  # grows as it goes
        links += children.pop(link.name, [])
    distinct = len({link.name for link in links}) == len(links) == len(robot.findall("joint")) + 1
    if roots != 1 or children or not distinct:
        raise BadInput("its links must have different names, and form one tree", path)
    return links


def _attribute(element: Element, child: str, name: str, usual: str = "") -> str:
    found = element.find(child)
    return usual if found is None else found.get(name, usual)


def _numbers(element: Element, child: str, name: str, usual: str) -> list[float]:
    text = _attribute(element, child, name, usual)
    values = [float(word) for word in text.split()]
    if len(values) != len(usual.split()) or not all(map(math.isfinite, values)):
        raise ValueError(f"<{child} {name}> needs {len(usual.split())} number(s), not {text!r}")
    return values


def _origin(element: Element) -> Array:
    return pose(*(_numbers(element, "origin", name, "0 0 0") for name in ("xyz", "rpy")))


def _link(element: Element, joint: Element | None) -> Link:
    name = element.get("name", "")
    if not name:
        raise ValueError("a link needs a name")
    shapes = tuple(filter(None, map(_shape, element.findall("collision"))))
    if any(min(shape.size) <= 0 for shape in shapes):
        raise ValueError("a shape needs a size above zero")
    if joint is None:
        return Link(name, shapes=shapes)
    return Link(name, _attribute(joint, "parent", "link"), _origin(joint), _joint(joint), shapes)


def _joint(element: Element) -> Joint | None:
    kind = element.get("type")
    if kind == "fixed":
        return None
    if kind not in ("revolute", "continuous", "prismatic"):
        raise ValueError(f"a joint of type {kind!r} is not supported")
    axis = _numbers(element, "axis", "xyz", "1 0 0")
    lower, upper, velocity, effort = (
        _numbers(element, "limit", name, usual)[0]
        for name, usual in (("lower", "0"), ("upper", "0"), ("velocity", "1"), ("effort", "100"))
    )
    if kind == "continuous":
        lower, upper = -_ENDLESS, _ENDLESS
    if not any(axis) or lower > upper:
        raise ValueError("a joint needs an axis, and a lower limit that is below the upper")
    x, y, z = (part / math.hypot(*axis) for part in axis)
    name = element.get("name", "")
    if kind == "prismatic":
        return Joint(name, "prismatic", (x, y, z), lower, upper, velocity, effort)
    return Joint(name, "revolute", (x, y, z), lower, upper, velocity, effort)


def _shape(collision: Element) -> Shape | None:
    origin = _origin(collision)
    if collision.find("geometry/box") is not None:
        x, y, z = _numbers(collision, "geometry/box", "size", "0 0 0")
        return Shape("box", (x, y, z), origin)
    if collision.find("geometry/sphere") is not None:
        width = 2 * _numbers(collision, "geometry/sphere", "radius", "0")[0]
        return Shape("sphere", (width, width, width), origin)
    if collision.find("geometry/cylinder") is not None:
        width = 2 * _numbers(collision, "geometry/cylinder", "radius", "0")[0]
        length = _numbers(collision, "geometry/cylinder", "length", "0")[0]
        return Shape("cylinder", (width, width, length), origin)
    return None


def write(name: str, links: Iterable[Link]) -> str:
    robot = Element("robot", name=name)
    for link in links:
        element = SubElement(robot, "link", name=link.name)
        for shape in link.shapes:
            _write_shape(element, shape)
        if link.parent:
            _write_joint(robot, link)
    ElementTree.indent(robot)
    return ElementTree.tostring(robot, encoding="unicode")


def _text(*values: float) -> str:
    return " ".join(f"{round(value, 7) + 0:.7g}" for value in values)


def _write_origin(element: Element, origin: Array) -> None:
    SubElement(element, "origin", xyz=_text(*origin[:3, 3]), rpy=_text(*mat2euler(origin[:3, :3])))


def _write_joint(robot: Element, link: Link) -> None:
    joint = link.joint
    name, kind = (joint.name, joint.kind) if joint else (f"{link.name}_fixed", "fixed")
    element = SubElement(robot, "joint", name=name, type=kind)
    SubElement(element, "parent", link=link.parent)
    SubElement(element, "child", link=link.name)
    _write_origin(element, link.origin)
    if joint:
        SubElement(element, "axis", xyz=_text(*joint.axis))
        limits = ("lower", "upper", "velocity", "effort")
        SubElement(element, "limit", {limit: _text(getattr(joint, limit)) for limit in limits})


def _write_shape(link: Element, shape: Shape) -> None:
    for kind, size, origin in _primitives(shape):
        measures = {
            "box": {"size": _text(*size)},
            "sphere": {"radius": _text(size[0] / 2)},
            "cylinder": {"radius": _text(size[0] / 2), "length": _text(size[2])},
        }[kind]
        for purpose in ("visual", "collision"):
            element = SubElement(link, purpose)
            _write_origin(element, origin)
            SubElement(SubElement(element, "geometry"), kind, measures)
            if purpose == "visual":
                material = SubElement(element, "material", name=f"grey_{shape.grey:g}")
                SubElement(material, "color", rgba=_text(*np.full(3, shape.grey), 1))


def _primitives(shape: Shape) -> Iterator[tuple[str, Vector, Array]]:
    """URDF has no capsule, so that is a cylinder between two spheres."""
    if shape.kind != "capsule":
        yield shape.kind, shape.size, shape.origin
        return
    width, straight = shape.size[0], shape.size[2] - shape.size[0]
    yield "cylinder", (width, width, straight), shape.origin
    for end in (-straight / 2, straight / 2):
        yield "sphere", (width, width, width), shape.origin @ pose((0, 0, end))
