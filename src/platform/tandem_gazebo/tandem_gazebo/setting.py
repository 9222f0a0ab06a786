"""What a world is made from, and the names and rates on which Gazebo and the node agree."""

from dataclasses import dataclass, field

from tandem_core.planar import Pose
from tandem_core.profile import Base
from tandem_description import Body
from tandem_floor.sensors import LaserEntry
from tandem_gazebo.sdf import Solid
from tandem_sim.sensors import CameraEntry

WORLD = "tandem"
ROBOT = "robot"

STEP = 0.005
"""Seconds of one step of the physics."""

TICK = 0.1
"""Seconds by which the node has Gazebo advance at a time: one tick of the stack's clock."""

POSE_RATE = 40.0

MODELS = 24
"""How many things there are topics for, and how many figures."""


@dataclass(frozen=True, eq=False)
class Setting:
    room: list[Solid]
    body: Body | None = None
    base: Base | None = None
    start: Pose = Pose()  # noqa: RUF009 - a pose cannot change
    laser: LaserEntry | None = None
    cameras: dict[str, CameraEntry] = field(default_factory=dict)

    @property
    def hands(self) -> list[str]:
        return [arm.hand.name for arm in self.body.arms.values()] if self.body else []


def thing_names(count: int) -> list[str]:
    """The bridge's topics are fixed at its start, so models take their names from a pool."""
    return [f"thing_{number}" for number in range(count)]


def figure_names(count: int) -> list[str]:
    return [f"figure_{number}" for number in range(count)]


def load_name(hand: str) -> str:
    """The model that a hand's detachable joint fastens."""
    return f"load_of_{hand}"
