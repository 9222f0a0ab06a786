"""Who has what, and the true state of every thing."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from tandem_core.errors import Refused
from tandem_core.names import ROBOT
from tandem_core.scene import Array, Thing
from tandem_core.schema import did_you_mean
from tandem_core.workspace import PERSON, Spot, Workspace
from tandem_sim.catalogue import Prop
from tandem_sim.layout import Layout, Placed, Point, cover_of, riders_of, support_of
from tandem_sim.person import Hand, Person
from tandem_sim.physics import Physics

# Beyond the table's far edge, and to the side: where resting hands hide nothing from the robot.
_POCKETS = ((0.11, 0.29), (0.11, -0.29), (0.11, 0.0), (0.24, 0.29), (0.24, -0.29))
_POCKET_ROW = 0.26


@dataclass(frozen=True)
class Truth:
    """A thing as it really is. A text is empty where nothing applies."""

    thing: Thing
    at: Spot
    place: str
    height: float
    """Of its underside, above the table."""
    held_by: str
    on: str
    covered_by: str


@dataclass
class Custody:
    """A thing that a person has: in a hand or, without one, beside them."""

    person: Person
    hand: Hand | None
    offset: Array
    thing: Placed
    load: str
    """The thing that was picked up: this one, or the one on which it rides."""
    sliding: bool = False


class Table:
    def __init__(self, physics: Physics, workspace: Workspace) -> None:
        self.physics = physics
        self.workspace = workspace
        self.custody: dict[str, Custody] = {}
        self.reserved: dict[str, Placed] = {}
        """Where things that are on their way will land."""
        self.claims: dict[str, str] = {}
        """Who is in the middle of an action on each thing."""
        self.unseen: set[str] = set()
        """The things that can be felt, and that no camera or detector shows."""
        self._covers: tuple[object, dict[str, str]] = (None, {})

    def find(self, name: str) -> Placed:
        things = self.physics.things()
        if name not in things:
            raise Refused(f"there is no thing called {name!r}; {did_you_mean(name, things)}")
        return things[name]

    def point(self, place: str) -> Point:
        spot = self.workspace.spot_called(place)
        if spot is None:
            hint = did_you_mean(place, [*self.workspace.places, PERSON])
            raise Refused(f"{place!r} is neither a place nor two numbers; {hint}")
        return self.workspace.point(spot)[:2]

    def standing(self) -> list[Placed]:
        """The things that are on the table, or on something that is."""
        return [
            thing
            for thing in self.physics.things().values()
            if thing.id not in self.custody
            and thing.top > self.workspace.table_height
            and (thing.id not in self.physics.robot.held or self._height(thing) < 0.02)
        ]

    def layout(self, prop: Prop, without: tuple[str, ...] = ()) -> Layout:
        others = [*self.standing(), *self.reserved.values()]
        return Layout(self.workspace, prop, [o for o in others if o.id not in (prop.id, *without)])

    def covers(self) -> Mapping[str, str]:
        """The box over each thing that has one."""
        things = self.physics.things()
        if self._covers[0] is not things:
            boxes = [thing for thing in things.values() if thing.prop.shape == "box"]
            found = {name: cover_of(thing, boxes) for name, thing in things.items()}
            self._covers = (things, {name: box.id for name, box in found.items() if box})
        return self._covers[1]

    def riders(self, thing: Placed) -> list[Placed]:
        return riders_of(thing, list(self.physics.things().values()))

    def seize(self, person: Person, hand: Hand, load: list[Placed], sliding: bool = False) -> None:
        """A hand closes on the first of these things, and the others come along."""
        for thing in load:
            self.free(thing.id)
            offset = thing.position - hand.path.goal
            self.custody[thing.id] = Custody(person, hand, offset, thing, load[0].id, sliding)
            self.physics.carry(thing)
        hand.holding = load[0].id

    def let_go(self, hand: Hand) -> None:
        for name in self._load(hand.holding):
            self.physics.set_down(self._posed(self.custody.pop(name), hand.path.goal))
        hand.holding = ""

    def pocket(self, person: Person, prop: Prop) -> Placed:
        """A free spot beside a person, by choice on the side of the robot."""
        taken = [kept.thing.point for kept in self.custody.values() if kept.hand is None]
        taken += [landing.point for landing in self.reserved.values()]
        inwards = -1 if person.station >= 0 else 1
        spots = (
            (
                self.workspace.far_edge + beyond + row * _POCKET_ROW,
                person.station + inwards * aside,
            )
            for row in range(len(taken) + 1)
            for beyond, aside in _POCKETS
        )
        free = next(s for s in spots if all(np.hypot(*np.subtract(s, t)) > 0.1 for t in taken))
        return Placed(prop, (*free, self.workspace.table_height + prop.height / 2))

    def keep(self, person: Person, thing: Placed, load: str = "") -> None:
        """A thing comes to rest in a person's possession."""
        offset = np.array(thing.position)
        self.custody[thing.id] = Custody(person, None, offset, thing, load or thing.id)
        self.physics.carry(thing)

    def stow(self, person: Person, hand: Hand) -> None:
        for name in self._load(hand.holding):
            self.keep(person, self._posed(self.custody[name], hand.path.goal), hand.holding)
        hand.holding = ""

    def free(self, name: str) -> None:
        """Whoever has this thing has it no more. What rode on it is left to fall."""
        kept = self.custody.pop(name, None)
        if kept and kept.hand and kept.hand.holding == name:
            kept.hand.holding = ""
            kept.hand.away = True
        for rider in self._load(name):
            self.custody.pop(rider)
            self.physics.set_down(self.find(rider))

    def follow(self) -> None:
        """Move what people have along with them."""
        for kept in self.custody.values():
            person, hand = kept.person, kept.hand
            if hand is None:
                anchor = person.walk.at(person.time)
            else:
                # The table steadies a thing, so it shakes only once it is up.
                shake = 0.0 if kept.sliding else min(1.0, self._height(kept.thing) / 0.05)
                anchor = person.hand_at(hand, shake)
            thing = self._posed(kept, anchor)
            if thing != kept.thing:
                kept.thing = thing
                self.physics.carry(thing)

    def gone(self) -> set[str]:
        """The things that have left the room with someone."""
        return {name for name, kept in self.custody.items() if not kept.person.present}

    def objects(self) -> list[Thing]:
        """The things that are in the room."""
        gone = self.gone()
        return [
            _as_thing(thing) for thing in self.physics.things().values() if thing.id not in gone
        ]

    def truth(self) -> dict[str, Truth]:
        things = self.physics.things()
        return {name: self._truth(thing, things) for name, thing in things.items()}

    def _truth(self, thing: Placed, things: Mapping[str, Placed]) -> Truth:
        kept, height = self.custody.get(thing.id), self._height(thing)
        holder = ROBOT if thing.id in self.physics.robot.held else ""
        if kept and not kept.sliding:
            holder = kept.person.name
        gripped = holder == ROBOT or (kept is not None and kept.load == thing.id)
        support = None if gripped else support_of(thing, things.values())
        fallen = thing.top < self.workspace.table_height
        place = None if fallen else self.workspace.place_at(thing.position)
        return Truth(
            thing=_as_thing(thing),
            at=self.workspace.spot(thing.position),
            place=PERSON if kept and kept.hand is None else place or "",
            # Contact is a little soft, and that is no depth.
            height=0.0 if abs(height) < 0.001 else height,
            held_by=holder,
            on=support.id if support and height > 0.001 else "",
            covered_by=self.covers().get(thing.id, ""),
        )

    def _height(self, thing: Placed) -> float:
        return thing.bottom - self.workspace.table_height

    def _load(self, name: str) -> list[str]:
        return [other for other, kept in self.custody.items() if kept.load == name]

    @staticmethod
    def _posed(kept: Custody, anchor: Array) -> Placed:
        return replace(kept.thing, position=tuple((anchor + kept.offset).tolist()))


def _as_thing(thing: Placed) -> Thing:
    prop = thing.prop
    return Thing(
        prop.id,
        thing.position,
        prop.size,
        shape=prop.shape,
        colour=prop.colour,
        orientation=thing.orientation,
    )
