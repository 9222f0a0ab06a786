"""`tandem bench localization.floor` and `.slam`: the simulator's sensors, judged by its truth."""

import math
import statistics
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from tandem_core.errors import Refused
from tandem_core.figures import Figure
from tandem_core.planar import Point, Pose
from tandem_core.profile import Base, load_profile
from tandem_core.scene import Array
from tandem_core.site import Site
from tandem_floor.floor import Floor
from tandem_floor.sensors import OdometryEntry, OmniEntry, Sensors
from tandem_floor.stage import Stage
from tandem_localization import laser, layout, wiimote
from tandem_localization.ceiling import Sightings
from tandem_localization.estimate import Estimate
from tandem_localization.localizer import START, Localizer
from tandem_localization.reading import Reading
from tandem_localization.slam.association import Associate, hungarian, maximum_likelihood
from tandem_localization.slam.camera import Lens
from tandem_localization.slam.fastslam import WHEELS, FastSlam
from tandem_localization.slam.landmarks import Landmarks
from tandem_localization.slam.mapper import Mapper
from tandem_localization.walls import Walls

ROBOT = "pioneer"
SEEDS = 10

HALL_ROUTE = ((29, -6), (29, 8), (14, 8), (14, -6), (22, -6), (22, 1), (14, 1), (14, -6))
"""About 87 m in two loops, which cross the first side of the hall three times."""

SLIM = Base(radius=0.08, speed=0.7, turn_rate=1.5, acceleration=0.8, turn_acceleration=3.0)
"""A base that can take the people's routes, and so needs no planner."""

FOUND = 0.3
"""Metres."""


def drive(floor: Floor, route: Iterable[Point], speed: float, turn_rate: float) -> Iterator[int]:
    """Steers by the truth, and yields the number of each tick. It waits for whoever is ahead."""
    for goal in route:
        deadline = floor.time + 10 + 3 * floor.pose.distance(goal) / speed
        while floor.pose.distance(goal) > 0.1 and floor.time < deadline:
            bearing = floor.pose.bearing(goal)
            floor.drive(speed * (abs(bearing) < 0.4), max(-turn_rate, min(turn_rate, 2 * bearing)))
            floor.step()
            yield round(floor.time * 10)


class Tracker:
    """The localiser, fed from a simulated robot as its node would feed it."""

    def __init__(self, floor: Floor, walls: Walls, sensors: Iterable[str]) -> None:
        self.localizer = Localizer(np.random.default_rng(floor.seed))
        self.localizer.restart(Estimate.around(floor.pose, *START), floor.odometry)
        self._floor, self._walls, self._tags = floor, walls, wiimote.TagMap(floor.site.ceiling)
        readers = {"laser": self._scan, "stargazer": self._sightings, "wiimote": self._spots}
        self._readers = {sensor: readers[sensor] for sensor in sensors}

    def error(self) -> float:
        floor, localizer = self._floor, self.localizer
        for sensor, read in self._readers.items():
            if localizer.due(sensor, floor.odometry, floor.time) and (reading := read()):
                localizer.take(sensor, reading, floor.odometry, floor.time)
        localizer.drive(floor.odometry)
        found = localizer.estimate(floor.odometry)
        return found.pose.distance(floor.pose.point) if found else math.inf

    def _scan(self) -> Reading | None:
        fitted = self._floor.laser
        assert fitted is not None
        first, second, origin = *fitted.angles[:2], complex(*fitted.entry.mount.point)
        ends = laser.beam_ends(self._floor.scan(), first, second - first, 0, fitted.entry.range)
        enough = len(ends) >= laser.FEWEST_BEAMS
        return laser.Scan(self._walls, ends + origin, origin) if enough else None

    def _sightings(self) -> Reading | None:
        assert self._floor.stargazer is not None
        hung, mount = self._floor.site.ceiling.landmarks, self._floor.stargazer.entry.mount
        seen = [
            (mount.then(Pose(x, y, yaw)), np.array([hung[code]]))
            for code, x, y, _, yaw in self._floor.landmarks()
            if code in hung
        ]
        return Sightings(seen) if seen else None

    def _spots(self) -> Reading | None:
        assert self._floor.wiimote is not None
        mount, height = np.eye(4), self._floor.site.ceiling.height
        mount[:3, 3] = self._floor.wiimote.entry.at
        return self._tags.reading(wiimote.on_ceiling(self._floor.blobs(), mount, height))


def _way_to(floor: Floor, place: Pose) -> list[Point]:
    route = floor.terrain.walkways.route(complex(*floor.pose.point), complex(*place.point))
    return [(point.real, point.imag) for point in reversed(route)]


