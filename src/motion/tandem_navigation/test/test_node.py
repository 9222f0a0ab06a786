"""The node over DDS, with a bare base of the test's own, and with a stand-in for Nav2."""

import asyncio
import math

import numpy as np
import pytest
import yaml
from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped, Twist
from nav2_msgs.action import NavigateToPose
from nav_msgs.msg import Odometry, Path
from rclpy.action import ActionServer, CancelResponse
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import LaserScan
from std_msgs.msg import Bool

from tandem_core.errors import BadInput, Failure, Refused, SkillFailed
from tandem_core.planar import Pose
from tandem_core.skill import Request
from tandem_msgs import msg, srv
from tandem_navigation import messages
from tandem_navigation.node import NavigationNode
from tandem_ros import convert, qos
from tandem_ros.loop import to_ros, wall_sleep
from tandem_ros.planar import pose_from_msg, pose_to_msg
from tandem_ros.skills import EXECUTIVE, RequestClient, RequestServer

BASE = {"radius": 0.25, "speed": 0.7, "turn_rate": 1.5, "acceleration": 1, "turn_acceleration": 3}


@pytest.fixture
def robot(site, tmp_path):
    profile = {"format": 1, "name": "nemo", "title": "Nemo", "base": BASE, "processes": {}}
    profile |= {"site": str(site.path), "skills": {"navigation": ["go_to", "turn"]}}
    (tmp_path / "nemo.yaml").write_text(yaml.safe_dump(profile))
    return str(tmp_path / "nemo.yaml")


class Rig:
    """The base does as it was last told, for ever, and keeps the clock."""

    def __init__(self, session, robot, **parameters):
        self.node = session.add(NavigationNode, {"robot": robot, "use_sim_time": True} | parameters)
        self.probe = probe = session.probe()
        self.pose, self.twist = Pose(2, 3, 0), Twist()
        self.run = RequestClient(probe, "navigation/run").run
        self.stopped = probe.create_publisher(Bool, "stopped", qos.LATCHED)
        probe.create_subscription(Twist, "cmd_vel", lambda m: setattr(self, "twist", m), qos.STREAM)
        probe.spawn(self._drive())

    def heard(self, kind, topic, quality=qos.LATCHED_FROM_MANY):
        heard = []
        self.probe.create_subscription(kind, topic, heard.append, quality)
        return heard

    def go(self, destination):
        return asyncio.ensure_future(self.run(Request("go_to", {"destination": destination})))

    async def _drive(self):
        odom, pose, scan = Odometry(), PoseWithCovarianceStamped(), LaserScan(range_max=5.0)
        scan.angle_increment, scan.ranges, clock = 0.02, [math.inf] * 100, Clock()
        sent = {"odom": odom, "pose": pose, "scan": scan, "clock": clock}
        out = {name: self.probe.create_publisher(type(m), name, 10) for name, m in sent.items()}
        while not all(publisher.get_subscription_count() for publisher in out.values()):
            await wall_sleep(0.01)
        for tick in range(1, 100_000):
            self.pose = self.pose.then(Pose(self.twist.linear.x / 10, 0, self.twist.angular.z / 10))
            odom.pose.pose = pose.pose.pose = pose_to_msg(self.pose)
            odom.twist.twist, clock.clock = self.twist, convert.stamp(tick / 10)
            odom.header.stamp = pose.header.stamp = scan.header.stamp = clock.clock
            for name, message in sent.items():
                out[name].publish(message)
            for _ in range(6):  # turns of the loop, for the node to answer however busy the machine
                await wall_sleep(0.001)


async def failure_of(work):
    with pytest.raises(SkillFailed) as caught:
        await work
    return caught.value


def test_it_drives_to_a_place_and_reports_the_way(ros, eventually, robot):
    async def main(session):
        rig = Rig(session, robot)
        plans, facts = rig.heard(Path, "plan"), rig.heard(msg.Facts, "facts")
        states = rig.heard(msg.NavigationStatus, "navigation/status")
        zones = rig.heard(msg.ZoneEvent, "navigation/zones", qos.EVENTS)
        await eventually(lambda: plans and states and rig.probe.count_publishers("cmd_vel"))
        await rig.go("Table")
        assert rig.pose == pytest.approx((3, 1, 1.57), abs=0.05)
        await eventually(
            lambda: states[-1].state == "idle" and facts[-1].objects == ["desk", "hall"]
        )
        assert states[-1].travelled == pytest.approx(2.3, abs=0.3)
        assert {(state.state, state.goal) for state in states} >= {("moving", "Table")}
        assert [pose_from_msg(plan.poses[-1].pose).point for plan in plans if plan.poses] == [
            (3, 1)
        ]
        await eventually(lambda: ("mat", True) in [(z.zone, z.entered) for z in zones])
        assert (await failure_of(rig.go("moon"))).failure == Failure.UNKNOWN_PLACE

        editor = rig.probe.create_client(srv.EditZone, "navigation/edit_zone")
        pit = srv.EditZone.Request(name="pit", kind="obstacle", corners=[0, 3, 3, 3, 3, 6, 0, 6])
        await rig.probe.call(editor, pit)
        refusal = await failure_of(rig.go("1 5"))
        assert (refusal.failure, refusal.subject) == (Failure.NO_PATH, "1 5")
        for fields, cause in (
            ({"name": "well"}, "no zone is called"),
            ({"name": "pit", "kind": "hole", "corners": pit.corners}, "kind"),
            ({"name": "pit", "kind": "target", "corners": [1, 2, 3]}, "an x and a y"),
            ({"name": "pit", "kind": "target", "corners": [1, 2, 3, 4]}, "at least 3"),
        ):
            with pytest.raises(Refused, match=cause):
                await rig.probe.call(editor, srv.EditZone.Request(**fields))

    ros(main)


