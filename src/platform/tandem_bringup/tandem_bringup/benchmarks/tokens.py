"""The Token Test on the whole of Trisk, through its camera: `tandem bench tokens`.

For other samples, run this module with `--help`.
"""

import asyncio
import itertools
import math
import random
import re
import statistics
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated

import typer

from tandem_bringup import player
from tandem_bringup.benchmarks.token_commands import FORMS, Command, Examiner, Token, token_set
from tandem_bringup.layout import Layout
from tandem_bringup.rehearsal import Rehearsal, rehearse
from tandem_bringup.scenario import Deed
from tandem_bringup.stagehand import TrueScene
from tandem_core.facts import Fact
from tandem_core.figures import Figure
from tandem_core.profile import load_profile

COMMANDS = 54
"""In each section."""

SITTING = 9
"""Commands with one set of tokens and one start of the robot. The scene changes before each."""

EXAMINER = "Ann"

APART = 0.105
"""Metres between the centres of tokens as they are laid out."""

DISTURBED = 0.008
LOOK = 1.2

TARGETS = {1: "98%", 2: "98%", 3: "98%", 4: "90%"}


class Sitting:
    def __init__(self, robot: Rehearsal, chance: random.Random) -> None:
        self.robot, self.chance = robot, chance
        self.workspace = robot.node.profile.workspace
        self._stage = robot.stagehand.stage
        self._sizes: dict[str, str] = {}
        self._numbers = itertools.count(1)

    async def lay_out(self, section: int) -> None:
        await self._stage(action="enter", who=EXAMINER)
        looks, spots = list(token_set(section, self.chance)), list[tuple[float, float]]()
        while len(spots) < len(looks):
            spots = [*spots, spot] if (spot := self._spot(spots)) else []
        for (size, colour, shape), spot in zip(looks, spots, strict=True):
            await self._add(size, colour, shape, spot)
        await asyncio.sleep(LOOK)

    async def shuffle(self, displaced: Sequence[str] = ()) -> list[Token]:
        """Move those that were handled, and three more.

        The last to be touched gets a new id, since the truth would not count it twice running.
        """
        truth = await self.robot.stagehand.truth()
        last = [name for name in truth.touched[-1:] if name in truth.things]
        names = {*displaced, *last, *self.chance.sample(sorted(truth.things), 3)}
        spots = {name: true.at for name, true in truth.things.items()}
        for name in sorted(names, key=lambda name: (-round(truth.things[name].height, 2), name)):
            others = [spot for other, spot in spots.items() if other != name]
            spots[name] = self._spot(others) or self._spot(others, 0.085) or spots[name]
            if name in last:
                thing = truth.things[name].thing
                await self._stage(action="remove", object=name)
                await self._add(self._sizes[name], thing.colour, thing.shape, spots[name])
            else:
                await self._stage(action="move", object=name, place="{} {}".format(*spots[name]))
            await asyncio.sleep(0.2)  # so that a place is seen empty before it is taken again
        await asyncio.sleep(LOOK)
        truth = await self.robot.stagehand.truth()
        return [Token(true.thing, self._sizes[name]) for name, true in sorted(truth.things.items())]

    async def examine(self, command: Command) -> str:
        """What went wrong, if anything."""
        robot = self.robot
        before, times = await robot.stagehand.truth(), [robot.node.now()]
        mark = len(robot.transcript)
        saying = asyncio.create_task(robot.say(command.text))
        while command.slower_first and not saying.done():
            await asyncio.sleep(0.3)
            count = len((await robot.stagehand.truth()).touched) - len(before.touched)
            times += [robot.node.now()] * (count + 1 - len(times))
        await saying
        if command.cue:
            await asyncio.sleep(1.0)
            if Fact("robot", "moves", "true") in (await robot.stagehand.truth()).facts:
                return "it did not wait"
            await robot.do(Deed(who=EXAMINER, action="touch", object=command.cue.id))
        await asyncio.sleep(0.3)
        after = await robot.stagehand.truth()
        said = " ".join(line.text for line in robot.transcript[mark + 1 :])
        wrong = next(faults(command, before, after, times), "")
        if not wrong and not re.search(command.says or "Done", said):
            wrong = "it said something else"
        if robot.status and robot.status.state != robot.status.IDLE:
            await robot.say("Never mind.")
        return wrong and f"{wrong}; it said {said!r}"

    async def _add(self, size: str, colour: str, shape: str, spot: tuple[float, float]) -> None:
        name = f"{size}_{colour}_{shape}_{next(self._numbers)}"
        self._sizes[name], place = size, "{} {}".format(*spot)
        await self._stage(
            action="add", object=name, shape=shape, colour=colour, size=size, place=place
        )

    def _spot(
        self, taken: Sequence[tuple[float, float]], apart: float = APART
    ) -> tuple[float, float] | None:
        point = self.workspace.point
        for _ in range(300):
            spot = (self.chance.uniform(-1, 1), self.chance.uniform(0, 1))
            if all(math.dist(point(spot), point(other)) > apart for other in taken):
                return spot
        return None


