"""The floor, with Gazebo as its physics and its laser."""

import math
import random
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from tandem_core.errors import BadInput
from tandem_core.names import ROBOT
from tandem_core.planar import Pose
from tandem_core.profile import Profile
from tandem_core.scene import Array, Kind, Thing
from tandem_core.site import Site
from tandem_floor.base import WALL, Wheels
from tandem_floor.detector import body
from tandem_floor.floor import Floor
from tandem_floor.things import Item
from tandem_floor.walls import Disc
from tandem_gazebo.cast import Cast
from tandem_gazebo.recording import Piece
from tandem_gazebo.scenery import site_room
from tandem_gazebo.setting import TICK, Setting
from tandem_sim.catalogue import Prop
from tandem_sim.layout import Placed

JITTER = 1e-4
"""A joint or a base that is slower than this, in SI units, stands still."""

OBSTACLE_HEIGHT = 1.0


class GazeboFloor(Floor):
    def __init__(self, profile: Profile, site: Site | None = None, seed: int = 0) -> None:
        super().__init__(profile, site, seed)
        if not (self.body or self.drives):
            raise BadInput("has no `body` and no `base` for Gazebo to move", profile.path)
        room = site_room(self.site)
        self.cast = Cast(Setting(room, self.body, profile.base, self.pose, self.sensors.laser))
        self.wheels: _Playback = _Playback(self)
        self._left: dict[str, tuple[Pose, float, str]] = {}
        """How the physics left each thing. If it is otherwise now, the stage has moved it."""

    def prepare(self) -> None:
        """Bring the cast up to date with the stage."""
        self._note_staging()
        self.wheels.note_kidnap()
        cast = self.cast
        cast.velocity = self.wheels.take_command()
        cast.figures = [
            *(body(person, name, Pose()) for name, person in self.people.items()),
            *(item.thing for item in self.items if item.id not in cast.pieces),
            *map(_obstacle, self.obstacles.values()),
        ]

    def command(
        self,
        controller: str,
        names: Sequence[str],
        times: ArrayLike,
        positions: ArrayLike,
        velocities: ArrayLike | None = None,
    ) -> None:
        if limbs := self.cast.limbs:
            limbs.command(controller, self.time, names, times, positions, velocities)

    def halt(self, stopped: bool) -> None:
        super().halt(stopped)
        if limbs := self.cast.limbs:
            limbs.halt(stopped)

    def scan(self) -> Array:
        return self.cast.scans.at(self.time)

    def _move_joints(self, seconds: float) -> None:
        posture = self.cast.joints.at(self.time)
        for group in self.groups.values():
            positions = np.array([posture[joint] for joint in group.joints])
            if np.abs(positions - group.positions).max() > JITTER * seconds:
                group.wanted = positions
        for group in self._limbs:
            group.settle(group.wanted, seconds)
        for hand in self.hands:  # with no things to close on, since Gazebo has those
            hand.step(seconds, self.pose, (), self._let_go)
        self.points_at = {hand.aims_at(self.pose, self._targets) for hand in self.hands} - {""}
        self.pointed_at |= self.points_at
        self._note_staging()
        for name, piece in list(self.cast.pieces.items()):
            self._follow(self.household.items[name], piece)

    def _follow(self, item: Item, piece: Piece) -> None:
        thing, held = piece.at(self.time), piece in self.cast.loads
        pose, bottom = Pose(*thing.point, thing.yaw), thing.position[2] - item.size[2] / 2
        if item.held_by == ROBOT and not held:
            self._let_go(item, pose, bottom)
        if item.held_by in self.people:
            del self.cast.pieces[item.id]
            return
        item.pose, item.bottom, item.held_by = pose, bottom, ROBOT if held else ""
        item.on = "" if held else self.household.beneath(pose.point, bottom)
        self._left[item.id] = (item.pose, item.bottom, item.held_by)

    def _note_staging(self) -> None:
        pieces = self.cast.pieces
        loose = {n: item for n, item in self.household.items.items() if item.held_by in ("", ROBOT)}
        for name in pieces.keys() - loose.keys():
            del pieces[name]
        for name, item in loose.items():
            state = (item.pose, item.bottom, item.held_by)
            prop = Prop(name, item.shape, item.colour, item.size, item.mass)
            if name not in pieces or self._left[name] != state or pieces[name].prop != prop:
                pieces[name] = Piece(Placed(prop, item.centre, item.thing.orientation))
                self._left[name] = state


class _Playback(Wheels):
    def __init__(self, floor: GazeboFloor) -> None:
        walls = floor.terrain.walls
        super().__init__(
            floor.wheels.limits, floor.sensors.odometry, walls, floor.pose, random.Random(0)
        )
        self._floor = floor
        self._left = self.pose

    def take_command(self) -> tuple[float, float]:
        """For the coming tick."""
        command = self._command if self._fresh_for > 1e-9 else (0.0, 0.0)
        self._fresh_for -= TICK
        return command

    def step(self, seconds: float, others: Sequence[Disc]) -> tuple[str, float] | None:
        cast, now = self._floor.cast, self._floor.time
        self.note_kidnap()
        time, odometry = cast.odometry.report(now)
        self.speed, self.turn_rate = (
            value if abs(value) > JITTER else 0.0 for value in (odometry.speed, odometry.turn_rate)
        )
        self.odometry = self._since(odometry.pose, now - time)
        if cast.carried_to is None:
            time, pose = cast.pose.report(now)
            self.pose = self._left = self._since(pose, now - time)
        return self._met(others) if self.speed else None

    def note_kidnap(self) -> None:
        if self.pose != self._left:
            self._floor.cast.carried_to = self._left = self.pose

    def _since(self, pose: Pose, age: float) -> Pose:
        """A report may be a few steps old."""
        age = age if math.isfinite(age) else 0.0
        return pose.then(Pose(self.speed * age, 0.0, self.turn_rate * age))

    def _met(self, others: Sequence[Disc]) -> tuple[str, float] | None:
        """Gazebo's walls fill their cells, so they are met half a cell before the floor's."""
        here, radius = self.disc, self.limits.radius
        for other in others:
            offset = other.at - here.at
            if 0 < abs(offset) < radius + other.radius and (here.velocity / offset).real > 0:
                return other.name, abs(self.speed)
        reach = radius + self._floor.terrain.grid.resolution / 2 + 0.005
        return (WALL, abs(self.speed)) if self._walls.distance(here.at, 2 * reach) < reach else None


def _obstacle(disc: Disc) -> Thing:
    at, width = (disc.at.real, disc.at.imag, OBSTACLE_HEIGHT / 2), 2 * disc.radius
    return Thing(disc.name, at, (width, width, OBSTACLE_HEIGHT), Kind.BODY)
