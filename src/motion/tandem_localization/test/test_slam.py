import math

import cv2
import numpy as np
import pytest
from geometry_msgs.msg import PoseWithCovarianceStamped
from nav_msgs.msg import Odometry
from sensor_msgs.msg import Image
from std_msgs.msg import Header
from tf2_msgs.msg import TFMessage

from tandem_core.errors import BadInput
from tandem_core.planar import Pose
from tandem_localization.estimate import Estimate
from tandem_localization.ros.slam import SlamNode
from tandem_localization.slam import store
from tandem_localization.slam.association import NEW, hungarian, maximum_likelihood
from tandem_localization.slam.camera import Lens
from tandem_localization.slam.candidates import Candidate
from tandem_localization.slam.fastslam import FastSlam
from tandem_localization.slam.landmarks import Landmarks
from tandem_localization.slam.mapper import Mapper
from tandem_localization.slam.matching import match, turned
from tandem_ros import convert, qos
from tandem_ros.planar import pose_from_msg, pose_to_msg, transform_to_msg

LIGHTS = np.array([(0, 0, 5), (4, 1, 5), (1, 4.5, 6), (5.5, 6, 5), (-3, 3, 4.5), (-1, 8, 5)], float)
HEIGHT, START, STEP = 1.5, Pose(1, 0, 0), Pose(0.3, 0, 0.1)


def rays_from(pose, lights=LIGHTS):
    offsets = lights - (pose.x, pose.y, HEIGHT)
    return turned(offsets / np.linalg.norm(offsets, axis=1, keepdims=True), -pose.theta)


def known(lights=LIGHTS, near=3):
    count = len(lights)
    spreads = np.tile(0.03**2 * np.eye(3), (count, 1, 1))
    return Landmarks(lights, spreads, np.full(count, 5), np.full(count, near))


def picture_of(rays, lens):
    picture = np.full((lens.height, lens.width), 10, np.uint8)
    for pixel in np.round(lens.pixels(rays) * 16).astype(int).tolist():
        cv2.circle(picture, pixel, 4 * 16, 255, -1, cv2.LINE_AA, 4)
    return picture


class Robot:
    """It drives in circles, and its wheels veer by two degrees a metre."""

    def __init__(self, start=START, saved=None, pose=START, mount=Pose()):  # noqa: B008
        self.chance, self.pose, self.odometry = np.random.default_rng(0), pose, Pose(9, 9, 2)
        self.mapper = Mapper(FastSlam(HEIGHT, 3, self.chance), start, saved or Landmarks(), mount)
        self.mount = mount

    def errors(self, count, step=STEP, lights=LIGHTS):
        errors = []
        for _ in range(count):
            rays = rays_from(self.pose.then(self.mount), lights)
            glint = rays_from(Pose(), self.chance.uniform((-5, -5, 4), (5, 5, 6), (1, 3)))
            rays = self.chance.permutation(np.vstack([rays, glint]))
            found = self.mapper.see(rays, self.odometry)
            errors.append(found.pose.distance(self.pose.point) if found else math.inf)
            self.pose = self.pose.then(step)
            self.odometry = self.odometry.then(Pose(step.x, 0, step.theta + 0.035 * step.x))
        return errors

    def assert_mapped(self, lights=LIGHTS):
        apart = np.linalg.norm(self.mapper.landmarks.means[:, None] - lights, axis=2)
        assert sorted(apart.argmin(axis=1)) == list(range(len(lights)))
        assert apart.min(axis=1).max() < 0.2


def test_the_table_inverts_the_lens():
    lens, rays = Lens(beta=0.9, column=310.5, row=250.0), rays_from(Pose(0.01, 0, 2))
    radius = 220 * math.tan(math.pi / 10) + 110 * math.sin(math.pi / 8)
    assert lens.pixels(np.array([[0, 1, 1]]))[0] == pytest.approx([310.5, 0.9 * (250 + radius)])
    assert lens.rays(lens.pixels(rays)) == pytest.approx(rays, abs=1e-4)


