"""Carrying out stage directions: changes to the scene at once, and people's actions in turn."""

from collections import deque
from dataclasses import replace

from tandem_core.errors import Refused, TandemError
from tandem_core.names import ROBOT, plain
from tandem_core.schema import did_you_mean
from tandem_core.staging import Direction
from tandem_core.workspace import PERSON
from tandem_sim.actions import Actions
from tandem_sim.catalogue import ACTIONS, Prop, one_of
from tandem_sim.chance import generator
from tandem_sim.direction import Cue
from tandem_sim.disturbances import DISTURBANCES, Disturbances
from tandem_sim.handling import Script
from tandem_sim.layout import Placed
from tandem_sim.person import STATIONS, Person
from tandem_sim.pointing import with_id
from tandem_sim.table import Table

CHANGES = ("add", "move", "swap", "remove", "hide", "reveal", "enter")

MOST_THINGS = 100
LONGEST_QUEUE = 200


class Actor:
    """One person's queue. The hand goes back to rest only when nothing is waiting."""

    def __init__(self, person: Person, table: Table) -> None:
        self.person = person
        self._table = table
        self._actions = Actions(person, table)
        self._queue: deque[Cue] = deque()
        self._cue: Cue | None = None
        self._script: Script[None] | None = None
        self._busy_until = 0.0

    def give(self, cue: Cue) -> None:
        if len(self._queue) >= LONGEST_QUEUE:
            raise Refused(f"{self.person.name} has {LONGEST_QUEUE} actions waiting already")
        cue.direction = with_id(cue.direction, self.person, self._table)
        self._queue.append(cue)
        if self._script is None:
            self._busy_until = self.person.time

    def advance(self, now: float) -> None:
        """Each step starts at the very time that the last one named, however `now` falls."""
        while (self._cue or self._queue) and self._busy_until <= now:
            self.person.time = max(self.person.time, self._busy_until)
            self._go_on()
        self.person.time = now
        if self._cue is None:
            self._actions.rest()  # a hand that had its thing taken away

    def _go_on(self) -> None:
        if self._script is None:
            if self._cue and not self._cue.done:
                self._cue.ended = self.person.time
            self._cue = self._queue.popleft() if self._queue else None
        if self._cue is None:
            return
        try:
            if self._script is None:
                self._cue.started = self.person.time
                self._script = self._actions.script(self._cue.direction)
            self._busy_until = next(self._script)
            return
        except StopIteration:
            pass
        except TandemError as error:
            self._cue.reason = str(error)
        self._script = None
        for name in [name for name, who in self._table.claims.items() if who == self.person.name]:
            del self._table.claims[name]
            self._table.reserved.pop(name, None)
        self._busy_until = self.person.time if self._queue else self._actions.rest()