def _tour(site: Site, sensors: list[str], people: int, seed: int) -> tuple[list[float], float]:
    """The error at each tick of a drive to four places, and the seconds to recover once
    it has been carried to the furthest place, and drives back."""
    floor = Floor(load_profile(ROBOT).model_copy(update={"base": SLIM}), site, seed)
    stage, tracker = Stage(floor), Tracker(floor, Walls(site.grid), sensors)
    for number in range(people):
        stage.wander(f"visitor {number}")
        if number < people // 3:
            stage.follow(f"visitor {number}")
    places = [place.at for place in site.places.values()]
    floor.chance("tour").shuffle(places)
    errors = [
        tracker.error() for at in places[:4] for _ in drive(floor, _way_to(floor, at), 0.5, 1.0)
    ]
    back = floor.pose
    for place in sorted(places, key=lambda at: -at.distance(back.point)):
        try:
            stage.kidnap(place)
            break
        except Refused:  # someone stands there
            continue
    began = wrong = floor.time
    for _ in drive(floor, _way_to(floor, back), 0.5, 1.0):
        wrong = floor.time if tracker.error() > FOUND else wrong
    return errors, wrong - began if wrong < floor.time else math.inf


def _hung(site: Site, what: str, points: Iterable[complex]) -> Site:
    spots = tuple((point.real, point.imag) for point in points)
    return site.model_copy(update={"ceiling": site.ceiling.model_copy(update={what: spots})})


def floor(seeds: int = 3) -> Iterator[Figure]:
    museum = load_profile(ROBOT).load_site("museum")
    rise = museum.ceiling.height - 0.4
    loose = _hung(
        museum, "tags", layout.loose_tags(museum.grid, sum(layout.spacing_bounds(rise)) / 2)
    )
    coded = _hung(museum, "tags", layout.four_tag_landmarks(museum.grid, rise))
    for case, site, sensors, people in (
        ("Laser", loose, ["laser"], 0),
        ("Laser, among 15 people", loose, ["laser"], 15),
        ("StarGazer", loose, ["stargazer"], 0),
        ("WiiMote, four-tag landmarks", coded, ["wiimote"], 0),
        ("WiiMote, loose tags", loose, ["wiimote"], 0),
        ("All three, among 15 people", loose, ["laser", "stargazer", "wiimote"], 15),
    ):
        runs = [_tour(site, sensors, people, seed) for seed in range(seeds)]
        errors = sorted(error for run, _ in runs for error in run)
        times = [seconds for _, seconds in runs if math.isfinite(seconds)]
        measured = f"p95 {errors[int(0.95 * len(errors))]:.3f} m, worst {errors[-1]:.3f} m"
        measured += f"; found again {len(times)} of {seeds} times"
        measured += f", within {max(times):.1f} s" if times else ""
        yield Figure(f"Simulated museum: {case}", measured)


@dataclass(frozen=True)
class Picture:
    odometry: Pose
    rays: Array
    truth: Pose


def hall_run(site: Site, seed: int, slip: float = 1.0) -> list[Picture]:
    """A picture a second at 0.3 m/s, as in the paper. `slip` scales odometry's random errors."""
    usual = OdometryEntry()
    names = ("veer", "distance_noise", "heading_noise", "turn_noise")
    wheels = usual.model_copy(update={name: slip * getattr(usual, name) for name in names})
    sensors = Sensors(format=1, odometry=wheels, omni=OmniEntry())
    floor, lens = Floor(load_profile(ROBOT), site, seed, sensors), Lens()

    def picture() -> Picture:
        return Picture(floor.odometry, lens.lights(floor.picture()), floor.pose)

    return [picture(), *(picture() for t in drive(floor, HALL_ROUTE, 0.3, 0.52) if t % 10 == 0)]


def mapped(
    site: Site, run: list[Picture], seed: int, associate: Associate, slip: float = 1.0
) -> tuple[float, bool]:
    """The mean error of the landmarks, and whether every loop closed: at the end each light is
    on the map exactly once, and the robot knows where it is."""
    camera, height = OmniEntry().at[2], site.ceiling.height
    chance = np.random.default_rng(seed)
    slam = FastSlam(camera, height - camera, chance, drift=WHEELS.times(slip), associate=associate)
    mapper = Mapper(slam, run[0].truth, Landmarks())
    found = [mapper.see(picture.rays, picture.odometry) for picture in run]
    lights = np.array([(*light, height) for light in site.ceiling.lights])
    apart = np.linalg.norm(mapper.landmarks.means[:, None] - lights, axis=2)
    once = sorted(apart.argmin(axis=1).tolist()) == list(range(len(lights)))
    home = any(e and e.pose.distance(run[-1].truth.point) < FOUND for e in found[-1:])
    return float(apart.min(axis=1).mean()), once and home


def slam() -> Iterator[Figure]:
    hall = load_profile(ROBOT).load_site("hall")
    pairs = (complex(*light) + side for light in hall.ceiling.lights for side in (-0.5j, 0.5j))
    for case, site, slip, target in (
        ("Simulated hall", hall, 1.0, "under 0.25 m, every loop closed"),
        ("Lights in pairs 1 m apart, 8 times the slip", _hung(hall, "lights", pairs), 8.0, ""),
    ):
        runs = [hall_run(site, seed, slip) for seed in range(SEEDS)]
        figures = []
        for associate in (hungarian, maximum_likelihood):
            results = [mapped(site, run, seed, associate, slip) for seed, run in enumerate(runs)]
            errors, closed = zip(*results, strict=True)
            figures.append(
                f"mean {statistics.mean(errors):.2f} m, worst seed {max(errors):.2f} m; "
                f"loops closed in {sum(closed)} of {SEEDS}"
            )
        yield Figure(f"{case}: landmark error", figures[0], f"ML: {figures[1]}", target)
