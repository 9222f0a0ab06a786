"""The scene in 3D and, in simulation, the visitor's hand in it."""

import math
from collections.abc import Mapping
from functools import cached_property, partial

from nav_msgs.msg import Odometry
from sensor_msgs.msg import JointState
from std_msgs.msg import ColorRGBA

from tandem_console import STATIC
from tandem_console.markup import Element, tag
from tandem_console.ros.panel import Console, Panel, Place, action
from tandem_console.views import scene
from tandem_core.errors import BadInput, Refused
from tandem_core.scene import Thing
from tandem_description import Body, body_of
from tandem_msgs.msg import Things
from tandem_msgs.srv import Stage
from tandem_ros import convert, planar, qos

LONGEST_DEED = 120.0


class ScenePanel(Panel):
    title = "Scene"
    place = Place.STAGE
    script = STATIC / "scene.js"

    def __init__(self, console: Console) -> None:
        super().__init__(console)
        self._workspace = self.node.profile.workspace
        self._stage = self.node.create_client(Stage, "sim/stage")
        self._believed: list[Thing] = []
        self._joints: dict[str, float] = {}
        self._posture: object = None
        self._lights: dict[str, list[float]] = {}
        self._odometry = [0.0, 0.0, 0.0]
        self._at_table = scene.has_table(self.node.profile)
        with console.watched.governing():
            self.subscribe(JointState, "joint_states", self._move, qos.STREAM)
            self.subscribe(Things, "spatial/beliefs", self._believe, qos.LATCHED)
            if self.node.profile.base:
                self.subscribe(Odometry, "odom", self._travel, qos.STREAM)
            for light in self._fitted_lights():
                self.subscribe(ColorRGBA, f"lights/{light}", partial(self._lit, light), qos.LATCHED)

    def view(self) -> Element | None:
        if not self._at_table:  # the visitor's hand, and beliefs, are about things on a table
            return tag(".scene-controls") if self._body else None
        world, robot = self.console.world(), self.node.profile.title
        persons = scene.believers(self._believed, world)
        return scene.controls(robot, persons, world.people, self._stage.service_is_ready())

    def feed(self) -> Mapping[str, object]:
        if not self._at_table and not self._body:
            return {}
        world = self.console.world()
        if self._body and self._posture is None:
            self._posture = scene.posture(self._body, self._joints)
        return {
            "room": scene.room(self.node.profile, self._body),
            "odometry": self._odometry,
            "lights": self._lights,
            "posture": self._posture,
            "things": scene.perspectives(world, self._believed, self.node.profile.title),
            "people": scene.people(world),
        }

    @action
    async def touch(self, who: str, thing: str) -> None:
        await self._handle("touch", who, thing)

    @action
    async def put(self, who: str, thing: str, x: float, y: float) -> None:
        u, v = self._workspace.spot((x, y, 0.0))
        await self._handle("put", who, thing, place=f"{u:.4f} {v:.4f}")

    @action
    async def hold(self, who: str, thing: str) -> None:
        await self._handle("grasp", who, thing)

    @action
    async def take(self, who: str, thing: str) -> None:
        await self._handle("take", who, thing)

    @action
    async def walk(self, who: str, out: bool) -> None:
        await self._direct(action="leave" if out else "return", who=who)

    @action
    async def enter(self, who: str) -> None:
        await self._direct(action="enter", who=who)

    @cached_property
    def _body(self) -> Body | None:
        try:
            return body_of(self.node.profile) if self.node.profile.body else None
        except BadInput as error:
            self.node.get_logger().warning(f"the robot is not drawn: {error}")
            return None

    def _fitted_lights(self) -> set[str]:
        links = self._body.links if self._body else ()
        return set(map(scene.light_of, links)) - {""}

    async def _handle(self, deed: str, who: str, name: str, place: str = "") -> None:
        """The thing goes by its position and looks: the robot's ids need not be the simulator's."""
        known = scene.things(self.console.world(), self._believed)
        thing = next((thing for thing in known if thing.id == name), None)
        if thing is None:
            raise Refused("that thing is no longer in the scene")
        at = "at {:.4f} {:.4f} {:.4f}".format(*thing.position)
        looks = {"shape": thing.shape, "colour": thing.colour}
        await self._direct(action=deed, who=who, object=at, place=place, **looks)

    async def _direct(self, **fields: str) -> None:
        if not self._stage.service_is_ready():
            raise Refused("there is no simulator to act in")
        await self.node.call(self._stage, Stage.Request(**fields), LONGEST_DEED)

    def _move(self, state: JointState) -> None:
        pairs = zip(state.name, state.position, strict=False)
        joints = self._joints | {name: round(at, 3) for name, at in pairs if math.isfinite(at)}
        if joints != self._joints:
            self._joints, self._posture = joints, None

    def _travel(self, odometry: Odometry) -> None:
        pose = planar.pose_from_msg(odometry.pose.pose)
        if all(map(math.isfinite, pose)):
            self._odometry = [round(part, 2) for part in pose]

    def _lit(self, light: str, colour: ColorRGBA) -> None:
        parts = (colour.r, colour.g, colour.b)
        if all(map(math.isfinite, parts)):
            self._lights[light] = [round(part, 2) for part in parts]

    def _believe(self, message: Things) -> None:
        self._believed = list(convert.scene_from_msg(message))
