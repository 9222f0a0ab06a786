"""Between a body's joints and a device's axes, where the body has a simpler hand than the robot."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from tandem_core import schema
from tandem_core.errors import BadInput
from tandem_core.schema import Schema, did_you_mean
from tandem_description import Body
from tandem_device.joints import Trajectory


class _File(Schema):
    format: Literal[1]
    joints: dict[str, dict[str, tuple[float, float]]]
    """Where each axis is at the joint's lower limit, and at its upper."""


@dataclass(frozen=True)
class Tie:
    """An axis that is at `zero + ratio * position`."""

    axis: str
    zero: float = 0.0
    ratio: float = 1.0


class Linkage:
    def __init__(self, ties: Mapping[str, Sequence[Tie]]) -> None:
        self._ties = ties

    def axes(self, joints: Iterable[str]) -> list[str]:
        return [tie.axis for joint in joints for tie in self._ties[joint]]

    def to_axes(self, positions: Mapping[str, float]) -> dict[str, float]:
        return {
            tie.axis: tie.zero + tie.ratio * position
            for joint, position in positions.items()
            for tie in self._ties[joint]
        }

    def to_joints(self, axes: Mapping[str, float]) -> dict[str, float]:
        """The finger that is most open has stopped on the thing. The others may close on air."""
        return {
            joint: max((axes[tie.axis] - tie.zero) / tie.ratio for tie in ties if tie.ratio)
            for joint, ties in self._ties.items()
        }

    def convert(self, joints: Sequence[str], trajectory: Trajectory) -> Trajectory:
        """With a column for each of `axes(joints)`."""
        columns = [column for column, joint in enumerate(joints) for _ in self._ties[joint]]
        ties = [tie for joint in joints for tie in self._ties[joint]]
        ratios, speeds = [tie.ratio for tie in ties], trajectory.velocities
        return Trajectory(
            trajectory.times,
            trajectory.positions[:, columns] * ratios + [tie.zero for tie in ties],
            None if speeds is None else speeds[:, columns] * ratios,
        )


def load_linkage(path: Path, body: Body) -> Linkage:
    """A joint that the file leaves out is the axis of its own name."""
    listed = schema.load(_File, path).joints
    ties = {name: [Tie(name)] for name in body.joints}
    taken = set(body.joints) - set(listed)
    for name, axes in listed.items():
        if (joint := body.joints.get(name)) is None:
            cause = f"the body has no such joint; {did_you_mean(name, body.joints)}"
        elif twice := taken.intersection(axes):
            cause = f"another joint drives {min(twice)} too"
        elif all(low == high for low, high in axes.values()):
            cause = "needs an axis that moves"
        else:
            taken.update(axes)
            ratios = {a: (hi - lo) / (joint.upper - joint.lower) for a, (lo, hi) in axes.items()}
            ties[name] = [Tie(a, axes[a][0] - r * joint.lower, r) for a, r in ratios.items()]
            continue
        raise BadInput(cause, path, schema.place_in(path, ["joints", name]))
    return Linkage(ties)
