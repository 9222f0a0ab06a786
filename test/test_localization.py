"""Localisation in the whole stack, judged by where the simulated robot truly is."""

import asyncio
import math

import numpy as np
from geometry_msgs.msg import PoseWithCovarianceStamped, Twist, Vector3
from std_msgs.msg import String

from tandem_bringup.layout import Layout
from tandem_bringup.rehearsal import rehearse
from tandem_core.profile import load_profile
from tandem_localization.slam import store
from tandem_ros import qos
from tandem_ros.planar import pose_from_msg

UNNEEDED = frozenset({"speech", "console"})


class Watcher:
    def __init__(self, robot):
        self._robot, self.poses, self.qualities = robot, [], []
        node = robot.node
        node.create_subscription(PoseWithCovarianceStamped, "pose", self.poses.append, qos.STREAM)
        node.create_subscription(
            String, "localization/quality", lambda m: self.qualities.append(m.data), qos.LATCHED
        )

    async def error(self):
        truth = (await self._robot.stagehand.truth()).agents["robot"].position
        return (
            pose_from_msg(self.poses[-1].pose.pose).distance(truth[:2]) if self.poses else math.inf
        )

    async def placed(self, within):
        """Whether it comes to be sure of the right place."""
        for _ in range(600):
            if await self.error() < within and self.qualities[-1:] == ["good"]:
                return True
            await asyncio.sleep(0.5)
        return False


def test_kidnapped_among_people_it_owns_up_and_recovers(tmp_path):
    async def main(robot):
        watcher, stage = Watcher(robot), robot.stagehand.stage
        assert await watcher.placed(0.1)
        await stage(action="enter", who="Ann", place="20 5.5")
        await stage(action="enter", who="Bob", place="22 6")
        watcher.qualities.clear()
        await stage(action="kidnap", place="21 4.8 2")
        assert await watcher.placed(0.1)
        assert "bad" in watcher.qualities

    profile = load_profile("rackham")
    rehearse(Layout(profile, knowledge=tmp_path, speed=0.0, without=UNNEEDED), main)


def test_by_its_camera_alone_it_maps_the_lights_and_keeps_its_place(tmp_path, eventually):
    async def main(robot):
        watcher = Watcher(robot)
        wheels = robot.node.create_publisher(Twist, "cmd_vel", qos.STREAM)
        assert await watcher.placed(0.1)
        assert await robot.operate("slam", "save") == []
        await eventually(wheels.get_subscription_count)
        for _ in range(150):
            wheels.publish(Twist(linear=Vector3(x=0.4), angular=Vector3(z=0.04)))
            await asyncio.sleep(0.2)
        await asyncio.sleep(2)
        assert await watcher.placed(0.5)  # odometry alone would be sure of nothing by now
        (path,) = await robot.operate("slam", "save")
        return store.load(tmp_path / path)

    profile, settings = load_profile("pioneer"), {"localization.sensors": []}
    layout = Layout(profile, knowledge=tmp_path, speed=0.0, without=UNNEEDED, settings=settings)
    mapped = rehearse(layout, main)
    lights = np.array([(*light, 6.5) for light in profile.load_site().ceiling.lights])
    errors = np.linalg.norm(mapped.means[mapped.trusted][:, None] - lights, axis=2).min(axis=1)
    assert len(errors) >= 4
    assert errors.mean() < 0.6
