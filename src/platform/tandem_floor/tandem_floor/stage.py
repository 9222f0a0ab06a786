"""Stage directions: whatever a scenario or a benchmark does to the floor from outside."""

import cmath
import math
from collections.abc import Callable, Sequence

from tandem_core.errors import BadInput, Refused
from tandem_core.grid import FREE
from tandem_core.names import ROBOT, is_one_line, plain
from tandem_core.planar import Pose
from tandem_core.schema import did_you_mean
from tandem_core.staging import Direction
from tandem_floor.base import WALL
from tandem_floor.floor import Floor
from tandem_floor.person import Doing, Person, Temperament
from tandem_floor.things import Item
from tandem_floor.walkways import GIRTH
from tandem_floor.walls import Disc

PACE = 0.6
"""Of someone who is told to walk, in m/s: slow enough for a robot to follow."""

LONGEST_WALK = 600.0
OBSTACLE = {"small": 0.15, "": 0.3, "usual": 0.3, "large": 0.6}
BUTTONS = 32


Over = Callable[[], bool]
"""Whether a direction has been carried out. It raises `Refused` if that has failed."""


class Stage:
    """Each action is a method, and `direct` picks it by name."""

    def __init__(self, floor: Floor) -> None:
        self.pressed: list[int] = []
        """The joystick's buttons that were pressed, for whoever reports them to empty."""
        self._floor = floor
        self._actions: dict[str, Callable[[Direction], Over | None]] = {
            "enter": lambda d: self.enter(d.who, d.place, d.qualities),
            "return": lambda d: self.enter(d.who, d.place, d.qualities),
            "walk": lambda d: self.walk(d.who, d.place),
            "lead": lambda d: self.walk(d.who, d.place, leading=True),
            "wander": lambda d: self.wander(d.who, d.place),
            "stay": lambda d: self.stay(d.who, d.qualities),
            "follow": lambda d: self.follow(d.who, *_numbers(d.place, "a speed and seconds", 0, 2)),
            "leave": lambda d: self.leave(d.who),
            "add": lambda d: self.add(
                d.object, d.place, d.label, d.shape, d.colour, d.size, d.mass
            ),
            "move": lambda d: self.move(d.object, d.place or d.who),
            "remove": lambda d: self.remove(d.object),
            "block": lambda d: self.block(d.object, d.place, _radius(d.size)),
            "unblock": lambda d: self.unblock(d.object),
            "kidnap": lambda d: self.kidnap(d.place),
            "slip": lambda d: self.slip(*_numbers(d.place or d.object, "a share", 1, 1)),
            "press": lambda d: self.press(*_numbers(d.object or "0", "a button's number", 1, 1)),
            "clear": lambda _: self.clear(),
        }

    def direct(self, direction: Direction) -> Over:
        if (action := self._actions.get(plain(direction.action))) is None:
            known = did_you_mean(direction.action, self._actions)
            raise BadInput(f"the floor has no action {direction.action!r}; {known}")
        return action(direction) or (lambda: True)

    def enter(self, who: str, place: str = "", qualities: Sequence[str] = ()) -> None:
        """Someone who is there already is put at the place at once."""
        floor = self._floor
        known = floor.people.get(who)
        if not known:
            self._check_new(who)
        rng = floor.chance(who)
        others = [disc for disc in (floor.wheels.disc, *floor.discs) if disc.name != who]
        at = floor.spots.for_person(place, floor.pose, others, rng)
        if crowded := [d.name for d in others if abs(d.at - at) < d.radius + GIRTH]:
            raise Refused(f"there is no room for {who} at {place}: {crowded[0]} is there")
        heading = cmath.phase(floor.wheels.disc.at - at)
        if len(place.split()) == 3 and not floor.spots.name(place):
            heading = floor.spots.pose(place).theta
        person = known or Person(who, at, heading, (), Temperament.draw(rng), rng)
        person.at, person.heading, person.velocity = at, heading, 0j
        floor.people[who] = person
        self.stay(who, qualities)

    def walk(self, who: str, place: str, pace: float = PACE, leading: bool = False) -> Over:
        floor, person = self._floor, self._person(who)
        others = [disc for disc in (floor.wheels.disc, *floor.discs) if disc.name != person.name]
        goal = floor.spots.for_person(place, floor.pose, others, person.rng)
        doing, deadline = Doing.LEAD if leading else Doing.WALK, floor.time + LONGEST_WALK
        if not floor.crowd.send(person, goal, doing, floor.time, pace):
            raise Refused(f"{person.name} finds no way to {place or 'the robot'}")
        route = person.route

        def over() -> bool:
            if person.gave_up or floor.time > deadline:
                raise Refused(f"{person.name} could not get to {place or 'the robot'}")
            return person.route is not route or person.doing is Doing.GONE

        return over

    def wander(self, who: str, room: str = "") -> None:
        """Someone who is not there yet comes in, anywhere but just by the robot."""
        floor = self._floor
        name = floor.spots.name(room) if room else ""
        if name is None or (name and name not in floor.site.rooms):
            raise BadInput(f"no room is called {room!r}; {did_you_mean(room, floor.site.rooms)}")
        if who and who not in floor.people:
            at = floor.spots.anywhere(floor.wheels.disc, floor.discs, name, floor.chance(who))
            self.enter(who, f"{at.real} {at.imag}")
        person = self._person(who)
        person.begin(Doing.WANDER, floor.time)
        person.haunts, person.until = floor.spots.haunts(person.at, name), floor.time

    def stay(self, who: str, qualities: Sequence[str] = ()) -> None:
        person = self._person(who)
        person.begin(Doing.STAY, self._floor.time)
        person.qualities = tuple(filter(None, map(plain, qualities))) or person.qualities

    def follow(self, who: str, pace: float = 1.0, seconds: float = math.inf) -> None:
        """After so many `seconds` they lose interest, and leave."""
        if not 0 < pace <= 2 or seconds < 0:
            raise BadInput("people follow at up to 2 m/s, and not for less than no time")
        person = self._person(who)
        person.begin(Doing.FOLLOW, self._floor.time, pace)
        person.until = self._floor.time + seconds

    def leave(self, who: str) -> Over:
        person = self._person(who)
        self._floor.crowd.dismiss(person, self._floor.time)
        return lambda: person.doing is not Doing.LEAVE

    def add(
        self,
        name: str,
        place: str,
        label: str = "",
        shape: str = "",
        colour: str = "",
        size: str = "",
        mass: float = 0.0,
    ) -> None:
        self._check_new(name)
        item = Item.of(name, label.strip(), shape, colour, size, mass)
        self._put(item, place)
        self._floor.household.items[name] = item

    def move(self, name: str, place: str) -> None:
        self._put(self._item(name), place)

    def remove(self, name: str) -> None:
        self._item(name).held_by = ""
        del self._floor.household.items[name]

    def block(self, name: str, place: str, radius: float = OBSTACLE[""]) -> None:
        floor, name = self._floor, name or "obstacle"
        if name not in floor.obstacles:
            self._check_new(name)
        at = complex(*floor.spots.pose(place).point)
        if abs(at - floor.wheels.disc.at) < radius + floor.wheels.limits.radius:
            raise Refused(f"the robot stands at {place}")
        floor.obstacles[name] = Disc(name, at, radius)

    def unblock(self, name: str = "") -> None:
        """With no name, all obstacles go."""
        obstacles = self._floor.obstacles
        if name and name not in obstacles:
            raise BadInput(f"no obstacle is called {name!r}; {did_you_mean(name, obstacles)}")
        for gone in [name] if name else list(obstacles):
            del obstacles[gone]

    def kidnap(self, place: str | Pose) -> None:
        """Carry the robot somewhere. Its odometry notices nothing."""
        floor, wheels = self._floor, self._floor.wheels
        pose = floor.spots.pose(place) if isinstance(place, str) else place
        at, radius = complex(pose.x, pose.y), wheels.limits.radius
        cramped = floor.terrain.walls.distance(at, 2 * radius) < radius
        crowded = any(abs(disc.at - at) < disc.radius + radius for disc in floor.discs)
        if cramped or crowded or floor.terrain.grid.at(pose.point) != FREE:
            raise Refused(f"there is no room for the robot at {place}")
        wheels.pose, wheels.speed, wheels.turn_rate = pose, 0.0, 0.0

    def slip(self, share: float) -> None:
        if not 0 <= share <= 1:
            raise BadInput(f"a share is from 0 to 1, not {share:g}")
        for hand in self._floor.hands:
            hand.slip = share

    def press(self, button: float) -> None:
        if button not in range(BUTTONS):
            raise BadInput(f"the buttons are numbered from 0 to {BUTTONS - 1}, not {button:g}")
        self.pressed.append(int(button))

    def clear(self) -> None:
        floor = self._floor
        for name in list(floor.household.items):
            self.remove(name)
        for person in list(floor.people.values()):
            floor.crowd.remove(person)
        for record in (floor.obstacles, floor.bumps, floor.pointed_at):
            record.clear()

    def _put(self, item: Item, place: str) -> None:
        """On a place's surface, on one in a room, in someone's hands, or else on the floor."""
        floor, household = self._floor, self._floor.household
        if place in floor.people:
            return floor.hand_to(floor.people[place], item)
        pose, name = floor.spots.pose(place), floor.spots.name(place)
        fitting = [
            where
            for where, surface in household.surfaces.items()
            if name == where or (name and name == floor.site.room_at(surface.at.point))
        ]
        if not fitting:
            return household.drop(item, pose.then(Pose(0.4)) if name else pose)
        load = [other.on for other in household.items.values()]
        return household.set_on(item, min(fitting, key=load.count))

    def _person(self, who: str) -> Person:
        people = self._floor.people
        if not who and people:
            return next(iter(people.values()))
        if who not in people:
            raise BadInput(f"nobody here is called {who!r}; {did_you_mean(who, people)}")
        return people[who]

    def _item(self, name: str) -> Item:
        items = self._floor.household.items
        if name not in items:
            raise BadInput(f"no thing has the id {name!r}; {did_you_mean(name, items)}")
        return items[name]

    def _check_new(self, name: str) -> None:
        floor = self._floor
        if not name.strip() or not is_one_line(name):
            raise BadInput(f"a person or a thing needs a name on one line, not {name!r}")
        if name in (ROBOT, WALL, *floor.people, *floor.household.items, *floor.obstacles):
            raise BadInput(f"the name {name!r} is taken")


def _radius(size: str) -> float:
    radius = OBSTACLE.get(plain(size)) or _numbers(size, "small, large or a radius", 1, 1)[0]
    if not 0.01 <= radius <= 10:
        raise BadInput(f"an obstacle's radius is from 0.01 to 10 m, not {radius:g}")
    return radius


def _numbers(text: str, meaning: str, fewest: int, most: int) -> list[float]:
    try:
        numbers = [float(word) for word in text.split()]
    except ValueError:
        numbers = [math.nan]
    if not fewest <= len(numbers) <= most or not all(map(math.isfinite, numbers)):
        raise BadInput(f"{text[:80]!r} should be {meaning}")
    return numbers
