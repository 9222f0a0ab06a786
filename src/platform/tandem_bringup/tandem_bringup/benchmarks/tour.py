"""`tandem bench tour`: missions in the museum, among people who walk about."""

import asyncio
import contextlib
import math
import random
from collections import Counter
from collections.abc import AsyncIterator, Callable, Iterator
from dataclasses import dataclass

from tandem_bringup.benchmarks.driving import TICK, Driving
from tandem_core import virtual_time
from tandem_core.errors import Refused
from tandem_core.figures import Figure
from tandem_core.meaning import Vocabulary
from tandem_core.names import ROBOT
from tandem_core.profile import load_profile
from tandem_core.site import Site, within
from tandem_core.turns import IDLE, Stance, State
from tandem_floor.floor import Floor
from tandem_language import parse
from tandem_tour.guide import Guide
from tandem_tour.policies import Localisation
from tandem_tour.robot import Drive, Robot
from tandem_tour.statistics import Logbook
from tandem_tour.wishes import wish_in

MISSIONS, CROWD = 200, 12

WHIMS = {"follows": 0.65, "lingers": 0.15, "leaves": 0.08, "redirects": 0.08, "cancels": 0.04}
"""What a visitor does on the way, and how often."""

LONGEST = 600.0


class Museum(Driving):
    """Rackham with its guide, which hears and speaks as it would through the dialogue."""

    def __init__(self, seed: int = 0, site: Site | None = None) -> None:
        profile = load_profile("rackham")
        super().__init__(profile, Floor(profile, site, seed))
        self.said: list[str] = []
        self.stance = IDLE
        self.logbook = Logbook()
        self.robot = Robot(
            profile.title, self.floor.site, self, self.run, lambda: self.scene, self.search
        )
        self.guide = Guide(self.robot, self.logbook)
        self.on_tick.append(self._report)
        self.navigator.zones.on_crossing.append(
            lambda crossing: self.guide.entered(crossing.zone) if crossing.entered else None
        )

    def say(self, text: str, because: str = "") -> None:
        self.said.append(text)

    def take(self, stance: Stance) -> None:
        self.stance = stance

    def tell(self, text: str) -> bool:
        site = self.floor.site
        meaning = parse(text, Vocabulary(places=frozenset(site.names)))
        return self.guide.grant(wish_in(meaning, site, self.guide.engaged))

    async def until(self, done: Callable[[], object], seconds: float = LONGEST) -> bool:
        deadline = self.floor.time + seconds
        while not done() and self.floor.time < deadline:
            await asyncio.sleep(TICK)
        return bool(done())

    async def free(self, seconds: float = LONGEST) -> bool:
        """Wait until the guide has no mission."""
        return await self.until(lambda: self.stance.state in (State.IDLE, State.ASKING), seconds)

    @contextlib.asynccontextmanager
    async def opened(self, crowd: int = 0) -> AsyncIterator[None]:
        for number in range(crowd):
            self.stage.wander(f"stroller {number}")
        async with self.running(), asyncio.TaskGroup() as tasks:
            guiding = tasks.create_task(self.guide.run())
            await asyncio.sleep(3 * TICK)
            yield
            guiding.cancel()

    def is_at(self, place: str) -> bool:
        """By the truth: within the place's target zone."""
        site, point = self.floor.site, self.floor.pose.point
        targets = (zone.corners for zone in site.zones.values() if zone.kind == "target")
        return any(within(point, z) and within(site.places[place].at.point, z) for z in targets)

    def _report(self) -> None:
        trip, chassis = self.navigator.trip, self.navigator.chassis
        travelled = chassis.odometer - trip.set_out_at
        self.guide.drove(Drive(trip.state.value, trip.goal, trip.cause, trip.remaining, travelled))
        self.robot.localisation = Localisation(chassis.watchdog.quality.value)


@dataclass(frozen=True)
class Outcome:
    whim: str
    """What the visitor did, which is `follows` if the mission ended before the whim came."""
    arrived: bool
    accompanied: bool
    gave_up: bool
    said: tuple[str, ...]


