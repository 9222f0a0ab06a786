"""The expression node."""

import asyncio
import contextlib
from pathlib import Path
from typing import Any

import numpy as np
from rclpy.subscription import Subscription
from sensor_msgs.msg import Joy
from std_msgs.msg import Bool, Float32, String

from tandem_core.errors import BadInput
from tandem_core.names import ROBOT
from tandem_core.skill import load_skills
from tandem_description import CAMERA, body_of
from tandem_expression.actor import Actor
from tandem_expression.conversation import Prompter
from tandem_expression.face import Face
from tandem_expression.joystick import Joystick
from tandem_expression.ros import messages
from tandem_expression.ros.driver import Driver
from tandem_expression.servos import Servos
from tandem_msgs import msg
from tandem_ros import qos
from tandem_ros.interlocutor import Interlocutor
from tandem_ros.loop import wall_sleep
from tandem_ros.node import TandemNode
from tandem_ros.skills import RequestClient, offer_skills

MOUTH = "speech/mouth"

DOZE = 0.5
"""Seconds by the wall clock between looks for an audience, while there is no head to move."""


class ExpressionNode(TandemNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("expression", **options)
        head = self.parameter("head", "", "The head file. With none, the face is the console's.")
        self._period = 1 / self.parameter("rate", 20.0, "Updates a second, at most.", (5, 100))
        face = Face(
            np.random.default_rng(self.parameter("seed", 0, "Varies the blinks.", (0, 2**31))),
            self.parameter("blinks", True, "Blink every few seconds."),
            self.parameter("idle_motion", True, "Glance about, and sway a little."),
        )
        self._driver: Driver | None = None
        self._actor = actor = Actor(face, self.now)
        if head:
            body = body_of(self.profile)
            self._driver = Driver(self, Servos(self.profile.file(head), body))
            actor.eyes = tuple(body.link_poses({})[CAMERA][:3, 3].tolist())
        self._stopped = False
        self._voice: Subscription | None = None
        self._due = asyncio.Event()

        self._shown = self.create_publisher(msg.Expression, messages.SHOWN, qos.STREAM)
        self._felt = self.create_publisher(msg.Faces, messages.FELT, qos.STREAM)
        self.create_subscription(msg.Faces, "faces", self._see, qos.STREAM)
        self.create_subscription(String, "dialogue/said", self._read, qos.EVENTS)
        self.create_subscription(Bool, "stopped", self._on_stopped, qos.LATCHED)
        self._offer()
        self.spawn(self._animate())

    def _offer(self) -> None:
        files = self.profile.skill_files("expression", Path(__file__).parent / "skills")
        skills, executive = load_skills(files), RequestClient(self)
        offer_skills(self, skills, self._actor)
        voice = Interlocutor(self, lambda text, _: prompter.hear(text))
        prompter: Prompter = Prompter(self._actor, voice, skills, executive.run, self.spawn)
        if "follow_joystick" in skills:
            joystick = Joystick(self._actor, executive.run, self.spawn)
            self.create_subscription(
                Joy, "joy", lambda joy: joystick.read(joy.axes, joy.buttons), qos.STREAM
            )

    async def _animate(self) -> None:
        while True:
            watched = self._shown.get_subscription_count() + self._felt.get_subscription_count() > 0
            self._listen(wanted=watched or self._driver is not None)
            if not (watched or self._driver):
                await wall_sleep(DOZE)
                continue
            self._update(watched)
            self._due.clear()
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(self._period):
                    await self._due.wait()

    def _update(self, watched: bool) -> None:
        actor, driver, now = self._actor, self._driver, self.now()
        actor.step()
        if driver:
            if not self._stopped:
                driver.follow(actor.face.look, now)
            self.trouble = "" if driver.connected else "the head's `joint_states` are not coming"
        if watched:
            look, models = actor.face.look(now), {ROBOT: actor.face.emotions(now)}
            look = driver.shown(look) if driver else look
            self._shown.publish(messages.look_to_msg(look, models[ROBOT], now))
            if person := actor.person:
                models[person.id] = dict(person.emotions)
            self._felt.publish(messages.models_to_msg(models, now))

    def _listen(self, wanted: bool) -> None:
        """The speech node makes sound only for a subscriber, so an unseen face must not be one."""
        if wanted and not self._voice:
            self._voice = self.create_subscription(Float32, MOUTH, self._hear, qos.STREAM)
        elif self._voice and not wanted:
            self.destroy_subscription(self._voice)
            self._voice = None

    def _hear(self, loudness: Float32) -> None:
        """Sound goes by the wall clock, so it does not wait for a simulated one's next tick."""
        self._actor.face.lips.hear(loudness.data, self.now())
        self._due.set()

    def _read(self, line: String) -> None:
        if not self.count_publishers(MOUTH):
            self._actor.face.lips.read(line.data, self.now())

    def _see(self, faces: msg.Faces) -> None:
        try:
            self._actor.see(messages.nearest_person(faces))
        except BadInput as error:
            self.get_logger().warning(str(error), throttle_duration_sec=10.0)

    def _on_stopped(self, stopped: Bool) -> None:
        if self._driver and (stopped.data or self._stopped):
            self._driver.halt()
        if stopped.data:
            self._actor.face.relax(self.now())
        self._stopped = stopped.data
