"""The scene in 3D and, in simulation, the visitor's hand in it."""

import math
from collections.abc import Mapping
from functools import cached_property

from sensor_msgs.msg import JointState

from tandem_console import STATIC
from tandem_console.markup import Element
from tandem_console.ros.panel import Console, Panel, Place, action
from tandem_console.views import scene
from tandem_core.errors import BadInput, Refused
from tandem_core.scene import Thing
from tandem_description import Body, body_of
from tandem_msgs.msg import Things
from tandem_msgs.srv import Stage
from tandem_ros import convert, qos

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
        with console.watched.governing():
            self.subscribe(JointState, "joint_states", self._move, qos.STREAM)
            self.subscribe(Things, "spatial/beliefs", self._believe, qos.LATCHED)

    def view(self) -> Element:
        world, robot = self.console.world(), self.node.profile.title
        persons = scene.believers(self._believed, world)
        return scene.controls(robot, persons, world.people, self._stage.service_is_ready())

    def feed(self) -> Mapping[str, object]:
        world = self.console.world()
        if self._body and self._posture is None:
            self._posture = scene.posture(self._body, self._joints)
        return {
            "room": scene.room(self._workspace, self._body),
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

    def _believe(self, message: Things) -> None:
        self._believed = list(convert.scene_from_msg(message))
