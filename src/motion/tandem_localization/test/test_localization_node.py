import math

import numpy as np
import pytest
from geometry_msgs.msg import PoseWithCovarianceStamped
from nav_msgs.msg import OccupancyGrid, Odometry
from sensor_msgs.msg import LaserScan
from std_msgs.msg import Header, String
from tf2_msgs.msg import TFMessage

from tandem_core.errors import BadInput, Refused
from tandem_core.planar import Pose
from tandem_localization.estimate import Estimate
from tandem_localization.ros.localization import LocalizationNode
from tandem_localization.ros.messages import estimate_from_msg, estimate_to_msg
from tandem_msgs.msg import Landmarks
from tandem_msgs.srv import Operate
from tandem_ros import convert, qos
from tandem_ros.planar import pose_from_msg, pose_to_msg, transform_to_msg

ODOMETRY = Pose(-3.0, 1.0, 2.0)
MOUNT = Pose(0.2, 0.0, 0.1)


class Robot:
    """Stands still, and sends its odometry for a later time whenever it is asked."""

    def __init__(self, session, site, **parameters):
        session.add(LocalizationNode, {"robot": "laptop", "site": str(site), **parameters})
        self.node, self.time, self.heard = session.probe(), 10.0, {}
        for kind, topic, quality in (
            (PoseWithCovarianceStamped, "pose", qos.STREAM),
            (TFMessage, "tf", qos.STREAM),
            (String, "localization/quality", qos.LATCHED),
            (OccupancyGrid, "map", qos.LATCHED),
        ):
            self.node.create_subscription(
                kind, topic, lambda m, t=topic: self.heard.update({t: m}), quality
            )
        self._odometry = self.node.create_publisher(Odometry, "odom", qos.STREAM)
        self.node.create_publisher(TFMessage, "tf_static", qos.LATCHED).publish(
            TFMessage(transforms=[transform_to_msg(MOUNT, "base_link", "sensor", 0.0)])
        )

    def tick(self, publisher=None, message=None):
        self.time += 0.1
        if publisher:  # before the odometry of its time, for which it must then wait
            message.header = Header(
                stamp=convert.stamp(self.time), frame_id=message.header.frame_id or "sensor"
            )
            publisher.publish(message)
        odometry = Odometry(header=Header(stamp=convert.stamp(self.time)))
        odometry.pose.pose = pose_to_msg(ODOMETRY)
        self._odometry.publish(odometry)

    def rated(self, quality):
        return self.heard.get("localization/quality") == String(data=quality)

    def is_at(self, pose):
        found = "pose" in self.heard and pose_from_msg(self.heard["pose"].pose.pose)
        return self.rated("good") and found and found == pytest.approx(pose, abs=0.05)


def test_it_finds_itself_by_laser_and_again_when_it_is_carried_off(ros, eventually, flat):
    first, second = Pose(2.0, 2.0, 0.8), Pose(7.5, 2.5, -0.4)

    def scan(pose):
        ranges = convert.floats(flat.ranges(pose.then(MOUNT)))
        return LaserScan(
            angle_min=-math.pi / 2, angle_increment=math.pi / 180, range_max=20.0, ranges=ranges
        )

    async def main(session):
        robot = Robot(session, flat.map)
        scans = robot.node.create_publisher(LaserScan, "scan", qos.STREAM)
        await eventually(lambda: robot.tick() or robot.rated("bad"))
        assert "pose" not in robot.heard
        await eventually(lambda: robot.tick(scans, scan(first)) or robot.is_at(first))
        await eventually(lambda: robot.tick(scans, scan(second)) or robot.is_at(second))
        del robot.heard["pose"]
        robot.heard.pop("tf", None)

        def offset():
            robot.tick(scans, scan(second))
            link = robot.heard["tf"].transforms[0] if len(robot.heard) == 4 else None
            expected = second.then(ODOMETRY.inverse())
            at = link and (link.transform.translation.x, link.transform.translation.y)
            return link and expected.distance(at) < 0.1 and link

        return await eventually(offset), robot.heard["map"]

    link, grid = ros(main)
    assert (link.header.frame_id, link.child_frame_id) == ("map", "odom")
    assert np.array_equal(np.reshape(grid.data, (140, 200)), flat.grid.cells)