def faults(
    command: Command, before: TrueScene, after: TrueScene, times: Sequence[float]
) -> Iterator[str]:
    touched = after.touched[len(before.touched) :]
    groups, rest = [{token.id for token in group} for group in command.touched], iter(touched)
    in_order = all(set(itertools.islice(rest, len(group))) == group for group in groups)
    if not (len(touched) == 1 and touched[0] in groups[0] if command.either else in_order):
        yield f"it touched {touched}"
    if not command.either and len(touched) != sum(map(len, groups)):
        yield f"it touched {touched}"
    held = {name for name, true in after.things.items() if true.held_by == "robot"}
    if (command.held and not held) or held - {t.id for t in (*command.held, *command.may_hold)}:
        yield f"it holds {sorted(held)}"
    for name in before.things.keys() - {token.id for token in command.moved}:
        points = (scene.things[name].thing.position for scene in (before, after))
        if math.dist(*points) > DISTURBED:
            yield f"{name} was disturbed"
    for one, relation, other in command.facts:
        tower = _tower(after, other.id)
        bears = tower[-1] == one.id and len(tower) == len(command.moved) + 1
        if not (bears if relation == "bears" else Fact(one.id, relation, other.id) in after.facts):
            yield f"it is not so that {one} {relation} {other}"
    if command.placed:
        true = after.things[command.moved[0].id]
        if true.on or not command.placed(true.thing.position[:2]):
            yield f"{command.moved[0]} is in the wrong place"
    if command.slower_first:
        spans, count = [b - a for a, b in itertools.pairwise(times)], len(groups[0])
        if statistics.mean(spans[1:count]) < 1.5 * statistics.mean(spans[count + 1 :]):
            yield "slowly was not much slower than quickly"


def _tower(scene: TrueScene, top: str) -> list[str]:
    below = scene.things[top].on
    return [top, *(_tower(scene, below) if below else ())]


def sit(section: int, forms: Sequence[str], seed: int) -> list[str]:
    """For each command, what went wrong. It is empty for one that was obeyed."""

    async def main(robot: Rehearsal) -> list[str]:
        sitting, found = Sitting(robot, random.Random(f"{section} {seed}")), []
        await sitting.lay_out(section)
        handled: list[str] = []
        for form in forms:
            command = None
            while command is None:
                tokens, handled = await sitting.shuffle(handled), []
                command = Examiner(tokens, sitting.workspace, sitting.chance).command(form)
            found.append(await sitting.examine(command))
            print(f"{section}.{seed}: {command.text} {found[-1] or 'ok'}", file=sys.stderr)
            truth = await robot.stagehand.truth()
            handled = [name for name, true in truth.things.items() if true.height or true.held_by]
        return found

    with tempfile.TemporaryDirectory(prefix="tandem-knowledge-") as folder:
        layout = Layout(load_profile("trisk"), knowledge=Path(folder), seed=seed)
        return rehearse(player.headless(layout), main)


def figures(
    commands: int = COMMANDS, sections: Sequence[int] = tuple(FORMS), seed: int = 0
) -> Iterator[Figure]:
    for section in sections:
        start = seed * SITTING
        forms = list(itertools.islice(itertools.cycle(FORMS[section]), start, start + commands))
        found = [
            fault
            for number, first in enumerate(range(0, commands, SITTING))
            for fault in sit(section, forms[first : first + SITTING], seed + number)
        ]
        right = found.count("")
        measured = f"{right} of {commands} ({right / commands:.0%})"
        yield Figure(f"Section {section}", measured, target=TARGETS[section])


def sample(
    commands: Annotated[int, typer.Option(min=1, help="In each section.")] = COMMANDS,
    section: Annotated[list[int] | None, typer.Option(min=1, max=len(FORMS))] = None,
    seed: Annotated[int, typer.Option(min=0, help="Of the first sitting.")] = 0,
) -> None:
    """Give Trisk the Token Test."""
    for figure in figures(commands, section or tuple(FORMS), seed):
        print(f"{figure.case}: {figure.measured}")


if __name__ == "__main__":
    typer.run(sample)
