"""From what people were seen to bring about, to steps that any body can take."""

import math
from dataclasses import dataclass

from tandem_core.documents import Demonstration
from tandem_core.events import Observation
from tandem_core.facts import ANYTHING, TABLE, Condition, Fact, Relation, matching, quote
from tandem_core.names import ROBOT
from tandem_core.program import Step
from tandem_core.repertoire import command
from tandem_core.scene import Vector
from tandem_core.workspace import PERSON
from tandem_core.world import World

MOVED = 0.04
"""Metres that a thing must go for a touch to be a push."""

AT_A_PLACE = 0.08
"""Metres from a named place within which a thing was put "there", and not on a bare spot."""


def move(thing: str, destination: str, says: str, shows: tuple[str, ...] = ()) -> Step:
    parts = (
        Step(do="grasp", arguments={"object": thing}),
        Step(do="release", arguments={"object": thing, "destination": destination}),
    )
    return Step(steps=parts, says=says, shows=shows)


def uncover(thing: str, cover: str, destination: str, says: str) -> Step:
    """A partner may put the cover down wherever they like."""
    return move(
        cover, destination, says, (f"not ? covers {quote(thing)}", f"not ? holds {quote(cover)}")
    )


def take(thing: str, says: str) -> Step:
    shows = (f"{quote(thing)} {Relation.IS_WITH} ?",)
    return Step(do="grasp", arguments={"object": thing}, says=says, shows=shows)


def imitate(showings: list[Demonstration], names: dict[str, str], world: World) -> Step | None:
    """A step with the result that a watched action always had, on the things in `names`."""
    results = set.intersection(*({Condition.parse(c) for c in s.resulting} for s in showings))
    thing, other = names.get("object"), names.get("instrument") or names.get("destination")
    says = command(showings[0].name, names, world)

    def always(predicate: Relation, wanted: bool = True) -> bool:
        return any(c.fact.predicate == predicate and c.wanted == wanted for c in results)

    if thing is None:
        return None
    if always(Relation.COVERS):
        return move(other, thing, says) if other else None
    if always(Relation.COVERS, wanted=False):
        return _uncovering(thing, says, world)
    if "destination" in names:
        return move(thing, names["destination"], says)
    if always(Relation.IS_WITH) or always(Relation.HOLDS):
        return take(thing, says) if always(Relation.IS_WITH) else Step(do="grasp", arguments=names)
    if Condition(Fact("$object", "hasMoved", "true")) in results:
        return move(thing, TABLE, says)
    return Step(do="touch", arguments={"object": thing}, says=says)


def _uncovering(thing: str, says: str, world: World) -> Step | None:
    """With what covers the thing now or else the only box, put on a place that is free now."""
    ids = [found.id for found in world.candidates(thing)]
    covers = [
        f.subject for f in matching(world.facts, predicate=Relation.COVERS) if f.object in ids
    ]
    covers = covers or [box.id for box in world.scene.objects() if box.shape == "box"]
    taken = {
        f.object for f in matching(world.facts, predicate=Relation.IS_AT) if f.subject not in covers
    }
    free = [place for place in world.workspace.places if place not in taken]
    if len(covers) != 1 or not free:
        return None
    return uncover(thing, world.name(covers[0]), free[-1], says)


@dataclass
class _Handling:
    person: str
    thing: str
    start: Vector
    covered: list[str]
    lifted: bool = False


