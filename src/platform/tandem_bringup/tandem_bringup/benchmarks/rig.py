"""The motor on a test rig: the simulator and its sensors, and none of the rest of the stack.

It runs on virtual time, which makes hundreds of trials quick, and each the same every time.
"""

import asyncio
import functools
import time
from collections import deque
from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import TypeVar

import numpy as np

import tandem_motor
from tandem_bringup.benchmarks.eyes import Eyes
from tandem_core import virtual_time
from tandem_core.profile import Profile
from tandem_core.skill import load_skills
from tandem_core.world import World
from tandem_egosphere.egosphere import Egosphere, Memory
from tandem_motor.motor import Motor
from tandem_motor.proprioception import Proprioception
from tandem_motor.trajectory import Trajectory
from tandem_sim.sensors import DetectorEntry, load_sensors
from tandem_sim.simulation import BRIEF_TICK, Simulation

T = TypeVar("T")

PERIOD = 0.05
DELAY = 0.1
"""Seconds that a command takes to reach its controller, as it may in lockstep."""


def _without_vision(profile: Profile) -> Profile:
    """A robot that finds things by camera gets its `_tracker` sensors, which need no pictures."""
    entries = load_sensors(profile).values()
    if any(isinstance(entry, DetectorEntry) and "object" in entry.kinds for entry in entries):
        return profile
    return profile.model_copy(update={"sensors": profile.sensors.replace(".yaml", "_tracker.yaml")})


class Rig:
    def __init__(
        self, profile: Profile, seed: int = 0, bias: float = 0.0, camera: bool = False
    ) -> None:
        """On top of its sensor's noise, each thing is seen up to `bias` metres from where it is.

        With `camera`, things are found by vision in rendered pictures, and get ids of its making.
        """
        self.simulation = Simulation(profile if camera else _without_vision(profile), seed)
        self._eyes = Eyes(self.simulation, profile) if camera else None
        self.workspace = profile.workspace
        self.commands: list[tuple[str, Trajectory]] = []
        self.delays: list[float] = []
        """For each skill that moved, the processor time from its start to its first command."""
        self.bumped: set[str] = set()
        """What any link but a hand's has been in contact with, and the table if a hand has."""
        self.physics_time = 0.0
        self._rng, self._bias = np.random.default_rng(seed), bias
        self._biases: dict[str, np.ndarray] = {}
        self._egosphere = Egosphere(Memory())
        self._world = World(profile.workspace)
        self._in_transit: deque[tuple[float, Callable[[], None]]] = deque()
        self._asked: float | None = None
        body = self.simulation.robot.body
        self.motor = Motor(
            body, profile.workspace, lambda: self._world, self._send, lambda: asyncio.timeout(5)
        )
        self.felt = Proprioception(self.motor)
        folder = Path(tandem_motor.__file__).parent / "skills"
        self._skills = load_skills(profile.skill_files("motor", folder))

    def run(self, main: Callable[[], Awaitable[T]]) -> T:
        async def with_clock() -> T:
            async with asyncio.TaskGroup() as group:
                clock = group.create_task(self._tick())
                await asyncio.sleep(1)
                work = asyncio.ensure_future(main())
                await asyncio.wait([work])
                clock.cancel()
            return work.result()

        try:
            return virtual_time.run(with_clock())
        finally:
            self.simulation.close()

    async def do(self, skill: str, object: str = "", **arguments: str) -> None:
        self._asked = time.process_time()
        await self._skills[skill].run(
            self.motor, **({"object": object} if object else {}), **arguments
        )

    def stop(self, stopped: bool) -> None:
        self.simulation.halt(stopped)
        self.motor.drive.stop(stopped)

    def _send(self, controller: str, trajectory: Trajectory | None) -> None:
        if self._asked is not None:
            self.delays.append(time.process_time() - self._asked)
            self._asked = None
        joints = self.simulation.robot.controllers[controller]
        points = (np.empty(0), np.empty(0), np.empty(0))
        if trajectory:
            self.commands.append((controller, trajectory))
            points = (trajectory.times, trajectory.positions, trajectory.velocities)
        command = functools.partial(self.simulation.command, controller, joints, *points)
        self._in_transit.append((self.simulation.time + DELAY, command))

    def _deliver(self) -> None:
        """In brief ticks the simulator has no lead, so whatever was sent has arrived."""
        simulation, transit = self.simulation, self._in_transit
        while transit and (simulation.is_tense or transit[0][0] < simulation.time + 1e-6):
            transit.popleft()[1]()

    async def _tick(self) -> None:
        simulation = self.simulation
        while True:
            self._deliver()
            started = time.process_time()
            readings = simulation.advance(
                BRIEF_TICK if simulation.is_tense else PERIOD, until_jolt=True
            )
            self.physics_time += time.process_time() - started
            if self._eyes and (seen := self._eyes.look()):
                readings.append(seen)
            for reading in readings:
                for name, position in zip(reading.scene.ids, reading.scene.positions, strict=True):
                    position += self._bias_of(name)
                self._egosphere.report(reading.source, reading.scene)
            self._world = World(self.workspace, self._egosphere.scene(simulation.time))
            names, positions, _, _ = simulation.robot.joint_state()
            self.motor.drive.sense(simulation.time, names, positions.tolist())
            self.motor.feel()
            if (felt := self.felt.report()) is not None:
                self._egosphere.report("motor", felt)
            if (felt := self.felt.touch_report()) is not None:
                self._egosphere.report("touch", felt)
            for sensors in simulation.forces.values():
                presses = sensors.sense()
                forces, points = np.array([(p.force, p.point) for p in presses]).swapaxes(0, 1)
                self.motor.sense_forces([press.link for press in presses], forces, points)
            self._note_bumps()
            await asyncio.sleep(BRIEF_TICK if simulation.is_tense else PERIOD)

    def _bias_of(self, thing: str) -> np.ndarray:
        if thing not in self._biases:
            direction = self._rng.standard_normal(3)
            length = self._bias * self._rng.random() ** (1 / 3)
            self._biases[thing] = length * direction / np.linalg.norm(direction)
        return self._biases[thing]

    def _note_bumps(self) -> None:
        physics, body = self.simulation.physics, self.motor.body
        hands = {link for arm in body.arms.values() for link in arm.hand.links}
        owners = physics.model.geom_bodyid[physics.data.contact.geom]
        for pair in {tuple(row) for row in owners.tolist()}:
            link, other = (physics.model.body(owner).name for owner in pair)
            link, other = (link, other) if link in body.links else (other, link)
            if link in body.links and (link not in hands or other == "world"):
                self.bumped.add(other)
