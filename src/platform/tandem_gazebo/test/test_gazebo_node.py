"""The node over real DDS, against the stand-in for Gazebo and its bridge."""

import math
import os
import signal
from pathlib import Path

import numpy as np
import pytest
import yaml
from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from rclpy.duration import Duration
from sensor_msgs.msg import Image, JointState, LaserScan
from std_msgs.msg import Bool
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from tandem_core.errors import Unavailable
from tandem_core.profile import load_profile
from tandem_description import CAMERA
from tandem_floor.floor import Floor
from tandem_floor.node import FloorNode
from tandem_floor.stage import Stage as FloorStage
from tandem_gazebo import bridge
from tandem_gazebo.ros import link
from tandem_gazebo.ros.nodes import gazebo_node
from tandem_msgs.srv import Stage, Truth
from tandem_ros import convert, qos
from tandem_ros.loop import wall_sleep
from tandem_sim.node import SimulatorNode

PATIENCE = 120.0


class Rig:
    def __init__(self, session, eventually, robot, **parameters):
        settings = {"robot": robot, "speed": 0.0, "models": 3, "patience": PATIENCE}
        self.node = session.add(gazebo_node, settings | parameters, "lab")
        self.probe = session.probe(namespace="lab")
        self.until = lambda check: eventually(check, PATIENCE)
        self._stage = self.probe.create_client(Stage, "sim/stage")
        self._truth = self.probe.create_client(Truth, "sim/truth")

    @property
    def time(self):
        return (getattr(self.node, "floor", None) or self.node.simulation).time

    def heard(self, kind, topic):
        messages = []
        self.probe.create_subscription(kind, topic, messages.append, qos.STREAM)
        return messages

    async def sender(self, kind, topic, quality=qos.STREAM):
        publisher = self.probe.create_publisher(kind, topic, quality)
        await self.until(publisher.get_subscription_count)
        (heard,) = (s for s in self.node.subscriptions if s.topic_name == publisher.topic_name)
        await self.until(heard.get_publisher_count)
        return publisher

    async def wait(self, seconds):
        end = self.time + seconds
        await self.until(lambda: self.time >= end)

    async def fresh(self, *topics):
        """Wait for a message on each that shows what has been staged so far."""
        end = self.time + 0.3
        await self.until(
            lambda: all(t and convert.seconds(t[-1].header.stamp) > end for t in topics)
        )

    async def stage(self, **fields):
        await self.probe.call(self._stage, Stage.Request(**fields), PATIENCE)

    async def truth(self):
        return await self.probe.call(self._truth, Truth.Request(), PATIENCE)


def endpoints(node):
    """Each topic and service that a node really has: its name, its type, and which way it goes."""
    kinds = (("out", node.publishers), ("in", node.subscriptions))
    topics = {
        (end.topic_name.removeprefix("/lab/"), end.msg_type, way)
        for way, ends in kinds
        for end in ends
    }
    services = {
        (s.srv_name, s.srv_type, "served")
        for s in node.services
        if "/" not in s.srv_name or s.srv_name.startswith(("sim/", "faces/"))
    }
    return topics | services


@pytest.mark.parametrize("robot", ["icub", "bert2", "trisk", "reem", "pioneer", "nao", "muecas"])
def test_it_has_the_built_in_simulators_topics_and_the_bridges(robot, ros, stand_in):
    async def main(session):
        node = session.add(gazebo_node, {"robot": robot}, "lab")
        built_in = FloorNode if load_profile(robot).simulator == "floor" else SimulatorNode
        other = session.add(built_in, {"robot": robot}, "lab")
        setting = (getattr(node, "floor", None) or node.simulation).cast.setting
        return endpoints(node), endpoints(other), setting

    own, usual, setting = ros(main)
    bridged = {
        (f"{kind.__module__.split('.')[0]}/msg/{kind.__name__}", name, way)
        for name, kind, way in own - usual
    }
    assert bridged == {
        (
            entry["ros_type_name"],
            entry["ros_topic_name"],
            "out" if entry["direction"] == "ROS_TO_GZ" else "in",
        )
        for entry in yaml.safe_load(bridge.configuration(setting, 24))
    }
    lacking = {"forces", "dialogue/heard"} if robot == "trisk" else set()
    assert {name for name, _, _ in usual - own} == lacking