class Onlooker:
    """Reads the steps of a plan off the facts, as people's hands take things up and let go."""

    def __init__(self, world: World) -> None:
        self.steps: list[Step] = []
        self._before = world
        self._hands: dict[tuple[str, str], _Handling] = {}
        self._unlifted: dict[tuple[str, str], _Handling] = {}
        self._last_put_down: dict[str, float] = {}
        for fact in matching(world.facts, predicate=Relation.HOLDS):
            if fact.subject != ROBOT:
                self._begin(fact.subject, fact.object, world).lifted = True

    def notice(self, world: World) -> None:
        in_hand = {
            (fact.subject, fact.object)
            for fact in world.facts
            if fact.predicate in (Relation.HOLDS, Relation.TOUCHES)
            and fact.subject != ROBOT
            and fact.object in world.scene
        }
        for key in sorted(in_hand - self._hands.keys()):
            self._begin(*key, world)
        for key, handling in list(self._hands.items()):
            held = Fact(handling.person, Relation.HOLDS, handling.thing) in world.facts
            if held and not handling.lifted:
                handling.lifted = True
                self._add(handling, self._grasp(handling, world))
            elif handling.lifted and not held:
                self._put_down(self._hands.pop(key), world)
            elif key not in in_hand:
                self._unlifted.setdefault(key, self._hands.pop(key))
        self._before = world

    def observe(self, seen: Observation, world: World) -> None:
        """A touch or a push counts only if it was an action: a hand also brushes past things."""
        keys = [(seen.agent, thing) for thing in seen.objects]
        touch = next((self._unlifted[key] for key in keys if key in self._unlifted), None)
        self._unlifted = {k: v for k, v in self._unlifted.items() if k[0] != seen.agent}
        if touch is None or self._last_put_down.get(seen.agent, -1.0) >= seen.start:
            return
        name = world.name(touch.thing)
        if math.dist(touch.start, world.scene[touch.thing].position) < MOVED:
            self._add(touch, Step(do="touch", arguments={"object": name}))
        else:
            self._add(touch, self._moved(touch, world))

    def _begin(self, person: str, thing: str, world: World) -> _Handling:
        known = self._before if thing in self._before.scene else world
        under = [fact.object for fact in matching(known.facts, thing, Relation.COVERS)]
        handling = _Handling(person, thing, known.scene[thing].position, under)
        self._hands[person, thing] = handling
        return handling

    def _put_down(self, handling: _Handling, world: World) -> None:
        """With nobody else's step in between, picking up and putting down are one step."""
        self._last_put_down[handling.person] = world.scene.time
        grasp = self._grasp(handling, world).model_copy(update={"who": handling.person})
        if self.steps[-1:] == [grasp]:
            self.steps.pop()
            self._add(handling, self._moved(handling, world))
        else:
            to = _destination(handling.thing, world)
            arguments = {"object": world.name(handling.thing), "destination": to}
            self._add(handling, Step(do="release", arguments=arguments))

    def _moved(self, handling: _Handling, world: World) -> Step:
        name, to = world.name(handling.thing), _destination(handling.thing, world)
        if matching(world.facts, handling.thing, Relation.IS_WITH):
            return take(name, command("take", {"object": name}, world))
        if matching(world.facts, handling.thing, Relation.COVERS) and not handling.covered:
            return move(name, to, command("cover", {"object": to, "instrument": name}, world))
        for hidden in map(world.name, handling.covered):
            if not matching(world.facts, handling.thing, Relation.COVERS):
                return uncover(hidden, name, to, command("uncover", {"object": hidden}, world))
        return move(name, to, command("put", {"object": name, "destination": to}, world))

    @staticmethod
    def _grasp(handling: _Handling, world: World) -> Step:
        return Step(do="grasp", arguments={"object": world.name(handling.thing)})

    def _add(self, handling: _Handling, step: Step) -> None:
        self.steps.append(step.model_copy(update={"who": handling.person}))


def _destination(thing: str, world: World) -> str:
    if matching(world.facts, thing, Relation.IS_WITH):
        return PERSON
    for relation in (Relation.COVERS, Relation.IS_IN, Relation.IS_ON):
        for fact in matching(world.facts, thing, relation, ANYTHING):
            if fact.object != TABLE:
                return world.name(fact.object)
    workspace, position = world.workspace, world.scene[thing].position
    place = workspace.place_at(position)
    if place and math.dist(workspace.point(workspace.places[place])[:2], position[:2]) < AT_A_PLACE:
        return place
    u, v = workspace.spot(position)
    return f"{min(1, max(-1, u)):.2f} {min(1, max(0, v)):.2f}"
