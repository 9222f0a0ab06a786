"""How things stand on the table: what is on or under what, and where there is room."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tandem_core.errors import Refused
from tandem_core.scene import UPRIGHT, Array, Quaternion, Vector
from tandem_core.workspace import Workspace
from tandem_sim.catalogue import WALL, Prop

Point = tuple[float, float]

FINGER_ROOM = 0.035
"""The gap that is left between things where it can be, so that a hand gets round each."""

SNUG = 0.002


@dataclass(frozen=True)
class Placed:
    """A thing with its pose."""

    prop: Prop
    position: Vector
    orientation: Quaternion = UPRIGHT

    @property
    def id(self) -> str:
        return self.prop.id

    @property
    def point(self) -> Point:
        return self.position[:2]

    @cached_property
    def up(self) -> Vector:
        """The vertical, in the thing's own axes."""
        x, y, z, w = self.orientation
        return (2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y))

    @cached_property
    def half_height(self) -> float:
        if self.prop.shape == "ball":
            return self.prop.height / 2
        x, y, z = map(abs, self.up)
        lean = x + y if self.is_square else math.hypot(x, y)
        return (lean * self.prop.width + z * self.prop.height) / 2

    @property
    def bottom(self) -> float:
        return self.position[2] - self.half_height

    @property
    def top(self) -> float:
        return self.position[2] + self.half_height

    @property
    def is_square(self) -> bool:
        return self.prop.shape in ("block", "box")

    @property
    def yaw(self) -> float:
        x, y, z, w = self.orientation
        return math.atan2(2 * (w * z + x * y), 1 - 2 * (y * y + z * z))

    @cached_property
    def reach(self) -> float:
        """Half the side of the axis-aligned square that it stands within."""
        turned = abs(math.cos(self.yaw)) + abs(math.sin(self.yaw)) if self.is_square else 1.0
        return max(self.prop.width * turned, 0 if self.up[2] > 0.9 else self.prop.height) / 2

    def is_over(self, point: Point, inset: float = 0.0) -> bool:
        """Whether a point is within its outline, seen from above."""
        x, y = point[0] - self.position[0], point[1] - self.position[1]
        if not self.is_square:
            return math.hypot(x, y) < self.prop.width / 2 - inset
        cos, sin = math.cos(self.yaw), math.sin(self.yaw)
        return max(abs(cos * x + sin * y), abs(cos * y - sin * x)) < self.prop.width / 2 - inset

    def covers(self, other: "Placed") -> bool:
        return (
            self.prop.can_cover(other.prop)
            and self.up[2] > 0.9
            and self.bottom < other.bottom + 0.01
            and self.bottom < other.position[2] < self.top
            and self.is_over(other.point, WALL)
        )

    def supports(self, other: "Placed") -> bool:
        """Whether the other thing rests on it or, for a cup, in it."""
        lowest = self.bottom + WALL / 2 if self.prop.shape == "cup" else self.top - 0.006
        return (
            other.id != self.id
            and lowest < other.bottom < self.top + 0.004
            and self.is_over(other.point, -other.prop.width / 4)
        )


def cover_of(thing: Placed, others: Iterable[Placed]) -> Placed | None:
    """The innermost box over a thing."""
    boxes = [other for other in others if other.covers(thing)]
    return min(boxes, key=lambda box: box.prop.width, default=None)


def support_of(thing: Placed, others: Iterable[Placed]) -> Placed | None:
    below = [other for other in others if other.supports(thing)]
    return max(below, key=lambda other: other.bottom, default=None)


def riders_of(thing: Placed, others: Sequence[Placed]) -> list[Placed]:
    """All that is stacked on a thing, at any height."""
    riders = [other for other in others if other.bottom > thing.bottom and thing.supports(other)]
    above = [higher for rider in riders for higher in riders_of(rider, others)]
    return list({rider.id: rider for rider in riders + above}.values())


