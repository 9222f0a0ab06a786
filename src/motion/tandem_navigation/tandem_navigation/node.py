"""Navigation as a node: it offers its skills, drives the base, and reports how the way stands."""

import asyncio
from collections import Counter
from functools import partial
from pathlib import Path
from typing import Any

from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped, Twist
from nav_msgs.msg import Odometry
from nav_msgs.msg import Path as PathMessage
from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import LaserScan, PointCloud2
from std_msgs.msg import Bool, String
from visualization_msgs.msg import MarkerArray

from tandem_core.clock import now
from tandem_core.errors import BadInput, Failure, SkillFailed
from tandem_core.facts import Fact
from tandem_core.names import ROBOT
from tandem_core.scene import Array
from tandem_core.skill import Request, load_skills
from tandem_msgs import msg, srv
from tandem_navigation import messages
from tandem_navigation.navigator import Navigator, Timing
from tandem_navigation.points import Points
from tandem_navigation.watchdog import Quality
from tandem_navigation.zones import Crossing
from tandem_ros import convert, qos
from tandem_ros.frames import Frames
from tandem_ros.loop import wall_timeout
from tandem_ros.mirror import WorldMirror
from tandem_ros.node import PATIENCE, TandemNode
from tandem_ros.planar import MAP, pose_from_msg
from tandem_ros.skills import RequestClient, offer_skills

SOURCE = "navigation"

REPORT = 0.19
"""Seconds between looks at what there is to report: two ticks of a simulated clock."""

EARLY_SWEEPS = 50
"""So many may come before their sensor's mount does, with no cause for a warning."""