def test_a_stargazer_alone_places_the_robot(ros, eventually, flat):
    hung, truth = Pose(3.0, 2.0, 1.0), Pose(2.5, 1.5, -2.0)
    seen = truth.then(MOUNT).to(hung)

    async def main(session):
        site = flat.site(ceiling={"landmarks": {7: list(hung)}})
        robot = Robot(session, site, sensors=["stargazer"])
        sender = robot.node.create_publisher(Landmarks, "stargazer/landmarks", qos.STREAM)
        await eventually(sender.get_subscription_count)
        robot.tick(sender, Landmarks(ids=[7], poses=[1.0, math.nan]))
        message = Landmarks(ids=[99, 7], poses=[0, 0, 2, 0, seen.x, seen.y, 2, seen.theta])
        await eventually(lambda: robot.tick(sender, message) or robot.is_at(truth))

    ros(main)


def test_it_takes_a_start_an_initial_pose_an_operator_and_another_source(ros, eventually, flat):
    async def main(session):
        site = flat.site(start=[1, 1, 0], places={"door": {"at": [4, 3, 1]}})
        robot = Robot(session, site, sources=["beacons"])
        await eventually(lambda: robot.tick() or robot.is_at((1, 1, 0)))

        told = robot.node.create_publisher(PoseWithCovarianceStamped, "initialpose", qos.STREAM)
        await eventually(told.get_subscription_count)
        told.publish(estimate_to_msg(Estimate.around(Pose(5, 2, 1), 0.1, 0.1), 0.0))
        await eventually(lambda: robot.tick() or robot.is_at((5, 2, 1)))

        operator = robot.node.create_client(Operate, "localization/operate")
        with pytest.raises(Refused, match="'attic' is not a place"):
            await robot.node.call(operator, Operate.Request(command="place", arguments=["attic"]))
        await robot.node.call(operator, Operate.Request(command="place", arguments=["door"]))
        await eventually(lambda: robot.tick() or robot.rated("average"))
        await robot.node.call(operator, Operate.Request(command="search"))
        await eventually(lambda: robot.tick() or robot.rated("bad"))

        beacons = robot.node.create_publisher(PoseWithCovarianceStamped, "beacons", qos.STREAM)
        fix = estimate_to_msg(Estimate.around(Pose(8, 3, 2), 0.05, 0.05), 0.0)
        await eventually(lambda: robot.tick(beacons, fix) or robot.is_at((8, 3, 2)))
        await eventually(lambda: robot.rated("bad"))  # for want of odometry

    ros(main)


@pytest.mark.parametrize(
    ("sensor", "cause"), [("lazer", "did you mean 'laser'"), ("wiimote", "nothing for a wiimote")]
)
def test_a_sensor_that_cannot_work_is_refused(ros, flat, sensor, cause):
    async def main(session):
        Robot(session, flat.map, sensors=[sensor])

    with pytest.raises(BadInput, match=cause):
        ros(main)


def test_a_pose_keeps_its_covariance_and_a_senseless_one_is_refused():
    covariance = np.array([[4, 1, 0.5], [1, 3, 0.2], [0.5, 0.2, 2]])
    message = estimate_to_msg(Estimate(Pose(1, 2, 3), covariance), 1.0)
    assert message.pose.covariance[[0, 1, 5, 35]].tolist() == [4, 1, 0.5, 2]
    assert np.array_equal(estimate_from_msg(message).covariance, covariance)
    message.pose.covariance[0] = -1
    with pytest.raises(BadInput, match="positive definite"):
        estimate_from_msg(message)
    message.header.frame_id = "odom"
    with pytest.raises(BadInput, match="must be in `map`"):
        estimate_from_msg(message)
