"""The whole simulation, with no ROS: tell it what to do, `step` it, and read its sensors."""

import random
from collections.abc import Iterator, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tandem_core.errors import BadInput
from tandem_core.grid import FREE
from tandem_core.names import ROBOT
from tandem_core.planar import Pose
from tandem_core.profile import Profile
from tandem_core.scene import Array, Vector
from tandem_core.site import Site
from tandem_description import body_of
from tandem_floor.base import STANDING, Bump, Wheels
from tandem_floor.ceiling import Landmark, Omni, StarGazer, WiiMote
from tandem_floor.crowd import Crowd
from tandem_floor.detector import Detector, Sighting
from tandem_floor.faces import Faces
from tandem_floor.hands import Hand
from tandem_floor.joints import Group, posture_of
from tandem_floor.person import POSTURES, Person
from tandem_floor.ranging import Laser, Sonar
from tandem_floor.sensors import Sensors, load_sensors
from tandem_floor.spots import Spots
from tandem_floor.terrain import terrain_of
from tandem_floor.things import Household, Item
from tandem_floor.walls import Disc

T = TypeVar("T")

LONGEST_STEP = 0.1

CREEP = 0.02
"""A robot that nears someone more slowly than this, in m/s, stands as far as blame goes."""

SAME_BUMP = 1.0
"""Seconds that two must be apart before they can bump again."""

ARMS_LENGTH = 0.9
"""From a person's middle to the furthest thing that they can take from the robot's hand."""


