"""Location schemas: where a thing is to go, often relative to a landmark that may move."""

import math

import numpy as np
from numpy.typing import NDArray

from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import TABLE, Fact, Relation
from tandem_core.scene import Array
from tandem_schemas.beliefs.context import Beliefs
from tandem_schemas.beliefs.history import Field
from tandem_schemas.beliefs.schema import RESTING, Behaviour, ObjectSchema, Process, Schema

Mask = NDArray[np.bool_]

ROOM = 0.035
LEAST_ROOM = 0.014
"""The gap that is left between things for the fingers, by choice and at a pinch."""

NEAR = 0.07
"""Metres between outlines within which things are next to each other."""

OVERREACH = 0.06
"""How far outside the workspace a spot may be, if there is none inside."""

CUP_WALLS = 0.006


class LocationSchema(Schema):
    kind = "location"

    def __init__(self, beliefs: Beliefs, words: str, *landmarks: ObjectSchema) -> None:
        super().__init__(f"{words} {' and '.join(mark.label for mark in landmarks)}".strip())
        self.beliefs = beliefs
        self.landmarks = landmarks
        self.reached = False
        """Once the thing has been put there, it is judged less strictly."""
        LocationCoordination(self)

    def has(self, schema: ObjectSchema) -> bool:
        """Whether a thing that is at rest is there."""
        return self.reached

    def destination(self, schema: ObjectSchema) -> str:
        """As the motor takes it. Raises `SkillFailed` if this thing cannot go there."""
        return self.label


class LocationCoordination(Process):
    behaviour = Behaviour.COORDINATION

    def __init__(self, schema: LocationSchema) -> None:
        super().__init__(schema)
        self._schema = schema

    def cycle(self) -> None:
        schema = self._schema
        if schema.landmarks:
            x, y, z = np.mean([mark.thing.position for mark in schema.landmarks], axis=0).tolist()
            schema.history.write(Field.LOCATION, (x, y, z), schema.beliefs.time, self.name)


class Place(LocationSchema):
    """One of the workspace's named places."""

    def has(self, schema: ObjectSchema) -> bool:
        workspace, position = self.beliefs.world.workspace, schema.thing.position
        centre = workspace.point(workspace.places[self.label])
        near = self.reached or math.dist(centre[:2], position[:2]) < ROOM
        return near and workspace.place_at(position) == self.label


class Onto(LocationSchema):
    """On top of a landmark or, for a box that fits, over it."""

    def __init__(self, beliefs: Beliefs, landmark: ObjectSchema, words: str = "on") -> None:
        super().__init__(beliefs, words, landmark)

    def has(self, schema: ObjectSchema) -> bool:
        base, facts = self.landmarks[0], self.beliefs.world.facts
        nested = schema.distance(base) < abs(schema.thing.radius - base.thing.radius) + RESTING / 2
        hollow = (schema.shape == "box" or base.shape == "cup") and nested
        known = (Fact(schema.id, how, base.id) for how in (Relation.IS_IN, Relation.COVERS))
        return schema.rests_on(base) or hollow or not facts.isdisjoint(known)

    def destination(self, schema: ObjectSchema) -> str:
        base = self.landmarks[0]
        if base.shape == "ball" and schema.shape != "box":
            raise impossible(f"nothing would stay on the {base.label}, which is round")
        return base.id


class Into(Onto):
    def __init__(self, beliefs: Beliefs, landmark: ObjectSchema) -> None:
        super().__init__(beliefs, landmark, "in")

    def destination(self, schema: ObjectSchema) -> str:
        cup = self.landmarks[0]
        if cup.shape != "cup":
            raise impossible(f"the {cup.label} is not open at the top")
        width = 2 * schema.thing.radius * (math.sqrt(2) if schema.shape == "block" else 1)
        if width > 2 * cup.thing.radius - CUP_WALLS:
            raise impossible(f"the {schema.label} does not fit in the {cup.label}")
        return cup.id


class Region(LocationSchema):
    """A part of the table, in which the best free spot is sought."""

    def within(self, points: Array, schema: ObjectSchema) -> Mask:
        """Which centres would do."""
        return np.ones(len(points), bool)

    def misfit(self, points: Array, schema: ObjectSchema) -> Array:
        """Metres by which each falls short of the ideal."""
        return _distances(points, schema)

    def has(self, schema: ObjectSchema) -> bool:
        point = np.array([schema.thing.position[:2]])
        on_table = schema.thing.bottom < self.beliefs.world.workspace.table_height + RESTING
        exact = self.reached or self.misfit(point, schema)[0] < ROOM / 2
        return bool(on_table and exact and self.within(point, schema)[0])

    def destination(self, schema: ObjectSchema) -> str:
        beliefs, workspace = self.beliefs, self.beliefs.world.workspace
        low = np.array([workspace.near, -workspace.half_width])
        high = np.array([workspace.far, workspace.half_width])
        margin = (min(OVERREACH, workspace.table_margin / 2), OVERREACH)
        axes = map(np.arange, low - margin, high + OVERREACH, (0.005, 0.005))
        points = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
        room = np.full(len(points), ROOM)
        for other in beliefs.present:
            if other is not schema and not other.in_hand and not beliefs.is_enclosed(other):
                room = np.minimum(room, _gaps(points, schema, other))
        outside = np.linalg.norm(points - np.clip(points, low, high), axis=1)
        cost = self.misfit(points, schema) + 2 * (ROOM - room) + 1.5 * outside
        # A thing is put down a few millimetres off, and must still be there.
        for nudge in ((0.006, 0), (-0.006, 0), (0, 0.006), (0, -0.006)):
            cost[~self.within(points + nudge, schema)] = np.inf
        cost[room < LEAST_ROOM] = np.inf
        if not np.isfinite(cost).any():
            raise SkillFailed(Failure.NO_ROOM, schema.id, self.label)
        x, y = points[cost.argmin()].tolist()
        return "{:.3f} {:.3f}".format(*workspace.spot((x, y, 0.0)))


