"""RoboComp's InnerModel XML as a tree of links.

InnerModel is left-handed, with x to the right, y up and z forwards, and turns by Rx Ry Rz. Every
frame is given ROS's axes instead: x forwards, y to the left, z up. A joint keeps the sign of its
position, so what drove the robot in RoboComp moves it the same way here.
"""

import math
import os
from dataclasses import dataclass, field, replace
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np
from transforms3d.axangles import axangle2mat
from transforms3d.euler import euler2mat

from tandem_core.errors import BadInput
from tandem_core.files import MEGABYTE, read_text
from tandem_core.scene import Array
from tandem_core.schema import did_you_mean
from tandem_core.xml_text import DEEPEST_NESTING, parse_xml
from tandem_description.tree import Joint, Link, Shape

ROOT = "root"
MILLIMETRE = 0.001
LARGEST_FILE = 16 * MEGABYTE
MOST_INCLUDES = 200
LARGEST_NUMBER = 1e12

TO_ROS = np.array([[0.0, 0, 1], [-1, 0, 0], [0, 1, 0]])

# InnerModel has none of these, and URDF requires them.
ENDLESS = {"revolute": 2 * math.pi, "prismatic": 1.0}
VELOCITY, EFFORT = 1.0, 100.0

_SHIFT, _TURN = "tx ty tz x y z", "rx ry rz"
_PLANE = "texture repeat size nx ny nz px py pz collide"
_BASE = f"{_SHIFT} {_TURN} port noise collide"
_FRAMES = {
    "transform": f"{_SHIFT} {_TURN} engine mass",
    "translation": f"{_SHIFT} engine mass",
    "rotation": f"{_TURN} engine mass",
    "joint": f"{_SHIFT} {_TURN} lx ly lz hx hy hz min max port axis home",
    "prismaticjoint": "min max position offset port axis home",
    "differentialrobot": _BASE,
    "omnirobot": _BASE,
    "touchsensor": "type nx ny nz min max port",
    "camera": "width height focal",
    "rgbd": "width height focal noise port ifconfig",
    "laser": "port min max angle measures ifconfig",
    "imu": "port",
    "pointcloud": "",
    "mesh": f"{_SHIFT} {_TURN} file scale render collide",
    "plane": _PLANE,
    "display": f"{_PLANE} port",
    "axes": "length width lengthx widthx lengthy widthy lengthz widthz",
}
"""Each tag's attributes beside `id`. Early files have x, y and z for tx, ty and tz."""


@dataclass
class Model:
    links: dict[str, Link] = field(default_factory=lambda: {ROOT: Link(ROOT)})
    """Parents first."""
    losses: dict[str, list[str]] = field(default_factory=dict)
    """What URDF could not say as InnerModel does, with the links that it concerns."""

    def below(self, root: str) -> "Model":
        """The part that hangs from one frame, such as a robot out of its room."""
        if root not in self.links:
            raise BadInput(f"no frame is called {root!r}; {did_you_mean(root, self.links)}")
        kept = {root: Link(root, shapes=self.links[root].shapes)}
        for name, link in self.links.items():
            if link.parent in kept:
                kept[name] = link
        losses = {loss: [n for n in names if n in kept] for loss, names in self.losses.items()}
        return Model(kept, {loss: names for loss, names in losses.items() if names})


def read(path: Path, unit: float = MILLIMETRE) -> Model:
    """`unit` is the file's unit of length, in metres."""
    reader = _Reader(unit)
    reader.include(path, ROOT, (), 0)
    return reader.model