def test_lights_are_found_and_windows_and_hot_pixels_are_not():
    lens, rays = Lens(), rays_from(START)
    picture = picture_of(rays, lens)
    picture[100:105, 250:330] = picture[120:220, 420:500] = picture[300, 200] = 255
    found = lens.lights(picture)
    assert len(found) == len(rays)
    assert np.linalg.norm(found[:, None] - rays, axis=2).min(axis=0).max() < 0.003
    assert lens.lights(np.zeros_like(picture)).shape == (0, 3)
    with pytest.raises(BadInput, match="320 x 480, not 640 x 480"):
        lens.lights(picture[:, :320])


def test_hungarian_association_sees_what_greed_does_not():
    costs = np.array([[2.0, 3.0], [1.0, 90.0], [80.0, 70.0]])
    assert hungarian(costs, 64).tolist() == [1, 0, NEW]
    assert maximum_likelihood(costs, 64).tolist() == [0, NEW, NEW]


def follow(light, eyes):
    seen = [(np.array([*eye, HEIGHT]), rays_from(Pose(*eye), np.array([light]))[0]) for eye in eyes]
    state = Candidate(seen[0][0][None], seen[0][1][None])
    for count, sighting in enumerate(seen[1:], start=2):
        if isinstance(state := state.seen(*sighting), Landmarks):
            return count, state
    return None, state


def test_a_light_waits_for_parallax_and_is_of_type_two_from_afar():
    along = [(0.5 * step, 0) for step in range(20)]
    count, near = follow((1, 0, 5), along)
    assert (count, near.means[0], near.trusted[0]) == (4, pytest.approx([1, 0, 5]), True)
    count, far = follow((1, 12, 5), along)
    assert (count, far.means[0], far.trusted[0]) == (7, pytest.approx([1, 12, 5]), False)
    assert follow((1, 0, 5), [(0.01 * step, 0) for step in range(20)])[0] is None
    assert follow((1, 2, 0), along)[0] is None  # a reflection in the floor

    for _ in range(3):
        far = far.updated(np.array([1, 9, HEIGHT]), np.array([0]), rays_from(Pose(1, 9), far.means))
    assert far.trusted[0]


def test_a_candidate_dies_faster_the_longer_it_is_unseen():
    candidate = Candidate(np.zeros((1, 3)), np.zeros((1, 3)), count=6)
    assert candidate.missed().missed().count == 3
    assert candidate.missed().missed().missed() is None


@pytest.mark.parametrize(("near", "y"), [(3, 0.0), (0, 0.1)])
def test_only_type_one_steers_but_both_take_their_lights(near, y):
    prior = Estimate.around(Pose(1, 0.1, 0), 0.2, 0.05)
    found = match(known(near=near), rays_from(START), prior, HEIGHT)
    assert found.which.tolist() == list(range(6))
    assert found.estimate.pose == pytest.approx((1, y, 0), abs=0.01)


def test_it_maps_the_lights_and_no_glint_and_closes_the_loop():
    robot = Robot(mount=Pose(0.2, 0))
    assert max(robot.errors(80)[20:]) < 0.15
    robot.assert_mapped()


def test_a_light_that_is_gone_leaves_the_map():
    robot = Robot(saved=known())
    robot.errors(15, lights=LIGHTS[1:])
    robot.assert_mapped(LIGHTS[1:])


@pytest.mark.parametrize("start", [None, START])
def test_a_saved_map_places_it_at_once_even_if_its_start_is_wrong(start):
    assert max(Robot(start, known(), Pose(3, 5, 2)).errors(3)) < 0.05


def test_under_a_symmetric_ceiling_only_a_hint_decides():
    lights = np.array([(x, y, 5.0) for x in (0, 5) for y in (0, 3, 6)])
    robot = Robot(None, known(lights))
    assert robot.errors(3, lights=lights) == [math.inf] * 3
    robot.mapper.place(robot.pose.then(Pose(0.4, 0.2, 0.2)))
    assert max(robot.errors(3, lights=lights)) < 0.05


