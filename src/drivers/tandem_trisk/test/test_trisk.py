import numpy as np
import pytest

from tandem_device.joints import Limits, Trajectory
from tandem_trisk.limb import Limb
from tandem_trisk.ros.driver import TriskNode
from tandem_trisk.ros.emulator import TriskEmulator

FINGER = "right_hand_finger_1"


def towards(position):
    return Trajectory(np.array([2.0]), np.array([[position]]))


def test_an_overloaded_joint_may_back_away_but_not_press_on():
    sent = []
    limits = Limits(("elbow",), np.array([-1.0]), np.array([1.0]), np.array([2.0]))
    limb = Limb(limits, np.array([10.0]), lambda t: sent.append(t.positions[-1, 0]))
    limb.follow(towards(0.8), 0)
    limb.sense({"elbow": 0.1}, {"elbow": 9.9}, 0.2)
    assert sent == [0.8]
    limb.sense({"elbow": 0.2}, {"elbow": 10.1}, 0.5)
    limb.follow(towards(0.8), 0.6)
    assert (sent, limb.overloaded) == ([0.8, 0.2], ["elbow"])
    limb.follow(towards(-0.5), 0.7)
    limb.sense({"elbow": 0.2}, {"elbow": 12.0}, 0.8)
    assert (sent, limb.trips) == ([0.8, 0.2, -0.5], 2)


def test_a_limb_whose_readings_have_stopped_is_held_where_it_should_be_by_now():
    sent = []
    limits = Limits(("elbow",), np.array([-1.0]), np.array([1.0]), np.array([2.0]))
    limb = Limb(limits, np.array([10.0]), lambda t: sent.append(t.positions[-1, 0]))
    limb.follow(towards(0.8), 0)
    limb.hold(1.0)
    assert sent == pytest.approx([0.8, 0.4])


@pytest.fixture
def trisk(joint_rig):
    def build(session, **parameters):
        return joint_rig(session, TriskNode, TriskEmulator, "trisk", {"homed": True}, **parameters)

    return build


async def set_off(rig):
    """The arm and a finger, both slowly."""
    await rig.until(
        lambda: rig.driver.count_subscribers("/hardware/right_arm_controller/joint_trajectory")
    )
    rig.send("right_arm", 100, elbow=9.0)
    rig.send("right_hand", 40, **{FINGER: 2.4})
    await rig.until(lambda: rig.commands["right_arm"] and rig.emulator.hand.velocities[0] > 0)


def elbows(rig):
    return [message.points[-1].positions[2] for message in rig.commands["right_arm"]]


@pytest.mark.parametrize("cause", ["stop", "silence"])
def test_arm_and_hand_halt(ros, trisk, cause):
    async def main(session):
        rig = await trisk(session, silence=0.25).ready()
        assert rig.reported == pytest.approx(rig.body.rest, abs=1e-3)
        await set_off(rig)
        await rig.halt(cause)
        rig.send("right_arm", 1, elbow=0.0)
        await rig.until(lambda: rig.driver.counts["dropped commands"] and len(elbows(rig)) == 2)
        await rig.cycles(3)
        for _ in range(5):
            await rig.cycles(1)
            assert rig.emulator.hand.velocities == [0, 0, 0, 0]
        assert elbows(rig) == [1.15, pytest.approx(rig.body.rest["elbow"], abs=0.3)]

    ros(main)


def test_too_much_torque_stops_the_arm(ros, trisk):
    async def main(session):
        rig = await trisk(session, right_arm_torques=[40.0, 40.0, 5.0, 7.0, 7.0, 7.0]).ready()
        await set_off(rig)
        await rig.until(lambda: rig.reports > 20)
        rig.truth["elbow"], rig.efforts["elbow"] = 0.4, 6.0
        await rig.until(lambda: elbows(rig) == [1.15, 0.4])
        await rig.until(lambda: rig.driver.trouble == "too much torque on elbow")

    ros(main)


def test_a_pulled_cable_stops_the_arm_and_the_hand_keeps_its_place_after_it(ros, trisk):
    async def main(session):
        rig = await trisk(session).ready()
        await set_off(rig)
        await rig.emulator.unplug()
        await rig.until(lambda: "no device" in rig.driver.trouble and len(elbows(rig)) == 2)
        rig.emulator.plug()
        await rig.until(lambda: rig.driver.counts["connections"] == 2)
        rig.emulator.cable.write(b"noise")
        await rig.until(lambda: rig.driver.counts["connections"] == 3)
        await rig.cycles(3)
        assert rig.driver.counts["garbled frames"] == 1
        assert rig.emulator.hand.velocities == [0, 0, 0, 0]
        assert rig.reported[FINGER] > 1.0

        await set_off(rig)
        await rig.driver.close()
        await rig.until(lambda: not rig.emulator.hand.looping)

    ros(main)


def test_the_driver_says_why_it_has_no_device(complaints):
    unset, absent, locked = complaints(TriskNode, "port", robot="trisk")
    assert unset.startswith("set trisk.port")
    assert absent.startswith("there is no device at")
    assert locked.startswith("no permission to open")
