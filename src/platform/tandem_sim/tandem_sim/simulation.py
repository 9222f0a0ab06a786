"""The whole simulated table top, with no ROS: stage an action, advance, read the sensors."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from tandem_core.errors import Refused
from tandem_core.facts import Fact
from tandem_core.profile import Profile
from tandem_core.scene import Array, Scene, Thing
from tandem_core.staging import Direction
from tandem_sim.camera import Camera, Picture
from tandem_sim.chance import generator
from tandem_sim.detectors import Detector, ForceSensors, Mocap, Tracker
from tandem_sim.direction import Cue
from tandem_sim.facts import true_facts
from tandem_sim.physics import TIMESTEP, Physics
from tandem_sim.sensors import CameraEntry, ForcesEntry, MocapEntry, TrackerEntry, load_sensors
from tandem_sim.stage import Stage
from tandem_sim.table import Table, Truth

LONGEST_STRIDE = 10
"""The most steps of physics between two updates of the people."""

LONGEST_ACTION = 120.0

AFTER_JOLT, AFTER_WORDS = 0.06, 0.2
"""Seconds for which the robot's reaction is waited for in brief ticks."""

BRIEF_TICK = 0.01


@dataclass(frozen=True)
class Reading:
    """One frame from a sensor that reports things."""

    source: str
    scene: Scene


class Beat:
    """The steps of physics on which something with a given rate is due."""

    def __init__(self, rate: float) -> None:
        self._period = 1 / (rate * TIMESTEP)

    def after(self, step: int) -> int:
        count = math.floor((step + 0.5) / self._period) + 1
        return max(step + 1, round(count * self._period))

    def is_due(self, step: int) -> bool:
        return self.after(step - 1) == step


class Simulation:
    def __init__(self, profile: Profile, seed: int = 0, physics: Physics | None = None) -> None:
        entries = load_sensors(profile)
        sensitive = any(isinstance(entry, ForcesEntry) for entry in entries.values())
        self.physics = physics or Physics(profile, sensitive)
        self.robot = self.physics.robot
        self.detectors: dict[str, Detector] = {}
        self.cameras: dict[str, Camera] = {}
        self.forces: dict[str, ForceSensors] = {}
        self._spoken_to = -math.inf
        for name, entry in entries.items():
            rng = generator(seed, "sensor", name)
            match entry:
                case MocapEntry():
                    self.detectors[name] = Mocap(entry, rng)
                case TrackerEntry():
                    self.detectors[name] = Tracker(entry, rng, self.physics)
                case CameraEntry():
                    self.cameras[name] = Camera(entry, rng, self.physics)
                case ForcesEntry():
                    self.forces[name] = ForceSensors(entry, rng, self.physics)
        self._beats = {name: Beat(found.entry.rate) for name, found in self.detectors.items()}
        self._table = Table(self.physics, profile.workspace)
        self._stage = Stage(self._table, seed)

    @property
    def time(self) -> float:
        return self.physics.time

    @property
    def touched(self) -> list[str]:
        return list(self.physics.touched)

    @property
    def is_tense(self) -> bool:
        """Whether something has just happened to which the robot should react within a tick."""
        until = max(self.physics.jolted + AFTER_JOLT, self._spoken_to + AFTER_WORDS)
        return self.time < until - TIMESTEP / 2

    def hear(self) -> None:
        """Someone speaks to the robot. If its arm is moving, that may be a correction."""
        if self.robot.is_reaching:
            self._spoken_to = self.time
            self.physics.reactions.heard(self.time)

    def stage(self, action: str, **fields: Any) -> Cue:
        """Give a direction, with the fields of `Direction`. It goes on as time advances."""
        return self._stage.direct(Direction(action, **fields))

    def perform(self, action: str, **fields: Any) -> list[Reading]:
        """Give a direction, and advance until it is over. Raises `Refused`."""
        return self.finish(self.stage(action, **fields))

    def finish(self, cue: Cue) -> list[Reading]:
        readings, give_up = [], self.time + LONGEST_ACTION
        while not cue.done and self.time < give_up:
            readings += self.advance(LONGEST_STRIDE * TIMESTEP)
        if cue.reason or not cue.done:
            raise Refused(cue.reason or f"{cue.direction.action} took over {LONGEST_ACTION:g} s")
        return readings

    def advance(self, seconds: float, *, until_jolt: bool = False) -> list[Reading]:
        """Let time pass, and return what the detectors reported meanwhile."""
        physics, readings = self.physics, []
        end = physics.steps + round(seconds / TIMESTEP)
        while physics.steps < end:
            due = {name: beat.after(physics.steps) for name, beat in self._beats.items()}
            until = min(end, physics.steps + LONGEST_STRIDE, *due.values())
            physics.step(until - physics.steps)
            self._stage.advance(physics.time)
            if names := [name for name, step in due.items() if step == physics.steps]:
                readings += self._sense(names)
            if until_jolt and physics.jolted == physics.time:
                break
        return readings

    def command(
        self,
        controller: str,
        joints: Sequence[str],
        times: Array,
        positions: Array,
        velocities: Any,
    ) -> None:
        """Start a trajectory now. `times` count from its start."""
        course = self.robot.course(controller)
        self.robot.command(controller, joints, times, positions, velocities, self.time)
        if course:
            self.physics.reactions.redirected(course)
        self.physics.wake(float(max(times, default=0.0)))

    def halt(self, stopped: bool) -> None:
        self.robot.halt(stopped)
        self.physics.wake()

    def scene(self) -> Scene:
        """Everything in the room as it really is, people included."""
        return Scene.of(self._things(), self.time)

    def truth(self) -> dict[str, Truth]:
        return self._table.truth()

    def facts(self) -> frozenset[Fact]:
        return true_facts(self._table, self._stage.people)

    def picture(self, camera: str = "camera", depth: bool = True) -> Picture:
        self.show()
        return self.cameras[camera].picture(depth)

    def show(self) -> None:
        """Pose the people for rays and pictures."""
        people = self._stage.people
        figures = {person.name: person.figure() for person in people}
        parts = {f"{p.name}/{part}" for p in people if not p.present for part in figures[p.name]}
        self.physics.show(figures, parts | self._table.gone() | self._table.unseen)

    def close(self) -> None:
        for camera in self.cameras.values():
            camera.close()

    def _things(self) -> list[Thing]:
        people = [person for person in self._stage.people if person.present]
        return self._table.objects() + [part for person in people for part in person.markers()]

    def _sense(self, names: list[str]) -> list[Reading]:
        if any(isinstance(self.detectors[name], Tracker) for name in names):
            self.show()
        things, covered = self._things(), self._table.covers().keys() | self._table.unseen
        return [Reading(n, self.detectors[n].sense(self.time, things, covered)) for n in names]
