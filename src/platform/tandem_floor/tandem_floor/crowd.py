"""The people on a floor, each going about what they were told to do."""

import cmath
import math
from collections.abc import Callable, Sequence

from tandem_core.planar import wrapped
from tandem_floor.person import Doing, Person
from tandem_floor.steering import stride, veered
from tandem_floor.terrain import Terrain
from tandem_floor.walkways import GIRTH
from tandem_floor.walls import Disc

BRISKNESS = 2.5
"""A walker's acceleration, in m/s^2."""

TURN_RATE = 3.0

NEIGHBOURHOOD = 3.0
"""People take no notice of whoever is further off."""

LINGER = (3.0, 20.0)
"""The range of seconds for which a wanderer stands."""

DISTRACTIONS, DISTRACTION = 0.05, (1.0, 4.0)
"""How often in a second a wanderer's mind drifts, and for how many seconds."""

STARTLE = 0.6
"""The gap at which a robot that moves catches even a distracted eye. One that stands does not."""

NEAR_ENOUGH = 1.2
"""To a spot that they cannot get to."""

LEASH = 2.5
"""Whoever leads the robot waits while it is further behind than this."""

PATIENCE = {Doing.WANDER: 5.0, Doing.WALK: 30.0, Doing.LEAD: 30.0, Doing.LEAVE: 10.0}
"""Seconds without headway after which they give up."""


class Crowd:
    def __init__(self, terrain: Terrain, way_out: Callable[[Person], complex]) -> None:
        self.people: dict[str, Person] = {}
        self._terrain, self._way_out = terrain, way_out

    def send(self, person: Person, goal: complex, doing: Doing, now: float, pace: float) -> bool:
        """Whether there is a way. If not, they go on as they were."""
        if route := self._terrain.walkways.route(person.at, goal):
            person.begin(doing, now, pace)
            person.route = route
        return bool(route)

    def dismiss(self, person: Person, now: float) -> None:
        if not self.send(person, self._way_out(person), Doing.LEAVE, now, 1.2):
            self.remove(person)

    def remove(self, person: Person) -> None:
        person.doing = Doing.GONE
        del self.people[person.name]

    def step(
        self, now: float, seconds: float, robot: Disc, heading: float, obstacles: Sequence[Disc]
    ) -> list[tuple[Person, float]]:
        """Move everyone on. Returns whoever walked into the robot, and at what speed."""
        discs = {name: person.disc for name, person in self.people.items()}
        blunders = []
        for person in list(self.people.values()):
            wish = self._wish(person, now, robot) or _making_way(person, seconds, robot, heading)
            if not wish and not person.velocity:
                _watch(person, seconds, robot)
                continue
            at, own = person.at, discs[person.name]
            near = [d for d in discs.values() if abs(d.at - at) < NEIGHBOURHOOD and d is not own]
            near += [d for d in obstacles if abs(d.at - at) < NEIGHBOURHOOD + d.radius]
            if abs(robot.at - at) < NEIGHBOURHOOD and _notices(person, now, seconds, robot):
                near.append(robot)
            if speed := self._move(person, wish, seconds, near, robot):
                person.distracted_until = 0.0
                blunders.append((person, speed))
            discs[person.name] = person.disc
        return blunders

    def _move(
        self, person: Person, wish: complex, seconds: float, near: Sequence[Disc], robot: Disc
    ) -> float:
        """Returns the speed at which they walk into the robot, if they do."""
        change = (veered(person, wish, near) if wish else 0j) - person.velocity
        if abs(change) > BRISKNESS * seconds:
            change *= BRISKNESS * seconds / abs(change)
        step = (person.velocity + change) * seconds
        step = stride(person, step, near, self._terrain.walkways) if step else 0j
        gap = abs(person.at + step - robot.at)
        if gap < GIRTH + robot.radius and (nearer := abs(person.at - robot.at) - gap) > 0:
            person.velocity = 0j
            return nearer / seconds
        person.at += step
        person.velocity = step / seconds if abs(step) > 1e-6 else 0j
        if abs(person.velocity) > 0.1:
            _turn(person, cmath.phase(step), seconds)
        return 0.0

    def _wish(self, person: Person, now: float, robot: Disc) -> complex:
        """The velocity that they would have on an empty floor."""
        if person.doing is Doing.FOLLOW:
            return self._after(person, now, robot)
        if person.doing is Doing.WANDER and not person.route and now >= person.until:
            person.route = self._terrain.walkways.route(person.at, person.rng.choice(person.haunts))
            person.headway, person.until = now, now + 1
        if not person.route:
            return 0j
        if person.doing is Doing.LEAD and abs(robot.at - person.at) > LEASH:
            person.headway = now
            return 0j
        way = _onwards(person, now)
        left, held_up = abs(person.route[0] - person.at), now - person.headway
        arrived = len(person.route) == 1 and (
            left < 0.08 or (left < NEAR_ENOUGH and (held_up > 4 or self._is_taken(person, robot)))
        )
        if arrived or held_up > PATIENCE[person.doing]:
            self._finish(person, now, arrived)
            return 0j
        return way * min(person.pace, 0.1 + 1.5 * left)

    def _is_taken(self, person: Person, robot: Disc) -> bool:
        """Whether someone else stands where they are going."""
        others = (robot, *(other.disc for other in self.people.values() if other is not person))
        return any(
            abs(other.at - person.route[0]) < other.radius + 2 * GIRTH and not other.velocity
            for other in others
        )

    def _finish(self, person: Person, now: float, arrived: bool) -> None:
        if person.doing is Doing.WANDER:
            person.route, person.until = [], now + person.rng.uniform(*LINGER) * arrived
        elif person.doing is Doing.LEAVE:
            self.remove(person)
        else:
            person.begin(Doing.STAY, now)
            person.gave_up = not arrived

    def _after(self, person: Person, now: float, robot: Disc) -> complex:
        if now >= person.until:
            self.dismiss(person, now)
            return 0j
        walkways, offset = self._terrain.walkways, robot.at - person.at
        lag = abs(offset) - person.temperament.keeps
        if walkways.is_straight(person.at, robot.at):
            person.route = []
            return offset / abs(offset) * min(person.pace, 1.5 * lag) if lag > 0.05 else 0j
        if now - person.headway > (0.5 if len(person.route) < 2 else 2):
            person.route, person.headway = walkways.route(person.at, robot.at), now
        return _onwards(person, now) * person.pace if person.route and lag > -0.3 else 0j


