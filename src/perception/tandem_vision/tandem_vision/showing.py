"""Learning a template from views of a thing that stands near the middle of the table."""

import math
from collections import Counter

import numpy as np

from tandem_core import schema
from tandem_core.errors import BadInput
from tandem_core.names import plain
from tandem_core.scene import Array
from tandem_core.workspace import Workspace
from tandem_vision.camera import View
from tandem_vision.colours import Tint
from tandem_vision.gauge import Gauge, Sighting
from tandem_vision.outlines import outline, shape_contexts, unlikeness
from tandem_vision.sight import Sight
from tandem_vision.templates import MOST_VIEWS, SAME_VIEW, Template, Templates, packed

NEAR_MIDDLE = 0.12
"""Metres from the middle of the workspace, within which a thing is the one being shown."""

STILL = 0.004


class Showing:
    def __init__(
        self, workspace: Workspace, sight: Sight, known: Templates, colour: str = ""
    ) -> None:
        """With a `colour`, the thing's own is learned under that name."""
        self.views: list[tuple[int, ...]] = []
        self._middle = workspace.point((0.0, 0.5))
        self._sight = sight
        self._known = list(known.tints)
        self._colour = plain(colour)
        self._tint: Tint | None = None
        self._contexts: list[Array] = []
        self._looks: list[tuple[str, str]] = []
        self._sizes: list[Array] = []
        self._last = np.full(3, np.inf)
        sight.know(known)

    def watch(self, view: View) -> None:
        """Only a thing at rest, with no hand on it, counts."""
        if self._colour and self._tint is None:
            gauge = self._sight.gauge(view, colour_blind=True)
            if shown := self._at_rest(gauge):
                self._tint = Tint.of(self._colour, gauge.colours(shown.region))
                self._sight.know(Templates(tints=[*self._known, self._tint]))
            return
        gauge = self._sight.gauge(view)
        if (shown := self._at_rest(gauge)) is None:
            return
        looks = (gauge.colour(shown.region), self._sight.shape(shown.solid, shown.regular))
        self._looks.append(looks)
        self._sizes.append(shown.solid.size)
        seen = shape_contexts(points := outline(shown.region))
        is_new = all(unlikeness(seen, kept) > SAME_VIEW for kept in self._contexts)
        if is_new and looks[0] == self._looks[0][0] and len(self.views) < MOST_VIEWS:
            self._contexts.append(seen)
            self.views.append(packed(points))

    def template(self, name: str, shape: str = "") -> Template:
        if not self.views:
            hint = "" if self._colour else "; if it is pale or like skin, teach it with --colour"
            raise BadInput(f"no thing stood still and clear in the middle of the table{hint}")
        (_, usual_shape), _ = Counter(self._looks).most_common(1)[0]
        fields = {
            "format": 1,
            "name": name,
            "colour": self._looks[0][0],
            "shape": plain(shape) or usual_shape,
            "size": np.round(np.median(self._sizes, axis=0), 3).tolist(),
            "tint": self._tint,
            "outlines": self.views,
        }
        return schema.validate(Template, fields)

    def _at_rest(self, gauge: Gauge) -> Sighting | None:
        def away(sighting: Sighting) -> float:
            return math.dist(sighting.solid.centre[:2], self._middle[:2])

        regions = [region for region in gauge.regions() if not region.cut_off][:12]
        found = [s for region in regions for s in gauge.measure(region, [], split=False)]
        clear = [s for s in found if s.resting and s.exposure > 0.9 and away(s) < NEAR_MIDDLE]
        shown = min(clear, key=away, default=None)
        before, self._last = self._last, shown.solid.centre if shown else np.full(3, np.inf)
        return shown if shown and math.dist(before, self._last) < STILL else None
