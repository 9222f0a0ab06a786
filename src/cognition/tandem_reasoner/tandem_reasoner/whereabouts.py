"""Where to look for a thing or a person, and where a thing belongs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from tandem_core.facts import ANYTHING, Relation, matching
from tandem_core.names import ROBOT, plain
from tandem_core.planar import Pose
from tandem_core.skill import Argument, Type
from tandem_core.world import World
from tandem_language.kinds import covers, kind, members
from tandem_reasoner.goals import Goal
from tandem_reasoner.wording import IS_A

WAS_AT = "wasAt"
"""Where a thing was seen during an earlier errand."""

ANOTHER_ROOM = 3.0
"""Metres that are added to a straight line for going round by a door."""


@dataclass(frozen=True)
class Whereabouts:
    world: World
    nouns: Mapping[str, str]
    """The head noun of each term for a thing."""
    told: Mapping[str, str]
    """Where people, or the knowledge base, have said that a kind of thing is."""

    def choices(self, goal: Goal, argument: Argument, bound: Mapping[str, str]) -> list[str]:
        """The values to try for an argument that is left open. Only places can be guessed."""
        site = self.world.site
        preferred = list(goal.prefers.get(argument.name, ()))
        if argument.type != Type.PLACE:
            return preferred
        preferred = [site.names[plain(name)] for name in preferred if plain(name) in site.names]
        term = bound.get("object") or bound.get("person", "")
        if argument.name == "destination":
            # What is being cleared away must not be put back.
            avoided = {c.fact.object for c in goal.state if not c.wanted}
            places = [*preferred, *self._usual(self._noun(term)), *self._surfaces()]
            return [place for place in dict.fromkeys(places) if place not in avoided]
        said = [goal.said_to_be[term]] if term in goal.said_to_be else []
        if term in goal.nowhere_else:
            return said
        if "object" not in bound:
            return list(dict.fromkeys([*said, *preferred, *self._nearest_first(site.rooms)]))
        # Nothing stands on a door or a lamp, so a thing that is said to be there is near by.
        bare = [self._room(p) for p in said if p in site.places and not site.places[p].surface]
        near_by = [place for place in self._surfaces() if self._room(place) in bare]
        others = [*preferred, *near_by, *self.likely(term), *self._surfaces()]
        # A search of a room takes in all its surfaces.
        return list(dict.fromkeys([*said, *(p for p in others if self._room(p) not in said)]))

    def likely(self, term: str) -> list[str]:
        """The places that there is some reason to try, best first."""
        site, noun = self.world.site, self._noun(term)
        told = [place for name, place in self.told.items() if covers(noun, name, site.categories)]
        seen, earlier = (self._seen(term, when) for when in (Relation.IS_AT, WAS_AT))
        return list(dict.fromkeys([*seen, *told, *self._usual(noun), *earlier]))

    @property
    def here(self) -> str:
        """The place that the robot is at, or else its room."""
        site = self.world.site
        names = [
            fact.object
            for predicate in (Relation.IS_AT, Relation.IS_IN)
            for fact in matching(self.world.facts, ROBOT, predicate)
            if plain(fact.object) in site.names
        ]
        return min(names, key=lambda name: name in site.rooms, default="")

    def _usual(self, noun: str) -> list[str]:
        """Where it is kept, or its category, or one of its members."""
        site = self.world.site
        kinds = set(map(kind, members(noun, site.categories)))
        return [
            name
            for name, place in site.places.items()
            if any(
                covers(kept, noun, site.categories) or kind(kept) in kinds for kept in place.keeps
            )
        ]

    def _noun(self, term: str) -> str:
        labels = [fact.object for fact in matching(self.world.facts, term, IS_A)]
        return labels[0] if labels else self.nouns.get(term, term)

    def _seen(self, term: str, predicate: str) -> list[str]:
        facts, site, noun = self.world.facts, self.world.site, self.nouns.get(term, term)
        things = {term} | {
            fact.subject
            for fact in matching(facts, predicate=IS_A)
            if covers(noun, fact.object, site.categories)
        }
        sightings = matching(facts, ANYTHING, predicate)
        return self._nearest_first(
            {f.object for f in sightings if f.subject in things and f.object in site.places}
        )

    def _surfaces(self) -> list[str]:
        places = self.world.site.places
        return self._nearest_first(name for name, place in places.items() if place.surface)

    def _room(self, place: str) -> str | None:
        pose = self.world.site.pose_of(place)
        return self.world.site.room_at(pose.point) if pose else None

    def _nearest_first(self, places: Iterable[str]) -> list[str]:
        site = self.world.site
        here = site.pose_of(self.here) or site.start or Pose()
        room = site.room_at(here.point)

        def distance(place: str) -> tuple[float, str]:
            if place == room:
                return -1.0, place
            pose = site.pose_of(place) or here
            return here.distance(pose.point) + ANOTHER_ROOM * (self._room(place) != room), place

        return sorted(places, key=distance)
