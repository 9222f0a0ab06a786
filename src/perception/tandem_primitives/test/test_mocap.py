import numpy as np
import pytest

from tandem_core.scene import Scene, Thing
from tandem_primitives.mocap import Steadier

NOISES = {"quiet": 0.0002, "loud": 0.003}


def markers(rng, frame, names=NOISES, x=0.0, yaw=0.0):
    def marker(name):
        turn = np.array([0, 0, np.sin(yaw / 2), np.cos(yaw / 2)]) + rng.normal(0, 0.002, 4)
        turn *= rng.choice((-1, 1)) / np.linalg.norm(turn)
        return Thing(name, tuple(rng.normal((x, 0, 1), NOISES[name])), orientation=tuple(turn))

    return Scene.of(map(marker, names), frame / 30)


def test_a_still_marker_keeps_its_exact_pose_and_is_still_reported():
    rng, steadier = np.random.default_rng(0), Steadier()
    passed = [steadier.update(markers(rng, frame)) for frame in range(600)]
    assert passed[0].ids == ()
    for name, noise in NOISES.items():
        assert len({(scene[name].position, scene[name].orientation) for scene in passed[20:]}) == 1
        assert steadier.jitter[name] == pytest.approx(noise * 3**0.5, rel=0.25)


def test_a_quiet_marker_shows_a_movement_that_is_lost_in_a_loud_one():
    rng, steadier = np.random.default_rng(0), Steadier()
    passed = [steadier.update(markers(rng, n, x=0.003 * (n > 90))) for n in range(120)]
    assert passed[-1]["quiet"].position[0] == pytest.approx(0.003, abs=0.0004)
    assert passed[-1]["loud"].position == passed[90]["loud"].position


def test_real_movement_and_turning_are_passed_on():
    rng, steadier = np.random.default_rng(0), Steadier()
    for frame in range(90):
        share = np.clip((frame - 30) / 30, 0, 1)
        passed = steadier.update(markers(rng, frame, x=0.3 * share, yaw=share))
        if frame > 36:
            assert passed["loud"].position[0] == pytest.approx(0.3 * share, abs=0.012)
    assert abs(passed["quiet"].orientation[2]) == pytest.approx(np.sin(0.5), abs=0.01)


def test_a_late_marker_is_measured_and_one_that_drops_out_comes_back_as_it_was():
    rng, steadier = np.random.default_rng(0), Steadier()
    runs = [["quiet"]] * 30 + [["loud"]] * 30 + [["loud", "quiet"]]
    passed = [steadier.update(markers(rng, frame, names)) for frame, names in enumerate(runs)]
    assert (passed[31].ids, passed[59].ids) == ((), ("loud",))
    assert passed[60]["quiet"].position == passed[29]["quiet"].position