class NavigationNode(TandemNode):
    optional_inputs = ("goal_pose", "sonar")

    def __init__(self, **options: Any) -> None:
        super().__init__(SOURCE, **options)
        if self.profile.base is None:
            raise BadInput("names no `base`, so it cannot navigate", self.profile.path)
        self._wheels = self.create_publisher(Twist, "cmd_vel", qos.STREAM)
        world = WorldMirror(self)
        self.navigator = navigator = Navigator(
            self.site,
            self.profile.base,
            self._send,
            lambda: world().scene,
            lambda: wall_timeout(PATIENCE),
            self._timing(),
        )
        self._chassis = navigator.chassis
        self._choose_driver()
        self._frames = Frames(self, moving=False)
        self._mounts: dict[str, Array] = {}
        self._unmounted: Counter[str] = Counter()
        self._executive = RequestClient(self)
        self._sent: asyncio.Task[None] | None = None
        self._told: frozenset[Fact] | None = None
        self._shown: Points | None = None
        self._reported: tuple[object, ...] = ()

        self._status = self.create_publisher(msg.NavigationStatus, "navigation/status", qos.LATCHED)
        self._crossings = self.create_publisher(msg.ZoneEvent, "navigation/zones", qos.EVENTS)
        self._local_map = self.create_publisher(PointCloud2, "navigation/local_map", qos.STREAM)
        self._plan = self.create_publisher(PathMessage, "plan", qos.LATCHED)
        self._facts = self.create_publisher(msg.Facts, "facts", qos.LATCHED)
        self._outlines = self.create_publisher(MarkerArray, "navigation/markers", qos.LATCHED)
        self._outlines.publish(messages.zones_to_msg(navigator.zones.zones))
        navigator.zones.on_crossing.append(self._cross)
        self._subscribe()
        self.serve(srv.EditZone, "navigation/edit_zone", self._edit_zone)
        files = self.profile.skill_files(SOURCE, Path(__file__).parent / "skills")
        offer_skills(self, load_skills(files), navigator)
        self.spawn(self._watch())

    def _timing(self) -> Timing:
        def seconds(name: str, description: str) -> float:
            usual: float = getattr(Timing, name)
            return self.parameter(name, usual, description, within=(0.2, 3600))

        return Timing(
            seconds("stale_after", "Seconds until a command or a sensor's reading is stale."),
            seconds("give_up", "Seconds of being blocked or lost until a skill fails."),
            seconds("wait_for", "Seconds to wait for a person who is out of sight."),
        )

    def _choose_driver(self) -> None:
        driver = self.parameter("driver", "builtin", "Who plans and drives: builtin or nav2.")
        if driver == "nav2":
            from tandem_navigation.ros.nav2 import Nav2

            self.navigator.driver = Nav2(self, self._chassis)
        elif driver != "builtin":
            raise BadInput(f"must be builtin or nav2, not {driver!r}", SOURCE, "parameter driver")

    def _subscribe(self) -> None:
        sensed = qos_profile_sensor_data  # drivers send best effort, and this hears both kinds
        for ranger in self.parameter("rangers", ["scan", "sonar"], "The LaserScan topics."):
            self.create_subscription(LaserScan, ranger, partial(self._sweep, ranger), sensed)
        self.create_subscription(Odometry, "odom", self._move, sensed)
        self.create_subscription(PoseWithCovarianceStamped, "pose", self._locate, qos.STREAM)
        self.create_subscription(String, "localization/quality", self._judge, qos.LATCHED)
        self.create_subscription(Bool, "stopped", lambda m: self._chassis.stop(m.data), qos.LATCHED)
        self.create_subscription(Twist, "cmd_vel", self._overhear, qos.STREAM)
        self.create_subscription(PoseStamped, "goal_pose", self._send_to, qos.STREAM)

    def _send(self, speed: float, turn_rate: float) -> None:
        twist = Twist()
        twist.linear.x, twist.angular.z = float(speed), float(turn_rate)
        self._wheels.publish(twist)

    def _overhear(self, twist: Twist) -> None:
        self._chassis.watchdog.commanded(bool(twist.linear.x or twist.angular.z), now())

    def _move(self, message: Odometry) -> None:
        self._chassis.moved(messages.odometry_from_msg(message))

    def _locate(self, message: PoseWithCovarianceStamped) -> None:
        time = convert.seconds(message.header.stamp)
        self._chassis.located(time, pose_from_msg(message.pose.pose))

    def _judge(self, message: String) -> None:
        known = message.data in tuple(Quality)
        self._chassis.watchdog.quality = Quality(message.data) if known else Quality.BAD

    def _sweep(self, ranger: str, message: LaserScan) -> None:
        frame = message.header.frame_id or convert.FRAME
        if frame not in self._mounts:
            try:
                self._mounts[frame] = self._frames.pose(frame, within=convert.FRAME)
            except BadInput:
                self._unmounted[frame] += 1
                if self._unmounted[frame] > EARLY_SWEEPS:
                    raise
                return
        self._chassis.swept(ranger, messages.sweep_from_msg(message, self._mounts[frame]))

    def _edit_zone(self, request: srv.EditZone.Request, _: srv.EditZone.Response) -> None:
        self.navigator.zones.edit(request.name, messages.zone_from_msg(request))
        self._outlines.publish(messages.zones_to_msg(self.navigator.zones.zones))

    def _send_to(self, message: PoseStamped) -> None:
        """A goal from RViz goes through the arbiter like any other, and replaces the last."""
        if message.header.frame_id not in ("", MAP):
            raise BadInput(f"must be in {MAP}, not {message.header.frame_id}", "goal_pose")
        destination = " ".join(f"{number:.3f}" for number in pose_from_msg(message.pose))
        if self._sent:
            self._sent.cancel()
        self._sent = self.spawn(self._executive.run(Request("go_to", {"destination": destination})))

    def _cross(self, crossing: Crossing) -> None:
        self._crossings.publish(
            msg.ZoneEvent(stamp=convert.stamp(self.now()), **crossing._asdict())
        )

    async def _watch(self) -> None:
        watchdog = self._chassis.watchdog
        while True:
            if watchdog.runaway(now()):
                watchdog.commanded(False, now())
                self._send(0.0, 0.0)
            objection = watchdog.objection(now(), on_the_map=True) or SkillFailed(Failure.STOPPED)
            self.trouble = objection.detail
            self.navigator.keep_track()
            self._report()
            await asyncio.sleep(REPORT)

    def _report(self) -> None:
        trip, time = self.navigator.trip, self.now()
        if (facts := self.navigator.facts()) != self._told:
            self._told = facts
            self._facts.publish(convert.beliefs_to_msg({ROBOT: facts}, SOURCE, time))
        if trip.route is not self._shown:
            self._shown = trip.route
            self._plan.publish(messages.route_to_msg(trip.route, time))
        travelled = self._chassis.odometer - trip.set_out_at
        zones = [name for name, _ in self.navigator.zones.inside]
        news = (
            trip.state,
            trip.goal,
            trip.cause,
            round(trip.remaining, 1),
            round(travelled, 1),
            zones,
        )
        if news != self._reported:
            self._reported = news
            status = msg.NavigationStatus(state=trip.state.value, goal=trip.goal, cause=trip.cause)
            status.header.stamp, status.zones = convert.stamp(time), zones
            status.remaining, status.travelled = float(trip.remaining), float(travelled)
            self._status.publish(status)
        if self._local_map.get_subscription_count():
            self._local_map.publish(messages.surroundings_to_msg(self._chassis.look(), time))

    async def close(self) -> None:
        await super().close()
        self._chassis.halt()
