"""A robot's body: what moves, in which groups, within which limits, and what it looks like."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from tandem_core.scene import Array, Vector
from tandem_description import urdf
from tandem_description.tree import Joint, Link, Shape, link_poses

if TYPE_CHECKING:
    import mujoco

CAMERA = "head_camera"
"""The link, and the MuJoCo site, from which the robot looks: along x, with z up."""


@dataclass(frozen=True)
class Controller:
    """Joints that take one trajectory together."""

    joints: tuple[str, ...]
    acceleration: float


@dataclass(frozen=True)
class Pad:
    """Where a finger meets a thing, in the frame of the finger's link."""

    link: str
    at: Vector


@dataclass(frozen=True)
class Hand:
    name: str
    """Also the name of its controller."""
    centre: str
    """The link between its fingertips. The fingers point down its z, and close along its y."""
    links: tuple[str, ...]
    open: tuple[float, ...]
    closed: tuple[float, ...]
    pads: tuple[tuple[Pad, ...], ...]
    """Two sides, which oppose each other."""
    force: float
    """The most with which each side presses, in newtons."""


@dataclass(frozen=True)
class Arm:
    name: str
    controllers: tuple[str, ...]
    """All that move the hand: a torso's first, and the arm's own last."""
    hand: Hand


@dataclass(frozen=True, eq=False)
class Body:
    name: str
    approximate: bool
    """Whether its measurements are estimates rather than the maker's."""
    links: Mapping[str, Link]
    """Parents first, from `base_link` on."""
    controllers: Mapping[str, Controller]
    arms: Mapping[str, Arm]
    head: str
    """The controller that turns the camera."""
    rest: Mapping[str, float]

    @cached_property
    def joints(self) -> dict[str, Joint]:
        """Every joint that moves, in the order of the controllers."""
        found = {link.joint.name: link.joint for link in self.links.values() if link.joint}
        return {name: found[name] for group in self.controllers.values() for name in group.joints}

    @cached_property
    def urdf(self) -> str:
        return urdf.write(self.name, self.links.values())

    @property
    def shapes(self) -> list[tuple[str, Shape]]:
        """All that there is to draw, each with the name of its link."""
        return [(link.name, shape) for link in self.links.values() for shape in link.shapes]

    def link_poses(self, positions: Mapping[str, float]) -> dict[str, Array]:
        """Each link's 4 x 4 pose in `base_link`. A joint that is left out is at rest."""
        return link_poses(self.links.values(), {**self.rest, **positions})

    def shape_poses(self, positions: Mapping[str, float]) -> list[Array]:
        """The pose in `base_link` of each of `shapes`."""
        poses = self.link_poses(positions)
        return [poses[link] @ shape.origin for link, shape in self.shapes]

    def spec(self) -> "mujoco.MjSpec":
        """A fresh MuJoCo model of the body alone, with no actuators."""
        from tandem_description.physics import spec_of

        return spec_of(self)
