"""The site's zones and rooms, and the robot's way into and out of them."""

import math
from collections.abc import Callable
from typing import NamedTuple

from tandem_core.errors import BadInput
from tandem_core.planar import Point
from tandem_core.site import Site, Zone, within
from tandem_navigation.planner import Planner

ROOM = "room"

STRIDE = 0.1
"""Metres between looks, so that a pose that jitters on an edge makes no string of events."""


class Crossing(NamedTuple):
    zone: str
    kind: str
    entered: bool


class Zones:
    def __init__(self, site: Site, planner: Planner) -> None:
        self.zones = dict(site.zones)
        self.revision = 0
        """Grows whenever a zone changes."""
        self.inside: list[tuple[str, str]] = []
        """The name and the kind of each that the robot is in."""
        self.on_crossing: list[Callable[[Crossing], None]] = []
        self._site = site
        self._planner = planner
        self._looked_from: Point | None = None
        self._changed()

    def edit(self, name: str, zone: Zone | None) -> None:
        """Add a zone, replace it or, with None, remove it."""
        if zone is not None:
            self.zones[name] = zone
        elif self.zones.pop(name, None) is None:
            raise BadInput(f"no zone is called {name!r}")
        self._changed()

    @property
    def speed_limit(self) -> float:
        zones = (self.zones.get(name) for name, kind in self.inside if kind != ROOM)
        return min((zone.speed for zone in zones if zone and zone.speed), default=math.inf)

    def track(self, point: Point) -> None:
        if self._looked_from and math.dist(point, self._looked_from) < STRIDE:
            return
        self._looked_from = point
        before = self.inside
        self.inside = [(n, z.kind) for n, z in self.zones.items() if within(point, z.corners)]
        self.inside += [(room, ROOM)] if (room := self._site.room_at(point)) else []
        left = [Crossing(*zone, entered=False) for zone in before if zone not in self.inside]
        entered = [Crossing(*zone, entered=True) for zone in self.inside if zone not in before]
        for crossing in left + entered:
            for notify in self.on_crossing:
                notify(crossing)

    def _changed(self) -> None:
        self._planner.fence_off(z.corners for z in self.zones.values() if z.kind == "obstacle")
        self._looked_from = None
        self.revision += 1
