"""Where to look next, so that nobody in a room or at a place is overlooked."""

import math
from collections.abc import Sequence

import numpy as np

from tandem_core.grid import FREE
from tandem_core.planar import Point, Pose, wrapped
from tandem_core.scene import Array
from tandem_core.site import Site, within
from tandem_service.sights import Sights

SPACING = 0.4
"""Of the spots at which someone could be."""
NEAR_A_PLACE = 2.0
FRESH = 40.0
"""Seconds for which a look still tells who is there."""
LEAST_GAIN = 2
"""Spots. Fewer are not worth a move, as a person takes up more than one."""
ELBOW_ROOM = 0.9
HEADINGS = 12


def includes(site: Site, area: str, point: Point) -> bool:
    if area in site.rooms:
        return within(point, site.rooms[area].corners)
    at = site.places[area].at
    return at.distance(point) < NEAR_A_PLACE and site.room_at(at.point) == site.room_at(point)


class Lookout:
    """Plans the looks at one room or place. Those from before `since` no longer count."""

    def __init__(self, site: Site, area: str, sights: Sights, since: float) -> None:
        self._site, self._sights, self._since = site, sights, since
        centre = site.pose_of(area) or Pose()
        self._room = site.room_at(centre.point)
        self._spots = _spots(site, area, centre)
        stands = [place.at for place in site.places.values() if area in site.rooms]
        # Halfway in from the furniture, there is room to stand and more to see.
        halfway = [((centre.x + at.x) / 2, (centre.y + at.y) / 2) for at in stands]
        self._stands = [
            point
            for point in (centre.point, *halfway, *(at.point for at in stands))
            if includes(site, area, point) and site.grid.at(point) == FREE
        ]

    def next_view(self, pose: Pose) -> Pose | None:
        """What shows most for the time that it takes to get there; None once all was seen."""
        people = [person.point for person in self._sights.people.values()]
        unseen = self._unseen(people)
        free = [s for s in self._stands if all(math.dist(s, p) > ELBOW_ROOM for p in people)]
        here = [pose.point] if self._site.room_at(pose.point) == self._room else []
        best, most = None, 0.0
        for point in (*here, *free) if len(unseen) >= LEAST_GAIN else ():
            for step in range(HEADINGS):
                view = Pose(*point, wrapped(pose.theta + step * math.tau / HEADINGS))
                gain = int(self._sights.eyes.see(view, unseen, people).sum())
                way = pose.distance(point)
                seconds = 2 + abs(wrapped(view.theta - pose.theta)) + (3 + 2 * way if way else 0)
                if gain >= LEAST_GAIN and gain / seconds > most:
                    best, most = view, gain / seconds
        return best

    def rule_out(self, point: Point) -> None:
        """The robot could not get there."""
        self._stands = [stand for stand in self._stands if stand != point]

    def _unseen(self, people: Sequence[Point]) -> Array:
        spots, last = self._spots, Pose(math.inf)
        for person in people:
            spots = spots[np.hypot(*(spots - person).T) > SPACING]
        for time, pose in self._sights.glances:
            moved = pose.distance(last.point) > 0.15 or abs(wrapped(pose.theta - last.theta)) > 0.1
            if time > self._since and moved and self._site.room_at(pose.point) == self._room:
                spots, last = spots[~self._sights.eyes.see(pose, spots, people)], pose
        return spots


def _spots(site: Site, area: str, centre: Pose) -> Array:
    around = np.add(centre.point, [(-NEAR_A_PLACE,) * 2, (NEAR_A_PLACE,) * 2])
    corners = np.array(site.rooms[area].corners) if area in site.rooms else around
    low, high = corners.min(axis=0), corners.max(axis=0)
    xs, ys = (np.arange(low[axis] + SPACING, high[axis] - SPACING / 2, SPACING) for axis in (0, 1))
    spots = np.reshape([(x, y) for x in xs for y in ys if includes(site, area, (x, y))], (-1, 2))
    return np.asarray(spots[site.grid.at(spots) == FREE])
