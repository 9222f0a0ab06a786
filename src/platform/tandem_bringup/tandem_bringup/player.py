"""Playing a scenario on a running robot, and judging it by the simulator's truth."""

import asyncio
import re
import time
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from tandem_bringup.audience import Audience
from tandem_bringup.layout import Layout
from tandem_bringup.narrator import Narrator
from tandem_bringup.rehearsal import Line, Rehearsal, rehearse
from tandem_bringup.scenario import Cue, Scenario, Whereabouts
from tandem_bringup.stagehand import TrueScene
from tandem_core.errors import Refused
from tandem_core.events import Observation
from tandem_core.facts import Condition
from tandem_core.names import listed
from tandem_ros.lockstep import TICK

INTERFACES = frozenset({"speech", "console"})
"""Nodes for a live audience, which a scenario does without."""

LAST_WORD = 1.0
"""Seconds that an `expect` waits for words that have not come yet."""

COMING_TO_REST = 0.5


@dataclass
class Outcome:
    truth: TrueScene
    transcript: list[Line] = field(default_factory=list)
    recognised: list[Observation] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    simulated: float = 0.0
    """Seconds of simulated time, and of real time, from the scene's setting to the end."""
    elapsed: float = 0.0

    def after(self, earlier: "Outcome") -> "Outcome":
        return Outcome(
            self.truth,
            earlier.transcript + self.transcript,
            earlier.recognised + self.recognised,
            earlier.failures + self.failures,
            earlier.simulated + self.simulated,
            earlier.elapsed + self.elapsed,
        )

    def as_json(self) -> dict[str, Any]:
        return {
            "ok": not self.failures,
            "failures": self.failures,
            "transcript": [asdict(line) for line in self.transcript],
            "recognized": [
                {"action": seen.action, "agent": seen.agent, "objects": list(seen.objects)}
                for seen in self.recognised
            ],
            "things": {
                name: {
                    "at": [round(number, 3) + 0.0 for number in true.at],
                    "place": true.place,
                    "height": round(true.height, 3) + 0.0,
                    "held_by": true.held_by,
                    "on": true.on,
                    "covered_by": true.covered_by,
                }
                for name, true in self.truth.things.items()
            },
            "touched": self.truth.touched,
            "facts": sorted(map(str, self.truth.facts)),
            "simulated_seconds": round(self.simulated, 1),
            "real_seconds": round(self.elapsed, 1),
        }


def play(
    scenario: Scenario,
    layout: Layout,
    narrator: Narrator | None = None,
    audience: Audience | None = None,
) -> Outcome:
    """Play one part of a scenario, on a robot that is started for it."""
    teller = narrator or Narrator(None)
    teller.begin(layout.profile.title, scenario)

    async def perform(robot: Rehearsal) -> Outcome:
        if audience:
            await audience.gather(robot.node, layout)
        return await Player(robot, teller).play(scenario)

    return rehearse(audience.seat(layout) if audience else layout, perform, teller.line)


def headless(layout: Layout) -> Layout:
    """The same robot with no audience, as fast as it can go."""
    return replace(layout, speed=0.0, without=INTERFACES.intersection(layout.profile.nodes))


class Player:
    def __init__(self, robot: Rehearsal, narrator: Narrator) -> None:
        self._robot = robot
        self._narrator = narrator
        self._failures: list[str] = []
        self._under_way: list[asyncio.Task[None]] = []

    async def play(self, scenario: Scenario) -> Outcome:
        robot = self._robot
        simulated, elapsed = robot.node.now(), time.monotonic()
        await robot.stagehand.set_scene(scenario)
        for number, cue in enumerate(scenario.steps):
            await self._follow(cue, f"steps[{number}]")
        await asyncio.gather(*self._under_way)
        await robot.settled()
        await asyncio.sleep(COMING_TO_REST)
        return Outcome(
            await robot.stagehand.look(),
            robot.transcript,
            robot.recognised(),
            self._failures,
            robot.node.now() - simulated,
            time.monotonic() - elapsed,
        )

    async def _follow(self, cue: Cue, place: str) -> None:
        if cue.say is not None:
            await self._robot.say(cue.say, cue.waits)
        elif (cue.do or cue.stage or cue.operate) and cue.waits:
            await self._do(cue, place)
        elif cue.do or cue.stage:
            self._under_way.append(asyncio.create_task(self._do(cue, place)))
            await asyncio.sleep(0)  # so that deeds reach the simulator in their order
        elif cue.holds or cue.until:
            await self._await(cue.holds or cue.until or (), cue.timeout if cue.until else 0, place)
        elif cue.expect is not None:
            pattern = cue.expect
            if not await self._robot.until(lambda: self._said(pattern), LAST_WORD):
                self._fail(place, f"expected /{pattern}/, but the robot said {self._robot.replies}")
        elif cue.expect_no is not None:
            if self._said(cue.expect_no):
                self._fail(place, f"did not expect /{cue.expect_no}/ in {self._robot.replies}")
        elif cue.check is not None:
            await self._check(cue.check, place)
        elif cue.add:
            await self._robot.stagehand.add([cue.add])
        elif cue.narrate is not None:
            self._narrator.caption(cue.narrate)
        else:
            await asyncio.sleep(cue.wait)

    def _said(self, pattern: str) -> bool:
        texts = (*self._robot.replies, " ".join(self._robot.replies))
        return any(re.search(pattern, text, re.IGNORECASE) for text in texts)

    async def _do(self, cue: Cue, place: str) -> None:
        try:
            if cue.do:
                self._narrator.deed(cue.do)
                await self._robot.do(cue.do)
            elif cue.stage:
                stage = cue.stage
                self._narrator.aside(stage.who, stage.action, stage.object, stage.place)
                await self._robot.stage(stage)
            elif order := cue.operate:
                self._narrator.aside(f"{order.node}:", order.command, *order.arguments)
                await self._robot.operate(order.node, order.command, *order.arguments)
        except Refused as error:
            self._fail(place, f"cannot be done: {error}")

    async def _await(self, texts: Sequence[str], seconds: float, place: str) -> None:
        wanted = [Condition.parse(text) for text in texts]
        deadline = self._robot.node.now() + seconds
        while True:
            facts = (await self._robot.stagehand.truth()).facts
            unmet = [str(condition) for condition in wanted if not condition.holds(facts)]
            if not unmet or self._robot.node.now() >= deadline:
                break
            await asyncio.sleep(TICK / 2)
        if unmet:
            self._fail(place, f"it is not so that {listed(unmet)}")
        else:
            self._narrator.true(listed(texts))

    async def _check(self, wanted: dict[str, Whereabouts], place: str) -> None:
        truth = await self._robot.stagehand.truth()
        for name, whereabouts in wanted.items():
            for key, value in whereabouts.model_dump(exclude_unset=True).items():
                found = getattr(truth.things[name], key)
                if found == value:
                    self._narrator.confirmed(name, key, value)
                else:
                    self._fail(place, f"{name}.{key} should be {value}, and is {found}")

    def _fail(self, place: str, cause: str) -> None:
        self._failures.append(f"{place}: {cause}")
        self._narrator.failed(self._failures[-1])
