"""Which EPOS turns which joint, and how."""

from pathlib import Path
from typing import Literal

from pydantic import Field

from tandem_core import schema
from tandem_core.errors import BadInput
from tandem_core.schema import Schema, did_you_mean
from tandem_description import Body


class Axis(Schema):
    id: int = Field(ge=1, le=127)
    counts: float
    """For each radian or metre; negative if it turns the other way."""
    zero: int = 0
    """The count at which the joint is at zero."""

    def count(self, position: float) -> int:
        return self.zero + round(self.counts * position)

    def position(self, count: int) -> float:
        return (count - self.zero) / self.counts


class Wiring(Schema):
    format: Literal[1]
    generation: Literal[2, 4] = 2
    """2 also stands for the first EPOS."""
    absolute: bool = False
    """Whether the encoders know where they are without homing."""
    axes: dict[str, Axis]


def load_wiring(path: Path, body: Body) -> Wiring:
    wiring = schema.load(Wiring, path)
    taken: dict[int, str] = {}
    for name, axis in wiring.axes.items():
        if (joint := body.joints.get(name)) is None:
            cause = f"the body has no such joint; {did_you_mean(name, body.joints)}"
        elif taken.setdefault(axis.id, name) != name:
            cause = f"{taken[axis.id]} has the id {axis.id} too"
        elif abs(axis.counts) < 1:
            cause = "`counts` must not be zero"
        elif abs(axis.zero) + abs(axis.counts) * max(-joint.lower, joint.upper) >= 2**31:
            cause = "the joint's range does not fit into 32 bits of counts"
        else:
            continue
        raise BadInput(cause, path, schema.place_in(path, ["axes", name]))
    if missing := [name for name in body.joints if name not in wiring.axes]:
        raise BadInput(f"lacks {', '.join(missing)}", path, "axes")
    return wiring
