"""Token Test commands for a scene, each with what must be true after it.

The expectations come from the tokens that a command was made of, and never from the parser.
"""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from tandem_core.scene import Thing
from tandem_core.workspace import Workspace

COLOURS = ("red", "blue", "green", "yellow", "white")

ROOM = 0.022
"""The gap that a place must leave round a token, for a command to send it there."""

_SIDES = {
    "behind": (1, 0),
    "in front of": (-1, 0),
    "to the left of": (0, 1),
    "to the right of": (0, -1),
}
"""As the robot, who sits the test, sees them."""


@dataclass(frozen=True)
class Token:
    thing: Thing
    size: str

    @property
    def id(self) -> str:
        return self.thing.id

    @property
    def outline(self) -> str:
        return "square" if self.thing.shape == "block" else "circle"

    @property
    def point(self) -> tuple[float, float]:
        return self.thing.position[:2]

    @property
    def in_full(self) -> str:
        return f"the {self.size} {self.thing.colour} {self.outline}"

    def __str__(self) -> str:
        return f"the {self.thing.colour} {self.outline}"


@dataclass(frozen=True)
class Command:
    text: str
    touched: Sequence[Sequence[Token]] = ()
    """Groups in their order. Within a group, any order will do."""
    moved: Sequence[Token] = ()
    held: Sequence[Token] = ()
    """The hand must end with one of these or, if there are none, empty."""
    either: bool = False
    """Whether just one of the one group is to be touched."""
    facts: Sequence[tuple[Token, str, Token]] = ()
    placed: Callable[[tuple[float, float]], bool] | None = None
    """Of where the first of `moved` ends."""
    says: str = ""
    cue: Token | None = None
    """What the examiner touches, before which the robot must not move."""
    slower_first: bool = False
    may_hold: Sequence[Token] = ()


