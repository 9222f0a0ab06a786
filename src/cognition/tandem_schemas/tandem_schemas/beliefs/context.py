"""The belief context: every schema, and the signals that their processes read."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from tandem_core.facts import ANYTHING, Relation, matching
from tandem_core.names import ROBOT
from tandem_core.scene import Kind, Scene, Thing, Vector
from tandem_core.world import World
from tandem_schemas.beliefs.schema import BodySchema, ObjectSchema, Process

OCCLUSION = 0.11
"""Metres from a hand, or from the line of sight past it, within which sight is not trusted."""


@dataclass(frozen=True)
class Thresholds:
    heavy: float = 0.5
    """Kilograms."""
    small: float = 0.04
    large: float = 0.052
    """Widths in metres."""
    collision: float = 1.0
    """Newtons."""


@dataclass(frozen=True)
class Contact:
    """What presses on one of the robot's sensors."""

    sensor: str
    position: Vector
    force: Vector

    @property
    def strength(self) -> float:
        return float(np.linalg.norm(self.force))

    @property
    def on_fingertip(self) -> bool:
        return any(word in self.sensor for word in ("finger", "thumb", "tip"))


class Beliefs:
    def __init__(self, world: World, thresholds: Thresholds) -> None:
        self.world = world
        self.thresholds = thresholds
        self.time = 0.0
        self.objects: list[ObjectSchema] = []
        self.body: dict[str, BodySchema] = {}
        self.unbound: list[Process] = []
        self.grips: dict[str, ObjectSchema] = {}
        """By the id that the motor has for each thing that it holds, oldest first."""
        self.load = 0.0
        """The most newtons that have dragged the fingertips down since the last cycle."""
        self.collision_points: list[Contact] = []
        """Those of this cycle that no touch tracker has claimed."""
        self.claimant: ObjectSchema | None = None
        """The schema that has claimed the last collision, if one has."""
        self.arm_is_out = False
        self.felt: deque[Scene] = deque(maxlen=20)
        self.seen: deque[Scene] = deque(maxlen=20)
        """The last reports of things by touch and by sight, for as long as something is held."""
        self._sight: dict[str, Scene] = {}

    def cycle(self, world: World, time: float) -> None:
        self.world, self.time = world, time
        for process in self.unbound:
            process.cycle()
        for schema in (*self.body.values(), *self.objects):  # which may change meanwhile
            schema.cycle()
        self.collision_points.clear()
        self.load = 0.0
        if not self.grips:
            self.felt.clear()
            self.seen.clear()
            self._sight.clear()

    def sense(self, source: str, scene: Scene) -> None:
        """One source's report. The egosphere blends them, and so hides that they disagree."""
        if ROBOT in scene.agents:
            self.felt.append(scene)
        else:
            self._sight[source] = scene
            self.seen.extend([scene] if Kind.OBJECT in scene.kinds else [])

    def sighting(self, thing: str) -> tuple[Thing, float] | None:
        """What a source other than the hand last said of a held thing, and when."""
        scenes = [scene for scene in self._sight.values() if thing in scene]
        newest = max(scenes, key=lambda scene: scene.time, default=None)
        return (newest[thing], newest.time) if newest and newest[thing].visible else None

    @property
    def hands(self) -> list[BodySchema]:
        return [schema for schema in self.body.values() if schema.part.kind == Kind.HAND]

    @property
    def present(self) -> list[ObjectSchema]:
        return [schema for schema in self.objects if schema.present]

    def schema_of(self, thing: str) -> ObjectSchema | None:
        return next((s for s in self.objects if s.sighted and s.id == thing), None)

    def occluded(self, position: Vector) -> bool:
        """Whether a point is in the arm's occlusion zone: at a hand that is out, or behind it."""
        if not self.arm_is_out:
            return False
        eyes = [
            schema.part.position for schema in self.body.values() if schema.part.kind == Kind.HEAD
        ]
        point = np.array(position)
        ray = np.array(eyes[0] if eyes else position) - point
        for hand in self.hands:
            offset = np.array(hand.part.position) - point
            share = np.clip(offset @ ray / max(ray @ ray, 1e-9), 0, 1)
            if np.linalg.norm(offset - share * ray) < OCCLUSION:
                return True
        return False

    def covers_of(self, schema: ObjectSchema) -> list[ObjectSchema]:
        covers = matching(self.world.facts, ANYTHING, Relation.COVERS, schema.id)
        found = (self.schema_of(fact.subject) for fact in covers)
        return [cover for cover in found if cover and not cover.in_hand]

    def riders_of(self, schema: ObjectSchema) -> list[ObjectSchema]:
        return [other for other in self.present if other is not schema and other.rests_on(schema)]

    def is_enclosed(self, schema: ObjectSchema) -> bool:
        return bool(self.covers_of(schema) or matching(self.world.facts, schema.id, Relation.IS_IN))
