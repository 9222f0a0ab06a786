"""Where a person has shown the hand to go for each thing, against where the thing was seen."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from tandem_core import schema
from tandem_core.files import update_atomically
from tandem_core.names import plain
from tandem_core.scene import Scene, Vector
from tandem_core.schema import Schema
from tandem_core.world import World

FURTHEST = 0.2

_Metres = Annotated[float, Field(ge=-FURTHEST, le=FURTHEST)]


class _File(Schema):
    format: Literal[1]
    offsets: dict[str, tuple[_Metres, _Metres, _Metres]] = Field(default_factory=dict)


def _stored(path: Path) -> dict[str, Vector]:
    stored = schema.load(_File, path).offsets if path.exists() else {}
    return {plain(name): offset for name, offset in stored.items()}


class Offsets:
    """By what the robot calls each thing, since ids do not outlast a run."""

    def __init__(self, path: Path | None = None) -> None:
        self._path = path
        self._offsets = _stored(path) if path else {}

    def of(self, world: World, thing: str) -> Vector:
        found = self._offsets.get(plain(world.name(thing))) if self._offsets else None
        return found or (0.0, 0.0, 0.0)

    def remember(self, name: str, offset: Vector) -> None:
        x, y, z = (round(min(max(float(part), -FURTHEST), FURTHEST), 4) for part in offset)
        new = {plain(name): (x, y, z)}
        if path := self._path:
            update_atomically(
                path, lambda: schema.dump(_File(format=1, offsets=_stored(path) | new))
            )
        self._offsets |= new

    def corrected(self, world: World, scene: Scene) -> Scene:
        """Sideways, an offset is an error of sight. Heights are known from the table."""
        if not self._offsets:
            return scene
        positions = scene.positions.copy()
        for row, thing in enumerate(scene.ids):
            positions[row, :2] += self.of(world, thing)[:2]
        return replace(scene, positions=positions)
