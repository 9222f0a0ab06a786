"""The part of the table that a robot reaches, in terms that carry over to another body."""

import math
from typing import Self

from pydantic import Field, model_validator

from tandem_core.names import plain
from tandem_core.scene import Vector
from tandem_core.schema import Schema

Spot = tuple[float, float]
"""u from -1 (the robot's left) to 1 (its right), and v from 0 (near) to 1 (far)."""

PERSON = "person"
"""The place off the table, with the person."""


class Workspace(Schema):
    """In `base_link`: x forwards, y to the robot's left, z up from the floor."""

    table_height: float = Field(gt=0)
    near: float
    far: float
    half_width: float = Field(gt=0)
    table_depth: float = Field(0.6, gt=0)
    """The table runs from `table_margin` before `near`, and people stand across it."""
    table_margin: float = Field(0.07, ge=0)
    places: dict[str, Spot] = Field(
        default={"left": (-0.75, 0.5), "middle": (0.0, 0.5), "right": (0.75, 0.5)}
    )

    @model_validator(mode="after")
    def _has_depth(self) -> Self:
        if self.far <= self.near:
            raise ValueError("`far` must be greater than `near`")
        return self

    @property
    def far_edge(self) -> float:
        """The x at which the table ends."""
        return self.near - self.table_margin + self.table_depth

    def point(self, spot: Spot) -> Vector:
        """Where a spot is, on the table's surface."""
        u, v = spot
        return (self.near + v * (self.far - self.near), -u * self.half_width, self.table_height)

    def spot(self, position: Vector) -> Spot:
        return (-position[1] / self.half_width, (position[0] - self.near) / (self.far - self.near))

    def spot_called(self, place: str) -> Spot | None:
        """The spot that a place's name, or the two numbers "u v", stand for."""
        if plain(place) in self.places:
            return self.places[plain(place)]
        try:
            u, v = (float(number) for number in place.split())
        except ValueError:
            return None
        return (u, v) if math.isfinite(u) and math.isfinite(v) else None

    def place_at(self, position: Vector) -> str | None:
        """The nearest named place, for a position in or just around the reachable area."""
        u, v = self.spot(position)
        if not self.places or abs(u) > 1.6 or not -0.6 <= v <= 1.6:
            return None
        return min(self.places, key=lambda name: math.dist(self.point(self.places[name]), position))


NO_TABLE = Workspace(table_height=0.75, near=0.3, far=0.6, half_width=0.3, places={})
"""For a robot that does not work at a table: the space before it, with no named place."""
