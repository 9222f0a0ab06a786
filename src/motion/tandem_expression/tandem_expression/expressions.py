"""The six emotions as action units, blends of them, and how one comes and goes."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from tandem_core.errors import BadInput
from tandem_core.schema import did_you_mean
from tandem_expression import facs
from tandem_expression.facs import Look

NEUTRAL = "neutral"


@dataclass(frozen=True)
class Recipe:
    units: str
    rise: float = 0.4
    fall: float = 0.6
    words: str = ""
    """What else it is called."""

    @property
    def look(self) -> Look:
        return facs.blend(facs.coded(code) or {} for code in self.units.split())


EMOTIONS = {
    NEUTRAL: Recipe("", words="calm normal blank straight relaxed serious"),
    "happy": Recipe("6D 12E 25C 26B 53B", 0.5, 0.8, "happiness joy joyful glad cheerful pleased"),
    "sad": Recipe("1E 4C 11C 15D 17C 54C 64C", 0.9, 1.2, "sadness unhappy sorrow gloomy upset"),
    "angry": Recipe("4E 5C 7D 15C 17C 23C 24C 29C 54C 63C", 0.3, 0.8, "anger cross mad furious"),
    "afraid": Recipe("1E 2C 4C 5E 10B 20D 25D 26C", 0.25, 0.7, "fear fearful scared frightened"),
    "surprised": Recipe("1E 2E 5E 25C 26D 53C", 0.2, 0.5, "surprise amazed astonished shocked"),
    "disgusted": Recipe("4C 5B 7C 9E 10C L10E 15C 17C", 0.4, 0.7, "disgust revolted"),
}
GESTURES = {
    "wink": Recipe("L45E L6C L12D R12C", 0.15, 0.2),
    "blink": Recipe("45E", 0.1, 0.15),
    "frown": Recipe("4E 15C"),
}

NAMES = {
    word: name
    for name, recipe in (EMOTIONS | GESTURES).items()
    for word in (name, *recipe.words.split())
} | dict.fromkeys(("smile", "smiling", "smiley", "grin"), "happy")


@dataclass(frozen=True)
class Expression:
    look: Look
    emotions: Mapping[str, float] = field(default_factory=dict)
    """How strongly it shows each. Bare units show none."""
    rise: float = Recipe.rise
    fall: float = Recipe.fall

    @classmethod
    def parse(cls, text: str, intensity: str = "E") -> "Expression":
        """Emotions and units, each with any grade, as in "happy C + surprised + AU2L"."""
        terms = [_term(term.strip()) for term in re.split(r"[+,]|\band\b", text)]
        factor = facs.intensity_factor(intensity)
        return cls(
            facs.scaled(facs.blend(term.look for term in terms), factor),
            facs.scaled(facs.blend(term.emotions for term in terms), factor),
            sum(term.rise for term in terms) / len(terms),
            sum(term.fall for term in terms) / len(terms),
        )


def likeliest(emotions: Mapping[str, float]) -> str:
    return max(emotions, key=emotions.__getitem__, default=NEUTRAL)


def _term(text: str) -> Expression:
    if (unit := facs.coded(text)) is not None:
        return Expression(unit)
    word, _, grade = text.casefold().partition(" ")
    if word not in NAMES:
        hint = did_you_mean(word, EMOTIONS | GESTURES)
        raise BadInput(f"{text[:40]!r} is no expression or action unit; {hint}")
    name, factor = NAMES[word], facs.intensity_factor(grade) if grade else 1.0
    recipe = (EMOTIONS | GESTURES)[name]
    emotions = {name: factor} if name in EMOTIONS else {}
    return Expression(facs.scaled(recipe.look, factor), emotions, recipe.rise, recipe.fall)


@dataclass(eq=False)
class Display:
    """An expression in time. It rises on one parabola, is held, and falls on another."""

    expression: Expression
    start: float
    release: float
    """When it starts to fall, from wherever it has got to."""

    @property
    def end(self) -> float:
        return self.release + self.expression.fall

    def level(self, time: float) -> float:
        risen = min(max((min(time, self.release) - self.start) / self.expression.rise, 0), 1)
        left = min(max((self.end - time) / self.expression.fall, 0), 1)
        return risen * (2 - risen) * left**2
