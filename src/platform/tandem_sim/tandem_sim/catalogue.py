"""What can be put on the table, and what can be done there. Importing it loads no physics."""

from collections.abc import Collection
from dataclasses import dataclass

from tandem_core import colours
from tandem_core.errors import BadInput
from tandem_core.names import plain
from tandem_core.scene import Vector
from tandem_core.schema import did_you_mean

SIZES = ("small", "usual", "large")

_SOLID = ((0.035, 0.035, 0.035), (0.045, 0.045, 0.045), (0.06, 0.06, 0.06))
_TALL = ((0.035, 0.035, 0.05), (0.045, 0.045, 0.06), (0.06, 0.06, 0.065))

SHAPES: dict[str, tuple[Vector, ...]] = {
    "ball": _SOLID,
    "block": _SOLID,
    "cylinder": _TALL,
    "cup": _TALL,
    "box": ((0.08, 0.08, 0.07), (0.095, 0.095, 0.08), (0.11, 0.11, 0.09)),
}
"""The extents of each shape, for each of `SIZES`. A cup is open above, and a box below."""

COLOURS: dict[str, Vector] = {**colours.COLOURS, "gray": colours.COLOURS["grey"]}
"""Red, green and blue, from 0 to 1."""

EMPTY_HANDED = ("leave", "return", "nod", "decline", "daydream", "attend")
"""The actions that are done to no thing."""

ACTIONS = (
    *("take", "put", "touch", "push", "cover", "uncover", "grasp", "release", "fiddle"),
    *EMPTY_HANDED,
)
"""What a simulated person can do in a scenario."""

WALL = 0.003
"""The thickness of a cup and of a box."""

LIGHTEST, HEAVIEST = 0.001, 20.0

# In kg for each cubic metre of a thing's extents: wooden toys, a plastic cup, a cardboard box.
_DENSITIES = {"ball": 400.0, "block": 550.0, "cylinder": 450.0, "cup": 300.0, "box": 70.0}


@dataclass(frozen=True)
class Prop:
    """A thing for the table."""

    id: str
    shape: str
    colour: str
    size: Vector
    mass: float

    @classmethod
    def of(
        cls, name: str, shape: str = "", colour: str = "", size: str = "", mass: float = 0.0
    ) -> "Prop":
        """What is left empty takes its usual value."""
        # A slash is kept for the parts of people and of the robot.
        if not name.strip() or not name.isprintable() or "/" in name:
            raise BadInput(f"a thing needs an id, on one line and without a slash, not {name!r}")
        shape = one_of(SHAPES, shape or "block", "shape")
        colour = one_of(COLOURS, colour or "red", "colour")
        x, y, z = SHAPES[shape][SIZES.index(one_of(SIZES, size or "usual", "size"))]
        # The margin is for a mass that came as a 32-bit number.
        if mass and not LIGHTEST * 0.999 <= mass <= HEAVIEST:
            raise BadInput(f"a mass is from {LIGHTEST:g} to {HEAVIEST:g} kg, not {mass:g}")
        return cls(name, shape, colour, (x, y, z), mass or _DENSITIES[shape] * x * y * z)

    @property
    def width(self) -> float:
        return self.size[0]

    @property
    def height(self) -> float:
        return self.size[2]

    def can_cover(self, other: "Prop") -> bool:
        fits = other.width < self.width - 2 * WALL and other.height < self.height - WALL
        return self.shape == "box" and fits

    def can_hold(self, other: "Prop") -> bool:
        diagonal = 2**0.5 if other.shape in ("block", "box") else 1.0
        return self.shape == "cup" and other.width * diagonal < self.width - 2 * WALL


def one_of(known: Collection[str], word: str, what: str) -> str:
    if plain(word) not in known:
        raise BadInput(f"no {what} is called {word!r}; {did_you_mean(word, known)}")
    return plain(word)
