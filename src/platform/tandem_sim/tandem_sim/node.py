"""The simulator on ROS: the clock, the robot's joints, its sensors, and the stage."""

import asyncio
from collections.abc import Callable
from dataclasses import fields
from functools import partial
from typing import Any

from rclpy.duration import Duration
from rclpy.publisher import Publisher
from sensor_msgs.msg import CameraInfo, Image, JointState
from std_msgs.msg import Bool, String
from tf2_msgs.msg import TFMessage
from trajectory_msgs.msg import JointTrajectory

from tandem_core.errors import BadInput, Refused
from tandem_core.profile import Profile
from tandem_core.staging import Direction
from tandem_msgs.msg import Forces, Things
from tandem_msgs.srv import Stage, Truth
from tandem_ros import convert, lockstep, qos
from tandem_ros.node import TandemNode
from tandem_ros.transport import make_room_for_images
from tandem_sim import messages
from tandem_sim.camera import NoGraphics, Picture
from tandem_sim.direction import Cue
from tandem_sim.physics import TIMESTEP
from tandem_sim.simulation import BRIEF_TICK, Beat, Simulation

JOINT_STATE_RATE = 20.0

ACK_WAIT, ACK_TRIES = 0.02, 100
"""Seconds by the wall clock to wait for an image to arrive, and how often in lockstep."""


class CameraTopics:
    def __init__(self, node: TandemNode, simulation: Simulation, name: str, patient: bool) -> None:
        self._tries = ACK_TRIES if patient else 1
        self.beat = Beat(simulation.cameras[name].entry.rate)
        self._simulation = simulation
        self._name = name
        self._tf = node.create_publisher(TFMessage, "tf", qos.STREAM)
        self._info = node.create_publisher(CameraInfo, f"{name}/camera_info", qos.STREAM)
        self._colour = node.create_publisher(Image, f"{name}/image_raw", qos.STREAM)
        self._depth = node.create_publisher(Image, f"{name}/depth/image_raw", qos.STREAM)

    @property
    def wanted(self) -> bool:
        topics = (self._colour, self._depth, self._info)
        return any(topic.get_subscription_count() for topic in topics)

    def publish(self, picture: Picture) -> None:
        """Colour goes last, so that whoever acts on it has the rest already."""
        frame = f"{self._name}_optical_frame"
        self._tf.publish(messages.pose_to_msg(picture, frame))
        self._info.publish(messages.info_to_msg(picture, frame))
        if picture.depth is not None:
            self._deliver(self._depth, messages.image_to_msg(picture, picture.depth, frame))
        self._deliver(self._colour, messages.image_to_msg(picture, picture.colour, frame))

    def picture(self) -> Picture:
        return self._simulation.picture(self._name, self._depth.get_subscription_count() > 0)

    def _deliver(self, topic: Publisher, image: Image) -> None:
        """Fast DDS resends a lost message only seconds later, unless asked if all has arrived."""
        topic.publish(image)
        for _ in range(self._tries):
            if topic.wait_for_all_acked(Duration(seconds=ACK_WAIT)):
                return


