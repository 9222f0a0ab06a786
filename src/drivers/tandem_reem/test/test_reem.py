import math

import pytest
from geometry_msgs.msg import Twist, TwistStamped
from nav_msgs.msg import Odometry
from sensor_msgs.msg import JointState
from trajectory_msgs.msg import JointTrajectory

from tandem_reem.ros.driver import ReemNode
from tandem_reem.ros.emulator import ReemEmulator
from tandem_ros import convert, qos
from tandem_ros.loop import wall_sleep

ARM, ELBOW = "right_arm_controller", "arm_right_4_joint"


@pytest.fixture
def reem(joint_rig):
    async def build(session, ros=1, **settings):
        rig = joint_rig(session, ReemNode, ReemEmulator, "reem", {"ros": ros}, ros=ros, **settings)
        rig.other = probe = session.probe("other")
        rig.wire, rig.wheels, rig.odom = [], [], []
        kind, topic = Twist if ros == 1 else TwistStamped, "pal/mobile_base_controller/cmd_vel"
        probe.create_subscription(kind, topic, rig.wire.append, qos.EVENTS)
        probe.create_subscription(Twist, "sim/cmd_vel", rig.wheels.append, qos.EVENTS)
        probe.create_subscription(Odometry, "odom", rig.odom.append, qos.STREAM)
        rig.cmd_vel = probe.create_publisher(Twist, "cmd_vel", qos.STREAM)
        probe.spawn(roll(probe.create_publisher(Odometry, "sim/odom", qos.STREAM)))
        return await rig.ready()

    return build


async def roll(topic):
    while True:
        odometry = Odometry()
        odometry.pose.pose.position.x = 2.0
        topic.publish(odometry)
        await wall_sleep(0.05)


def velocities(twists):
    twists = [getattr(twist, "twist", twist) for twist in twists]
    return [(round(twist.linear.x, 6), round(twist.angular.z, 6)) for twist in twists]


async def drive(rig, speed, turn_rate, wanted):
    twist = Twist()
    twist.linear.x, twist.angular.z = speed, turn_rate
    rig.wire.clear()
    await rig.until(lambda: rig.cmd_vel.publish(twist) or wanted in velocities(rig.wire))


@pytest.mark.parametrize(("version", "ending"), [(1, "command"), (2, "joint_trajectory")])
def test_commands_reach_pals_topics_within_limits(ros, reem, version, ending):
    async def main(session):
        rig, hand = await reem(session, version), []
        topic = f"pal/left_hand_controller/{ending}"
        rig.other.create_subscription(JointTrajectory, topic, hand.append, qos.EVENTS)
        await rig.until(lambda: rig.other.count_subscribers(f"/{topic}") == 2)
        await rig.cycles(3)
        rig.send(ARM, 0.01, **{ELBOW: -9.0})
        rig.send("left_hand", 1, left_hand_thumb=0.0, left_hand_fingers=0.036)
        wanted = {ELBOW: 0.1, "left_hand_thumb": 0, "left_hand_fingers": 0.036}
        await rig.until(lambda: hand and rig.reported == pytest.approx(rig.body.rest | wanted))
        seconds = convert.seconds(rig.commands[ARM][0].points[0].time_from_start)
        assert seconds == pytest.approx(2.1 / 2.2 / 1.05)
        assert dict(zip(hand[0].joint_names, hand[0].points[0].positions, strict=True)) == {
            "hand_left_thumb_joint": 1.5,
            "hand_left_index_joint": pytest.approx(2.0),
            "hand_left_middle_joint": pytest.approx(2.0),
        }

        await drive(rig, -2.0, 1.0, (-0.5, 0.25))
        await rig.until(lambda: velocities(rig.wire)[-1] == (0, 0))  # nobody sends any more
        await rig.until(lambda: (-0.5, 0.25) in velocities(rig.wheels) and rig.odom)
        assert (rig.odom[-1].child_frame_id, rig.odom[-1].pose.pose.position.x) == ("base_link", 2)

    ros(main)


@pytest.mark.parametrize("cause", ["stop", "silence"])
def test_arm_and_base_halt_and_the_hand_keeps_its_grip(ros, reem, cause):
    async def main(session):
        rig = await reem(session, silence=0.25)
        rig.send("left_hand", 0)  # which is over as soon as it is sent
        rig.send(ARM, 200, **{ELBOW: 1.0})
        await rig.until(lambda: rig.commands[ARM] and rig.commands["left_hand"])
        await drive(rig, 0.3, 0.0, (0.3, 0))
        await rig.halt(cause)
        await rig.until(lambda: velocities(rig.wire)[-1] == (0, 0) and len(rig.commands[ARM]) == 2)
        dropped = rig.driver.counts["dropped commands"]
        rig.send(ARM, 1, **{ELBOW: 1.0})
        rig.cmd_vel.publish(Twist(linear=rig.wire[0].linear))
        await rig.until(lambda: rig.driver.counts["dropped commands"] >= dropped + 2)
        await rig.cycles(5)
        assert [message.points[0].positions[3] for message in rig.commands[ARM]] == [1.0, 2.2]
        assert (velocities(rig.wire)[-1], len(rig.commands["left_hand"])) == ((0, 0), 1)

    ros(main)


def test_states_may_be_split_or_garbled_and_the_cable_pulled(ros, reem):
    async def main(session):
        rig, states = await reem(session), []
        driver = rig.driver
        rig.other.create_subscription(JointState, "pal/joint_states", states.append, qos.STREAM)
        pal = rig.other.create_publisher(JointState, "pal/joint_states", qos.STREAM)
        await rig.until(lambda: states and pal.get_subscription_count() == 2)
        await rig.emulator.unplug()
        names = states[0].name
        pal.publish(JointState(name=names, position=[math.inf] * len(names)))
        pal.publish(JointState(name=names, position=[0.1]))
        for part in 2 * (names[:9], names[9:]):
            pal.publish(JointState(name=part, position=[0.5] * len(part)))
        await rig.until(lambda: rig.reported[ELBOW] == rig.reported["torso_2_joint"] == 0.5)
        assert driver.counts["garbled frames"] == 2

        usual, driver.patience = driver.patience, 0.1
        await rig.until(lambda: "is the robot on" in driver.trouble)
        driver.patience = usual
        rig.emulator.plug()
        await rig.until(lambda: driver.is_connected and rig.reported[ELBOW] == 2.2)

    ros(main)


@pytest.mark.parametrize(
    ("controllers", "words"),
    [("", "set reem.controllers"), ("/", "own namespace"), ("/pal", "nothing on joint_states")],
)
def test_it_says_why_it_has_no_robot(ros, eventually, controllers, words):
    async def main(session):
        node = session.add(ReemNode, {"robot": "reem", "controllers": controllers, "patience": 0.1})
        await eventually(lambda: words in node.diagnosis().message)
        assert node.diagnosis().level == node.diagnosis().ERROR

    ros(main)
