"""The words that a skill is given for a thing or a person, and what fits them."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace

from tandem_core.errors import Failure, SkillFailed
from tandem_core.meaning import Entity
from tandem_core.names import plain
from tandem_core.planar import Pose
from tandem_core.repertoire import Repertoire
from tandem_core.world import World
from tandem_language import parse_phrase
from tandem_language.kinds import ORDINALS, covers, is_anyone, kind
from tandem_service.sights import Seen, quality

BESIDE = 0.3
"""Metres between things that are next to each other."""

Measure = Callable[[Seen, Pose], float]


def volume(thing: Seen) -> float:
    return math.prod(thing.size)


def _left(thing: Seen, viewer: Pose) -> float:
    return viewer.bearing(thing.point)


MEASURES: Mapping[str, Measure] = {
    "largest": lambda thing, _: volume(thing),
    "smallest": lambda thing, _: -volume(thing),
    "heaviest": lambda thing, _: volume(thing),
    "lightest": lambda thing, _: -volume(thing),
    "thinnest": lambda thing, _: -min(thing.size),
    "leftmost": _left,
    "rightmost": lambda thing, viewer: -_left(thing, viewer),
    "nearest": lambda thing, viewer: -viewer.distance(thing.point),
}
"""What each superlative has the most of, as far as the eye can tell."""

_LEANINGS = {"large": "largest", "small": "smallest", "heavy": "heaviest", "light": "lightest"}

_RELATIONS: Mapping[str, Callable[[float, float], bool]] = {
    "left_of": lambda ahead, left: left > 0.02,
    "right_of": lambda ahead, left: left < -0.02,
    "behind": lambda ahead, left: ahead > 0.02,
    "in_front_of": lambda ahead, left: ahead < -0.02,
    "next_to": lambda ahead, left: math.hypot(ahead, left) < BESIDE,
}


@dataclass(frozen=True)
class Description:
    entity: Entity
    categories: Mapping[str, Iterable[str]]
    kinds: frozenset[str] = frozenset()
    """Further labels that the noun covers."""

    @classmethod
    def of(cls, words: str, world: World) -> "Description":
        # Where someone is tells them from another in a command. A skill is told where to look.
        for place in sorted(world.site.names.values(), key=len, reverse=True):
            words = words.removesuffix(f" at the {place}").removesuffix(f" in the {place}")
        entity = parse_phrase(words, Repertoire({}, {}).vocabulary(world)) or Entity(words)
        if not plain(entity.name):
            raise SkillFailed(Failure.BAD_ARGUMENTS, detail="it was not said what or who")
        return cls(entity, world.site.categories)

    @property
    def name(self) -> str:
        """Of a person; empty if they are only described."""
        return "" if is_anyone(self.entity.name) else self.entity.name

    @property
    def superlative(self) -> str:
        words = (_LEANINGS.get(word, word) for word in self.entity.qualities)
        return next((word for word in words if word in MEASURES), "")

    @property
    def is_another(self) -> bool:
        """Whether it must differ from those that were found before."""
        return bool({"other", *ORDINALS[1:]} & set(self.entity.qualities))

    @property
    def looks(self) -> set[str]:
        """The qualities that the detector must report."""
        others = {*MEASURES, *_LEANINGS, *_RELATIONS, *ORDINALS, "all", "other", "at", "in", "on"}
        return {quality(word) for word in self.entity.qualities if word not in others}

    def suits(self, person: Seen) -> bool:
        """A "white shirt" is also "white", and a "shirt"; a "white t shirt" is something else."""
        parts = {word for known in person.qualities for word in known.split()}
        return self.looks <= person.qualities | parts

    def among(self, things: list[Seen], viewer: Pose) -> list[Seen]:
        """The things that fit, the best first."""
        name = self.entity.name
        fitting = [
            thing
            for thing in things
            if name == thing.id
            or covers(name, thing.label, self.categories)
            or kind(thing.label) in self.kinds
            or (not thing.label and kind(name) in thing.qualities)
            if self.looks <= thing.qualities | set(plain(thing.label).split())
        ]
        if self.entity.anchor:
            anchors = replace(self, entity=self.entity.anchor, kinds=frozenset()).among(
                things, viewer
            )
            for relation in filter(None, map(_RELATIONS.get, self.entity.qualities)):
                fitting = [
                    thing
                    for thing in fitting
                    for anchor in anchors[:1]
                    if thing is not anchor
                    and relation(*Pose(*anchor.point, viewer.theta).to(Pose(*thing.point))[:2])
                ]
        measure = MEASURES[self.superlative or "nearest"]
        return sorted(fitting, key=lambda thing: -measure(thing, viewer))