async def visit(museum: Museum, who: str, chance: random.Random) -> list[Outcome]:
    """One visitor walks up, asks for a destination, and behaves as visitors do."""
    stage, floor = museum.stage, museum.floor
    while who not in floor.people:
        with contextlib.suppress(Refused):
            stage.enter(who)
        await asyncio.sleep(1.5)
    outcomes: list[Outcome] = []
    pace, place = chance.uniform(0.3, 1.2), ""
    while not outcomes or outcomes[-1].whim == "redirects":
        others = [n for n in museum.guide.destinations if n != place and not museum.is_at(n)]
        place, (whim,) = chance.choice(others), chance.choices([*WHIMS], [*WHIMS.values()])
        museum.said.clear()
        museum.tell(f"Take me to the {place}.")
        stage.follow(who, pace)
        if await museum.free(chance.uniform(3, 15)):
            whim = "follows"
        await _indulge(museum, who, whim, pace, chance)
        if whim != "redirects":
            await museum.free()
        announced = any(line.startswith(f"Here we are at the {place}") for line in museum.said)
        near = who in floor.people and floor.people[who].pose.distance(floor.pose.point) < 4
        gave_up = any("I give up" in line for line in museum.said)
        said = tuple(museum.said)
        outcomes.append(Outcome(whim, announced and museum.is_at(place), near, gave_up, said))
    if who in floor.people:
        stage.leave(who)
    await asyncio.sleep(2)
    return outcomes


async def _indulge(museum: Museum, who: str, whim: str, pace: float, chance: random.Random) -> None:
    match whim:
        case "lingers":
            museum.stage.stay(who)
            await museum.free(chance.uniform(4, 12))
            museum.stage.follow(who, pace)
        case "leaves":
            museum.stage.leave(who)
        case "cancels":
            museum.tell("Never mind.")


async def missions(count: int, seed: int, crowd: int = CROWD) -> tuple[Museum, list[Outcome]]:
    museum, chance = Museum(seed), random.Random(seed)
    outcomes: list[Outcome] = []
    async with museum.opened(crowd):
        while len(outcomes) < count:
            outcomes += await visit(museum, f"visitor {len(outcomes)}", chance)
    return museum, outcomes


def figures(count: int = MISSIONS, seed: int = 0) -> Iterator[Figure]:
    yield from judged(*virtual_time.run(missions(count, seed)))


def judged(museum: Museum, outcomes: list[Outcome]) -> Iterator[Figure]:
    whims = Counter(outcome.whim for outcome in outcomes)
    yield Figure(
        "Missions, by what the visitor does", ", ".join(f"{n} {w}" for w, n in whims.items())
    )
    kept = [outcome for outcome in outcomes if outcome.whim in ("follows", "lingers")]
    arrived = [outcome for outcome in kept if outcome.arrived]
    measured = f"{len(arrived)} of {len(kept)} ({len(arrived) / len(kept):.1%})"
    yield Figure("Not cancelled, and arrived", measured, "paper: 24 failures in 902", "99%")
    together = sum(outcome.accompanied for outcome in arrived)
    yield Figure("Arrived with the visitor within 4 m", f"{together} of {len(arrived)}")
    left = [outcome for outcome in outcomes if outcome.whim == "leaves"]
    measured = f"{sum(outcome.gave_up for outcome in left)} of {len(left)}"
    measured += f"; {sum(outcome.arrived for outcome in left)} went on to the end"
    yield Figure("Gave up on a visitor who left", measured)
    bumps = museum.floor.bumps
    own = Counter("wall" if b.into == "wall" else "person" for b in bumps if b.mover == ROBOT)
    yield Figure("Drove into a person", str(own["person"]), target="never")
    yield Figure("Drove into a wall", str(own["wall"]))
    yield Figure("People who walked into it", str(len(bumps) - own.total()))
    record = museum.logbook.statistics
    speed = record.mission_metres / record.moving_seconds if record.moving_seconds else math.nan
    measured = f"{record.mission_metres:,.0f} m at {speed:.2f} m/s"
    yield Figure("Driven on missions, waits included", measured, "paper: 9,109 m at 0.16 m/s")
