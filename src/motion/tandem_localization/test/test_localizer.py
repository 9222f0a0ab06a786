import cmath
import math

import numpy as np
import pytest

from tandem_core.grid import Grid
from tandem_core.planar import Pose
from tandem_localization.ceiling import Sightings, Spots, Tags
from tandem_localization.estimate import Estimate, as_points, inverse
from tandem_localization.laser import Scan, beam_ends
from tandem_localization.localizer import START, Localizer, Quality, quality_of
from tandem_localization.particles import FEWEST, kld_count
from tandem_localization.walls import Walls
from tandem_localization.wheels import Wheels

LOOP = [Pose(0.2, 0, 0.2)] * 31


class Robot:
    """Its wheels count 5% too far, and veer."""

    def __init__(self, flat, pose, told=True, grid=None):
        self.flat, self.pose, self.odometry, self.time = flat, pose, Pose(5, -5, 1), 0.0
        self.walls = Walls(grid or flat.grid)
        self.localizer = Localizer(np.random.default_rng(0))
        self.localizer.restart(Estimate.around(pose, *START) if told else None, self.odometry)

    def move(self, step):
        self.pose, self.time = self.pose.then(step), self.time + 1
        self.odometry = self.odometry.then(Pose(1.05 * step.x, 0, step.theta + 0.03 * step.x))
        self.localizer.drive(self.odometry)

    def take(self, sensor, reading):
        return self.localizer.take(sensor, reading, self.odometry, self.time)

    def scan(self, people=()):
        ranges = self.flat.ranges(self.pose, people)
        return Scan(self.walls, beam_ends(ranges, -math.pi / 2, math.pi / 180, 0, 30))

    def errors(self, steps, sense=None):
        found = []
        for step in steps:
            self.move(step)
            sense() if sense else self.take("laser", self.scan())
            found.append(self.error)
        return found

    @property
    def error(self):
        found = self.localizer.estimate(self.odometry)
        return found.pose.distance(self.pose.point) if found else math.inf


def test_it_tracks_to_a_centimetre_or_two_with_few_particles(flat):
    robot = Robot(flat, Pose(2, 1.5, 0))
    assert max(robot.errors(LOOP * 2)[20:]) < 0.02
    assert len(robot.localizer.filter.poses) < 200
    assert robot.walls.inset == pytest.approx(0.03, abs=0.01)


def test_a_turned_map_is_as_good(flat):
    origin = Pose(-3, 7, 2.0)
    robot = Robot(flat, Pose(7, 1.5, 0), told=False, grid=Grid(flat.grid.cells, 0.05, origin))
    robot.errors(LOOP)
    found = robot.localizer.estimate(robot.odometry).pose
    assert found == pytest.approx(origin.then(robot.pose), abs=0.03)


def test_it_does_no_work_while_it_stands(flat):
    robot = Robot(flat, Pose(2, 1.5, 0))
    robot.errors(LOOP[:5])
    assert not robot.localizer.due("laser", robot.odometry, robot.time + 0.1)
    assert robot.localizer.due("laser", robot.odometry, robot.time + 0.6)
    assert not any(robot.take("laser", robot.scan()) for _ in range(10))


@pytest.mark.parametrize("pose", [Pose(2, 2, 0.8), Pose(7.5, 2.5, -0.4), Pose(5.5, 5.5, 0.2)])
def test_it_finds_itself_with_no_start(flat, pose):
    errors = Robot(flat, pose, told=False).errors(LOOP[:6])
    assert errors[0] == math.inf
    assert errors[-1] < 0.08


def test_kidnapped_it_owns_up_and_then_recovers(flat):
    robot = Robot(flat, Pose(2, 1.5, 0))
    robot.errors(LOOP[:10])
    robot.pose = Pose(7.5, 2.5, -0.4)
    errors = robot.errors([Pose()] * 10)
    assert math.inf in errors[:3]
    assert errors[-1] < 0.05


def test_a_ring_of_people_neither_moves_it_nor_makes_it_lost(flat):
    robot = Robot(flat, Pose(2, 1.5, 0))
    robot.errors(LOOP[:10])

    def crowded():
        ring = robot.pose.outward([(math.cos(a), math.sin(a)) for a in np.linspace(-1.4, 1.4, 6)])
        robot.take("laser", robot.scan(ring))

    assert max(robot.errors(LOOP + [Pose()] * 40, crowded)) < 0.08
    assert robot.localizer.shaky