class Examiner:
    """A form gives None if this draw of tokens does not suit it."""

    def __init__(self, tokens: Sequence[Token], workspace: Workspace, chance: random.Random):
        self._tokens, self._workspace, self._chance = list(tokens), workspace, chance

    def command(self, form: str) -> Command | None:
        for _ in range(200):
            self._chance.shuffle(self._tokens)
            command: Command | None = getattr(self, f"_{form}")(*self._tokens[:3])
            if command:
                return command
        return None

    def _one(self, a: Token, *_: Token) -> Command:
        return Command(f"Touch {a.in_full}.", [[a]])

    def _two(self, a: Token, b: Token, _: Token) -> Command:
        return Command(f"Touch {a} and {b}.", [[a], [b]])

    def _two_sized(self, a: Token, b: Token, _: Token) -> Command:
        return Command(f"Touch {a.in_full} and {b.in_full}.", [[a], [b]])

    def _on(self, a: Token, b: Token, _: Token) -> Command | None:
        command = Command(f"Put {a} on {b}.", [[a]], [a], facts=[(a, "isOn", b)])
        return command if b.thing.shape != "ball" else None

    def _under(self, a: Token, b: Token, _: Token) -> Command | None:
        command = Command(f"Put {a} under {b}.", [[b]], [b], facts=[(b, "isOn", a)])
        return command if a.thing.shape != "ball" else None

    def _side(self, a: Token, b: Token, _: Token) -> Command | None:
        words, (x, y) = self._chance.choice(list(_SIDES.items()))

        def placed(point: tuple[float, float]) -> bool:
            ahead, left = point[0] - b.point[0], point[1] - b.point[1]
            return abs(ahead * y + left * x) < 0.6 * (ahead * x + left * y) < 0.6 * 0.16

        free = self._is_free((b.point[0] + 0.095 * x, b.point[1] + 0.095 * y), a)
        command = Command(f"Put {a} {words} {b}.", [[a]], [a], placed=placed)
        return command if free and not placed(a.point) else None

    def _beside(self, a: Token, b: Token, _: Token) -> Command | None:
        free = any(self._is_free((b.point[0], b.point[1] + by), a) for by in (-0.095, 0.095))
        text = f"Put {a} {self._chance.choice(['beside', 'next to'])} {b}."
        command = Command(text, [[a]], [a], placed=lambda at: math.dist(at, b.point) < 0.12)
        return command if free and math.dist(a.point, b.point) > 0.15 else None

    def _away(self, a: Token, b: Token, _: Token) -> Command | None:
        apart = math.dist(a.point, b.point)
        text = f"Put {a} away from {b}."
        command = Command(text, [[a]], [a], placed=lambda at: math.dist(at, b.point) > apart + 0.08)
        return command if apart < 0.2 else None

    def _between(self, a: Token, b: Token, c: Token) -> Command | None:
        middle = ((b.point[0] + c.point[0]) / 2, (b.point[1] + c.point[1]) / 2)
        near = math.dist(b.point, c.point) / 4
        text = f"Put {a} between {b} and {c}."
        command = Command(text, [[a]], [a], placed=lambda at: math.dist(at, middle) < near)
        return command if self._is_free(middle, a) and math.dist(a.point, middle) > near else None

    def _instrument(self, a: Token, b: Token, _: Token) -> Command:
        texts = (f"Touch {a} with {b}.", f"Touch—with {b}—{a}.", f"Touch, with {b}, {a}.")
        facts = [(b, "hasTouched", a)]
        return Command(self._chance.choice(texts), [[b]], [b], facts=facts, may_hold=[b])

    def _or(self, a: Token, b: Token, _: Token) -> Command:
        return Command(f"Pick up {a} or {b}.", [[a, b]], [a, b], [a, b], either=True)

    def _if(self, a: Token, b: Token, _: Token) -> Command:
        return Command(f"If there is a{str(b)[3:]}, pick up {a}.", [[a]], [a], [a])

    def _if_not(self, a: Token, b: Token, _: Token) -> Command:
        return Command(f"If there is a black {b.outline}, pick up {a}.", says="no black")

    def _except(self, a: Token, *_: Token) -> Command:
        rest, colour = [t for t in self._like(a) if t != a], a.thing.colour
        if self._chance.random() < 0.5:
            return Command(f"Except for the {colour} one, touch the {a.outline}s.", [rest])
        return Command(f"Pick up the {a.outline}s, except the {colour} one.", [rest], rest, rest)

    def _when(self, a: Token, b: Token, _: Token) -> Command:
        return Command(f"When I touch {b}, you take {a}.", [[a]], [a], [a], cue=b)

    def _pace(self, a: Token, b: Token, _: Token) -> Command | None:
        text = f"Touch the {a.outline}s slowly and the {b.outline}s quickly."
        command = Command(text, [self._like(a), self._like(b)], slower_first=True)
        return command if a.outline != b.outline else None

    def _instead(self, a: Token, b: Token, _: Token) -> Command:
        texts = (f"Pick up {b}—no!—{a}.", f"Instead of {b}, take {a}.")
        return Command(self._chance.choice(texts), [[a]], [a], [a])

    def _together(self, a: Token, b: Token, _: Token) -> Command:
        return Command(f"Together with {a}, take {b}.", [[a, b]], [a, b], [a, b])

    def _order(self, a: Token, b: Token, _: Token) -> Command:
        texts = (f"After picking up {a}, touch {b}.", f"Before touching {b}, pick up {a}.")
        return Command(self._chance.choice(texts), [[a], [b]], [a], may_hold=[a])

    def _stack(self, a: Token, b: Token, _: Token) -> Command | None:
        middle = [token for token in self._like(a) if token not in (a, b)]
        text = (
            "Put all the squares, one on top of each other, so that in the end the "
            f"{a.thing.colour} one is on the bottom and the {b.thing.colour} one is on the top."
        )
        if not a.outline == b.outline == "square":
            return None
        return Command(text, [middle, [b]], [*middle, b], facts=[(a, "bears", b)])

    def _while(self, a: Token, b: Token, c: Token) -> Command:
        text = f"While touching {a}, touch {b}, but first touch {c}."
        return Command(text, says="only one hand")

    def _like(self, token: Token) -> list[Token]:
        return [other for other in self._tokens if other.outline == token.outline]

    def _is_free(self, point: tuple[float, float], token: Token) -> bool:
        u, v = self._workspace.spot((*point, 0.0))
        gaps = (
            math.dist(point, other.point) - other.thing.radius - token.thing.radius
            for other in self._tokens
            if other != token
        )
        return abs(u) <= 1 and 0 <= v <= 1 and min(gaps) > ROOM


FORMS = {
    1: ("one",),
    2: ("two",),
    3: ("two_sized",),
    4: (
        *("side", "instrument", "if", "stack", "while", "on", "or", "away", "except", "when"),
        *("beside", "pace", "between", "instead", "together", "order", "under", "if_not"),
    ),
}


def token_set(section: int, chance: random.Random) -> Iterator[tuple[str, str, str]]:
    """The size, colour and shape of each. A circle is a ball or a cylinder."""
    squares, circles = ([(colour, shape) for colour in COLOURS] for shape in ("block", ""))
    if section == 4:  # with room to put things
        count = chance.choice((3, 4))
        kinds = chance.sample(squares, count) + chance.sample(circles, 8 - count)
    else:  # where sizes count, each token is there in both
        kinds = chance.sample(squares + circles, 10 if section == 2 else 5)
    for size in ("large", "small") if section in (1, 3) else ("large",):
        for colour, shape in kinds:
            yield size, colour, shape or chance.choice(("ball", "cylinder"))
