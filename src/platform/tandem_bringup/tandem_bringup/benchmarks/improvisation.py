"""Scenes and deeds drawn at random, so that no showing is like the last."""

import random
from collections.abc import Iterator, Sequence

from tandem_bringup.scenario import Deed, Prop, Scenario
from tandem_core.workspace import PERSON

PLACES = ("left", "middle", "right")
NAMES = ("Ann", "Larry", "Mei", "Omar", "Rosa", "Tom")
COLOURS = ("red", "green", "blue", "yellow", "purple", "orange")

BOX = "box"
ASIDE = "aside"
"""Where the box is after an uncovering, which is for the simulator to choose."""


class Improvisation:
    """Keeps count of where things are, so that a whole run of deeds can be given at once."""

    def __init__(self, seed: int, people: int = 1) -> None:
        self._chance = chance = random.Random(seed)
        self._at = dict(zip(("a", BOX, "b"), (*chance.sample(PLACES, 2), PERSON), strict=True))
        self._covered = self._held = ""
        things = [
            Prop(
                id=name,
                shape=BOX if name == BOX else chance.choice(("ball", "block", "cylinder", "cup")),
                size=chance.choice(("usual", "large" if name == BOX else "small")),
                colour=colour,
                at=self._at[name],
            )
            for name, colour in zip(self._at, chance.sample(COLOURS, 3), strict=True)
        ]
        self.scene = Scenario(things=tuple(things), people=tuple(chance.sample(NAMES, people)))

    def deeds(self, actions: Sequence[str], count: int) -> Iterator[Deed]:
        """Of those that can be done, always one of the actions that have been done least."""
        done = dict.fromkeys(actions, 0)
        for _ in range(count):
            possible = [deed for deed in self._possible() if deed.action in done]
            deed = min(possible, key=lambda one: done[one.action] + 2 * self._chance.random())
            done[deed.action] += 1
            yield self._done(deed)

    def _possible(self) -> Iterator[Deed]:
        who = self._chance.choice(self.scene.names)
        free = [place for place in PLACES if place not in self._at.values()]
        if self._held:
            yield Deed(action="release", object=self._held, to=self._chance.choice(free))
            return
        if self._covered:
            yield Deed(who=who, action="uncover", object=self._covered)
        for name, at in self._at.items():
            if self._covered and name in (self._covered, BOX):
                continue
            if free and at != ASIDE:
                moves = ("put",) if at == PERSON else ("put", "push")
                to = self._chance.choice(free)
                yield from (Deed(who=who, action=move, object=name, to=to) for move in moves)
            if at != PERSON:
                yield from (Deed(who=who, action=one, object=name) for one in ("take", "touch"))
                if free:
                    yield Deed(action="grasp", object=name)
                if name != BOX and not self._covered:
                    yield Deed(who=who, action="cover", object=name, other=BOX)

    def _done(self, deed: Deed) -> Deed:
        self._held = deed.object if deed.action == "grasp" else ""
        if deed.action == "cover":
            self._covered, self._at[BOX] = deed.object, self._at[deed.object]
        elif deed.action == "uncover":
            self._covered, self._at[BOX] = "", ASIDE
        elif deed.action == "take" or deed.to:
            self._at[deed.object] = deed.to or PERSON
        return deed.model_copy(update={"who": deed.who or self.scene.names[0]})
