import math

import numpy as np
import pytest
from geometry_msgs.msg import PointStamped
from hypothesis import given
from hypothesis import strategies as st
from rclpy.serialization import serialize_message
from sensor_msgs.msg import JointState
from yarp_control_msgs.msg import PositionDirect

from tandem_core.profile import load_profile
from tandem_description import body_of
from tandem_description.body import CAMERA
from tandem_device.ros.vendor import positions_in
from tandem_icub.gaze import Eyes
from tandem_icub.ros.driver import ICubNode
from tandem_icub.ros.emulator import ICubEmulator
from tandem_msgs.msg import Forces
from tandem_ros import qos

BODY = body_of(load_profile("icub"))
UPRIGHT = dict.fromkeys(BODY.joints, 0.0)


@pytest.fixture
def icub(joint_rig):
    return lambda session, **settings: joint_rig(
        session, ICubNode, ICubEmulator, "icub", **settings
    )


async def set_off(rig):
    before = len(rig.commands["right_arm"])
    rig.send("right_arm", 500, r_elbow=1.8)
    await rig.until(lambda: len(rig.commands["right_arm"]) > before + 1)


async def stands_still(rig):
    await rig.cycles(10)
    before = dict(rig.emulator.boards["right_arm"].references)
    await rig.cycles(5)
    return rig.emulator.boards["right_arm"].references == before


def test_the_stand_in_has_the_wire_form_of_upstreams_message():
    sent = serialize_message(PositionDirect(names=["r_elbow"], positions=[1.0]))
    assert (
        sent[4:]
        .hex(" ", -4)
        .startswith(
            "01000000 08000000 725f656c 626f7700 01000000"  # one name, and one position
        )
    )
    assert sent.endswith(bytes.fromhex("000000000000f03f"))


@given(st.lists(st.sampled_from("abc"), max_size=3), st.lists(st.floats(), max_size=3))
def test_a_joint_state_is_taken_whole_or_not_at_all(names, positions):
    found = positions_in(JointState(name=names, position=positions))
    sound = len(names) == len(positions) and np.isfinite(positions).all()
    assert found == (dict(zip(names, positions, strict=False)) if sound else None)


def test_the_eyes_converge_on_a_point_and_stay_on_it_as_the_neck_turns():
    eyes, middle = Eyes(BODY), BODY.link_poses(UPRIGHT)[CAMERA][:3, 3]
    assert eyes.rest == pytest.approx([-0.45, 0, 0])
    near = eyes.towards(np.add(middle, (0.34, 0, 0)), UPRIGHT)
    assert near == pytest.approx([0, 0, 2 * math.atan(0.1)], abs=1e-6)
    far = np.add(middle, (1000, -200, 100))
    assert eyes.towards(far, UPRIGHT)[:2] == pytest.approx([0.0997, 0.1964], abs=1e-3)
    assert eyes.towards(far, UPRIGHT | {"neck_yaw": 0.3})[1] == pytest.approx(0.495, abs=0.01)
    assert eyes.towards(np.add(middle, (-1, 2, 0)), UPRIGHT)[1] == pytest.approx(-math.pi / 4)

    eyes.look(far)
    assert eyes.advance(0.05, UPRIGHT)["eyes_tilt"] == pytest.approx(-0.3)
    for _ in range(30):
        eyes.advance(0.1, UPRIGHT)
    assert eyes.angles == pytest.approx(eyes.rest)


def test_joints_are_clamped_hands_mapped_eyes_aimed_and_garbled_states_dropped(ros, icub):
    async def main(session):
        rig = await icub(session).ready()
        arm, head = (rig.emulator.boards[part] for part in ("right_arm", "head"))
        assert set(arm.modes.values()) == {"POSITION_DIRECT"}
        assert rig.reported == pytest.approx(BODY.rest)
        rig.send("right_arm", 0.01, r_elbow=9.0)
        rig.send("right_hand", 0.01, right_hand_fingers=0.036)
        wanted = {"r_elbow": BODY.joints["r_elbow"].upper, "right_hand_fingers": 0.036}
        await rig.until(lambda: rig.reported == pytest.approx(BODY.rest | wanted))
        assert arm.references["r_pinky"] == pytest.approx(1.2)

        probe, point = session.probe("other"), PointStamped()
        point.point.x, point.point.y, point.point.z = 1.0, 5.0, 1.2
        gaze = probe.create_publisher(PointStamped, "gaze", qos.STREAM)
        await rig.until(lambda: gaze.publish(point) or head.references["eyes_version"] < -0.78)

        noise = probe.create_publisher(JointState, "yarp/torso/joint_states", qos.STREAM)
        await rig.until(noise.get_subscription_count)
        noise.publish(JointState(name=["torso_yaw"], position=[0.5]))
        noise.publish(JointState(name=list(arm.modes), position=[math.nan]))
        await rig.until(lambda: rig.driver.counts["garbled frames"] == 2)
        assert rig.reported["torso_yaw"] == 0

        await rig.driver.close()
        await rig.until(lambda: set(arm.modes.values()) == {"POSITION"})

    ros(main)


