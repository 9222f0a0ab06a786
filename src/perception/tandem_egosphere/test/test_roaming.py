import itertools
import math

import pytest
from nav_msgs.msg import Odometry

from tandem_core.planar import Pose
from tandem_core.scene import Kind, Scene, Thing
from tandem_egosphere.egosphere import Memory
from tandem_egosphere.node import EgosphereNode
from tandem_egosphere.roaming import PlainView, RoamingEgosphere
from tandem_msgs.msg import Things
from tandem_ros import convert, planar, qos

CUP = Thing("cup", (1.0, 0.0, 0.8))
LEFT = math.pi / 2


@pytest.fixture
def egosphere():
    egosphere = RoamingEgosphere(Memory(), PlainView(1.2, 1.5))
    egosphere.move(0, Pose(), 0, 0)
    return egosphere


def see(egosphere, time, *things, source="camera"):
    egosphere.report(source, Scene.of(things, time))
    return egosphere.scene(time)


def test_a_remembered_thing_stays_where_it_is_while_the_robot_drives_off(egosphere):
    see(egosphere, 0, CUP)
    egosphere.move(5, Pose(1, 2, LEFT), 0, 0)
    cup = see(egosphere, 5)["cup"]
    assert not cup.visible
    assert cup.position == pytest.approx((-2, 0, 0.8))
    assert cup.orientation == pytest.approx((0, 0, -math.sqrt(0.5), math.sqrt(0.5)))


@pytest.mark.parametrize("odometry_first", [True, False])
def test_a_report_is_placed_by_its_own_time_whichever_arrives_first(egosphere, odometry_first):
    egosphere.move(1.0, Pose(), 0, 1.0)
    if odometry_first:
        egosphere.move(1.4, Pose(0, 0, 0.4), 0, 1.0)
    assert see(egosphere, 1.2, CUP)["cup"].position == pytest.approx(CUP.position)
    egosphere.move(9, Pose(), 0, 0)
    assert see(egosphere, 9)["cup"].position == pytest.approx((math.cos(0.2), math.sin(0.2), 0.8))


def test_the_robots_hands_and_their_load_go_with_it(egosphere):
    hand = Thing("robot/hand", (0.3, 0.2, 1.0), kind=Kind.HAND, agent="robot")
    see(egosphere, 0, hand, Thing("cup", (0.3, 0.2, 0.95)), source="motor")
    egosphere.move(0.8, Pose(0.6, 0, 0.5), 0, 0)
    scene = see(egosphere, 0.8)
    assert scene["robot/hand"].position == pytest.approx(hand.position)
    assert scene["cup"].position == pytest.approx((0.3, 0.2, 0.95))


def test_localisation_takes_the_drift_out_of_memory(egosphere):
    egosphere.correct(0, Pose(10, 10, LEFT))
    see(egosphere, 0, Thing("cup", (3.0, 0.0, 0.8)))
    egosphere.move(60, Pose(0.7, -0.4, 0.3), 0, 0)  # a round trip, by wheels that drift
    ann = Thing("ann", (2.0, 1.0, 0.8))
    see(egosphere, 60, ann)
    egosphere.correct(60, Pose(10, 10, LEFT))
    assert egosphere.scene(60)["cup"].position == pytest.approx((3, 0, 0.8))
    assert egosphere.scene(60)["ann"].position == pytest.approx(ann.position)


def test_what_was_seen_before_the_first_odometry_does_not_jump():
    egosphere = RoamingEgosphere(Memory(), PlainView())
    see(egosphere, 0, CUP, Thing("toy", (2.0, 0.0, 0.8)))
    see(egosphere, 0.1, CUP)
    egosphere.move(0.2, Pose(40, -7, 2), 0, 0)
    assert egosphere.scene(0.2).positions[:, 0] == pytest.approx([1, 2])


def test_only_an_object_that_stays_missing_from_plain_view_is_forgotten(egosphere):
    others = [
        Thing("far", (3.0, 0.0, 0.8)),
        Thing("behind", (-1.0, 0.0, 0.8)),
        Thing("ann", (1.0, 0.2, 0.8), kind=Kind.BODY),
    ]
    see(egosphere, 0, CUP, *others)
    see(egosphere, 0.2)
    assert "cup" in see(egosphere, 1.2)
    assert "cup" in egosphere.scene(30)  # a silent camera proves nothing
    assert see(egosphere, 30).ids == ("far", "behind", "ann")


def test_the_node_of_a_robot_with_a_base_listens_to_odometry(ros, eventually):
    async def main(session):
        session.add(EgosphereNode, {"robot": "rackham"})
        node = session.probe()
        odometry = node.create_publisher(Odometry, "odom", qos.STREAM)
        detections = node.create_publisher(Things, "egosphere/detections", qos.STREAM)
        scenes = []
        node.create_subscription(
            Things, "egosphere/scene", lambda m: scenes.append(convert.scene_from_msg(m)), 10
        )
        places = itertools.count(0, 0.01)

        def report(pose, *things):
            time, message = node.now(), Odometry()
            message.header.stamp, message.pose.pose = convert.stamp(time), planar.pose_to_msg(pose)
            odometry.publish(message)
            detections.publish(convert.scene_to_msg(Scene.of(things, time), "camera"))
            return scenes[-1] if scenes else Scene.of()

        await eventually(lambda: odometry.get_subscription_count())
        await eventually(lambda: "cup" in report(Pose(), CUP))
        await eventually(lambda: not report(Pose())["cup"].visible)
        # The first odometry sets the origin, so go on until a move has shown.
        await eventually(lambda: report(Pose(next(places)))["cup"].position[0] < 0.9)
        return scenes[-1]

    x, y, z = ros(main)["cup"].position
    assert x < 0.9
    assert (y, z) == pytest.approx((0, 0.8))
