"""Setting the simulated scene, directing its people, and reading what is true in it."""

import asyncio
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tandem_bringup.scenario import Deed, Prop, Scenario, load_scenario
from tandem_core.documents import ThingRecord
from tandem_core.facts import Fact
from tandem_core.scene import Kind, Scene, Thing, Vector
from tandem_msgs.srv import Locate, Stage, Truth
from tandem_ros import convert
from tandem_ros.mirror import LibraryMirror
from tandem_ros.node import TandemNode

FIRST_LOOK = 2.0
"""Seconds for perception to find a new scene, and to measure its own noise."""

SAME_SPOT = 0.06
"""Metres within which a perceived thing is taken for a true one."""

LONGEST_DEED = 600.0


@dataclass(frozen=True)
class TrueThing:
    thing: Thing
    at: tuple[float, float]
    place: str | None
    height: float
    held_by: str | None
    on: str | None
    covered_by: str | None


@dataclass(frozen=True)
class TrueScene:
    things: dict[str, TrueThing]
    touched: list[str]
    facts: frozenset[Fact] = frozenset()
    agents: Scene = field(default_factory=Scene.of)

    def id_of(self, perceived: str, position: Vector) -> str | None:
        """Which true thing the robot means. A camera's tracker makes up ids of its own."""
        if perceived in self.things:
            return perceived
        distances = {name: math.dist(t.thing.position, position) for name, t in self.things.items()}
        nearest = min(distances, key=distances.__getitem__, default=None)
        return nearest if nearest and distances[nearest] < SAME_SPOT else None


class Stagehand:
    def __init__(self, node: TandemNode) -> None:
        self.people: list[str] = []
        self.true_ids: dict[str, str] = {}
        """The scenario's id for each id that the robot has been seen to use."""
        self._node = node
        self._perceiving = "egosphere" in node.profile.nodes
        self._at_table = not node.site.map and self._perceiving
        self._library = LibraryMirror(node)
        self._stage = node.create_client(Stage, "sim/stage")
        self._truth = node.create_client(Truth, "sim/truth")
        self._locate = node.create_client(Locate, "egosphere/locate")

    async def set_scene(self, scenario: Scenario) -> None:
        for person in scenario.people:
            qualities = list(person.qualities)
            await self.stage(action="enter", who=person.name, place=person.at, qualities=qualities)
            self.people.append(person.name)
        await self.add(scenario.things)

    async def add(self, props: Sequence[Prop]) -> None:
        """Put things on the table, and give the robot the names of those that have one."""
        for prop in props:
            looks = {"shape": prop.shape, "colour": prop.colour, "size": prop.size}
            looks["label"] = prop.label or prop.name or ""
            await self.stage(
                action="add", object=prop.id, place=prop.at, mass=prop.mass or 0.0, **looks
            )
        if self._perceiving:
            await self._node.call(self._locate, Locate.Request(), LONGEST_DEED)  # perception is up
        await asyncio.sleep(FIRST_LOOK)
        if not self._at_table:  # about the house, a detector says what things are
            return
        truth = await self.look()
        perceived = {true: seen for seen, true in self.true_ids.items()}
        await self._library.save(
            ThingRecord(
                id=perceived.get(prop.id, prop.id),
                name=prop.name,
                shape=truth.things[prop.id].thing.shape,
                colour=truth.things[prop.id].thing.colour,
            )
            for prop in props
            if prop.name
        )

    async def do(self, deed: Deed) -> None:
        """Returns when the person has finished. Raises `Refused` if it cannot be done."""
        who = deed.who or next(iter(self.people), "")
        onto = deed.to if deed.to in (await self.truth()).things else ""
        await self.stage(
            action=deed.action,
            who=who,
            object=deed.object,
            other=deed.other or onto,
            place="" if onto else deed.to,
        )

    async def stage(self, **fields: Any) -> None:
        await self._node.call(self._stage, Stage.Request(**fields), LONGEST_DEED)

    async def look(self) -> TrueScene:
        """The truth, after matching it with whatever the robot sees for the first time."""
        if not self._at_table:
            return await self.truth()
        request = Locate.Request(kind=Kind.OBJECT.value, only_visible=True)
        seen = convert.scene_from_msg((await self._node.call(self._locate, request)).things)
        truth = await self.truth()
        for thing in seen:
            if thing.id not in self.true_ids and (true := truth.id_of(thing.id, thing.position)):
                self.true_ids[thing.id] = true
        return truth

    async def truth(self) -> TrueScene:
        told = await self._node.call(self._truth, Truth.Request())
        count = len(told.things.ids)
        at = told.at or [0.0] * 2 * count
        heights = told.heights or [0.0] * count
        on, covered_by = (names or [""] * count for names in (told.on, told.covered_by))
        things = {
            thing.id: TrueThing(
                thing=thing,
                at=(at[2 * row], at[2 * row + 1]),
                place=told.places[row] or None,
                height=heights[row],
                held_by=told.held_by[row] or None,
                on=on[row] or None,
                covered_by=covered_by[row] or None,
            )
            for row, thing in enumerate(convert.scene_from_msg(told.things))
        }
        facts = frozenset().union(*convert.beliefs_from_msg(told.facts).values())
        return TrueScene(things, list(told.touched), facts, convert.scene_from_msg(told.agents))


class StagehandNode(TandemNode):
    """Sets the scene once, so that a simulated robot does not start at an empty table."""

    def __init__(self, **options: Any) -> None:
        super().__init__("stagehand", **options)
        scene = self.parameter("scene", "", "A scenario whose things and people to start with.")
        self.spawn(self._set(load_scenario(Path(scene))))

    async def _set(self, scenario: Scenario) -> None:
        """Of its steps only the stage directions count, which can set people walking."""
        stagehand = Stagehand(self)
        await stagehand.set_scene(scenario)
        for cue in scenario.steps:
            if cue.stage:
                await stagehand.stage(**cue.stage.model_dump(mode="json"))