@pytest.mark.parametrize("cause", ["stop", "silence"])
def test_it_halts(ros, icub, cause):
    async def main(session):
        rig = await icub(session, silence=0.25).ready()
        await set_off(rig)
        assert not await stands_still(rig)
        await rig.halt(cause)
        rig.send("right_arm", 1, r_elbow=0.5)
        await rig.until(lambda: rig.driver.counts["dropped commands"])
        assert await stands_still(rig)
        assert rig.driver.diagnosis().message.startswith("halted")

    ros(main)


def height(joint, turn):
    posture = {joint: BODY.rest[joint] + turn}
    return BODY.link_poses(posture)[BODY.arms["right"].hand.centre][2, 3]


def test_a_hand_is_not_sent_on_against_a_force_but_may_leave_it(ros, icub):
    async def main(session):
        rig, felt = await icub(session).ready(), []
        session.probe("other").create_subscription(Forces, "forces", felt.append, qos.STREAM)
        await set_off(rig)  # bending the elbow lifts the hand
        for joint in BODY.controllers["right_arm"].joints:  # as if 20 N bore down on it
            rig.efforts[joint] = 20 * (height(joint, 1e-4) - height(joint, 0)) / 1e-4
        await rig.until(lambda: rig.driver.counts["contact stops"])
        assert await stands_still(rig)
        await rig.until(lambda: felt and felt[-1].forces[5] < -15)
        assert felt[-1].forces.tolist() == pytest.approx([0, 0, 0, 0, 0, -20], abs=2)
        assert felt[-1].names == ["left_hand_thumb", "right_hand_thumb"]
        rig.send("right_arm", 0.1, r_elbow=1.0)
        await rig.until(lambda: rig.reported["r_elbow"] == pytest.approx(1.0))

    ros(main)


def test_it_comes_back_after_a_pulled_cable_and_leaves_a_faulty_joint_alone(ros, icub):
    async def main(session):
        rig = await icub(session).ready()
        driver, arm = rig.driver, rig.emulator.boards["right_arm"]
        await set_off(rig)
        await rig.emulator.unplug()
        usual, driver.patience = driver.patience, 0.1
        await rig.until(lambda: not driver.is_connected)
        assert "sends nothing on yarp/" in driver.trouble or "no longer sends" in driver.trouble
        driver.patience = usual
        rig.emulator.plug()
        await rig.until(lambda: driver.is_connected)
        assert await stands_still(rig)

        arm.modes["r_elbow"] = "HW_FAULT"
        await rig.until(lambda: "r_elbow in a hardware fault" in driver.trouble)
        arm.modes["r_elbow"] = "IDLE"
        await rig.until(lambda: "r_elbow idle" in driver.trouble)
        arm.modes["r_elbow"] = "POSITION"
        await rig.until(lambda: driver.is_connected)
        assert arm.modes["r_elbow"] == "POSITION_DIRECT"

    ros(main)


@pytest.mark.parametrize(
    ("boards", "words"),
    [("", "set icub.boards"), ("my icub", "not a ROS name"), ("/icub", "is yarprobotinterface")],
)
def test_it_says_why_it_has_no_robot(ros, eventually, boards, words):
    async def main(session):
        node = session.add(ICubNode, {"robot": "icub", "boards": boards, "patience": 0.1})
        await eventually(lambda: words in node.diagnosis().message)
        assert node.diagnosis().level == node.diagnosis().ERROR

    ros(main)