class Floor:
    def __init__(
        self,
        profile: Profile,
        site: Site | None = None,
        seed: int = 0,
        sensors: Sensors | None = None,
    ) -> None:
        """Runs that are given the same `Site` share all that is worked out from its map."""
        self.site = site = profile.load_site() if site is None else site
        self.sensors = has = sensors or load_sensors(profile)
        self.seed, self.time = seed, 0.0
        self.terrain = terrain = terrain_of(site)
        self.spots = Spots(site, terrain)
        self.crowd = Crowd(terrain, lambda person: self.spots.way_out(person.at))
        self.household = Household(site)
        self.obstacles: dict[str, Disc] = {}
        self.bumps: list[Bump] = []
        self.points_at: set[str] = set()
        self.pointed_at: set[str] = set()
        self._touched: dict[str, float] = {}

        self.drives = profile.base is not None
        limits, walls = profile.base or STANDING, terrain.walls
        self.wheels = Wheels(limits, has.odometry, walls, self._start(), self.chance("wheels"))
        self.body = body = body_of(profile) if profile.body else None
        self.groups = {name: Group(body, name) for name in body.controllers} if body else {}
        rng = self.chance("hands")
        self.hands = [Hand(body, a, self.groups, rng) for a in body.arms.values()] if body else []
        self._limbs = [
            g for g in self.groups.values() if all(g is not h.fingers for h in self.hands)
        ]

        noises = np.random.default_rng(seed % 2**64).spawn(5)
        self.laser = Laser(has.laser, walls, noises[0]) if has.laser else None
        self.sonar = Sonar(has.sonar, walls, noises[1]) if has.sonar else None
        ceiling = site.ceiling
        self.stargazer = StarGazer(has.stargazer, ceiling, noises[2]) if has.stargazer else None
        self.wiimote = WiiMote(has.wiimote, ceiling, noises[3]) if has.wiimote else None
        self.omni = Omni(has.omni, ceiling, noises[4]) if has.omni else None
        self.faces = Faces(has.faces, self.chance("faces")) if has.faces else None
        self._detector = Detector(has.people, has.things, terrain, self.chance("detector"))

    @property
    def pose(self) -> Pose:
        """Where the robot truly is."""
        return self.wheels.pose

    @property
    def odometry(self) -> Pose:
        return self.wheels.odometry

    @property
    def velocity(self) -> tuple[float, float]:
        return self.wheels.speed, self.wheels.turn_rate

    @property
    def posture(self) -> dict[str, float]:
        return posture_of(self.groups.values())

    @property
    def people(self) -> dict[str, Person]:
        return self.crowd.people

    @property
    def items(self) -> list[Item]:
        """The things, but for those that have left the floor in someone's hands."""
        here = ("", ROBOT, *self.people)
        return [item for item in self.household.items.values() if item.held_by in here]

    @property
    def discs(self) -> list[Disc]:
        """The people, and the obstacles that are not on the map."""
        return [*(person.disc for person in self.people.values()), *self.obstacles.values()]

    def chance(self, name: str) -> random.Random:
        """A generator that depends on the seed and a name, and on nothing that happened before."""
        return random.Random(f"{self.seed} {name}")

    def drive(self, speed: float, turn_rate: float) -> None:
        if self.drives:
            self.wheels.command(speed, turn_rate)

    def command(
        self,
        controller: str,
        names: Sequence[str],
        times: ArrayLike,
        positions: ArrayLike,
        velocities: ArrayLike | None = None,
    ) -> None:
        if not self.wheels.halted:
            self.groups[controller].follow(self.time, names, times, positions, velocities)

    def halt(self, stopped: bool) -> None:
        """The emergency stop. The hands keep their grip."""
        self.wheels.halt(stopped)
        for group in self.groups.values():
            group.moving &= not stopped

    def step(self, seconds: float = LONGEST_STEP) -> None:
        parts = max(1, int(np.ceil(seconds / LONGEST_STEP - 1e-9)))
        for _ in range(parts):
            self.time = round(self.time + seconds / parts, 9)
            self._move_about(seconds / parts)
            self._move_joints(seconds / parts)

    def scan(self) -> Array:
        """A range for each of `laser.angles`."""
        return _fitted(self.laser, "laser").read(self.pose, self.discs)

    def echoes(self) -> Array:
        """A range for each of `sonar.angles`."""
        return _fitted(self.sonar, "sonar").read(self.pose, self.discs)

    def landmarks(self) -> list[Landmark]:
        return _fitted(self.stargazer, "stargazer").read(self.pose)

    def blobs(self) -> Array:
        return _fitted(self.wiimote, "wiimote").read(self.pose, any(self.velocity))

    def picture(self) -> NDArray[np.uint8]:
        return _fitted(self.omni, "omni").read(self.pose, any(self.velocity))

    def detect(self) -> Sighting:
        return self._detector.look(self.time, self.pose, list(self.people.values()), self.items)

    def in_sight(self, at: complex, reach: float) -> bool:
        """Whether no wall hides a point from the robot."""
        return not self.terrain.tall_walls.hide(self.wheels.disc.at, np.array([at]), reach)[0]

    def hand_to(self, person: Person, item: Item) -> None:
        item.held_by, item.on = person.name, ""
        item.pose, item.bottom = person.pose.then(Pose(0.25)), POSTURES[person.posture][2] * 0.55

    def _start(self) -> Pose:
        if self.site.start or not self.site.map:
            start = self.site.start or Pose()
            if self.terrain.grid.at(start.point) != FREE:
                raise BadInput("is not on the map's free floor", self.site.path, "start")
            return start
        walkways = self.terrain.walkways
        if not len(walkways.spots):
            raise BadInput("has no free floor on which a robot could stand", self.site.path)
        roomiest = walkways.spots[walkways.clearances.argmax()]
        return Pose(float(roomiest.real), float(roomiest.imag))

    def _move_about(self, seconds: float) -> None:
        if met := self.wheels.step(seconds, self.discs):
            self._bump(ROBOT, *met)
        if not self.people:
            return
        robot, obstacles = self.wheels.disc, list(self.obstacles.values())
        for person, speed in self.crowd.step(self.time, seconds, robot, self.pose.theta, obstacles):
            offset = person.at - robot.at
            # If the robot was nearing them too, it is to blame, whoever closed the last gap.
            if (own := (robot.velocity / offset).real * abs(offset)) > CREEP:
                self._bump(ROBOT, person.name, own)
            else:
                self._bump(person.name, ROBOT, speed)
        for item in self.household.items.values():
            if item.held_by in self.people:
                self.hand_to(self.people[item.held_by], item)

    def _bump(self, mover: str, into: str, speed: float) -> None:
        pair = f"{mover} {into}"
        if self.time - self._touched.get(pair, -np.inf) > SAME_BUMP:
            self.bumps.append(Bump(self.time, mover, into, speed))
        self._touched[pair] = self.time

    def _move_joints(self, seconds: float) -> None:
        for group in self.groups.values():
            group.step(self.time, seconds)
        for group in self._limbs:
            group.settle(group.wanted, seconds)
        if self.hands:
            for hand in self.hands:
                hand.step(seconds, self.pose, self.items, self._let_go)
            self.points_at = {hand.aims_at(self.pose, self._targets) for hand in self.hands} - {""}
            self.pointed_at |= self.points_at

    def _let_go(self, item: Item, pose: Pose, height: float) -> None:
        def distance(person: Person) -> float:
            return person.pose.distance(pose.point)

        self.household.drop(item, pose, height)
        taker = min(self.people.values(), key=distance, default=None)
        if not item.on and taker and distance(taker) <= ARMS_LENGTH and height > 0.3:
            self.hand_to(taker, item)

    def _targets(self) -> Iterator[tuple[str, Vector, float]]:
        for item in self.items:
            yield item.id, item.centre, max(item.size) / 2
        for person in self.people.values():
            height = POSTURES[person.posture][2]
            for share in (0.5, 0.7, 0.9):
                yield person.name, (person.at.real, person.at.imag, height * share), 0.2


def _fitted(sensor: T | None, name: str) -> T:
    if sensor is None:
        raise BadInput(f"this robot's sensors file has no `{name}`")
    return sensor
