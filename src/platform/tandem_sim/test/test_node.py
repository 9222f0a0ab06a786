import asyncio

import numpy as np
import pytest
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import CameraInfo, Image, JointState
from std_msgs.msg import Bool, Header
from tf2_msgs.msg import TFMessage
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from tandem_core.errors import Refused
from tandem_msgs.msg import Things
from tandem_msgs.srv import Stage, Truth
from tandem_ros import convert, lockstep, qos
from tandem_ros.loop import wall_sleep
from tandem_sim.node import SimulatorNode


def listen(node, kind, topic):
    heard = []
    node.create_subscription(kind, topic, heard.append, qos.EVENTS)
    return heard


def test_people_act_on_request_and_the_truth_tells_of_it(ros, eventually):
    async def main(session):
        simulation = session.add(SimulatorNode, {"robot": "bert2", "speed": 0}).simulation
        node = session.probe()
        seen = listen(node, Things, simulation.detectors["mocap"].entry.topic)
        client = node.create_client(Stage, "sim/stage")

        def stage(action, **fields):
            return node.call(client, Stage.Request(action=action, **fields), 120)

        await stage("add", object="toy", shape="ball", colour="green", place="left")
        await stage("add", object="box", shape="box", colour="blue", place="right", mass=0.05)
        await stage("enter", who="Larry")
        first = await eventually(lambda: [m for m in seen if "toy" in m.ids and "box" in m.ids])
        await asyncio.gather(
            stage("touch", who="Larry", object="box"),
            stage("cover", who="Larry", object="toy", other="box"),
        )
        with pytest.raises(Refused, match="'toy' is covered by 'box'"):
            await stage("take", who="Larry", object="toy")
        return first[0], await node.call(node.create_client(Truth, "sim/truth"), Truth.Request())

    detections, truth = ros(main)
    toy = convert.scene_from_msg(detections)["toy"]
    assert (detections.source, toy.shape, toy.colour) == ("mocap", "ball", "green")
    assert truth.things.ids == ["toy", "box"]
    assert (truth.covered_by, truth.places) == (["box", ""], ["left", "left"])
    assert list(truth.at) == pytest.approx([-0.75, 0.5] * 2, abs=0.01)


def test_joints_follow_a_trajectory_unless_it_is_bad_or_the_robot_is_stopped(ros, eventually):
    async def main(session):
        robot = session.add(SimulatorNode, {"robot": "bert2", "speed": 20}).simulation.robot
        node = session.probe()
        states = listen(node, JointState, "joint_states")
        head = node.create_publisher(JointTrajectory, "head/joint_trajectory", qos.STREAM)
        stopped = node.create_publisher(Bool, "stopped", qos.LATCHED)
        await eventually(lambda: states and head.get_subscription_count())
        joints = list(robot.controllers["head"])

        def send(positions, seconds):
            point = JointTrajectoryPoint(positions=positions)
            point.time_from_start.sec = seconds
            head.publish(JointTrajectory(joint_names=joints, points=[point]))

        def turn(state):
            return state.position[state.name.index(joints[0])]

        send([0.1], 1)
        send([0.4, 0.3], 1)
        await eventually(lambda: abs(turn(states[-1]) - 0.4) < 0.002)
        send([-0.6, 0.3], 500)
        await eventually(lambda: turn(states[-1]) < 0.397)
        stopped.publish(Bool(data=True))
        await eventually(lambda: abs(turn(states[-1]) - turn(states[-20])) < 1e-4)
        return turn(states[-1]), np.diff([convert.seconds(s.header.stamp) for s in states])

    turn, periods = ros(main)
    assert 0 < turn < 0.397
    assert np.median(periods) == pytest.approx(0.05)


def test_the_clock_waits_for_a_follower(ros, eventually):
    async def main(session):
        parameters = {"robot": "bert2", "speed": 0, "followers": ["slow"]}
        simulation = session.add(SimulatorNode, parameters).simulation
        node = session.probe()
        clock = listen(node, Clock, "clock")
        handled = node.create_publisher(Header, lockstep.TOPIC, qos.LATCHED)
        handled.publish(Header(stamp=convert.stamp(1.0), frame_id="slow"))
        await eventually(lambda: clock and convert.seconds(clock[-1].clock) > 1.0)
        await wall_sleep(0.3)
        return convert.seconds(clock[-1].clock), simulation.time

    announced, worked_out = ros(main)
    assert 1.0 < announced < 1.0 + lockstep.LEAD + lockstep.TICK + 1e-6
    assert worked_out < 1.0 + lockstep.LEAD + 2 * lockstep.TICK + 1e-6


def test_a_picture_comes_with_its_pose_and_calibration(ros, eventually, graphics):
    async def main(session):
        session.add(SimulatorNode, {"robot": "icub"})
        node = session.probe()
        topics = {
            "camera/image_raw": Image,
            "camera/depth/image_raw": Image,
            "camera/camera_info": CameraInfo,
            "tf": TFMessage,
        }
        heard = [listen(node, kind, topic) for topic, kind in topics.items()]

        def together():
            parts = [*heard[:3], [message.transforms[0] for message in heard[3]]]
            stamped = [{convert.seconds(m.header.stamp): m for m in part} for part in parts]
            return next(
                ([s[t] for s in stamped] for t in set(stamped[0]).intersection(*stamped)), None
            )

        return await eventually(together)

    colour, depth, info, link = ros(main)
    assert (colour.encoding, depth.encoding) == ("rgb8", "32FC1")
    assert len(colour.data) == 3 * info.width * info.height == len(depth.data) * 3 // 4
    assert (link.header.frame_id, link.child_frame_id) == ("base_link", colour.header.frame_id)
