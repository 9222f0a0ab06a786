"""What a person does for each stage direction. Each checks that it can before a hand moves."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from tandem_core.errors import Refused
from tandem_core.names import plain
from tandem_core.staging import Direction
from tandem_core.workspace import PERSON
from tandem_sim import heads
from tandem_sim.handling import Handling, Script
from tandem_sim.layout import Layout, Placed, Point, support_of
from tandem_sim.person import HAND_SIZE, UP, Hand, Person
from tandem_sim.table import Table

DOOR = (1.3, 1.6, 0.0)
"""From a person's station."""

WALKING_SPEED = 0.9
SCATTER = 0.004
"""How far from the centre of a named place a person may put a thing."""

FIDDLES = 5


class Actions:
    def __init__(self, person: Person, table: Table) -> None:
        self._person = person
        self._table = table
        self._hands = Handling(person, table)
        self._origins: dict[str, Direction] = {}
        """For each thing that was picked up, how to put it back."""

    def script(self, direction: Direction) -> Script[None]:
        if direction.action == "return":
            return self._return()
        if not self._person.present:
            raise Refused(f"{self._person.name} is not in the room")
        action: Callable[[Direction], Script[None]] = getattr(self, f"_{direction.action}")
        return action(direction)

    def rest(self) -> float:
        """Send both hands back. Returns when they will be there."""
        if any(hand.away for hand in self._person.hands):
            self._person.look(self._person.table_middle)
        return max(map(self._hands.withdraw, self._person.hands))

    def _take(self, direction: Direction) -> Script[None]:
        kept = self._table.custody.get(self._claim(direction.object).id)
        if kept and kept.person is self._person and kept.hand is None:
            raise Refused(f"{self._person.name} has {direction.object!r} already")
        yield from self._hands.stow((yield from self._pick_up(direction.object)))

    def _put(self, direction: Direction) -> Script[None]:
        name = direction.object or self._held()
        if plain(direction.place) == PERSON and not direction.other:
            return (yield from self._take(Direction("take", object=name)))
        self._claim(name)
        yield from self._move(name, lambda layout: self._landing(layout, name, direction))

    def _touch(self, direction: Direction) -> Script[None]:
        yield from self._hands.reach(self._claim(direction.object).id)
        yield self._person.time + self._person.vary(0.25) + self._person.style.dwell

    def _push(self, direction: Direction) -> Script[None]:
        table, person, thing = self._table, self._person, self._on_table(direction.object)
        if support := support_of(thing, table.standing()):
            raise Refused(f"{thing.id!r} is on {support.id!r}, and cannot slide")
        beneath = [other for other in table.standing() if thing.covers(other)]
        load = [thing.id, *(other.id for other in table.riders(thing) + beneath)]
        layout = table.layout(thing.prop, tuple(load))
        to = table.reserved[thing.id] = self._slide_end(layout, thing, direction.place)
        way = layout.way(thing.point, to.point)
        ahead = np.append(way[0] - thing.point, 0.0)
        behind = (
            -ahead / max(math.hypot(*ahead), 1e-9) * (thing.prop.width + 0.8 * HAND_SIZE[0]) / 2
        )
        hand = yield from self._hands.reach(thing.id, behind + 0.01 * UP)
        table.seize(person, hand, [table.find(name) for name in load], sliding=True)
        person.look(to.position)
        begin = end = person.time
        for corner in way:
            goal = np.append(corner, thing.position[2]) - table.custody[thing.id].offset
            duration = 1.3 * person.pace(math.dist(goal, hand.path.goal))
            end = hand.path.move(goal, begin, duration)
            begin = end - 0.3 * duration
        yield end
        table.let_go(hand)
        if plain(direction.place) == PERSON:
            yield from self._take(direction)

    def _cover(self, direction: Direction) -> Script[None]:
        box = self._claim(direction.other or self._only_box(direction.object))
        target = self._on_table(direction.object)
        if box.prop.shape != "box":
            raise Refused(f"{box.id!r} is a {box.prop.shape}, and only a box can cover")
        if target in self._table.riders(box):
            raise Refused(f"{target.id!r} is on top of {box.id!r}")
        yield from self._move(box.id, lambda layout: self._over(layout, box.id, target.id))

    def _uncover(self, direction: Direction) -> Script[None]:
        covers = self._table.covers()
        name = self._table.find(direction.object or direction.other).id
        boxes = [name] if name in covers.values() else []
        while name in covers:
            boxes.insert(0, name := covers[name])
        if not boxes:
            raise Refused(f"{name!r} is not covered, and covers nothing")
        side = self._person.rng.choice((-1.0, 1.0))
        for box in boxes:
            plan = partial(Layout.aside, point=self._claim(box).point, side=side)
            yield from self._move(box, plan)

    def _grasp(self, direction: Direction) -> Script[None]:
        if self._hands.hand_with(self._claim(direction.object).id):
            raise Refused(f"{self._person.name} is holding {direction.object!r} already")
        yield self._hands.hold_up((yield from self._pick_up(direction.object)))

    def _release(self, direction: Direction) -> Script[None]:
        name = self._table.find(direction.object or self._held()).id
        kept = self._table.custody.get(name)
        if not kept or kept.person is not self._person:
            raise Refused(f"{self._person.name} is not holding {name!r}")
        if direction.place or direction.other:
            place = self._within_bounds(name, direction.place)
            yield from self._put(Direction("put", object=name, other=direction.other, place=place))
        else:
            yield from self._put(self._way_back(name))

    def _fiddle(self, direction: Direction) -> Script[None]:
        """Lift a thing a little, wave it idly to and fro, and put it back."""
        person, name = self._person, self._on_table(direction.object).id
        hand = yield from self._pick_up(name)
        above = hand.path.goal + person.vary(0.06) * UP
        yield hand.path.move(above, person.time, person.pace(0.06))
        for number in range(FIDDLES):
            aside = np.array([0.0, (-1) ** number * person.vary(0.02, 0.3), 0.0])
            yield hand.path.move(above + aside, person.time, person.vary(0.8))
        yield from self._put(self._way_back(name))

    def _nod(self, _: Direction) -> Script[None]:
        return heads.nod(self._person)

    def _decline(self, _: Direction) -> Script[None]:
        return heads.decline(self._person)

    def _daydream(self, _: Direction) -> Script[None]:
        yield self.rest()
        yield from heads.daydream(self._person)

    def _attend(self, _: Direction) -> Script[None]:
        return heads.attend(self._person)

    def _leave(self, _: Direction) -> Script[None]:
        person = self._person
        yield self.rest()
        person.look(person.stand + 3 * np.array(DOOR) + 1.5 * UP)
        yield person.walk.move(DOOR, person.time, self._walking_time())
        person.present = False

    def _return(self) -> Script[None]:
        person = self._person
        if person.present:
            raise Refused(f"{person.name} is in the room already")
        person.present = True
        end = person.walk.move((0, 0, 0), person.time, self._walking_time())
        yield end - 0.8
        person.look(person.table_middle)
        yield max(end, person.time + 1.0)

    def _walking_time(self) -> float:
        return self._person.vary(math.hypot(*DOOR) / WALKING_SPEED * self._person.style.tempo)

    def _claim(self, name: str) -> Placed:
        """A thing that is then this person's until the action ends."""
        thing = self._accessible(name)
        self._table.claims[name] = self._person.name
        return thing

    def _accessible(self, name: str) -> Placed:
        if not name:
            raise Refused("the action needs an object")
        table, thing = self._table, self._table.find(name)
        if box := table.covers().get(name):
            raise Refused(f"{name!r} is covered by {box!r}")
        if (kept := table.custody.get(name)) and not kept.person.present:
            raise Refused(f"{kept.person.name} has left the room with {name!r}")
        if (who := table.claims.get(name, self._person.name)) != self._person.name:
            raise Refused(f"{who} is busy with {name!r}")
        return thing

    def _on_table(self, name: str) -> Placed:
        thing = self._claim(name)
        if name in self._table.physics.robot.held or thing not in self._table.standing():
            raise Refused(f"{name!r} is not standing on the table")
        return thing

    def _held(self) -> str:
        held = [hand.holding for hand in self._person.hands if hand.holding]
        if len(held) != 1:
            raise Refused(f"{self._person.name} holds {len(held)} things, so name the object")
        return held[0]

    def _only_box(self, target: str) -> str:
        props = self._table.physics.props.values()
        boxes = [prop.id for prop in props if prop.shape == "box" and prop.id != target]
        if len(boxes) != 1:
            raise Refused(f"there are {len(boxes)} boxes, so name the one to cover with")
        return boxes[0]

    def _pick_up(self, name: str) -> Script[Hand]:
        table, thing = self._table, self._table.find(name)
        if not self._hands.hand_with(name):
            support = support_of(thing, table.standing())
            place = PERSON if name in table.custody else self._words(thing.point)
            self._origins[name] = Direction(
                "put", object=name, other=support.id if support else "", place=place
            )
        return (yield from self._hands.pick_up(name))

    def _way_back(self, name: str) -> Direction:
        origin = self._origins.get(name, Direction("put", object=name))
        covers = self._table.covers()
        there = any(o.id == origin.other and o.id not in covers for o in self._table.standing())
        if there:
            return origin
        return Direction("put", object=name, place=self._within_bounds(name, origin.place))

    def _move(self, name: str, plan: Callable[[Layout], Placed]) -> Script[None]:
        """The landing is planned twice, since the table may change while the hand reaches."""
        table, thing = self._table, self._table.find(name)
        riders = tuple(rider.id for rider in table.riders(thing))
        table.reserved[name] = plan(table.layout(thing.prop, riders))
        hand = yield from self._pick_up(name)
        yield from self._hands.set_down(hand, plan(table.layout(thing.prop, riders)))

    def _landing(self, layout: Layout, name: str, direction: Direction) -> Placed:
        if direction.other:
            target, thing = self._on_table(direction.other), self._table.find(name)
            if target.id in (name, *(rider.id for rider in self._table.riders(thing))):
                raise Refused(f"{name!r} cannot go on top of itself")
            covering = thing.prop.shape == "box" and layout.over(target)
            return covering or layout.onto(target)
        point, exactly = self._aim(layout, direction.place or "middle")
        return layout.covering(point) or layout.at(point, exactly=exactly)

    def _over(self, layout: Layout, box: str, name: str) -> Placed:
        landing = layout.over(self._on_table(name))
        if landing is None:
            raise Refused(f"there is no room for {box!r} over {name!r}")
        return landing

    def _slide_end(self, layout: Layout, thing: Placed, place: str) -> Placed:
        if plain(place) == PERSON:
            edge = self._table.workspace.far_edge - 0.2
            return layout.at((edge, (thing.point[1] + self._person.station) / 2), exactly=True)
        if place:
            point, exactly = self._aim(layout, place)
            return layout.at(point, exactly=exactly)
        side = -math.copysign(1, thing.point[1] + self._person.rng.normal(0, 0.02))
        return layout.at((thing.point[0], thing.point[1] + side * self._person.vary(0.13)))

    def _aim(self, layout: Layout, place: str) -> tuple[Point, bool]:
        """The point that a person aims at, and whether it was given exactly."""
        x, y = self._table.point(place)
        if not layout.is_on_table((x, y)):
            raise Refused(f"the place {place!r} is off the table")
        if plain(place) not in self._table.workspace.places:
            return (x, y), True
        off_x, off_y = self._person.rng.uniform(-SCATTER, SCATTER, 2)
        return (x + off_x, y + off_y), False

    def _within_bounds(self, name: str, place: str) -> str:
        """Beyond the far edge is with the person, and any other edge stops a thing."""
        if not place or plain(place) in (PERSON, *self._table.workspace.places):
            return plain(place)
        point = self._table.point(place)
        if point[0] > self._table.workspace.far_edge:
            return PERSON
        return self._words(self._table.layout(self._table.find(name).prop).nearest_on_table(point))

    def _words(self, point: Point) -> str:
        return "{:.4f} {:.4f}".format(*self._table.workspace.spot((*point, 0.0)))
