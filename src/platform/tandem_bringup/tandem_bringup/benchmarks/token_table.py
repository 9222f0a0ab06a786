"""Trials on a table of ten tokens, seen through the camera and judged by the truth."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from tandem_bringup.benchmarks.dexterity import SOLIDS, expect
from tandem_bringup.benchmarks.trials import ACCURACY, Outcome, Trial, Wrong

COLOURS = ("red", "green", "blue", "yellow", "white", "black")
LOOKS = list(itertools.product(("small", "large"), COLOURS, SOLIDS))

COUNT = 10

APART = 0.11
"""Between centres, which leaves 5 cm between two large things."""

SEEN_WITHIN = 0.006
"""Of a thing's centre, and of each of its extents."""

COMMANDS = ("touch", "move", "instrument", "stack", "stack", "unstack")


class TokenTable:
    def __init__(self, trial: Trial) -> None:
        self.trial, self.rig = trial, trial.rig
        self.ids: dict[str, str] = {}
        """Vision's id for each true one."""
        self.touched: list[str] = []
        self.tower: list[str] = []
        self.spots = list(itertools.islice(self._spots(), COUNT + 1))
        for size, colour, shape in self._looks():
            name, looks = f"{size} {colour} {shape}", {"size": size, "colour": colour}
            self.rig.simulation.perform(
                "add", object=name, shape=shape, place=self.spots.pop(), **looks
            )

    def check_sight(self) -> None:
        """Each thing is known as it is, under the id that it first had, and there is no other."""
        seen, true = self.rig.motor.world().scene.objects(), self.rig.simulation.scene().objects()
        if len(seen) != len(true):
            raise Wrong(f"{len(seen)} things are known, of {len(true)}")
        for thing in true:
            found = min(seen, key=lambda other: math.dist(other.position, thing.position))
            if self.ids.setdefault(thing.id, found.id) != found.id:
                raise Wrong(f"the {thing.id} was {self.ids[thing.id]}, and is now {found.id}")
            if (found.shape, found.colour) != (thing.shape, thing.colour):
                raise Wrong(f"the {thing.id} is seen as a {found.colour} {found.shape}")
            errors = np.subtract([found.position, found.size], [thing.position, thing.size])
            if (out := np.abs(errors).max()) > SEEN_WITHIN:
                raise Wrong(f"the {thing.id} is seen {1000 * out:.0f} mm out")

    async def obey(self, command: str) -> None:
        trial, loose = self.trial, [name for name in self.ids if name not in self.tower]
        one, other, *_ = loose = [str(name) for name in trial.rng.permutation(loose)]
        before = self.rig.simulation.scene()
        if command == "touch":
            await self._do("touch", one)
        elif command == "instrument":
            await self.rig.do("touch", self.ids[other], instrument=self.ids[one])
            self._note(one)
            expect(trial, f'"{one}" hasTouched "{other}"')
        elif command == "stack":
            one, other, *_ = (name for name in loose if "ball" not in name)
            self.tower = self.tower or [other]
            await self._carry(one, self.ids[self.tower[-1]])
            expect(trial, f'"{one}" isOn "{self.tower[-1]}"')
            self.tower.append(one)
        else:
            one = self.tower.pop() if command == "unstack" else one
            await self._carry(one, spot := self.spots.pop())
            trial.expect_at(one, spot)
            if command == "move":
                self.spots.append("{} {}".format(*self.rig.workspace.spot(before[one].position)))
        after, moved = self.rig.simulation.scene(), command not in ("touch", "instrument")
        for name in self.ids.keys() - ({one} if moved else set()):
            if math.dist(before[name].position, after[name].position) > ACCURACY / 2:
                raise Wrong(f"the {name} was disturbed")

    async def _carry(self, thing: str, destination: str) -> None:
        await self._do("grasp", thing)
        await self._do("release", thing, destination=destination)

    async def _do(self, skill: str, thing: str, **arguments: str) -> None:
        await self.rig.do(skill, self.ids[thing], **arguments)
        self._note(thing)

    def _note(self, thing: str) -> None:
        if self.touched[-1:] != [thing]:
            self.touched.append(thing)

    def _looks(self) -> list[tuple[str, str, str]]:
        """No two alike, and at least three that can be stacked."""
        while True:
            looks = [LOOKS[at] for at in self.trial.rng.choice(len(LOOKS), COUNT, replace=False)]
            if sum(shape != "ball" for _, _, shape in looks) >= 3:
                return looks

    def _spots(self) -> Iterator[str]:
        workspace = self.rig.workspace
        while True:
            spots: list[tuple[float, float]] = []
            for u, v in self.trial.rng.uniform((-1, 0), 1, (300, 2)):
                there = workspace.point((u, v))
                if all(math.dist(there, workspace.point(spot)) > APART for spot in spots):
                    spots.append((u, v))
            if len(spots) > COUNT:
                yield from (f"{u} {v}" for u, v in spots)


def tokens(trial: Trial) -> Outcome:
    """Six commands in a row, with everything checked after each."""
    table = TokenTable(trial)

    async def main() -> None:
        table.check_sight()
        for command in COMMANDS:
            try:
                await table.obey(command)
                await trial.rig.motor.drive.pause(0.5)
                table.check_sight()
            except Wrong as wrong:
                raise Wrong(f"{command}: {wrong}") from None

    return trial.run(main, table.touched, [])