class _Reader:
    def __init__(self, unit: float) -> None:
        self.model = Model()
        self._unit = unit
        self._includes = 0

    def include(self, path: Path, parent: str, within: tuple[Path, ...], depth: int) -> None:
        document = parse_xml(read_text(path, LARGEST_FILE), path)
        self._includes += 1
        if path.resolve() in [outer.resolve() for outer in within]:
            raise BadInput("includes itself", path)
        if self._includes > MOST_INCLUDES:
            raise BadInput(f"includes more than {MOST_INCLUDES} files", within[0])
        if _tag(document) != "innermodel":
            raise BadInput(f"starts with <{_tag(document)}>, and not with <innerModel>", path)
        self._children(document, parent, (*within, path), depth)

    def _children(self, outer: Element, parent: str, files: tuple[Path, ...], depth: int) -> None:
        if depth > DEEPEST_NESTING:
            raise BadInput(f"is nested more than {DEEPEST_NESTING} deep", files[0])
        for element in outer:
            try:
                if _tag(element) == "include":
                    self.include(_included(element, files[-1]), parent, files, depth + 1)
                    continue
                link = self._link(element, parent)
            except ValueError as error:
                named = f' id="{element.get("id")}"' if element.get("id") else ""
                raise BadInput(str(error), files[-1], f"<{_tag(element)}{named}>") from error
            self.model.links[link.name] = link
            self._children(element, link.name, files, depth + 1)

    def _link(self, element: Element, parent: str) -> Link:
        tag, links = _tag(element), self.model.links
        _check_names(element)
        name = element.get("id", "").strip() or f"{parent}_{tag}_{len(links)}"
        if name in links:
            raise ValueError("another element has this id")
        shift = [_number(element, f"t{axis}", _number(element, axis)) for axis in "xyz"]
        turn = [_number(element, f"r{axis}") for axis in "xyz"]
        link = Link(name, parent, self._pose(shift, euler2mat(*turn, "rxyz")))
        if tag == "joint":
            return self._revolute(element, link, shift, turn)
        if tag == "prismaticjoint":
            axis = _axis(element)
            origin = self._pose(axis * _number(element, "offset"), np.eye(3))
            return Link(name, parent, origin, self._joint(element, name, TO_ROS @ axis))
        if tag in ("plane", "display"):
            return self._plane(element, link)
        if tag == "mesh":
            self._lose("Meshes are left out, and only their frames are kept", name)
        return link

    def _revolute(self, element: Element, link: Link, at: list[float], turn: list[float]) -> Link:
        axis = _axis(element)
        if any(turn) and not any(turn * (1 - axis)):
            self._lose("A joint's starting angle is left out, since URDF has none", link.name)
            link = replace(link, origin=self._pose(at, np.eye(3)))
        if not np.allclose(link.origin, np.eye(4)):
            self._lose(
                "A joint keeps its own offset, which RoboComp drops once it moves", link.name
            )
        # In a mirror, a turn about the image of an axis goes the other way.
        return replace(link, joint=self._joint(element, link.name, -TO_ROS @ axis))

    def _joint(self, element: Element, name: str, axis: Array) -> Joint:
        slides = _tag(element) == "prismaticjoint"
        scale, endless = (self._unit, ENDLESS["prismatic"]) if slides else (1, ENDLESS["revolute"])
        lower, upper = (
            scale * _number(element, key, usual, endless=True)
            for key, usual in (("min", -math.inf), ("max", math.inf))
        )
        if lower > upper or lower == math.inf or upper == -math.inf:
            raise ValueError("min must be below max")
        if math.isinf(upper - lower):
            self._lose("A joint with no limit is given a turn, or a metre, each way", name)
            lower = min(upper, 0) - endless if math.isinf(lower) else lower
            upper = max(lower, 0) + endless if math.isinf(upper) else upper
        x, y, z = axis.tolist()
        if slides:
            return Joint(name, "prismatic", (x, y, z), lower, upper, VELOCITY, EFFORT)
        return Joint(name, "revolute", (x, y, z), lower, upper, VELOCITY, EFFORT)

    def _plane(self, element: Element, link: Link) -> Link:
        """A box. RoboComp turns it by the shortest way from facing -z to facing its normal."""
        sizes = [abs(_parsed("size", part)) for part in element.get("size", "2500").split(",")]
        if len(sizes) > 3:
            raise ValueError("size has at most three numbers")
        width, height, *rest = sizes if len(sizes) > 1 else sizes * 2
        depth = rest[0] if rest else min(width, height) / 100
        normal = np.array([_number(element, f"n{axis}") for axis in "xyz"])
        pivot, turn = np.cross([0, 0, -1], normal), np.eye(3)
        if np.abs(normal).max() >= 0.001 and pivot.any():
            turn = axangle2mat(pivot, math.atan2(math.hypot(*pivot), -normal[2]))
        origin = self._pose([_number(element, f"p{axis}") for axis in "xyz"], turn)
        x, y, z = (self._unit * size for size in (depth, width, height))
        if min(x, y, z) < 1e-6:
            self._lose("A plane with no volume is left out", link.name)
            return link
        return replace(link, shapes=(Shape("box", (x, y, z), origin),))

    def _pose(self, shift: Array | list[float], turn: Array) -> Array:
        pose = np.eye(4)
        pose[:3, :3], pose[:3, 3] = TO_ROS @ turn @ TO_ROS.T, TO_ROS @ shift * self._unit
        if math.hypot(*pose[:2, 0]) < 1e-8:  # or roll and yaw would be read off rounding errors
            pose[:2, 0] = pose[2, 1:3] = 0
        return pose

    def _lose(self, what: str, link: str) -> None:
        self.model.losses.setdefault(what, []).append(link)


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2].lower()


def _check_names(element: Element) -> None:
    """As in RoboComp, a misspelt attribute is an error, and not a silent zero."""
    if (tag := _tag(element)) not in _FRAMES:
        raise ValueError(f"InnerModel has no such tag; {did_you_mean(tag, _FRAMES)}")
    known = {"id", *_FRAMES[tag].split()}
    for key in sorted(element.attrib.keys() - known):
        raise ValueError(f"it has no attribute {key!r}; {did_you_mean(key, known)}")


def _included(element: Element, including: Path) -> Path:
    """Paths are mostly absolute ones of the author's machine, so a file beside this one will do."""
    written = Path(element.get("path", ""))
    for path in (including.parent / written, including.parent / written.name):
        if os.path.isfile(path):  # noqa: PTH113 - it never raises
            return path
    raise ValueError(f"there is no file {str(written)!r}, nor one of that name beside this one")


def _axis(element: Element) -> Array:
    if (name := element.get("axis", "z").strip().lower()) not in ("x", "y", "z"):
        raise ValueError(f"axis must be x, y or z, not {name!r}")
    return np.array([float(name == each) for each in "xyz"])


def _number(element: Element, key: str, usual: float = 0.0, endless: bool = False) -> float:
    text = element.get(key, "").strip()
    return _parsed(key, text, endless) if text else usual


def _parsed(key: str, text: str, endless: bool = False) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not (abs(value) < LARGEST_NUMBER or (endless and math.isinf(value))):
        raise ValueError(f"{key} must be a number, not {text[:40]!r}")
    return value
