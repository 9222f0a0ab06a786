import asyncio
import functools
import math

import pytest
from sensor_msgs.msg import JointState
from std_msgs.msg import Bool, String
from trajectory_msgs.msg import JointTrajectory

from tandem_core.errors import BadInput, Failure, SkillFailed
from tandem_core.scene import Scene, Thing
from tandem_core.skill import Request
from tandem_description import CAMERA
from tandem_motor.node import MotorNode
from tandem_msgs import msg
from tandem_ros import convert, qos
from tandem_ros.frames import Frames
from tandem_ros.loop import wall_sleep
from tandem_ros.skills import RequestClient, SkillsMirror

TOY = Thing("toy", (0.44, 0.2, 0.77), (0.04, 0.04, 0.04), shape="block", colour="red")
CRATE = Thing("crate", (0.44, -0.3, 0.85), (0.2, 0.2, 0.2), shape="block")


class Puppet:
    """Joints that go straight to the end of each trajectory, and fingers that stop on the toy."""

    def __init__(self, session):
        self.node = session.add(MotorNode, {"robot": "bert2"})
        self.probe = probe = session.probe(robot="bert2")
        self.client = RequestClient(probe, "motor/run")
        self.positions = dict(self.node.motor.body.rest)
        self.commands, self.heard, self.obeying, self.width = [], {}, True, 0.0
        self.stopped = probe.create_publisher(Bool, "stopped", qos.LATCHED)
        self.controllers = [
            probe.create_subscription(JointTrajectory, f"{name}/joint_trajectory", self.obey, 99)
            for name in self.node.motor.body.controllers
        ]
        for kind, topic, quality in (
            (msg.Things, "egosphere/detections", qos.STREAM),
            (msg.Facts, "facts", qos.LATCHED),
            (String, "robot_description", qos.LATCHED),
        ):
            hear = functools.partial(self.heard.__setitem__, topic)
            probe.create_subscription(kind, topic, hear, quality)
        probe.spawn(self.report())

    async def ready(self, eventually):
        await eventually(lambda: "toy" in self.node.motor.world().scene and len(self.heard) == 3)
        await eventually(lambda: all(c.get_publisher_count() for c in self.controllers))
        publishers = [p for p in self.node.publishers if p.topic_name.endswith("trajectory")]
        await eventually(lambda: all(p.get_subscription_count() for p in publishers))

    def obey(self, message):
        self.commands.append(message)
        if message.points and self.obeying:
            self.positions.update(
                zip(message.joint_names, message.points[-1].positions, strict=True)
            )

    async def report(self):
        states = self.probe.create_publisher(JointState, "joint_states", qos.STREAM)
        scenes = self.probe.create_publisher(msg.Things, "egosphere/scene", qos.STREAM)
        time = 0.0
        while True:
            # Time waits for the motor, so that a busy machine changes nothing.
            time += 0.1 * ((self.obeying and self.node.motor.drive.time >= time - 1e-6) or not time)
            least = {name: self.width / 2 for name in self.positions if "left_hand" in name}
            positions = [max(p, least.get(n, -math.inf)) for n, p in self.positions.items()]
            state = JointState(name=list(self.positions), position=positions)
            state.header.stamp = convert.stamp(time)
            states.publish(state)
            scenes.publish(convert.scene_to_msg(Scene.of([TOY, CRATE], time), "egosphere"))
            await wall_sleep(0.004)

    def facts(self):
        return {
            str(f)
            for facts in convert.beliefs_from_msg(self.heard["facts"]).values()
            for f in facts
        }


def test_it_declares_itself_grasps_and_tells_what_it_holds(ros, eventually):
    async def main(session):
        puppet = Puppet(session)
        skills, frames = SkillsMirror(puppet.probe), Frames(puppet.probe)
        await puppet.ready(eventually)
        await eventually(lambda: skills.skills)
        assert set(skills.skills) == {
            "grasp",
            "release",
            "reach",
            "touch",
            "point",
            "orient",
            "touch_both",
        }
        assert '<robot name="bert2">' in puppet.heard["robot_description"].data

        def camera():
            try:
                return frames.pose(CAMERA, "base_link")[2, 3]
            except BadInput:
                return None

        expected = puppet.node.motor.body.link_poses({})[CAMERA][2, 3]
        assert await eventually(camera) == pytest.approx(expected)

        with pytest.raises(SkillFailed) as failed:
            await puppet.client.run(Request("grasp", {"object": "crate"}))
        assert (failed.value.failure, failed.value.subject) == (Failure.TOO_LARGE, "crate")

        puppet.width = 0.04
        await puppet.client.run(Request("grasp", {"object": "red block"}))
        await eventually(lambda: puppet.facts() == {"robot holds toy"})
        await eventually(lambda: "toy" in puppet.heard["egosphere/detections"].ids)
        felt = convert.scene_from_msg(puppet.heard["egosphere/detections"])
        assert felt.ids == ("robot/head", "robot/left_hand", "robot/right_hand", "toy")
        assert felt.kinds == ("head", "hand", "hand", "object")
        assert math.dist(felt["toy"].position, felt["robot/left_hand"].position) < 0.003

        puppet.width = 0.0
        await eventually(lambda: not puppet.facts())

    ros(main)


@pytest.mark.parametrize("how", ["cancel", "stop"])
def test_a_halt_tells_the_moving_controllers_to_hold_still(ros, eventually, how):
    async def main(session):
        puppet = Puppet(session)
        await puppet.ready(eventually)
        puppet.obeying = False
        task = asyncio.create_task(puppet.client.run(Request("orient", {"object": "toy"})))
        await eventually(lambda: puppet.commands)
        if how == "cancel":
            task.cancel()
        else:
            puppet.stopped.publish(Bool(data=True))
            with pytest.raises(SkillFailed, match="stopped"):
                await task
        await asyncio.wait([task])
        await eventually(lambda: len(puppet.commands) == 2)
        return puppet.commands

    first, second = ros(main)
    assert first.joint_names == second.joint_names == ["neck_rotation", "neck_flexion"]
    assert (len(first.points) > 5, len(second.points)) == (True, 0)
