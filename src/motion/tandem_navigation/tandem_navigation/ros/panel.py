"""The console's map, for any robot that drives."""

import asyncio
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path as FilePath

import numpy as np
from geometry_msgs.msg import PoseWithCovarianceStamped
from nav_msgs.msg import Path
from sensor_msgs.msg import PointCloud2
from std_msgs.msg import String
from visualization_msgs.msg import MarkerArray

from tandem_console.markup import Element
from tandem_console.ros.panel import Console, Panel, Place, action
from tandem_core import phrasing
from tandem_core.errors import BadInput, SkillFailed
from tandem_core.names import ROBOT, plain
from tandem_core.planar import Point
from tandem_core.scene import Array, Kind
from tandem_core.skill import Request
from tandem_msgs.msg import NavigationStatus
from tandem_msgs.srv import Operate
from tandem_navigation import surroundings
from tandem_navigation.chart import Chart, Live
from tandem_ros import qos
from tandem_ros.planar import pose_from_msg
from tandem_ros.skills import RequestClient

STATIC = FilePath(__file__).parents[1] / "static"


class MapPanel(Panel):
    title = "Map"
    icon = "map"
    place = Place.STAGE
    order = 10
    script = STATIC / "map.js"
    styles = STATIC / "map.css"

    def __init__(self, console: Console) -> None:
        super().__init__(console)
        self._live = Live()
        self._trip: asyncio.Task[None] | None = None
        self._applies = bool(self.node.profile.base and self.node.site.map)
        if not self._applies:
            return
        self._executive = RequestClient(self.node)
        self._tour = self.node.create_client(Operate, "tour/operate")
        self.subscribe(String, "localization/quality", self._judge, qos.LATCHED)
        self.subscribe(MarkerArray, "navigation/markers", self._outline, qos.LATCHED)
        with console.watched.governing():
            self.subscribe(PoseWithCovarianceStamped, "pose", self._locate, qos.STREAM)
            self.subscribe(NavigationStatus, "navigation/status", self._note, qos.LATCHED)
            self.subscribe(Path, "plan", self._trace, qos.LATCHED)
            self.subscribe(PointCloud2, "navigation/local_map", self._echo, qos.STREAM)

    @cached_property
    def _chart(self) -> Chart:
        assert self.node.profile.base is not None
        return Chart(self.node.site, self.node.profile.base.radius)

    def view(self) -> Element | None:
        if not self._applies:
            return None
        scene = self.console.world().scene
        people = [t for t in scene if t.kind == Kind.BODY and t.age < 1 and t.agent != ROBOT]
        self._live.people = self._on_the_map(np.array([t.position[:2] for t in people]))
        return self._chart.view(self._live, self._is_sent or self._tour.service_is_ready())

    def feed(self) -> Mapping[str, object]:
        return {"outlines": self._chart.outlines} if self._applies else {}

    @action
    async def go(self, place: str) -> None:
        """A robot that gives tours leads the way there, and any other just goes."""
        if plain(place) not in self.node.site.names:
            raise BadInput(f"no place is called {place!r}")
        self._live.refusal = ""
        if self._tour.service_is_ready():
            await self.node.call(self._tour, Operate.Request(command="lead", arguments=[place]))
            return
        if self._trip:
            self._trip.cancel()
        self._trip = self.node.spawn(self._travel(place))

    @action
    async def cancel(self) -> None:
        if self._trip and self._is_sent:
            self._trip.cancel()
        elif self._tour.service_is_ready():
            await self.node.call(self._tour, Operate.Request(command="cancel"))

    @property
    def _is_sent(self) -> bool:
        return self._trip is not None and not self._trip.done()

    async def _travel(self, place: str) -> None:
        try:
            await self._executive.run(Request("go_to", {"destination": place}))
        except SkillFailed as failed:
            task = f"go to the {place}"
            self._live.refusal = phrasing.apology(failed, task, self.console.world())

    def _on_the_map(self, points: Array) -> list[Point]:
        if self._live.pose is None or not len(points):
            return []
        return [(x, y) for x, y in self._live.pose.outward(points).tolist()]

    def _judge(self, message: String) -> None:
        self._live.quality = message.data

    def _locate(self, message: PoseWithCovarianceStamped) -> None:
        self._live.pose = pose_from_msg(message.pose.pose)

    def _note(self, status: NavigationStatus) -> None:
        live = self._live
        live.state, live.goal, live.cause = status.state, status.goal, status.cause
        live.remaining = status.remaining

    def _trace(self, path: Path) -> None:
        self._live.route = [(p.pose.position.x, p.pose.position.y) for p in path.poses]

    def _outline(self, message: MarkerArray) -> None:
        drawn = (marker for marker in message.markers if marker.points)
        self._live.zones = [(m.text, m.ns, [(p.x, p.y) for p in m.points]) for m in drawn]

    def _echo(self, cloud: PointCloud2) -> None:
        rows = np.frombuffer(cloud.data, "<f4").reshape(-1, 4)
        self._live.still = self._on_the_map(rows[rows[:, 3] == surroundings.Kind.STILL, :2])
        self._live.moving = self._on_the_map(rows[rows[:, 3] == surroundings.Kind.MOVING, :2])
