"""Things that were shown to the camera, so that they are known again by sight."""

from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from tandem_core import schema
from tandem_core.documents import Name
from tandem_core.errors import BadInput
from tandem_core.names import slug
from tandem_core.scene import Array
from tandem_core.schema import Schema
from tandem_vision.colours import Tint
from tandem_vision.gauge import Gauge, Sighting
from tandem_vision.outlines import POINTS, outline, shape_contexts, unlikeness

MOST_VIEWS = 12

SAME_VIEW = 0.008
SAME_THING = 0.03
"""Bounds on the `unlikeness` of two outlines."""

SAME_SIZE = 0.2

Outline = Annotated[
    tuple[Annotated[int, Field(ge=-999, le=999)], ...],
    Field(min_length=2 * POINTS, max_length=2 * POINTS),
]
"""x and y of each point in turn, in hundredths of the mean radius."""

_Extent = Annotated[float, Field(gt=0, lt=1)]


class Template(Schema):
    format: Literal[1]
    name: Name
    colour: Name
    shape: str = ""
    size: tuple[_Extent, _Extent, _Extent]
    tint: Tint | None = None
    """Its colour, if that was taught with it."""
    outlines: tuple[Outline, ...] = Field(min_length=1, max_length=MOST_VIEWS)


def packed(points: Array) -> tuple[int, ...]:
    return tuple(np.rint(100 * points).astype(int).ravel().tolist())


def contexts(view: tuple[int, ...]) -> Array:
    return shape_contexts(np.reshape(view, (-1, 2)) / 100)


class Templates:
    def __init__(self, templates: Iterable[Template] = (), tints: Iterable[Tint] = ()) -> None:
        self.named = {template.name: template for template in templates}
        self.tints = [*tints, *(t.tint for t in self.named.values() if t.tint)]
        self._contexts = {name: [*map(contexts, t.outlines)] for name, t in self.named.items()}

    def recognise(self, gauge: Gauge, sighting: Sighting, taken: Collection[str]) -> str | None:
        """The name of the template of that colour and size whose outline is most alike."""
        colour = gauge.colour(sighting.region)
        girth = np.cbrt(sighting.solid.size.prod())
        costs = {
            name: abs(float(np.log(np.cbrt(np.prod(template.size)) / girth)))
            for name, template in self.named.items()
            if template.colour == colour and name not in taken
        }
        if not (alike := [name for name, cost in costs.items() if cost < SAME_SIZE]):
            return None
        seen = shape_contexts(outline(sighting.region))
        unlike = {name: min(unlikeness(seen, v) for v in self._contexts[name]) for name in alike}
        best = min(alike, key=lambda name: unlike[name] / SAME_THING + costs[name] / SAME_SIZE)
        return best if unlike[best] < SAME_THING else None


class Shelf:
    """A folder with one file for each template."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.expanduser()

    def path(self, name: str) -> Path:
        return self.folder / f"{slug(name)}.yaml"

    def revision(self) -> list[tuple[Path, int]]:
        """Differs whenever a file has been added, changed or removed."""
        try:
            return [(path, path.stat().st_mtime_ns) for path in self._files()]
        except OSError:
            return []

    def load(self) -> tuple[Templates, list[BadInput]]:
        """A damaged file costs only its own template."""
        templates, problems = [], []
        for path in self._files():
            try:
                templates.append(schema.load(Template, path))
            except BadInput as error:
                problems.append(error)
        return Templates(templates), problems

    def save(self, template: Template) -> Path:
        path = self.path(template.name)
        schema.save(template, path)
        return path

    def _files(self) -> list[Path]:
        return sorted(self.folder.glob("[!.]*.yaml"))