class Table(Region):
    """Wherever there is room: by choice, where the thing came from."""

    def __init__(self, beliefs: Beliefs) -> None:
        super().__init__(beliefs, TABLE)

    def has(self, schema: ObjectSchema) -> bool:
        return schema.thing.bottom < self.beliefs.world.workspace.table_height + RESTING

    def destination(self, schema: ObjectSchema) -> str:
        # The motor takes a mistaken thing for another, and so does not know where that one is.
        return TABLE if schema.sighted else super().destination(schema)

    def misfit(self, points: Array, schema: ObjectSchema) -> Array:
        """It came from near that one, which the hand must get at next."""
        misfit: Array = np.abs(_distances(points, schema.mistaken_for or schema) - 4 * ROOM) / 4
        return misfit


class Side(Region):
    """Left of, right of, in front of or behind a landmark: in `direction`, in `base_link`."""

    def __init__(
        self, beliefs: Beliefs, words: str, landmark: ObjectSchema, direction: tuple[int, int]
    ) -> None:
        super().__init__(beliefs, words, landmark)
        self._axes = np.array([direction, direction[::-1]]).T

    def within(self, points: Array, schema: ObjectSchema) -> Mask:
        along, across = self._offsets(points)
        inside: Mask = (along > 0) & (np.abs(across) < 0.8 * along)
        return inside

    def misfit(self, points: Array, schema: ObjectSchema) -> Array:
        along, across = self._offsets(points)
        ideal = _reach(schema) + _reach(self.landmarks[0]) + ROOM
        misfit: Array = np.hypot(0.5 * (along - ideal), 1.5 * across)
        return misfit

    def _offsets(self, points: Array) -> Array:
        offsets: Array = ((points - self.landmarks[0].thing.position[:2]) @ self._axes).T
        return offsets


class Beside(Region):
    def __init__(self, beliefs: Beliefs, landmark: ObjectSchema) -> None:
        super().__init__(beliefs, "beside", landmark)

    def within(self, points: Array, schema: ObjectSchema) -> Mask:
        return _gaps(points, schema, self.landmarks[0]) < NEAR

    def misfit(self, points: Array, schema: ObjectSchema) -> Array:
        """To its side is best, where neither hides the other, and the inner side at that."""
        landmark = self.landmarks[0]
        ahead = np.abs(points[:, 0] - landmark.thing.position[0])
        spare = np.maximum(_gaps(points, schema, landmark) - 0.02, 0)
        misfit: Array = 2.2 * spare + 0.15 * ahead + 0.03 * np.abs(points[:, 1])
        return misfit


class Between(Region):
    def __init__(self, beliefs: Beliefs, first: ObjectSchema, second: ObjectSchema) -> None:
        super().__init__(beliefs, "between", first, second)

    def within(self, points: Array, schema: ObjectSchema) -> Mask:
        along, across, length = self._offsets(points)
        return (np.abs(along) < 0.4 * length) & (np.abs(across) < 0.25 * length)

    def misfit(self, points: Array, schema: ObjectSchema) -> Array:
        along, across, _ = self._offsets(points)
        misfit: Array = np.hypot(0.5 * along, 1.5 * across)
        return misfit

    def _offsets(self, points: Array) -> tuple[Array, Array, float]:
        first, second = (np.array(mark.thing.position[:2]) for mark in self.landmarks)
        length = max(math.dist(first, second), 1e-6)
        (x, y), offsets = (second - first) / length, points - (first + second) / 2
        return offsets @ (x, y), offsets @ (-y, x), length


class AwayFrom(Region):
    """A good way further off than the thing is now, or as far as the workspace allows."""

    FURTHER = 0.2

    def __init__(self, beliefs: Beliefs, landmark: ObjectSchema, start: float) -> None:
        super().__init__(beliefs, "away from", landmark)
        self._start = start

    def within(self, points: Array, schema: ObjectSchema) -> Mask:
        return _distances(points, self.landmarks[0]) > self._start + 0.01

    def misfit(self, points: Array, schema: ObjectSchema) -> Array:
        short = self._start + self.FURTHER - _distances(points, self.landmarks[0])
        misfit: Array = np.maximum(short, 0) + 0.1 * _distances(points, schema)
        return misfit


def impossible(why: str) -> SkillFailed:
    """A failure whose cause is this clause."""
    return SkillFailed(Failure.BAD_ARGUMENTS, detail=why)


def _distances(points: Array, schema: ObjectSchema) -> Array:
    distances: Array = np.linalg.norm(points - schema.thing.position[:2], axis=1)
    return distances


def _reach(schema: ObjectSchema) -> float:
    """How far it may stick out from its centre: a block, part of the way to its corners."""
    return schema.thing.radius * (1.15 if schema.shape in ("block", "box") else 1)


def _gaps(points: Array, schema: ObjectSchema, other: ObjectSchema) -> Array:
    return _distances(points, other) - _reach(schema) - _reach(other)
