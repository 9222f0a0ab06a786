"""The terms that stand for what a command speaks of, asking only for what nothing else tells."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass, field, replace

from tandem_core.errors import TandemError
from tandem_core.facts import Relation, matching, quote
from tandem_core.meaning import LISTENER, SPEAKER, Entity
from tandem_core.names import ROBOT, listed, plain
from tandem_core.phrasing import sentence
from tandem_core.referring import ANY_THING, PRONOUNS
from tandem_language.kinds import covers, is_anyone, is_listed, kind, members
from tandem_reasoner import wording
from tandem_reasoner.robot import Robot
from tandem_reasoner.whereabouts import Whereabouts

Ask = Callable[[str, str, Sequence[str]], Awaitable[Entity | None]]
"""Puts a question, with its reason and some answers. Gives None for one that names nothing."""

HERE = "here"

ASKS = 2
MOST_OFFERED = 5

_PRONOUNS = PRONOUNS | {"him", "her"}


class Impossible(TandemError):
    """The message is a clause that can follow "Sorry,"."""


@dataclass
class Memory:
    """What outlasts a command."""

    told: dict[str, str] = field(default_factory=dict)
    last_thing: Entity | None = None
    last_person: Entity | None = None


class Referents:
    """For one command. The same words stand for the same thing throughout it."""

    def __init__(self, robot: Robot, ask: Ask, memory: Memory) -> None:
        self.here = ""
        """Where the clauses so far will have taken the robot."""
        self.said_to_be: dict[str, str] = {}
        self.nowhere_else: set[str] = set()
        self.nouns: dict[str, str] = {}
        self._robot = robot
        self._site = robot.world().site
        self._ask = ask
        self._memory = memory
        self._terms: dict[tuple[str, tuple[str, ...]], str] = {}

    @property
    def whereabouts(self) -> Whereabouts:
        return Whereabouts(self._robot.world(), self.nouns, self._memory.told)

    def is_person(self, entity: Entity) -> bool:
        names = (SPEAKER, *map(plain, self._site.people))
        return is_anyone(entity.name) or plain(entity.name) in names

    async def place(self, entity: Entity) -> str:
        options = await self._places(entity)
        if not options:
            raise Impossible(f"I know no place called the {entity.name}")
        for _ in range(ASKS):
            if len(options) > 1:
                answer = await self._which(entity.name, [f"the {name}" for name in options])
                if answer is None or kind(answer.name) in ANY_THING:
                    return options[0] if not entity.definite else self._unsettled(entity)
                options = await self._places(answer) or options
        return options[0] if len(options) == 1 else self._unsettled(entity)

    async def missing_place(self, question: str) -> str:
        for _ in range(ASKS):
            answer = await self._ask(question, "Because you did not say where.", ())
            if answer is not None and await self._places(answer):
                return await self.place(answer)
        raise Impossible("I did not hear a place that I know")

    async def missing(self, question: str) -> Entity:
        for _ in range(ASKS):
            if answer := await self._ask(question, "Because you did not say.", ()):
                return answer
        raise Impossible("I did not hear what is meant")

    async def person(self, entity: Entity, place: str = "") -> str:
        if entity.name == SPEAKER:
            return SPEAKER
        before = entity.anchor is not None and entity.anchor.name == LISTENER
        if before or plain(entity.name) in _PRONOUNS:
            entity = self._memory.last_person or Entity("person", ("nearest",))
        entity, place = await self._unanchored(entity, place)
        self._memory.last_person = entity
        key = (plain(entity.name), entity.qualities)
        if key in self._terms and not place:
            return self._terms[key]
        place = place or self.here
        is_name = not is_anyone(entity.name) and not entity.plural
        if is_name and entity.name not in self._site.people:
            entity = replace(entity, name=entity.name.title())
        term = wording.phrase(entity, is_person=True, is_name=is_name)
        if place:
            term += " " + wording.at(place, self._robot.world())
            self.said_to_be[term] = place
            if not is_name and not entity.qualities:
                self.nowhere_else.add(term)
        self._terms[key] = term
        return term

    async def thing(self, entity: Entity, place: str = "", sought: bool = True) -> str:
        """A thing that is `sought` is to be found, rather than counted or listed."""
        if plain(entity.name) in _PRONOUNS:
            if held := self._held(Entity("thing")):
                return held
            entity = self._memory.last_thing or await self.missing("Which thing do you mean?")
        entity, place = await self._unanchored(entity, place)
        key = (kind(entity.name), entity.qualities)
        if sought and not place and (known := self._terms.get(key) or self._held(entity)):
            return known
        place = place or self.here
        if await self._is_furniture(entity):
            term = self._terms[key] = await self.place(entity)
            self.said_to_be[term] = term
            self.nowhere_else.add(term)
            return term
        if sought and not place:
            entity = await self._member(entity)
        term = self._terms[key] = wording.phrase(entity)
        self._memory.last_thing, self.nouns[term] = entity, entity.name
        if place := place or await self._learn_where(entity, term):
            self.said_to_be[term] = place
        return term

    def _held(self, entity: Entity) -> str:
        facts = self._robot.world().facts
        fitting = (
            label.subject
            for hold in matching(facts, ROBOT, Relation.HOLDS)
            for label in matching(facts, hold.object, wording.IS_A)
            if covers(entity.name, label.object, self._site.categories)
        )
        return "" if entity.qualities else next(fitting, "")

    async def _member(self, entity: Entity) -> Entity:
        """With no place to take any from, "a drink" leaves open which the person would like."""
        things = members(entity.name, self._site.categories)
        if len(things) < 2 or entity.qualities:
            return entity
        answer = await self._which(kind(entity.name), things)
        if answer is None or kind(answer.name) in (*ANY_THING, "whichever", "whatever"):
            return entity
        return replace(answer, definite=True)

    async def _learn_where(self, entity: Entity, term: str) -> str:
        for place in await self._robot.query(f"{quote(entity.name)} isAt ?place"):
            if plain(place) in self._site.names:
                self._memory.told.setdefault(entity.name, self._site.names[plain(place)])
        if self.whereabouts.likely(term) or kind(entity.name) in ANY_THING:
            return ""
        because = "Because I have not seen it, and I know of no usual place for it."
        answer = await self._ask(f"Where can I find {term}?", because, ("I don't know.",))
        return await self.place(answer) if answer and await self._places(answer) else ""

    async def _unanchored(self, entity: Entity, place: str) -> tuple[Entity, str]:
        """In "the cup next to the sofa" there is a cup, and a place to look."""
        if entity.anchor and plain(entity.anchor.name) in self._site.names:
            qualities = tuple(q for q in entity.qualities if q not in wording.RELATIONS)
            return replace(entity, qualities=qualities, anchor=None), await self.place(
                entity.anchor
            )
        return entity, place

    async def _is_furniture(self, entity: Entity) -> bool:
        portable = is_listed(entity.name, self._site.categories)
        return not portable and bool(await self._places(entity))

    async def _places(self, entity: Entity) -> list[str]:
        """Those that the words may stand for: by name, by their last word, or by their kind."""
        site, wanted = self._site, kind(entity.name)
        looks = [q for q in entity.qualities if q not in wording.RELATIONS]
        if wanted == HERE and self.whereabouts.here:
            return [self.whereabouts.here]
        closed_up = {name.replace(" ", ""): proper for name, proper in site.names.items()}
        for name in ("".join([*looks, entity.name]), entity.name):
            if proper := closed_up.get(plain(name).replace(" ", "")):
                return [proper]
        named = ""
        room = site.names.get(plain(entity.anchor.name), "") if entity.anchor else self.here
        for name in site.rooms:  # "the kitchen counter", for the counter that is there
            if wanted.startswith(f"{plain(name)} "):
                named, wanted = name, wanted.removeprefix(f"{plain(name)} ")
        kinds = await self._robot.query(f"?kind subClassOf {quote(wanted.removesuffix('ing'))}")
        endings = tuple(f" {kind(name)}" for name in (wanted, *kinds))
        found = [proper for name, proper in site.names.items() if f" {name}".endswith(endings)]
        inside = [
            p
            for p in found
            if p in site.places and site.room_at(site.places[p].at.point) == (named or room)
        ]
        return sorted(set(inside if named else inside or found))

    async def _which(self, noun: str, options: Sequence[str]) -> Entity | None:
        offered = [*options[:MOST_OFFERED], *(["another"] if options[MOST_OFFERED:] else [])]
        return await self._ask(
            f"Which {noun} do you mean: {listed(offered, 'or')}?",
            f"Because I know of more than one {noun}.",
            [sentence(option) for option in (*options[:MOST_OFFERED], "any")],
        )

    def _unsettled(self, entity: Entity) -> str:
        raise Impossible(f"I don't know which {entity.name} you mean")
