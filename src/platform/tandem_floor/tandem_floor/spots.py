"""Where someone stands who is sent to a place or a room: there, and yet out of the robot's way."""

import cmath
import random
from collections.abc import Sequence

import numpy as np

from tandem_core.errors import BadInput, Refused
from tandem_core.names import plain
from tandem_core.planar import Pose
from tandem_core.scene import Array
from tandem_core.schema import did_you_mean
from tandem_core.site import Site
from tandem_floor.terrain import Terrain
from tandem_floor.walkways import GIRTH
from tandem_floor.walls import Disc, Points

BESIDE = 0.9
"""How far from where the robot stands for a place a person stands for it."""

AT_PLACE = 1.5
"""Within this distance of that spot, a person is at the place."""

FACING = 1.2
"""How far before the robot someone stands who is given no place."""

HAUNTS = 24


class Spots:
    def __init__(self, site: Site, terrain: Terrain) -> None:
        self._site, self._terrain = site, terrain
        stands = [*(p.at for p in site.places.values()), *(r.at for r in site.rooms.values())]
        self._stands = np.array([complex(*pose.point) for pose in stands])

    def name(self, place: str) -> str | None:
        return self._site.names.get(plain(place))

    def pose(self, place: str) -> Pose:
        """Of a place, a room or "x y theta"."""
        if (pose := self._site.pose_of(place)) is None or max(map(abs, pose)) > 1e6:
            known = did_you_mean(place, self._site.names)
            raise BadInput(f'{place[:80]!r} is no place, no room and not "x y"; {known}')
        return pose

    def for_person(
        self, place: str, robot: Pose, taken: Sequence[Disc], rng: random.Random
    ) -> complex:
        """Numbers are taken as they are. With no place, it is before the robot."""
        if not place.strip():
            return self._before(robot, taken)
        wanted, name = complex(*self.pose(place).point), self.name(place)
        if name is None:
            if self._terrain.walkways.clearance(wanted) < GIRTH:
                raise Refused(f"there is no room to stand at {place}")
            return wanted
        spots, crowding = self._around(wanted, 2.0 if name in self._site.places else 6.0, taken)
        cost = crowding + 3 * _nearness(spots, self._stands, BESIDE)
        if name in self._site.places:
            cost += 10 * np.maximum(0, np.abs(np.abs(spots - wanted) - BESIDE) - 0.08)
        else:
            cost += 0.1 * np.abs(spots - wanted) + [0.3 * rng.random() for _ in spots]
        for spot in spots[np.argsort(cost, kind="stable")].tolist():
            point = (spot.real, spot.imag)
            if name in (self._site.place_at(point, AT_PLACE), self._site.room_at(point)):
                return complex(spot)
        raise Refused(f"there is no room for anyone else at {name}")

    def anywhere(
        self, robot: Disc, taken: Sequence[Disc], room: str, rng: random.Random
    ) -> complex:
        """A free spot that the robot could get to, and that is not just by it."""
        walkways = self._terrain.walkways
        spots = walkways.spots[walkways.joined(robot.at) & (walkways.clearances > 2 * GIRTH)]
        taken = [robot._replace(radius=robot.radius + 1), *taken]
        for row in rng.sample(range(len(spots)), min(len(spots), 2000)):
            spot = complex(spots[row])
            free = all(abs(spot - disc.at) > disc.radius + 2 * GIRTH for disc in taken)
            if free and room in ("", self._site.room_at((spot.real, spot.imag))):
                return spot
        raise Refused("there is no room for anyone else")

    def haunts(self, start: complex, room: str = "") -> list[complex]:
        """Where a wanderer may go. All share these, so that their routes are found once."""
        walkways, site = self._terrain.walkways, self._site
        if not len(walkways.spots):
            return [start]
        joined = walkways.joined(start)
        spots = walkways.spots[
            joined & (walkways.clearances >= min(0.6, walkways.clearances.max()))
        ]
        spots = np.random.default_rng(0).permutation(spots)
        if room:
            inside = (
                spot for spot in spots.tolist() if site.room_at((spot.real, spot.imag)) == room
            )
            return [spot for spot, _ in zip(inside, range(HAUNTS), strict=False)] or [start]
        sights = [complex(*place.at.point) for place in site.places.values() if place.about]
        return [*spots[:HAUNTS].tolist(), *sights] or [start]

    def way_out(self, start: complex) -> complex:
        """The exit, or the entrance, or else somewhere well away."""
        door = self._site.pose_of("exit") or self._site.pose_of("entrance")
        if door:
            return complex(*door.point)
        return min(self.haunts(start), key=lambda spot: abs(abs(spot - start) - 10))

    def _before(self, robot: Pose, taken: Sequence[Disc]) -> complex:
        here = complex(*robot.point)
        wanted = here + cmath.rect(FACING, robot.theta)
        walkways = self._terrain.walkways
        if walkways.is_straight(here, wanted) and all(
            abs(disc.at - wanted) > disc.radius + GIRTH + 0.1 for disc in taken
        ):
            return wanted
        spots, _ = self._around(here, 3.0, taken)
        cost = np.abs(spots - wanted) + 2 * np.abs(np.abs(spots - here) - FACING)
        for spot in spots[np.argsort(cost, kind="stable")].tolist():
            if walkways.is_straight(here, spot):
                return complex(spot)
        raise Refused("there is no room for anyone else near the robot")

    def _around(self, at: complex, reach: float, taken: Sequence[Disc]) -> tuple[Points, Array]:
        """The free spots near a point, and how much someone at each would be in the way."""
        walkways = self._terrain.walkways
        free = np.abs(walkways.spots - at) < reach
        for disc in taken:
            free &= np.abs(walkways.spots - disc.at) > disc.radius + GIRTH + 0.15
        spots = walkways.spots[free]
        crowding = _nearness(spots, np.array([disc.at for disc in taken]), 1.5)
        return spots, crowding + 2 * np.maximum(0, 1.0 - walkways.clearances[free])


def _nearness(spots: Points, others: Points, reach: float) -> Array:
    return np.asarray(np.maximum(0, reach - np.abs(spots[:, None] - others)).sum(axis=1))