def table_half_width(workspace: Workspace) -> float:
    return max(0.7, workspace.half_width + 0.3)


def facing(yaw: float) -> Quaternion:
    return (0.0, 0.0, math.sin(yaw / 2), math.cos(yaw / 2))


class Layout:
    """Finds where one thing can go, among the others that are on the table."""

    def __init__(self, workspace: Workspace, prop: Prop, others: Sequence[Placed]) -> None:
        self._workspace = workspace
        self._prop = prop
        self._others = others

    def is_on_table(self, point: Point) -> bool:
        return bool(self._on_table(np.array([point]))[0])

    def nearest_on_table(self, point: Point) -> Point:
        low, high = self._bounds()
        x, y = np.clip(point, low + SNUG, high - SNUG).tolist()
        return (x, y)

    def way(self, start: Point, end: Point) -> list[Array]:
        """The corners of a short way to slide from one point to another and hit nothing."""
        ends = np.array([start, end])
        middle = ends.mean(axis=0)
        corners = np.vstack([middle, self._grid((middle[0], middle[1]), 0.02)])
        share = np.linspace(0, 1, 25)[:, None, None, None]
        ways = ends[:, None] + share * (corners - ends[:, None])
        gaps = self._gaps(ways.reshape(-1, 2)).reshape(-1, len(corners)).min(axis=0)
        lengths = np.linalg.norm(corners - ends[:, None], axis=2).sum(axis=0)
        best = np.argmin(lengths - 20 * np.minimum(gaps, FINGER_ROOM) - 1e-3 * np.eye(1, len(gaps)))
        if gaps[best] < 0:
            raise Refused(f"other things block the way of {self._prop.id!r}")
        return [corners[best], ends[1]] if best else [ends[1]]

    def at(self, point: Point, *, exactly: bool = False) -> Placed:
        """At a point if there is room, or else at the best spot that is free near it."""
        if self.is_on_table(point) and self._gaps(np.array([point]))[0] >= (
            SNUG if exactly else FINGER_ROOM / 2
        ):
            return self._standing(point)
        return self._best(point, FINGER_ROOM, self._workspace.place_at((*point, 0.0)))

    def aside(self, point: Point, side: float) -> Placed:
        """Well clear of everything, and by choice on one side (+1 is left) of a point."""
        return self._best((point[0], point[1] + 0.02 * side), 1.6 * FINGER_ROOM, None)

    def covering(self, point: Point) -> Placed | None:
        """Over the thing that stands at a point, if this is a box that can cover it."""
        near = [
            other
            for other in self._others
            if other.prop.shape != "box" and _gap(point, self._prop.width / 2, other) < 0
        ]
        nearest = min(near, key=lambda other: math.dist(point, other.point), default=None)
        return self.over(nearest) if nearest else None

    def over(self, target: Placed) -> Placed | None:
        """Over a thing, with each of its neighbours wholly inside or wholly outside."""
        if not self._prop.can_cover(target.prop):
            return None
        yaw = target.yaw if target.is_square else 0.0
        slack = max(0.0, self._prop.width / 2 - WALL - target.prop.width / 2 - SNUG)
        steps = (0.0, -slack / 2, slack / 2, -slack, slack)
        for x, y in sorted(((x, y) for x in steps for y in steps), key=lambda s: math.hypot(*s)):
            box = self._standing((target.point[0] + x, target.point[1] + y), yaw)
            if all(_encloses(box, other) or _is_beside(box, other) for other in self._others):
                return box
        return None

    def beneath(self, point: Point) -> Placed | None:
        """Under an empty box that stands at a point."""
        for box in self._others:
            empty = not any(box.covers(other) for other in self._others)
            if box.prop.can_cover(self._prop) and box.is_over(point) and empty:
                return None if self._prop.shape == "box" else self._standing(box.point, box.yaw)
        return None

    def onto(self, target: Placed) -> Placed:
        """In a cup that has room, or else on top of the thing and whatever is on it."""
        top = max([target, *riders_of(target, self._others)], key=lambda thing: thing.top)
        if self._prop.can_cover(top.prop):
            raise Refused(f"there is no room for {self._prop.id!r} over {target.id!r}")
        empty = not riders_of(top, self._others)
        if top.prop.can_hold(self._prop) and empty and top.up[2] > 0.9:
            floor = top.bottom + WALL
        elif top.prop.shape == "ball":
            raise Refused(f"nothing stays on top of the ball {top.id!r}")
        elif top.prop.shape == "cup" and self._prop.shape == "ball" and top.up[2] > 0.9:
            radius, rim = self._prop.width / 2, top.prop.width / 2 - WALL
            floor = top.top - radius + math.sqrt(max(0.0, radius**2 - rim**2))
        else:
            floor = top.top
        return Placed(self._prop, (*top.point, floor + self._prop.height / 2))

    def _standing(self, point: Point, yaw: float = 0.0) -> Placed:
        height = self._workspace.table_height + self._prop.height / 2
        return Placed(self._prop, (float(point[0]), float(point[1]), height), facing(yaw))

    def _best(self, point: Point, room: float, place: str | None) -> Placed:
        """Staying in the place counts most, then in the robot's reach, then room, then nearness."""
        area = self._workspace
        grid = self._grid(point, 0.005)
        gaps = self._gaps(grid)
        grid, gaps = grid[gaps >= SNUG], gaps[gaps >= SNUG]
        if not len(grid):
            raise Refused(f"there is no room for {self._prop.id!r} on the table")
        x, y = grid.T
        # A step forwards costs more than one sideways, since it hides one thing behind another.
        cost = np.hypot(1.5 * (x - point[0]), y - point[1]) + 10 * np.maximum(room - gaps, 0)
        if area.place_at((*point, 0.0)):
            beyond = np.maximum.reduce([area.near - x, x - area.far, abs(y) - area.half_width])
            cost += 8 * np.maximum(beyond, 0)
        if place:
            centres = {name: area.point(spot)[:2] for name, spot in area.places.items()}
            away = {name: np.hypot(x - at[0], y - at[1]) for name, at in centres.items()}
            own = away.pop(place)
            for distance in away.values():
                cost += own + 0.012 > distance
        return self._standing(grid[np.argmin(cost)])

    def _grid(self, centre: Point, spacing: float) -> Array:
        """Points on the table, within half a metre of a centre."""
        count = round(0.5 / spacing)
        steps = np.arange(-count, count + 1) * spacing
        grid: Array = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2) + centre
        return grid[self._on_table(grid)]

    def _bounds(self) -> tuple[Array, Array]:
        area, half = self._workspace, self._prop.width / 2
        side = table_half_width(area) - half
        near = area.near - area.table_margin + half
        return np.array([near, -side]), np.array([area.far_edge - half, side])

    def _on_table(self, points: Array) -> NDArray[np.bool_]:
        low, high = self._bounds()
        return np.asarray(((points >= low) & (points <= high)).all(axis=1))

    def _gaps(self, points: Array) -> Array:
        gaps = np.full(len(points), np.inf)
        for other in self._others:
            apart = abs(points - other.point).max(axis=1) - other.reach - self._prop.width / 2
            gaps = np.minimum(gaps, apart)
        return gaps


def _gap(point: Point, reach: float, other: Placed) -> float:
    apart = max(abs(point[0] - other.point[0]), abs(point[1] - other.point[1]))
    return apart - reach - other.reach


def _encloses(box: Placed, other: Placed) -> bool:
    aligned = other.is_square and abs(math.sin(2 * (box.yaw - other.yaw))) < 0.02
    half = other.prop.width / 2 * (2**0.5 if other.is_square and not aligned else 1.0)
    return box.is_over(other.point, WALL + half) and other.top < box.top - WALL


def _is_beside(box: Placed, other: Placed) -> bool:
    return _gap(box.point, box.reach, other) >= SNUG / 2