def test_a_surer_source_corrects_a_wrong_start_and_is_otherwise_not_needed():
    robot = Robot(start=Pose(7, 7, 1))
    for _ in range(64):
        robot.mapper.overrule(robot.pose, robot.odometry)
        robot.errors(1)
    robot.assert_mapped()
    unplaced = Robot(start=None)
    assert (set(unplaced.errors(10)), len(unplaced.mapper.landmarks)) == ({math.inf}, 0)


def test_carried_off_before_it_has_any_landmark_it_begins_again():
    robot = Robot()
    robot.errors(2, Pose())
    robot.pose = Pose(3, 0.5, 0.5)
    robot.mapper.overrule(robot.pose, robot.odometry)
    robot.errors(64)
    robot.assert_mapped()


@pytest.mark.parametrize("step", [STEP, Pose()])
def test_being_kidnapped_does_not_spoil_the_map(step):
    robot = Robot()
    robot.errors(63)
    robot.pose = Pose(3, 5, 2)
    errors = robot.errors(8, step)
    assert errors[0] == math.inf
    assert errors[-1] < 0.15
    robot.assert_mapped()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("format: 2\nlights: []", "has format 2"),
        ("format: 1\nlights:\n- {at: [0, 0, 5], spread: [0, 1, 1]}", r"line 3, lights\[0\].spread"),
    ],
)
def test_a_bad_map_of_lights_is_refused(tmp_path, text, cause):
    (path := tmp_path / "lights.yaml").write_text(text)
    with pytest.raises(BadInput, match=cause):
        store.load(path)


def test_the_node_saves_its_map_and_the_next_run_uses_it(ros, eventually, flat, tmp_path):
    lens, site = Lens(), flat.site(map="", start=list(START), ceiling={"height": 5})
    mount = transform_to_msg(Pose(), "base_link", "omni", 0.0)
    mount.transform.translation.z = HEIGHT

    def drive(pose, steps):
        async def main(session):
            parameters = {"robot": "laptop", "site": str(site), "knowledge": str(tmp_path)}
            session.add(SlamNode, parameters)
            node, heard, odometry, clock = session.probe(), [], Pose(), iter(range(1, 10**6))
            node.create_subscription(
                PoseWithCovarianceStamped, "slam/pose", heard.append, qos.STREAM
            )
            static = node.create_publisher(TFMessage, "tf_static", qos.LATCHED)
            static.publish(TFMessage(transforms=[mount]))
            wheels = node.create_publisher(Odometry, "odom", qos.STREAM)
            camera = node.create_publisher(Image, "omni/image_raw", qos.STREAM)

            def send():
                header = Header(stamp=convert.stamp(next(clock)), frame_id="omni")
                message = Odometry(header=header)
                message.pose.pose = pose_to_msg(odometry)
                wheels.publish(message)
                image = Image(header=header, height=480, width=640, step=640, encoding="mono8")
                image.data.frombytes(picture_of(rays_from(pose.then(odometry)), lens).tobytes())
                camera.publish(image)
                return header.stamp

            await eventually(lambda: send() and heard)
            for _ in range(steps):
                odometry = odometry.then(STEP)
                last = send()
            if steps:
                await eventually(lambda: heard[-1].header.stamp == last)
            return pose_from_msg(heard[-1].pose.pose), pose.then(odometry)

        return ros(main)

    found, truth = drive(START, 20)
    assert found == pytest.approx(truth, abs=0.1)
    saved = store.load(tmp_path / "private" / "lights" / "flat.yaml")
    assert np.linalg.norm(saved.means[:, None] - LIGHTS, axis=2).min(axis=0).max() < 0.2
    found, truth = drive(Pose(3, 5, 2), 0)
    assert found == pytest.approx(truth, abs=0.1)
