"""The motions of which a person's actions are made: reach, lift, carry, set down, withdraw."""

import math
from collections.abc import Generator
from dataclasses import replace
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from tandem_core.errors import Refused
from tandem_core.scene import Array, Quaternion
from tandem_sim.layout import Placed
from tandem_sim.person import HAND_SIZE, Hand, Person
from tandem_sim.table import Custody, Table

T = TypeVar("T")

Script = Generator[float, None, T]
"""Yields each time until which the person is busy."""

MOST_CORRECTIONS = 6

PATIENCE = 5.0
"""Seconds for which a person waits for the robot to get out of the way."""


class Handling:
    def __init__(self, person: Person, table: Table) -> None:
        self.person = person
        self.table = table

    def hand_with(self, name: str) -> Hand | None:
        return next((hand for hand in self.person.hands if name and hand.holding == name), None)

    def free_hand(self, y: float) -> Hand:
        """A hand that is out already goes on. Otherwise side, habit and chance decide."""
        person = self.person
        free = [hand for hand in person.hands if not hand.holding]
        if not free:
            raise Refused(f"{person.name} has both hands full")
        leaning = y - person.station + person.style.handedness + person.rng.normal(0, 0.12)
        return max(free, key=lambda hand: (hand.away, hand.sign * leaning))

    def dwell(self, times: float = 1.0) -> float:
        return self.person.time + self.person.vary(self.person.style.dwell * times, 0.25)

    def reach(self, name: str, offset: Array | None = None) -> Script[Hand]:
        """Bring a hand to a thing, following it if it moves. By default it comes from above."""
        person, thing = self.person, self.table.find(name)
        hand = self.free_hand(thing.position[1])
        for other in person.hands:
            if other is not hand:
                self.withdraw(other)
        if offset is None:
            # The fingers hold it, so the palm is short of it, on the person's side.
            towards = (hand.rest + person.stand) / 2 - thing.position
            angle = math.atan2(towards[1], towards[0]) + person.rng.uniform(-0.2, 0.2)
            back, up = person.rng.uniform(0.024, 0.036), thing.half_height + 0.3 * HAND_SIZE[2]
            offset = np.array([back * math.cos(angle), back * math.sin(angle), up])
        for _ in range(MOST_CORRECTIONS):
            aim = thing.position
            person.look(aim)
            yield self._travel(hand, aim + offset, HAND_SIZE[2] / 2, HAND_SIZE[0] / 2)
            thing = self.table.find(name)
            if math.dist(aim, thing.position) < 0.012:
                return hand
        raise Refused(f"{name!r} keeps moving away from {person.name}")

    def pick_up(self, name: str) -> Script[Hand]:
        if hand := self.hand_with(name):
            return hand
        hand = yield from self.reach(name)
        yield self.dwell()
        thing = self.table.find(name)
        self.table.seize(self.person, hand, [thing, *self.table.riders(thing)])
        return hand

    def carry(self, hand: Hand, to: Placed) -> Script[None]:
        """Take the hand's load over whatever is in the way, and turn it as it is to land."""
        kept = self._custody(hand, to.id)
        self.table.reserved[to.id] = to
        self.person.look(to.position)
        start, first = self.person.time, kept.thing.orientation
        below = kept.thing.half_height - kept.offset[2]
        end = self._travel(hand, to.position - kept.offset, below, kept.thing.reach, to)
        if abs(np.dot(first, to.orientation)) < 1 - 1e-9:
            for share in np.linspace(0, 1, 9):
                yield start + (0.3 + 0.4 * share) * (end - start)
                turn = _between(first, to.orientation, share)
                kept.thing = replace(kept.thing, orientation=turn)
        yield end
        self._custody(hand, to.id)

    def set_down(self, hand: Hand, to: Placed) -> Script[None]:
        yield from self.carry(hand, to)
        yield self.dwell()
        give_up = self.person.time + PATIENCE
        while hand.holding and self.table.physics.meets_robot(hand.holding):
            if self.person.time > give_up:
                raise Refused(f"the robot is in the way of {to.id!r}")
            yield self.person.time + 0.1
        self.table.let_go(hand)

    def stow(self, hand: Hand) -> Script[None]:
        prop = self.table.find(hand.holding).prop
        yield from self.carry(hand, self.table.pocket(self.person, prop))
        yield self.dwell()
        self.table.stow(self.person, hand)

    def hold_up(self, hand: Hand) -> float:
        """Lift the hand's load, and draw it back to where it is in nobody's way."""
        person, area = self.person, self.table.workspace
        thing = self.table.find(hand.holding)
        x = min(max(thing.position[0], area.far) + person.vary(0.14), area.far_edge - 0.1)
        y = thing.position[1] + 0.4 * (hand.rest[1] - thing.position[1])
        z = area.table_height + thing.half_height + person.vary(0.12 + person.style.lift)
        return self._steer(hand, (x, y, z))

    def _steer(self, hand: Hand, position: ArrayLike) -> float:
        """Start to take the hand's load to a position in the air."""
        kept = self.table.custody[hand.holding]
        self.person.look(position)
        goal = np.asarray(position) - kept.offset
        end = self.person.travel(hand, goal, steep=(self._is_round_something(kept.thing), False))
        hand.away = False
        return end

    def withdraw(self, hand: Hand) -> float:
        """Start to take a hand back to rest, or up if it is not empty. Returns when it is there."""
        if not hand.away:
            return self.person.time
        if hand.holding:
            return self.hold_up(hand)
        rest = hand.rest + self.person.rng.uniform(-1, 1, 3) * (0.012, 0.02, 0.004)
        end = self._travel(hand, rest, HAND_SIZE[2] / 2, HAND_SIZE[0] / 2)
        hand.away = False
        return end

    def _custody(self, hand: Hand, name: str) -> Custody:
        if hand.holding != name:
            raise Refused(f"{name!r} was taken out of {self.person.name}'s hand")
        return self.table.custody[name]

    def _travel(
        self, hand: Hand, goal: Array, below: float, radius: float, landing: Placed | None = None
    ) -> float:
        """`below` and `radius` say how far the hand and its load reach down and round."""
        start = hand.path.goal
        line = np.linspace(start[:2], goal[:2], 12)
        tops = [
            thing.top
            for thing in self.table.standing()
            if abs(line - thing.point).max(axis=1).min() < thing.reach + radius + 0.02
        ]
        lift = self.person.vary(self.person.style.lift, 0.15)
        # A short move is a low one.
        lift *= min(1.0, 0.4 + 4 * math.dist(start[:2], goal[:2]))
        above = max([self.table.workspace.table_height, *tops]) + below + lift
        if landing is None:
            return self.person.travel(hand, goal, above)
        ends = (self.table.find(landing.id), landing)
        first, last = map(self._is_round_something, ends)
        return self.person.travel(hand, goal, above - 0.5 * lift * bool(tops), (first, last))

    def _is_round_something(self, thing: Placed) -> bool:
        """Whether it is over, in or close beside another thing."""
        return any(
            other.id != thing.id
            and other.top > thing.bottom
            and math.dist(other.point, thing.point) < other.reach + thing.reach + 0.04
            for other in self.table.standing()
        )


def _between(first: Quaternion, last: Quaternion, share: float) -> Quaternion:
    sign = math.copysign(1, np.dot(first, last))
    mixed = (1 - share) * np.array(first) + share * sign * np.array(last)
    return tuple((mixed / np.linalg.norm(mixed)).tolist())
