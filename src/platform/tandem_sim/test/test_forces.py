import numpy as np
import pytest

from tandem_core.errors import Refused
from tandem_core.profile import load_profile
from tandem_sim.simulation import Simulation


@pytest.fixture
def trisk():
    profile = load_profile("trisk").model_copy(update={"sensors": "../sensors/trisk_tracker.yaml"})
    return Simulation(profile)


def facts(simulation):
    return {str(fact) for fact in simulation.facts()}


def swing(simulation):
    """The arm pans across the table, 17 cm above it."""
    joints = simulation.robot.controllers["right_arm"]
    end = [simulation.robot.body.rest[joint] for joint in joints]
    end[0] = 0.8
    simulation.command("right_arm", joints, np.array([2.0]), np.array([end]), None)


def test_untouched_fingertips_report_only_their_noise(trisk):
    frames = [trisk.forces["forces"].sense() for _ in range(100)]
    assert sorted(press.link[-8:] for press in frames[0]) == ["finger_1", "finger_2", "finger_3"]
    assert np.std([p.force for frame in frames for p in frame]) == pytest.approx(0.03, rel=0.1)


def test_a_collision_ends_the_tick_and_is_felt_where_it_is(trisk):
    trisk.perform("block", place="0.2 0.6")
    swing(trisk)
    trisk.advance(2.0, until_jolt=True)
    assert 0.3 < trisk.time < 1.5
    assert trisk.is_tense
    assert {"robot bumped obstacle", "robot moves true"} <= facts(trisk)
    press = max(trisk.physics.contacts.presses(), key=lambda press: np.linalg.norm(press.force))
    assert press.force[1] < -1
    assert press.point[1] == pytest.approx(-0.092, abs=0.005)
    trisk.advance(0.4)
    assert "backedAwayAt" not in trisk.physics.reactions.times  # nothing has told it to


def test_a_shove_is_felt_on_its_link_and_then_ends(trisk):
    trisk.perform("shove", object="forearm", place="left")
    felt = {press.link: press.force for press in trisk.physics.contacts.presses()}
    assert felt["forearm"] == pytest.approx((0, 6, 0))
    trisk.advance(0.5)
    assert "forearm" not in {press.link for press in trisk.physics.contacts.presses()}
    assert "robot bumped person" in facts(trisk)
    assert "backedAwayAt" not in trisk.physics.reactions.times


def test_only_a_real_change_of_course_is_timed(trisk):
    swing(trisk)
    trisk.advance(0.5)
    trisk.hear()
    trisk.advance(0.2)
    assert "changedCourseAt" not in trisk.physics.reactions.times
    trisk.command("right_arm", [], np.empty(0), np.empty(0), None)
    trisk.advance(0.2)
    times = trisk.physics.reactions.times
    assert 0.2 < times["changedCourseAt"] - times["heardAt"] < 0.26
    swing(trisk)
    trisk.hear()
    assert "changedCourseAt" not in times  # each correction is timed afresh


def test_the_facts_say_what_is_on_in_and_at_what(trisk):
    trisk.perform("add", object="cup", shape="cup", size="large", place="left")
    trisk.perform("add", object="pea", shape="ball", size="small", other="cup")
    trisk.perform("add", object="base", place="right")
    trisk.perform("add", object="top", other="base")
    trisk.advance(0.3)
    assert {fact for fact in facts(trisk) if "isAt" not in fact} == {
        *("pea isIn cup", "pea touches cup", "cup touches pea", "cup isOn table"),
        *("top isOn base", "top touches base", "base touches top", "base isOn table"),
    }
    with pytest.raises(Refused, match="does not stand by itself"):
        trisk.perform("swap", object="cup", other="top")


def test_things_are_swapped_hidden_and_revealed(trisk):
    trisk.perform("add", object="a", place="left")
    trisk.perform("hide", object="b", shape="ball", place="right")
    trisk.perform("swap", object="a", other="b")
    assert {"a isAt right", "b isAt left"} <= facts(trisk)

    def seen():
        return {name for reading in trisk.advance(0.5) for name in reading.scene.ids}

    assert seen() == {"a"}
    trisk.perform("reveal", object="b")
    assert seen() == {"a", "b"}


@pytest.mark.parametrize(
    ("action", "fields", "words"),
    [
        ("shove", {"object": "tail"}, "no link is called"),
        ("shove", {"place": "down"}, "no direction is called"),
        ("intercept", {"object": "yeti"}, "no thing called"),
        ("block", {"place": "middle"}, "already"),
    ],
)
def test_a_disturbance_that_cannot_be_is_refused(trisk, action, fields, words):
    trisk.perform("add", object="toy", place="middle")
    with pytest.raises(Refused, match=words):
        trisk.perform(action, **fields)