def test_at_the_table_joints_follow_and_stop_and_the_camera_sees(
    ros, eventually, stand_in, monkeypatch
):
    monkeypatch.setenv("STAND_IN_LOSES", "1")  # the first step
    monkeypatch.setenv("STAND_IN_BLIND_FOR", "0.15")  # and the first picture
    monkeypatch.setattr(link, "LONGEST_SILENCE", 1.0)

    async def main(session):
        rig = Rig(session, eventually, "icub")
        states = rig.heard(JointState, "joint_states")
        colours, depths = (rig.heard(Image, f"camera/{t}image_raw") for t in ("", "depth/"))
        await rig.stage(action="add", object="toy", colour="red", place="middle")
        await rig.fresh(states, depths, colours)
        picture = np.frombuffer(colours[-1].data, np.uint8).reshape(300, 400, 3).astype(int)
        red = picture[..., 0] > 2 * picture[..., 1] + 20
        assert np.argwhere(red)[:, 1].mean() == pytest.approx(200, abs=3)
        metres = np.frombuffer(depths[-1].data, np.float32).reshape(300, 400)
        eye = rig.node.simulation.robot.body.link_poses({})[CAMERA]
        top = (0.29, 0, 0.68 + 0.045) - eye[:3, 3]
        assert np.median(metres[red]) == pytest.approx(top @ eye[:3, 0], abs=0.02)
        assert colours[-1].header.frame_id == "camera_optical_frame"

        def yaw():
            return states[-1].position[states[-1].name.index("neck_yaw")]

        head = await rig.sender(JointTrajectory, "head/joint_trajectory")
        stop = await rig.sender(Bool, "stopped", qos.LATCHED)

        def turn(to, seconds):
            point = JointTrajectoryPoint(positions=[-0.48, 0.0, to])
            point.time_from_start = Duration(seconds=seconds).to_msg()
            head.publish(
                JointTrajectory(joint_names=["neck_pitch", "neck_roll", "neck_yaw"], points=[point])
            )

        turn(0.3, 0.2)
        await rig.until(lambda: abs(yaw() - 0.3) < 0.001)
        turn(-0.7, 20.0)
        await rig.until(lambda: yaw() < 0.295)
        stop.publish(Bool(data=True))
        await rig.until(lambda: abs(states[-1].velocity[states[-1].name.index("neck_yaw")]) < 1e-4)
        assert yaw() > 0.0

    ros(main)
    assert not Path("/proc", (stand_in / ".server").read_text().strip()).exists()


def test_on_the_floor_it_drives_scans_and_is_carried(ros, eventually, stand_in):
    async def main(session):
        rig = Rig(session, eventually, "reem")
        odometry, scans = rig.heard(Odometry, "odom"), rig.heard(LaserScan, "scan")
        await rig.stage(action="enter", who="Ann")
        await rig.fresh(scans, odometry)
        floor = Floor(load_profile("reem"))
        FloorStage(floor).enter("Ann")
        assert np.median(np.abs(np.minimum(scans[-1].ranges, 10) - floor.scan().clip(0, 10))) < 0.05
        assert min(scans[-1].ranges) == pytest.approx(floor.scan().min(), abs=0.06)

        wheels = await rig.sender(Twist, "cmd_vel")
        command = Twist()
        command.linear.x = speed = floor.wheels.limits.acceleration * 0.4
        wheels.publish(command)  # once, so that it goes stale after half a second
        await rig.until(lambda: any(told.twist.twist.linear.x > speed / 2 for told in odometry))
        await rig.until(lambda: odometry[-1].twist.twist.linear.x == 0)
        travelled = odometry[-1].pose.pose.position.x
        assert travelled == pytest.approx(speed * 0.5, rel=0.3)
        robot = convert.scene_from_msg((await rig.truth()).agents)["robot"]
        assert floor.pose.distance(robot.position[:2]) == pytest.approx(travelled, abs=0.01)

        await rig.stage(action="kidnap", place="kitchen")
        await rig.wait(0.4)
        reported, kitchen = rig.node.floor.cast.pose.latest, floor.site.pose_of("kitchen")
        assert reported[0] > rig.time - 0.3
        assert math.dist(reported[1].point, kitchen.point) < 0.01
        assert odometry[-1].pose.pose.position.x == pytest.approx(travelled, abs=0.01)

    ros(main)


def test_it_ends_with_a_plain_message_when_gazebo_does(ros, eventually, stand_in):
    async def main(session):
        rig = Rig(session, eventually, "muecas")
        server = stand_in / ".server"
        await rig.until(lambda: server.exists() and server.read_text().endswith("\n"))
        os.kill(int(server.read_text()), signal.SIGKILL)
        await wall_sleep(PATIENCE)

    with pytest.raises(Unavailable, match="Gazebo has ended, with status -9"):
        ros(main)