def test_the_base_halts_on_a_cancel_on_the_stop_and_when_another_driver_dies(
    ros, eventually, robot
):
    async def main(session):
        rig = Rig(session, robot)
        await eventually(rig.stopped.get_subscription_count)
        trip = rig.go("7 3")
        await eventually(lambda: rig.twist.linear.x)
        trip.cancel()
        await asyncio.wait([trip])
        await eventually(lambda: rig.twist == Twist())

        other, spin = rig.probe.create_publisher(Twist, "cmd_vel", qos.STREAM), Twist()
        spin.angular.z, facing = 1.0, rig.pose.theta
        await eventually(lambda: other.get_subscription_count() == 2)
        other.publish(spin)
        await eventually(lambda: rig.pose.theta != facing and rig.twist == Twist())

        trip = rig.go("7 3")
        await eventually(lambda: rig.twist.linear.x)
        rig.stopped.publish(Bool(data=True))
        assert (await failure_of(trip)).failure == Failure.STOPPED
        await eventually(lambda: rig.twist == Twist())
        assert (await failure_of(rig.run(Request("turn")))).failure == Failure.STOPPED

    ros(main)


def test_a_goal_from_rviz_goes_to_the_executive(ros, eventually, robot):
    async def main(session):
        async def perform(request, _):
            requests.append(request)

        rig, requests = Rig(session, robot), []
        RequestServer(rig.probe, EXECUTIVE, perform)
        goals = rig.probe.create_publisher(PoseStamped, "goal_pose", qos.STREAM)
        await eventually(goals.get_subscription_count)
        goals.publish(PoseStamped(pose=pose_to_msg(Pose(1, 2, -0.5))))
        await eventually(lambda: requests)
        assert requests == [Request("go_to", {"destination": "1.000 2.000 -0.500"})]

    ros(main)


def test_the_switch_hands_the_same_skill_to_nav2(ros, eventually, robot):
    goals, cancelled = [], []

    async def main(session):
        async def navigate(handle):
            goals.append(handle.request.pose)
            x = handle.request.pose.pose.position.x
            while x == 5 and not handle.is_cancel_requested:
                handle.publish_feedback(NavigateToPose.Feedback(distance_remaining=4.5))
                await to_ros(rig.probe.spawn(wall_sleep(0.02)))
            {3: handle.succeed, 4: handle.abort, 5: handle.canceled}[x]()
            cancelled.extend([x] * (x == 5))
            return NavigateToPose.Result(error_code=206 * (x == 4))

        rig = Rig(session, robot, driver="nav2")
        states = rig.heard(msg.NavigationStatus, "navigation/status")
        ActionServer(
            rig.probe,
            NavigateToPose,
            "navigate_to_pose",
            navigate,
            cancel_callback=lambda _: CancelResponse.ACCEPT,
            callback_group=rig.probe.overlapping,
        )
        await rig.go("desk")
        assert goals[0].header.frame_id == "map"
        assert pose_from_msg(goals[0].pose) == pytest.approx((3, 1, 1.57))
        refusal = await failure_of(rig.go("4 2"))
        assert (refusal.failure, refusal.detail) == (Failure.NO_PATH, "it is inside an obstacle")

        trip = rig.go("5 2")
        await eventually(lambda: states and states[-1].remaining == 4.5)
        trip.cancel()
        await asyncio.wait([trip])
        await eventually(lambda: len(cancelled) == 1)
        trip = rig.go("5 2")
        await eventually(lambda: len(goals) == 4)
        rig.stopped.publish(Bool(data=True))
        assert (await failure_of(trip)).failure == Failure.STOPPED
        await eventually(lambda: len(cancelled) == 2)
        assert rig.pose == Pose(2, 3, 0)

    ros(main)


def test_an_unknown_driver_is_refused(ros, robot):
    async def main(session):
        session.add(NavigationNode, {"robot": robot, "driver": "move_base"})

    with pytest.raises(BadInput, match="builtin or nav2"):
        ros(main)


def test_a_scan_is_read_as_rep_117_has_it_also_from_a_laser_that_hangs_upside_down():
    scan = LaserScan(angle_min=-1.0, angle_increment=0.5, range_min=0.125, range_max=8.0)
    scan.ranges = [0.0, -math.inf, 2.0, 8.0, math.nan]
    sweep = messages.sweep_from_msg(scan, np.diag([1.0, -1, -1, 1]))
    np.testing.assert_equal(sweep.ranges, [math.nan, 0.125, 2.0, math.inf, math.nan])
    assert (sweep.first, sweep.step) == (1.0, -0.5)
    scan.ranges = [0.0] * 5
    with pytest.raises(BadInput, match="no valid range"):
        messages.sweep_from_msg(scan, np.eye(4))
