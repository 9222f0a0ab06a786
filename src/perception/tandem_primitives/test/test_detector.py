import numpy as np
import pytest

from tandem_core.scene import Scene, Thing
from tandem_primitives import contact
from tandem_primitives.detector import Detector


def play(frames, noise=0.0, rate=30, detector=None):
    """`frames` are dicts of positions. One that is None is unseen."""
    rng, detector, found, last = np.random.default_rng(0), detector or Detector(), [], {}
    for number, frame in enumerate(frames):
        last |= {
            k: tuple(at + rng.normal(0, noise, 3)) for k, at in frame.items() if at is not None
        }
        things = [Thing(name, last[name], visible=at is not None) for name, at in frame.items()]
        found += detector.update(Scene.of(things, number / rate))
    return [(event.kind, event.subject, event.other, event.value) for event in found]


def along(*legs):
    """Points on the x axis: each leg is (from, to, frames)."""
    return [np.array([x, 0, 0]) for leg in legs for x in np.linspace(*leg)]


@pytest.mark.parametrize("noise", [0.0, 0.001, 0.005, 0.02])
def test_noise_is_measured_and_is_no_motion(noise):
    detector = Detector()
    found = play([{"a": at} for at in along((0, 0, 900))], noise, detector=detector)
    assert found == [("visible", "a", "", True)]
    assert detector.motion.noise.jitter[0] == pytest.approx(noise * 3**0.5, rel=0.25)


@pytest.mark.parametrize("noise", [0.0, 0.004])
def test_a_thing_that_meets_another_and_leaves_gives_each_primitive_once(noise):
    way = along((0.4, 0.4, 30), (0.4, 0.05, 20), (0.05, 0.05, 90), (0.05, 0.4, 20), (0.4, 0.4, 30))
    found = play([{"a": np.zeros(3), "b": at} for at in way], noise)
    assert found[2:] == [
        ("moving", "b", "", True),
        ("contact", "a", "b", True),
        ("moving", "b", "", False),
        ("moving", "b", "", True),
        ("contact", "a", "b", False),
        ("moving", "b", "", False),
    ]


def test_a_thing_that_hovers_about_the_contact_distance_makes_contact_once():
    way = [np.array([0.06 + 0.009 * np.cos(step / 3), 0, 0]) for step in range(300)]
    way = along((0.3, 0.3, 10), (0.3, 0.069, 10)) + way
    found = play([{"a": np.zeros(3), "b": at} for at in way])
    assert [event for event in found if event[0] == "contact"] == [("contact", "a", "b", True)]


def test_an_outlier_is_no_motion_but_the_slowest_creep_is():
    still = along((0, 0, 40), (0.3, 0.3, 1), (0, 0, 40))
    assert play([{"a": at} for at in still])[1:] == []
    assert ("moving", "a", "", True) in play([{"a": at} for at in along((0, 0.03, 900))])


def test_a_dropout_is_silent_and_a_longer_absence_is_not():
    here = [{"a": np.zeros(3)}] * 20
    assert play(here + [{"a": None}] * 6 + here)[1:] == []
    assert play(here + [{"a": None}] * 30 + here)[1:] == [
        ("visible", "a", "", False),
        ("visible", "a", "", True),
    ]


def test_a_repeated_measurement_is_not_taken_for_a_quiet_sensor():
    rng, detector, found = np.random.default_rng(0), Detector(), []
    for frame in range(900):
        if frame % 3 == 0:
            at = tuple(rng.normal(0, 0.01, 3))
        found += detector.update(Scene.of([Thing("a", at, age=frame % 3 / 30)], frame / 30))
    assert len(found) == 1


def test_a_thing_that_is_forgotten_loses_its_contacts_and_the_rest_keep_theirs():
    a, b, c = along((0, 0.1, 3))
    found = play([{"a": a, "b": b, "c": c}] * 20 + [{"c": c, "b": b}] * 20)
    assert found[3:] == [
        ("contact", "a", "b", True),
        ("contact", "b", "c", True),
        ("contact", "a", "b", False),
    ]


def test_a_nan_position_is_unseen_and_spoils_nothing():
    way = along((0, 0, 20), (np.nan, np.nan, 2), (0, 0, 20), (0, 0.3, 10))
    assert play([{"a": at} for at in way])[1:] == [("moving", "a", "", True)]


def test_the_tree_finds_the_contacts_that_trying_every_pair_does(monkeypatch):
    rng = np.random.default_rng(1)
    places, sizes = rng.uniform(0, 0.9, (400, 3)), rng.uniform(0.02, 0.08, (400, 3))
    sizes[7] = 0.5
    scene = (tuple(map(str, range(400))), places, sizes, np.full(400, 0.002), np.ones(400, bool))
    by_tree = contact.Contacts().update(*scene)
    monkeypatch.setattr(contact, "FEW_PAIRS", 10**6)
    assert by_tree == contact.Contacts().update(*scene)
    assert len(by_tree) > 100