class Stage:
    def __init__(self, table: Table, seed: int) -> None:
        self._table = table
        self._seed = seed
        self._disturbances = Disturbances(table, self._swap)
        self._actors: dict[str, Actor] = {}

    @property
    def people(self) -> list[Person]:
        """Those who have left the room too."""
        return [actor.person for actor in self._actors.values()]

    def direct(self, direction: Direction) -> Cue:
        now = self._table.physics.time
        self.advance(now)
        cue = Cue(direction)
        try:
            action = one_of((*CHANGES, *DISTURBANCES, *ACTIONS), direction.action, "action")
            if action == "enter" and (known := self._actors.get(plain(direction.who))):
                action = "enter" if known.person.present else "return"
            cue.direction = replace(direction, action=action)
            if action in CHANGES:
                getattr(self, f"_{action}")(direction)
                cue.started = cue.ended = now
            elif action in DISTURBANCES:
                self._disturbances.start(cue.direction)
                cue.started = cue.ended = now
            else:
                self._actor(direction.who).give(cue)
        except TandemError as error:
            cue.reason, cue.ended = str(error), now
        self.advance(now)
        return cue

    def advance(self, now: float) -> None:
        for actor in self._actors.values():
            actor.advance(now)
        self._table.follow()
        self._disturbances.advance()

    def _actor(self, who: str) -> Actor:
        if not who.strip() and len(self._actors) == 1:
            return next(iter(self._actors.values()))
        if plain(who) not in self._actors:
            names = [person.name for person in self.people]
            raise Refused(f"nobody here is called {who!r}; {did_you_mean(who, names)}")
        return self._actors[plain(who)]

    def _enter(self, direction: Direction) -> None:
        name, physics = direction.who.strip(), self._table.physics
        if plain(name) in ("", ROBOT) or not name.isprintable():
            raise Refused(f"a person cannot be called {name!r}")
        if plain(name) in self._actors:
            return
        if len(self._actors) == len(STATIONS):
            raise Refused(f"there is room for {len(STATIONS)} people at the table")
        rng = generator(self._seed, "person", name)
        free = [y for y in STATIONS if all(y != other.station for other in self.people)]
        side = self._table.point(direction.place)[1] if direction.place else 0.0
        station = next((y for y in free if y * side > 0), free[0])
        person = Person(name, self._table.workspace, station, rng, time=physics.time)
        physics.add_person(person)
        self._actors[plain(name)] = Actor(person, self._table)

    def _add(self, direction: Direction) -> None:
        physics, name = self._table.physics, direction.object
        prop = Prop.of(name, direction.shape, direction.colour, direction.size, direction.mass)
        if name in physics.props:
            raise Refused(f"there is a thing called {name!r} already")
        if len(physics.props) == MOST_THINGS:
            raise Refused(f"the simulator holds at most {MOST_THINGS} things")
        thing, owner = self._setting(prop, direction)
        physics.add(thing)
        if owner:
            self._table.keep(owner, thing)

    def _move(self, direction: Direction) -> None:
        thing, owner = self._setting(self._table.find(direction.object).prop, direction)
        self._table.free(thing.id)
        if owner:
            self._table.keep(owner, thing)
        else:
            self._table.physics.set_down(thing)

    def _swap(self, direction: Direction) -> None:
        table = self._table
        one, other = table.find(direction.object), table.find(direction.other)
        for thing in (one, other):
            if thing not in table.standing() or table.riders(thing) or table.truth()[thing.id].on:
                raise Refused(f"{thing.id!r} does not stand by itself on the table")
        first = table.layout(one.prop, (other.id,)).at(other.point, exactly=True)
        table.physics.set_down(first)
        table.physics.set_down(table.layout(other.prop).at(one.point, exactly=True))

    def _hide(self, direction: Direction) -> None:
        if direction.shape and direction.object not in self._table.physics.props:
            self._add(direction)
        self._table.unseen.add(self._table.find(direction.object).id)

    def _reveal(self, direction: Direction) -> None:
        self._table.unseen.discard(self._table.find(direction.object).id)

    def _remove(self, direction: Direction) -> None:
        self._reveal(direction)
        self._table.free(self._table.find(direction.object).id)
        self._table.physics.remove(direction.object)

    def _setting(self, prop: Prop, direction: Direction) -> tuple[Placed, Person | None]:
        """Where a thing is set, and who then has it."""
        table, place = self._table, direction.place or "middle"
        layout = table.layout(prop)
        if direction.other:
            target = table.find(direction.other)
            if target.id == prop.id or target not in table.standing():
                raise Refused(f"{prop.id!r} cannot be set on {target.id!r}")
            return layout.over(target) or layout.onto(target), None
        if plain(place) == PERSON:
            if not self._actors:
                raise Refused(f"{prop.id!r} is to be with a person, and nobody has entered")
            owner = self._actor(direction.who or self.people[0].name).person
            return table.pocket(owner, prop), owner
        point = table.point(place)
        if not layout.is_on_table(point):
            raise Refused(f"the place {place!r} is off the table")
        exactly = plain(place) not in table.workspace.places
        found = layout.covering(point) or layout.beneath(point) or layout.at(point, exactly=exactly)
        return found, None
