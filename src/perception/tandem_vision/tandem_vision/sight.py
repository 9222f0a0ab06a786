"""From views to the things and people in them."""

from collections.abc import Collection

import numpy as np

from tandem_core.scene import Scene, Thing
from tandem_core.workspace import Workspace
from tandem_vision.camera import Mask, View
from tandem_vision.colours import Palette, Tint
from tandem_vision.depth import DepthGauge
from tandem_vision.gauge import Gauge, Sighting, changed
from tandem_vision.people import People
from tandem_vision.plane import PlaneGauge, TableTop
from tandem_vision.settings import BOX_FROM
from tandem_vision.solids import Model, Solid
from tandem_vision.templates import Templates
from tandem_vision.tracking import Track, Tracker

_RELIGHT = 1.0
"""Seconds between looks at the table's colour, which changes with the light and the exposure."""


class Sight:
    def __init__(self, workspace: Workspace, box_from: float = BOX_FROM) -> None:
        self.people: People | None = None
        self._workspace = workspace
        self._box_from = box_from
        self._tracker = Tracker(self._name)
        self._last: View | None = None
        self._table: TableTop | None = None
        self.know(Templates())

    def know(self, templates: Templates) -> None:
        self._templates = templates
        self._palette = Palette(templates.tints)
        self._lit_at = -np.inf
        self._last = None

    def see(self, view: View) -> Scene:
        """What is in sight now."""
        level = self._workspace.table_height
        parts, skin = self.people.find(view, level) if self.people else ([], None)
        if self._last and self._tracker.settled and _unchanged(self._last, view):
            tracks = self._tracker.repeat(view.time)
        else:
            tracks = self._tracker.update(self.gauge(view, skin))
            self._last = view
        return Scene.of([*map(self._thing, tracks), *parts], view.time)

    def gauge(self, view: View, skin: Mask | None = None, colour_blind: bool = False) -> Gauge:
        if view.depth is not None:
            palette = self._palette.blind() if colour_blind else self._palette
            return DepthGauge(view, palette, self._workspace)
        if self._table is None or self._table.camera is not view.camera:
            self._table = TableTop.of(view.camera, self._workspace)
        if not 0 <= view.time - self._lit_at < _RELIGHT:
            self._lit_at = view.time
            sample = view.picture[::6, ::6][self._table.surface[::6, ::6]]
            if len(sample):
                self._palette = Palette(self._templates.tints, Tint.of("table", sample))
        palette = self._palette.blind() if colour_blind else self._palette
        return PlaneGauge(view, palette, self._table, skin)

    def shape(self, solid: Solid, regular: bool) -> str:
        if not regular:
            return ""
        wide = solid.model == Model.BLOCK and solid.size[:2].min() > self._box_from
        return "box" if wide else solid.model.value

    def _name(self, gauge: Gauge, sighting: Sighting, taken: Collection[str]) -> str | None:
        return self._templates.recognise(gauge, sighting, taken)

    def _thing(self, track: Track) -> Thing:
        solid, template = track.solid, self._templates.named.get(track.id)
        return Thing(
            id=track.id,
            position=tuple(solid.centre.tolist()),
            size=tuple(solid.size.tolist()),
            shape=template.shape if template else self.shape(solid, track.regular),
            colour=track.colour,
            orientation=solid.orientation,
            confidence=min(1.0, 1.25 * track.seen),
        )


def _unchanged(before: View, now: View) -> bool:
    return before.camera is now.camera and changed(before, now.picture, now.depth) <= 6