def test_carried_to_a_smaller_room_where_nothing_contradicts_it_it_still_recovers(flat):
    robot = Robot(flat, Pose(1, 3, 0))
    robot.errors([Pose()] * 2)
    robot.pose = Pose(8.3, 5.5, 0)
    assert robot.scan().fit(Pose(1, 3, 0)).conflict == 0
    assert robot.errors([Pose(0, 0, 0.2)] * 20)[-1] < 0.08


def test_in_a_symmetric_room_it_stays_lost_rather_than_guess():
    cells = np.pad(np.zeros((80, 120), np.int8), 2, constant_values=100)
    walls, localizer = Walls(Grid(cells, 0.05)), Localizer(np.random.default_rng(0))
    rays = np.exp(1j * np.linspace(-3, 3, 180))
    reach = np.minimum(
        np.where(rays.real > 0, 4, -2) / rays.real, np.where(rays.imag > 0, 3, -1) / rays.imag
    )
    for time in range(30):
        localizer.take("laser", Scan(walls, reach * rays), Pose(), time)
        assert localizer.estimate(Pose()) is None
    hung = np.array([[3.1, 1.1, 0.0]])
    for time in range(30, 36):
        localizer.take("stargazer", Sightings([(Pose(1, 0, 0), hung)]), Pose(), time)
    assert localizer.estimate(Pose()).pose == pytest.approx((2.1, 1.1, 0), abs=0.03)


def test_a_misread_landmark_does_not_move_it(flat):
    robot, hung = Robot(flat, Pose(2, 1.5, 0)), Pose(2, 2.5, 1)

    def sight():
        believed = Pose(8, 5, 0) if robot.time % 7 == 0 else hung
        robot.take("stargazer", Sightings([(robot.pose.to(hung), np.array([believed]))]))

    assert max(robot.errors(LOOP, sight)) < 0.05


def test_a_sighting_is_believed_after_a_long_blind_loop(flat):
    robot, hung = Robot(flat, Pose(2, 1.5, 0)), Pose(2, 2.5, 1)
    robot.errors(LOOP * 3, lambda: None)
    assert robot.error > 0.4
    assert quality_of(robot.localizer.estimate(robot.odometry)) is not Quality.GOOD
    robot.take("stargazer", Sightings([(robot.pose.to(hung), np.array([hung]))]))
    assert robot.error < 0.05


def spots_of(robot, tags):
    def sense():
        seen = (tags.points - complex(*robot.pose.point)) * cmath.exp(-1j * robot.pose.theta)
        robot.take("wiimote", Spots(tags, seen[np.argsort(np.abs(seen))[:4]]))

    return sense


def test_scattered_tags_place_it_from_nothing(flat):
    tags = Tags(as_points(np.random.default_rng(1).uniform(0, 7, (40, 2))))
    robot = Robot(flat, Pose(2, 1.5, 0), told=False)
    assert max(robot.errors(LOOP, spots_of(robot, tags))[5:]) < 0.02


def test_a_lattice_of_tags_keeps_track_but_never_vouches_for_a_lost_robot(flat):
    tags = Tags(np.array([complex(x, y) for x, y in np.ndindex(10, 7)]))
    robot = Robot(flat, Pose(2, 1.5, 0))
    assert max(robot.errors(LOOP, spots_of(robot, tags))) < 0.02
    robot.pose = robot.pose.then(Pose(3.5, 0.5, 0))
    assert set(robot.errors(LOOP * 2, spots_of(robot, tags))[3:]) == {math.inf}
    assert robot.errors(LOOP[:8])[-1] < 0.05


def test_the_wheels_steady_error_is_learned_and_a_slip_is_not():
    wheels = Wheels()
    for turn in [0.0, 0.3, -0.2] * 100:
        wheels.learn(Pose(0.5, 0, turn), Pose(0.48, 0, turn * 1.04 + 0.01))
        wheels.learn(Pose(0.5, 0, 0), Pose())
    assert wheels.corrected(Pose(1, 0, 0)) == pytest.approx((0.96, 0, 0.02), abs=0.003)
    assert wheels.corrected(Pose(0, 0, 1)) == pytest.approx((0, 0, 1.04), abs=0.015)


def test_a_wider_belief_gets_more_particles():
    def count(spread):
        return kld_count(Estimate.around(Pose(), spread, 0.01).draw(500, np.random.default_rng(0)))

    assert FEWEST <= count(0.01) < 100 < count(0.2) < 1000 < count(2)


def test_the_inverse_is_one():
    matrix = np.array([[4, 1, 0.5], [1, 3, 0.2], [0.5, 0.2, 2]])
    assert inverse(matrix) @ matrix == pytest.approx(np.eye(3))