def _onwards(person: Person, now: float) -> complex:
    """The direction of the next waypoint, once those that are as good as passed are dropped."""
    route, at = person.route, person.at
    while len(route) > 1 and not 0.6 < abs(route[-1] - at) < abs(route[-2] - at):
        if abs(route[-1] - at) > 1.5:  # the route doubles back beyond a wall
            break
        route.pop()
        person.headway = now
    return cmath.rect(1, cmath.phase(route[-1] - at))


def _making_way(person: Person, seconds: float, robot: Disc, heading: float) -> complex:
    """Whoever stands about just before the robot steps aside, when they get round to it."""
    if person.doing not in (Doing.WANDER, Doing.FOLLOW):
        return 0j
    ahead = (person.at - robot.at) * cmath.rect(1, -heading)
    width = robot.radius + GIRTH + 0.3
    if not (0 < ahead.real < width + 0.5 and abs(ahead.imag) < width):
        person.in_the_way = max(0.0, person.in_the_way - seconds)
        return 0j
    person.in_the_way = min(person.in_the_way + seconds, person.temperament.obliges_after + 2)
    if person.in_the_way < person.temperament.obliges_after:
        return 0j
    return cmath.rect(0.5, heading + math.copysign(1.1, ahead.imag))


def _notices(person: Person, now: float, seconds: float, robot: Disc) -> bool:
    if person.doing is not Doing.WANDER:
        return True
    if person.rng.random() < DISTRACTIONS * seconds:
        person.distracted_until = now + person.rng.uniform(*DISTRACTION)
    if robot.velocity and abs(robot.at - person.at) < GIRTH + robot.radius + STARTLE:
        person.distracted_until = 0.0
    return now >= person.distracted_until


def _watch(person: Person, seconds: float, robot: Disc) -> None:
    """People who stand or sit turn to a robot that is near."""
    offset = robot.at - person.at
    if abs(offset) < NEIGHBOURHOOD and person.posture != "lying":
        _turn(person, cmath.phase(offset), seconds)


def _turn(person: Person, heading: float, seconds: float) -> None:
    most = TURN_RATE * seconds
    person.heading = wrapped(
        person.heading + max(-most, min(most, wrapped(heading - person.heading)))
    )