class SimulatorNode(TandemNode):
    def __init__(self, **options: Any) -> None:
        make_room_for_images()
        super().__init__("simulator", **options)
        if self.get_parameter("use_sim_time").value:
            raise BadInput("makes simulated time, and so cannot have use_sim_time", "simulator")
        seed = self.parameter("seed", 0, "Decides how people move, and all noise.")
        speed = self.parameter(
            "speed", 1.0, "Simulated seconds for each real one; 0 sets no limit.", (0, 1000)
        )
        followers = self.parameter("followers", [""], "The processes that the clock waits for.")
        abreast = self.parameter("abreast", [""], "Followers that the clock is never ahead of.")
        sensors = self.parameter("sensors", "", "A sensors file, in place of the profile's.")
        profile = self.profile.model_copy(update={"sensors": sensors or self.profile.sensors})
        self.simulation = simulation = self._build(profile, seed)
        self._pacer = lockstep.Pacer(self, speed, filter(None, followers), abreast)
        self._outbox: list[Callable[[], None]] = []
        self._waiting: dict[Cue, asyncio.Event] = {}

        self._joint_states = self.create_publisher(JointState, "joint_states", qos.STREAM)
        self._joint_beat = Beat(JOINT_STATE_RATE)
        self._detections = {
            name: self.create_publisher(Things, detector.entry.topic, qos.STREAM)
            for name, detector in simulation.detectors.items()
        }
        self._forces = {
            name: (self.create_publisher(Forces, name, qos.STREAM), Beat(sensors.entry.rate))
            for name, sensors in simulation.forces.items()
        }
        self._cameras = [
            CameraTopics(self, simulation, name, any(followers)) for name in simulation.cameras
        ]
        if simulation.forces:  # first, so that words are heard before the commands that they cause
            self.create_subscription(String, "dialogue/heard", self._hear, qos.EVENTS)
        for controller in simulation.robot.controllers:
            topic = f"{controller}/joint_trajectory"
            command = partial(self._command, controller)
            self.create_subscription(JointTrajectory, topic, command, qos.STREAM)
        self.create_subscription(Bool, "stopped", lambda m: simulation.halt(m.data), qos.LATCHED)
        self.serve(Stage, "sim/stage", self._stage)
        self.serve(Truth, "sim/truth", lambda _, reply: messages.fill_truth(reply, simulation))
        self.spawn(self._run())

    async def close(self) -> None:
        await super().close()
        self.simulation.close()

    def _build(self, profile: Profile, seed: int) -> Simulation:
        return Simulation(profile, seed)

    async def _before_tick(self) -> None:
        """For a subclass whose physics runs in another program."""

    async def _run(self) -> None:
        while True:
            await self._before_tick()
            self._tick()
            brief = BRIEF_TICK if self.simulation.is_tense else 0.0
            await self._pacer.tick(self.simulation.time, self._publish, brief)

    def _publish(self) -> None:
        for send in self._outbox:
            send()
        self._outbox.clear()
        for cue in [cue for cue in self._waiting if cue.done]:
            self._waiting.pop(cue).set()

    def _tick(self) -> None:
        """A jolt ends it at once, and while the robot may be reacting, each is brief."""
        simulation, physics = self.simulation, self.simulation.physics
        cameras = [camera for camera in self._cameras if camera.wanted]
        beats = [self._joint_beat, *(camera.beat for camera in cameras)]
        beats += [beat for _, beat in self._forces.values()]
        end = Beat(1 / (BRIEF_TICK if simulation.is_tense else lockstep.TICK)).after(physics.steps)
        while physics.steps < end:
            until = min(end, *(beat.after(physics.steps) for beat in beats))
            for reading in simulation.advance((until - physics.steps) * TIMESTEP, until_jolt=True):
                message = convert.scene_to_msg(reading.scene, reading.source)
                self._outbox.append(partial(self._detections[reading.source].publish, message))
            self._feel()
            for camera in cameras:
                if camera.beat.is_due(physics.steps) and camera in self._cameras:
                    self._photograph(camera)
            if physics.jolted == physics.time:
                return

    def _feel(self) -> None:
        simulation, step = self.simulation, self.simulation.physics.steps
        if simulation.is_tense or self._joint_beat.is_due(step):
            state = messages.joint_state_to_msg(simulation)
            self._outbox.append(partial(self._joint_states.publish, state))
        for name, (publisher, beat) in self._forces.items():
            if simulation.is_tense or beat.is_due(step):
                felt = messages.forces_to_msg(simulation.forces[name].sense(), simulation.time)
                self._outbox.append(partial(publisher.publish, felt))

    def _photograph(self, camera: CameraTopics) -> None:
        try:
            self._outbox.append(partial(camera.publish, camera.picture()))
        except NoGraphics as error:
            self.trouble = str(error)
            self.get_logger().error(self.trouble)
            self._cameras.remove(camera)

    def _hear(self, _: String) -> None:
        self.simulation.hear()

    def _command(self, controller: str, message: JointTrajectory) -> None:
        trajectory = messages.trajectory_from_msg(message, f"{controller}/joint_trajectory")
        self.simulation.command(controller, list(message.joint_names), *trajectory)

    async def _stage(self, request: Stage.Request, _: Stage.Response) -> None:
        given = {field.name: getattr(request, field.name) for field in fields(Direction)}
        cue = self.simulation.stage(**given)
        if not cue.done:
            await self._waiting.setdefault(cue, asyncio.Event()).wait()
        if cue.reason:
            raise Refused(cue.reason)
