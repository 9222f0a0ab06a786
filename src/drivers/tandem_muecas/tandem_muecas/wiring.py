"""Which servo turns which joint, and how."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from pydantic import Field, field_validator

from tandem_core import schema
from tandem_core.errors import BadInput
from tandem_core.schema import Schema, did_you_mean
from tandem_description import Body


class Servo(Schema):
    id: int = Field(ge=0)
    """A Dynamixel's id, or a channel of an SSC-32."""
    zero: float = 0.0
    """Radians from the middle of the servo's travel, when the joint is at zero."""
    ratio: float = 1.0
    """Radians of the servo for each of the joint; negative if it turns the other way."""

    @field_validator("ratio")
    @classmethod
    def _turns(cls, ratio: float) -> float:
        if abs(ratio) < 0.01:
            raise ValueError("must not be zero")
        return ratio

    def angle(self, position: float) -> float:
        return self.zero + self.ratio * position

    def position(self, angle: float) -> float:
        return (angle - self.zero) / self.ratio


class _File(Schema):
    format: Literal[1]
    servos: dict[str, Servo] = Field(min_length=1)


@dataclass(frozen=True)
class Make:
    """What a kind of servo allows."""

    ids: int
    travel: float
    """Radians to either side of the middle."""


def load_wiring(path: Path, body: Body, make: Make) -> dict[str, Servo]:
    """The servo of each joint that has one."""
    servos = schema.load(_File, path).servos
    taken: dict[int, str] = {}
    for name, servo in servos.items():
        if (joint := body.joints.get(name)) is None:
            cause = f"the body has no such joint; {did_you_mean(name, body.joints)}"
        elif servo.id >= make.ids:
            cause = f"ids end at {make.ids - 1}"
        elif taken.setdefault(servo.id, name) != name:
            cause = f"{taken[servo.id]} has the id {servo.id} too"
        elif max(abs(servo.angle(end)) for end in (joint.lower, joint.upper)) > make.travel:
            cause = f"the joint's range takes the servo past its {make.travel:.2f} rad either way"
        else:
            continue
        raise BadInput(cause, path, schema.place_in(path, ["servos", name]))
    return servos
