"""What gets in the robot's way in mid-action. Some lie in wait, so that they never come late."""

import contextlib
import math
from collections.abc import Callable, Iterator

import numpy as np

from tandem_core.errors import Refused
from tandem_core.names import plain
from tandem_core.scene import Array
from tandem_core.staging import Direction
from tandem_description import Arm
from tandem_sim.catalogue import one_of
from tandem_sim.scenery import FIST, POST, POST_SIZE
from tandem_sim.table import Table

DISTURBANCES = ("block", "unblock", "shove", "intercept", "switch")

LONGEST_WAIT = 120.0

SHOVE, SHOVE_SECONDS = 6.0, 0.3
"""Newtons, and for how long."""

_WAYS = {"back": (-1, 0, 0), "left": (0, 1, 0), "right": (0, -1, 0), "up": (0, 0, 1)}

UNDER_WAY = 0.25
"""In m/s: the speed of a hand that runs into something."""

TIPS = 0.01
"""How far the fingertips reach below a hand's centre."""

LAST_MOMENT = 0.075
"""Seconds. Disturbances are looked at more often than this, and sight is slower."""


class Disturbances:
    def __init__(self, table: Table, swap: Callable[[Direction], None]) -> None:
        self._swap = swap
        self._table, self._physics = table, table.physics
        self._arms = list(table.physics.robot.body.arms.values())
        self._going: dict[str, tuple[float, Iterator[None]]] = {}

    def start(self, direction: Direction) -> None:
        """One that waits takes the place of the last of its kind."""
        if not self._arms:
            raise Refused("the robot has no arm to disturb")
        if script := getattr(self, f"_{direction.action}")(direction):
            self._going[direction.action] = (self._physics.time + LONGEST_WAIT, script)

    def advance(self) -> None:
        for action, (give_up, script) in list(self._going.items()):
            if self._physics.time > give_up or next(script, True):
                del self._going[action]

    def _block(self, direction: Direction) -> Iterator[None] | None:
        if not direction.place:
            return self._get_in_the_way()
        x, y = self._table.point(direction.place)
        centre = np.array([x, y, self._table.workspace.table_height + POST_SIZE[2] / 2])
        if not self._physics.obstruct(POST, centre):
            raise Refused(f"something is at {direction.place!r} already")
        return None

    def _unblock(self, _: Direction) -> None:
        self._going.pop("block", None)
        for obstacle in (POST, FIST):
            self._physics.obstruct(obstacle, None)

    def _shove(self, direction: Direction) -> Iterator[None]:
        physics, way = self._physics, _WAYS[one_of(_WAYS, direction.place or "back", "direction")]
        # By default the palm of the hand that is moving, or else of the first.
        arm = max(self._arms, key=lambda arm: round(math.hypot(*physics.hand(arm)[1]), 2))
        link = plain(direction.object) or arm.hand.links[0]
        physics.push(one_of(physics.robot.body.links, link, "link"), SHOVE * np.array(way))
        return self._let_up(physics.time + SHOVE_SECONDS)

    def _intercept(self, direction: Direction) -> Iterator[None]:
        return self._slip_under(self._table.find(direction.object).id)

    def _switch(self, direction: Direction) -> Iterator[None]:
        self._table.find(direction.other)
        return self._swap_in_the_hand(self._table.find(direction.object).id, direction)

    def _swap_in_the_hand(self, name: str, direction: Direction) -> Iterator[None]:
        """As a hand comes to rest round a thing, that thing and another change places."""
        while name in self._physics.props:
            thing = self._table.find(name)
            for (x, y, z), velocity in map(self._physics.hand, self._arms):
                around = math.dist((x, y), thing.point) < 0.02 and z < thing.top
                if around and math.hypot(*velocity) < 0.02:
                    with contextlib.suppress(Refused):
                        self._swap(direction)
                    return
            yield

    def _let_up(self, time: float) -> Iterator[None]:
        while self._physics.time < time:
            yield
        self._physics.let_up()

    def _get_in_the_way(self) -> Iterator[None]:
        """A fist that comes just ahead of a hand over the workspace, and is gone a second later."""
        physics = self._physics
        while not any(self._head_off(*physics.hand(arm)) for arm in self._arms):
            yield
        until = physics.time + 1.0
        while physics.time < until:
            yield
        physics.obstruct(FIST, None)

    def _head_off(self, position: Array, velocity: Array) -> bool:
        speed = math.hypot(*velocity)
        u, _ = self._table.workspace.spot(tuple(position))
        if speed < UNDER_WAY or abs(u) > 1 or velocity[2] > speed / 2:
            return False
        ahead = np.arange(0.04, 0.15, 0.004)
        return any(self._physics.obstruct(FIST, position + by * velocity / speed) for by in ahead)

    def _slip_under(self, name: str) -> Iterator[None]:
        """As a hand comes down round a thing, the thing moves to beneath a fingertip."""
        table = self._table
        while name in self._physics.props:
            thing = table.find(name)
            for arm in self._arms:
                (x, y, z), velocity = self._physics.hand(arm)
                about_to_pass = 0 < z - thing.top - TIPS < -velocity[2] * LAST_MOMENT
                if about_to_pass and math.dist((x, y), thing.point) < 0.03:
                    self._move_under(name, arm)
                    return
            yield

    def _move_under(self, name: str, arm: Arm) -> None:
        thing, robot = self._table.find(name), self._physics.robot
        tips = next(grip for grip in robot.grips if grip.arm is arm).fingertips()
        points = [tuple(point[:2]) for point, _ in tips.values()]
        layout = self._table.layout(thing.prop)
        spots = [(layout.at(point, exactly=True), point) for point in points]
        moved, _ = min(spots, key=lambda spot: math.dist(spot[0].point, spot[1]))
        self._physics.set_down(moved)
