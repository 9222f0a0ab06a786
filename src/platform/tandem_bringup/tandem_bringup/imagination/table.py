"""The inner model of a robot at a table."""

import asyncio
import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from tandem_bringup.imagination.likeness import Load, likeness_of
from tandem_bringup.imagination.memory import Memory
from tandem_bringup.imagination.partner import Partner
from tandem_bringup.imagination.trial import Trial
from tandem_core.errors import SkillFailed, Unavailable
from tandem_core.events import Progress
from tandem_core.facts import Relation, matching
from tandem_core.files import write_atomically
from tandem_core.names import ROBOT, plain
from tandem_core.profile import Parameter, Profile
from tandem_core.scene import Scene, Thing
from tandem_core.skill import Request
from tandem_core.workspace import PERSON
from tandem_motor.proprioception import WEIGHS
from tandem_ros.node import TandemNode
from tandem_ros.skills import RequestClient
from tandem_sim.detectors import Mocap
from tandem_sim.layout import Layout, Placed
from tandem_sim.node import SimulatorNode
from tandem_sim.person import STATIONS
from tandem_sim.sensors import ForcesEntry, MocapEntry, load_sensors
from tandem_sim.simulation import Simulation

EYE = MocapEntry(type="mocap", rate=10, noise=(0.0, 0.0))
"""In place of the robot's own detectors and cameras, so that nothing need be rendered."""

SILENCE = 2.5
"""Seconds after which the inner egosphere takes a report for a memory."""

A_LOOK = 0.8
"""Seconds for spatial reasoning to take in what is new."""


class _InnerEye(Mocap):
    """It tells only where things are. They keep the looks with which they are remembered."""

    def _measure(self, time: float, things: Sequence[Thing]) -> Scene:
        blank = ("",) * len(things)
        return replace(Scene.of(things, time), shapes=blank, colours=blank)


class TableSetting:
    def __init__(self, trial: Trial, profile: Profile, folder: Path) -> None:
        self._trial = trial
        self._likeness = likeness_of(trial.world)
        self._partner: Partner | None = None
        sensors = folder / "sensors.yaml"
        write_atomically(sensors, _sensors(profile))
        self.parameters: dict[str, Parameter] = {
            "simulator.sensors": str(sensors),
            "egosphere.silence": SILENCE,
            "executive.give_up": 60.0,
        }

    async def set(self, simulator: TandemNode, node: TandemNode, robot: RequestClient) -> None:
        assert isinstance(simulator, SimulatorNode)
        simulation, likeness, memory = simulator.simulation, self._likeness, Memory(node)
        simulation.detectors["eye"] = _InnerEye(EYE, np.random.default_rng(0))
        self._partner = Partner(node, self._trial)
        for name in self._people():
            simulation.perform("enter", who=name)
        await asyncio.sleep(A_LOOK / 2)
        for load in likeness.loads:
            await self._pick_up(load, simulation, memory, robot)
        for thing in likeness.standing:
            simulation.physics.add(thing)
        for who, thing in likeness.kept:
            simulation.physics.add(thing)
            simulation.perform("move", object=thing.id, place=PERSON, who=who)
        self._remember(simulation, memory)
        await asyncio.sleep(A_LOOK)

    def follow(self, progress: Progress) -> None:
        if self._partner:
            self._partner.follow(progress)

    def _people(self) -> list[str]:
        """The players come first, and are imagined to be there even if they are not."""
        world = self._trial.world
        asides = {part.agent: abs(part.position[1]) for part in world.scene if part.agent}
        present = sorted(world.people, key=lambda name: asides.get(name, 0.0))
        players = [name for name in self._trial.request.cast.values() if name != ROBOT]
        keepers = [who for who, _ in self._likeness.kept]
        names = {plain(name): name for name in (*players, *keepers, *present)}
        return list(names.values())[: len(STATIONS)]

    async def _pick_up(
        self, load: Load, simulation: Simulation, memory: Memory, robot: RequestClient
    ) -> None:
        """The motor knows a grip only by having made it, so it makes it again, at a bare table."""
        world, held = self._trial.world, load.thing
        side = 0.5 if held.position[1] < 0 else -0.5
        spot = world.workspace.point((side, 0.5))[:2]
        free = Layout(world.workspace, held.prop, self._likeness.standing).at(spot)
        shift = np.subtract(free.position, held.position)
        things = [
            free,
            *(replace(t, position=tuple((t.position + shift).tolist())) for t in load.contents),
        ]
        for thing in things:
            simulation.physics.add(thing)
        memory.recall(map(self._as_remembered, things), SILENCE)
        await asyncio.sleep(A_LOOK)
        arms = simulation.robot.body.arms
        hand = [{"hand": name} for name, arm in arms.items() if arm.hand.name == load.hand]
        try:
            await robot.run(Request("grasp", {"object": held.id} | next(iter(hand), {})))
        except SkillFailed as failed:
            raise Unavailable(f"{held.id} could not be put in the hand: {failed}") from None

    def _remember(self, simulation: Simulation, memory: Memory) -> None:
        world, solid = self._trial.world, simulation.physics.things()
        lost = [thing for thing in world.scene.objects() if thing.id not in solid]
        at_rest = (thing for thing in solid.values() if thing.id not in simulation.robot.held)
        memory.recall([*map(self._as_remembered, at_rest), *lost], SILENCE)
        away = [
            fact for thing in lost for fact in matching(world.facts, thing.id, Relation.IS_WITH)
        ]
        memory.believe({*away, *matching(world.facts, predicate=WEIGHS)})

    def _as_remembered(self, thing: Placed) -> Thing:
        believed, size = self._trial.world.scene[thing.id], thing.prop.size
        return replace(believed, position=thing.position, orientation=thing.orientation, size=size)


def _sensors(profile: Profile) -> str:
    own = load_sensors(profile) if profile.sensors else {}
    kept = {name: entry for name, entry in own.items() if isinstance(entry, ForcesEntry)}
    entries = {name: entry.model_dump(mode="json") for name, entry in (kept | {"eye": EYE}).items()}
    return json.dumps({"format": 1, "sensors": entries})
