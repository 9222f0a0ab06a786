import sys

import numpy as np
import pytest

from tandem_core.errors import BadInput
from tandem_core.files import shipped
from tandem_sim.camera import NoGraphics


@pytest.fixture
def sensing(staged, tmp_path):
    """An iCub with the one sensor that is given, called `eye`."""

    def stage(entry, **things):
        profile = shipped("config", "robots", "icub.yaml").read_text()
        (tmp_path / "robot.yaml").write_text(profile.replace("../sensors/icub.yaml", "eye.yaml"))
        (tmp_path / "eye.yaml").write_text(f"format: 1\nsensors:\n  eye:\n    {entry}\n")
        return staged(tmp_path / "robot.yaml", **things)

    return stage


def errors(simulation, readings, name):
    seen = [reading.scene[name].position for reading in readings if name in reading.scene]
    return np.array(seen) - simulation.truth()[name].thing.position


def test_motion_capture_is_fine_differs_by_marker_and_drops_out(staged):
    places = {f"m{index}": ("block", f"{index / 3 - 1} 0.5") for index in range(6)}
    simulation = staged(people=(), **places)
    readings = simulation.advance(40)
    assert len(readings) == 1200
    noises = [errors(simulation, readings, name).std() for name in places]
    assert 1.5e-4 < min(noises) < max(noises) / 1.3 < max(noises) < 9e-4
    assert 0.99 < np.mean([len(reading.scene) for reading in readings]) / 6 < 1


def test_a_covered_thing_is_unseen_and_an_empty_frame_is_still_sent(staged):
    simulation = staged(people=(), toy=("ball", "left"), box=("box", "left"))
    assert {name for reading in simulation.advance(1) for name in reading.scene.ids} == {"box"}
    assert [len(reading.scene) for reading in staged(people=()).advance(0.1)] == [0, 0, 0]


def test_a_tracker_errs_most_in_depth_and_now_and_then_by_far(sensing):
    entry = "{type: tracker, rate: 50, noise: 0.002, depth_noise: 0.006, outliers: 0.02}"
    simulation = sensing(entry, people=(), toy=("ball", "left"))
    readings = simulation.advance(16)
    ray = simulation.truth()["toy"].thing.position - simulation.physics.eye()[0]
    ray /= np.linalg.norm(ray)
    error = errors(simulation, readings, "toy")
    depth = error @ ray
    assert depth[abs(depth) < 0.02].std() == pytest.approx(0.006, rel=0.12)
    assert (error - np.outer(depth, ray)).std() * 1.5**0.5 == pytest.approx(0.002, rel=0.12)
    assert 0.008 < (abs(depth) > 0.025).mean() < 0.035
    assert np.std([r.scene["toy"].size for r in readings]) == pytest.approx(0.00225, rel=0.12)


def test_a_tracker_misses_what_is_out_of_view_or_behind_something(sensing):
    simulation = sensing(
        "{type: tracker, rate: 15, kinds: [object], view_degrees: [60, 75]}",
        far=("ball", "0 2.33", "small"),
        aside=("ball", "2.5 0.5"),
    )
    assert simulation.advance(0.1)[-1].scene.ids == ("far",)
    simulation.perform("add", object="box", shape="box", size="large", place="0 1.9")
    assert simulation.advance(0.1)[-1].scene.ids == ("box",)


def test_the_robots_own_hand_hides_things(sensing):
    simulation = sensing(
        "{type: tracker, rate: 15, view_degrees: [170, 170]}", toy=("ball", "left")
    )
    physics, eye = simulation.physics, simulation.physics.eye()[0]
    palm = next(iter(simulation.robot.body.arms.values())).hand.links[0]
    ray = physics.data.body(palm).xpos - eye
    assert physics.in_sight(np.array([eye + 0.4 * ray, eye + 1.3 * ray]), ["toy"] * 2).tolist() == [
        1,
        0,
    ]


def test_people_are_seen_only_while_they_are_in_the_room(staged):
    simulation = staged("icub", people=("Larry", "Ann", "Bo"))

    def people():
        return {agent for r in simulation.advance(0.5) for agent in r.scene.agents}

    assert people() == {"Larry", "Ann", "Bo"}
    simulation.perform("leave", who="Ann")
    assert people() == {"Larry", "Bo"}


def test_a_picture_agrees_with_its_calibration(sensing, graphics):
    simulation = sensing("{type: camera, rate: 5, width: 320, height: 240}", people=())
    simulation.picture("eye")  # the renderer must outlive a change of the scene
    simulation.perform("add", object="toy", shape="ball", colour="red", size="large", place="0.4 1")
    picture = simulation.picture("eye")
    centre = np.linalg.solve(picture.pose, [*simulation.truth()["toy"].thing.position, 1])[:3]
    column, row, _ = picture.intrinsics @ centre / centre[2]
    red = picture.colour[..., 0] > 2.5 * picture.colour[..., 1] + 20
    assert np.argwhere(red).mean(axis=0) == pytest.approx((row, column), abs=0.5)
    surface = centre[2] * (1 - 0.03 / np.linalg.norm(centre))
    assert picture.depth[round(row), round(column)] == pytest.approx(surface, abs=0.004)
    assert 1 < (simulation.picture("eye").colour.astype(int) - picture.colour).std() < 5


def test_a_camera_without_opengl_says_what_to_install(sensing, monkeypatch):
    simulation = sensing("{type: camera, rate: 5}")
    monkeypatch.delenv("MUJOCO_GL", raising=False)
    monkeypatch.setitem(sys.modules, "mujoco.osmesa", None)
    with pytest.raises(NoGraphics, match="apt install libosmesa6"):
        simulation.picture("eye")


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("{type: mocapp, rate: 30}", "line 3, sensors.eye: .* did you mean 'mocap'"),
        ("{type: mocap, rate: 0}", "line 4, sensors.eye.rate: should be greater"),
        ("{type: mocap, rate: 30, outliers: 1}", "sensors.eye.outliers: no such key"),
        ("{type: tracker, rate: 30, kinds: [hands]}", r"sensors.eye.kinds\[0\]"),
        ("{type: tracker, rate: 30, topic: my topic}", "sensors.eye.topic"),
        ("tracker", "needs a known `type`"),
    ],
)
def test_a_bad_sensor_file_is_refused_with_the_place(sensing, entry, message):
    with pytest.raises(BadInput, match=message):
        sensing(entry)
