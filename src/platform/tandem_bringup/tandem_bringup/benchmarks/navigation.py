"""`tandem bench navigation`: random goals on a real office's map, and docking at furniture."""

import asyncio
import math
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from tandem_bringup.benchmarks.driving import TICK, Driving
from tandem_core import virtual_time
from tandem_core.errors import Failure, SkillFailed
from tandem_core.figures import Figure, public_data
from tandem_core.grid import FREE, OCCUPIED, Grid
from tandem_core.planar import Point, Pose, wrapped
from tandem_core.profile import load_profile
from tandem_core.site import Site, load_site
from tandem_floor.floor import Floor
from tandem_floor.sensors import load_sensors

GOALS = 500
FINE = 0.0125
"""Metres between the points of the flood fill."""

REACHED = 0.1
"""Metres from its goal within which the robot must truly stand: one of the map's cells."""


class Reach:
    """Where a disc can get to, by flood fill. It shares nothing with the planner."""

    def __init__(self, grid: Grid, radius: float) -> None:
        import cv2

        self._grid, self._parts = grid, round(grid.resolution / FINE)
        cells = np.pad(grid.free.repeat(self._parts, 0).repeat(self._parts, 1), 1)
        # A lattice point is free if all four squares that meet at it are, so distances are exact.
        lattice = cells[1:, 1:] & cells[:-1, 1:] & cells[1:, :-1] & cells[:-1, :-1]
        room = cv2.distanceTransform(lattice.view(np.uint8), cv2.DIST_L2, cv2.DIST_MASK_PRECISE)
        self._room = room * (grid.resolution / self._parts)
        self._regions = ndimage.label(self._room >= radius, np.ones((3, 3)))[0]

    @property
    def roomiest(self) -> Pose:
        row, column = np.unravel_index(self._room.argmax(), self._room.shape)
        return Pose(*self._grid.to_points(np.array([column, row]) / self._parts - 0.5).tolist())

    def region(self, point: Point) -> int:
        """Zero where the disc does not fit."""
        column, row = np.round(self._grid.to_cells(point) * self._parts).astype(int)
        return int(self._regions[row, column])


@dataclass(frozen=True)
class Attempt:
    goal: Point
    reachable: bool
    failure: SkillFailed | None
    miss: float
    metres: float
    seconds: float


def walled(site: Site) -> Site:
    """The map's walls are mostly drawn as unknown, which the simulator takes for open floor."""
    solid = site.model_copy()
    cells = np.where(site.grid.free, FREE, OCCUPIED).astype(np.int8)
    vars(solid)["grid"] = replace(site.grid, cells=cells)
    return solid


async def random_goals(site: Site, count: int, seed: int) -> tuple[Driving, list[Attempt]]:
    """Each goal is anywhere on the free floor, and the robot sets out from where it last got to."""
    profile = load_profile("rackham")
    assert profile.base is not None
    reach, chance = Reach(site.grid, profile.base.radius), np.random.default_rng(seed)
    sensors = load_sensors(profile).model_copy(update={"people": None, "sonar": None})
    floor = Floor(profile, walled(site.model_copy(update={"start": reach.roomiest})), seed, sensors)
    rig, home = Driving(profile, floor, site), reach.region(reach.roomiest.point)
    cells = chance.choice(np.argwhere(site.grid.free)[:, ::-1], count)
    attempts = []
    async with rig.running():
        for x, y in site.grid.to_points(cells + chance.uniform(-0.5, 0.5, cells.shape)).tolist():
            began, odometer, failure = floor.time, rig.navigator.chassis.odometer, None
            try:
                await rig.do("go_to", destination=f"{x} {y}")
            except SkillFailed as failed:
                failure = failed
            seconds, metres = floor.time - began, rig.navigator.chassis.odometer - odometer
            await asyncio.sleep(0.5)
            miss = floor.pose.distance((x, y))
            attempts.append(
                Attempt((x, y), reach.region((x, y)) == home, failure, miss, metres, seconds)
            )
    return rig, attempts


def willow(count: int = GOALS, seed: int = 0) -> Iterator[Figure]:
    site = load_site(public_data("maps", "willow-2010-02-18-0.10.yaml"))
    began = time.process_time()
    rig, attempts = virtual_time.run(random_goals(site, count, seed))
    spent = time.process_time() - began - rig.simulating
    yield from judged(rig, attempts)
    share = f"{1000 * spent * TICK / rig.floor.time:.2f} ms"
    yield Figure(
        "Willow: processor time for a control step, planning included", share, target="1 ms"
    )


def judged(rig: Driving, attempts: list[Attempt]) -> Iterator[Figure]:
    fair = [attempt for attempt in attempts if attempt.reachable]
    reached = [attempt for attempt in fair if not attempt.failure and attempt.miss <= REACHED]
    measured = f"{len(reached)} of {len(fair)} ({len(reached) / len(fair):.1%})"
    yield Figure("Willow: reachable goals reached", measured, target="99%")
    others = [attempt for attempt in attempts if not attempt.reachable]
    refusals = [a.failure for a in others if a.failure and a.failure.failure == Failure.NO_PATH]
    near = sum(not attempt.failure and attempt.miss <= REACHED for attempt in others)
    measured = f"{len(refusals)} of {len(others)}"
    measured += f"; {near} more reached to within {REACHED} m" if near else ""
    yield Figure("Willow: other goals refused with a cause", measured, target="all")
    for cause, times in Counter(refusal.detail for refusal in refusals).most_common():
        yield Figure(f"  {cause}", str(times))
    metres, seconds = sum(a.metres for a in attempts), sum(a.seconds for a in attempts)
    measured = f"{len(rig.floor.bumps)} in {metres / 1000:.1f} km, at {metres / seconds:.2f} m/s"
    yield Figure("Willow: bumps", measured, target="none")


async def dockings(count: int, seed: int) -> list[tuple[float, float]]:
    """Misses in metres and radians, at poses that leave 5 to 20 cm before a piece of furniture."""
    profile, chance = load_profile("reem"), np.random.default_rng(seed)
    assert profile.base is not None
    floor = Floor(profile.model_copy(update={"body": ""}), seed=seed)
    surfaces = [place.surface for place in floor.site.places.values() if place.surface]
    rig, misses = Driving(profile, floor), []
    async with rig.running():
        for _ in range(count):
            surface = surfaces[chance.integers(len(surfaces))]
            back = surface.size[0] / 2 + profile.base.radius + chance.uniform(0.05, 0.2)
            pose = surface.at.then(
                Pose(-back, chance.uniform(-0.3, 0.3), chance.uniform(-0.3, 0.3))
            )
            await rig.do("go_to", destination=" ".join(map(str, pose)))
            await asyncio.sleep(0.5)
            turned = abs(wrapped(floor.pose.theta - pose.theta))
            misses.append((floor.pose.distance(pose.point), turned))
    return misses


def docking(count: int = 30, seed: int = 0) -> Iterator[Figure]:
    metres, radians = np.array(virtual_time.run(dockings(count, seed))).T
    measured = f"median {100 * np.median(metres):.1f} cm, worst {100 * metres.max():.1f} cm"
    measured += f" and {math.degrees(radians.max()):.1f} degrees"
    yield Figure(f"Flat: {count} dockings at furniture", measured, target="3 cm, 3 degrees")
