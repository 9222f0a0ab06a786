"""The floor, the particle filter and navigation, joined on virtual time as their nodes are."""

import asyncio
import contextlib
import time
from collections import deque
from collections.abc import AsyncIterator, Callable
from pathlib import Path

import numpy as np

import tandem_navigation
from tandem_core.planar import Pose
from tandem_core.profile import Profile
from tandem_core.scene import Array, Scene
from tandem_core.site import Site
from tandem_core.skill import Request, load_skills
from tandem_floor.floor import Floor
from tandem_floor.ranging import Ranger
from tandem_floor.stage import Stage
from tandem_localization import localizer
from tandem_localization.ceiling import Sightings
from tandem_localization.estimate import Estimate
from tandem_localization.laser import FEWEST_BEAMS, Scan, beam_ends
from tandem_localization.reading import Reading
from tandem_localization.walls import Walls
from tandem_navigation.chassis import Odometry
from tandem_navigation.navigator import Navigator
from tandem_navigation.surroundings import Sweep
from tandem_navigation.watchdog import Quality

TICK = 0.1

LATE = 1
"""Ticks for which a command is on its way, as it is when the simulator runs ahead of the stack."""

SKILLS = load_skills(Path(tandem_navigation.__file__).with_name("skills").glob("[!_]*.py"))


class Driving:
    """The robot localises by its laser or, if it has none, by its StarGazer."""

    def __init__(self, profile: Profile, floor: Floor, site: Site | None = None) -> None:
        """Navigation has the floor's own site, unless it is given another."""
        assert profile.base is not None
        self.floor, self.stage = floor, Stage(floor)
        self.scene = Scene.of()
        self.silent: set[str] = set()
        """The rangers that have broken down."""
        self.on_tick: list[Callable[[], None]] = []
        self.simulating = 0.0
        """Processor seconds that the floor and the localisation have taken."""
        self.navigator = Navigator(
            site or floor.site,
            profile.base,
            lambda *command: self._commands.append((floor.time, command)),
            lambda: self.scene,
            lambda: asyncio.timeout(20),
        )
        self._commands: deque[tuple[float, tuple[float, ...]]] = deque()
        self._walls = Walls(floor.site.grid)
        self._localizer = localizer.Localizer(np.random.default_rng(floor.seed))
        self.put(floor.pose)

    def put(self, pose: Pose) -> None:
        """Carry the robot somewhere, and tell its localisation roughly where."""
        self.stage.kidnap(pose)
        self._localizer.restart(Estimate.around(pose, *localizer.START), self.floor.odometry)

    async def search(self) -> None:
        self._localizer.restart(None, self.floor.odometry)

    async def run(self, request: Request) -> None:
        await SKILLS[request.name].run(self.navigator, **request.arguments)

    async def do(self, skill: str, **arguments: str) -> None:
        await self.run(Request(skill, arguments))

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        async def keep_time() -> None:
            while True:
                await asyncio.sleep(TICK)
                self._tick()

        async with asyncio.TaskGroup() as tasks:
            ticking = tasks.create_task(keep_time())
            yield
            ticking.cancel()

    def _tick(self) -> None:
        floor, chassis, began = self.floor, self.navigator.chassis, time.process_time()
        while self._commands and self._commands[0][0] < floor.time - (LATE - 0.5) * TICK:
            floor.drive(*self._commands.popleft()[1])
        floor.step(TICK)
        chassis.moved(Odometry(floor.time, floor.odometry, *floor.velocity))
        scan = self._range("scan", floor.laser)
        self._range("sonar", floor.sonar)
        self._localise(scan)
        if self._due(floor.sensors.detector_rate):
            self.scene = floor.detect().scene
        self.simulating += time.process_time() - began
        self.navigator.keep_track()
        for notify in self.on_tick:
            notify()

    def _due(self, rate: float) -> bool:
        return round(self.floor.time / TICK) % round(1 / rate / TICK) == 0

    def _range(self, name: str, ranger: Ranger | None) -> Sweep | None:
        if ranger is None or name in self.silent or not self._due(ranger.entry.rate):
            return None
        floor, (first, second) = self.floor, ranger.angles[:2].tolist()
        ranges = ranger.read(floor.pose, floor.discs)
        sweep = Sweep(floor.time, ranger.entry.mount, first, second - first, ranges)
        self.navigator.chassis.swept(name, sweep)
        return sweep

    def _localise(self, scan: Sweep | None) -> None:
        floor, chassis, particles = self.floor, self.navigator.chassis, self._localizer
        if particles.due("", floor.odometry, floor.time) and (reading := self._reading(scan)):
            particles.take("", reading, floor.odometry, floor.time)
        estimate = particles.estimate(floor.odometry)
        quality = Quality(localizer.quality_of(estimate).value)
        shaky = quality == Quality.GOOD and particles.shaky
        chassis.watchdog.quality = Quality.AVERAGE if shaky else quality
        if estimate:
            chassis.located(floor.time, estimate.pose)

    def _reading(self, scan: Sweep | None) -> Reading | None:
        if scan:
            ends = beam_ends(scan.ranges, scan.first, scan.step, 0.0, np.inf)
            origin = complex(*scan.mount.point)
            return Scan(self._walls, ends + origin, origin) if len(ends) >= FEWEST_BEAMS else None
        if self.floor.laser or not self.floor.stargazer:
            return None
        hung = self.floor.site.ceiling.landmarks
        seen: list[tuple[Pose, Array]] = [
            (Pose(mark.x, mark.y, mark.yaw), np.array([hung[mark.id]]))
            for mark in self.floor.landmarks()
            if mark.id in hung
        ]
        return Sightings(seen) if seen else None
