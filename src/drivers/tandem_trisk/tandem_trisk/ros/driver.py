"""Trisk's driver. Hand, arm and neck are one node, so that each joint state is whole."""

import asyncio
import contextlib
import math
from functools import partial
from typing import Any

import numpy as np
from sensor_msgs.msg import JointState
from trajectory_msgs.msg import JointTrajectory

from tandem_core.errors import BadInput
from tandem_description import Body, body_of
from tandem_device.joints import Limits, Trajectory
from tandem_device.link import LinkDown, serial_link
from tandem_device.ros.driver import DriverNode
from tandem_device.ros.messages import joint_state_to_msg, trajectory_to_msg
from tandem_ros import qos
from tandem_trisk.barrett import Garbled, Hand
from tandem_trisk.fingers import Fingers
from tandem_trisk.limb import Limb

NAME = "trisk"
PERIOD = 0.03


class TriskNode(DriverNode):
    def __init__(self, **options: Any) -> None:
        super().__init__(NAME, **options)
        self._baud = self.parameter("baud", 9600, "As the hand is set.", (600, 38400))
        description = "Counts in a second, for a velocity of 1."
        unit = self.parameter("velocity_unit", 150.0, description, (20, 1000))
        usual = 0.35 if self.emulated else 0.05  # the simulator answers two or three ticks later
        lag = self.parameter("lag", usual, "Seconds by which readings trail commands.", (0, 1))
        hardware = self.parameter("hardware", "hardware", "The controllers' namespace.")
        self._hardware = "hardware" if self.emulated else hardware.rstrip("/")
        body = body_of(self.profile)
        if len(body.arms) != 1:
            raise BadInput("needs a body with one arm", NAME)
        hand = next(iter(body.arms.values())).hand.name
        limits = Limits.of(body, hand)
        self._fingers = Fingers(limits, unit, lag)
        self.on_trajectory(hand, limits, lambda t: self._fingers.follow(t, self.now()))
        self._limbs = [self._limb(body, name) for name in body.controllers if name != hand]
        self._joints = [joint for limb in self._limbs for joint in limb.limits.joints]
        self._positions: dict[str, float] = {}
        self._efforts: dict[str, float] = {}
        self._heard: dict[str, float] = {}
        self._states = self.create_publisher(JointState, "joint_states", qos.STREAM)
        topic = f"{self._hardware}/joint_states"
        self.create_subscription(JointState, topic, self._sense, qos.STREAM)
        self.keep_connected("port", "The hand's serial port, such as /dev/ttyUSB0.", self._serve)

    def halt(self) -> None:
        self._fingers.follow(None, self.now())
        for limb in self._limbs:
            limb.hold(self.now())

    def _limb(self, body: Body, controller: str) -> Limb:
        limits = Limits.of(body, controller)
        usual = [body.joints[joint].effort / 2 for joint in limits.joints]
        name, description = f"{controller}_torques", f"Thresholds of {', '.join(limits.joints)}."
        thresholds = self.parameter(name, usual, description)
        if len(thresholds) != len(usual) or not all(
            isinstance(torque, int | float) and torque > 0 for torque in thresholds
        ):
            cause = f"needs a torque above zero for each of {', '.join(limits.joints)}"
            raise BadInput(cause, NAME, f"parameter {name}")
        topic = f"{self._hardware}/{controller}_controller/joint_trajectory"
        publisher = self.create_publisher(JointTrajectory, topic, qos.EVENTS)

        def send(trajectory: Trajectory) -> None:
            publisher.publish(trajectory_to_msg(limits.joints, trajectory))

        limb = Limb(limits, np.array(thresholds), send)
        self.on_trajectory(controller, limits, partial(self._follow, limb))
        return limb

    def _follow(self, limb: Limb, trajectory: Trajectory | None) -> None:
        if not self._unheard():
            limb.follow(trajectory, self.now())

    async def _serve(self, port: str) -> None:
        with serial_link(port, self._baud) as link:
            hand = Hand(link, self.patience)
            try:
                await self._start(hand)
                while True:
                    await self._cycle(hand)
                    await asyncio.sleep(PERIOD)
            except Garbled:
                self.counts["garbled frames"] += 1
                raise
            finally:
                self.halt()
                with contextlib.suppress(OSError, LinkDown):
                    hand.abort()  # or the fingers would keep their last velocity

    async def _start(self, hand: Hand) -> None:
        starting = asyncio.ensure_future(hand.start(lambda: not self.halted))
        try:
            while not starting.done():
                halted = self.halted
                await asyncio.wait([starting], timeout=PERIOD)
                if self.halted and not halted:  # it may be homing
                    raise LinkDown(f"was stopped while it started: {self.halted}")
        finally:
            starting.cancel()
            await asyncio.gather(starting, return_exceptions=True)
        starting.result()
        self._fingers.begin_at(await hand.exchange(np.zeros(4)))
        self.connected()

    async def _cycle(self, hand: Hand) -> None:
        self._fingers.angles = await hand.exchange(self._fingers.velocities(self.now()))
        self.counts["torque stops"] = sum(limb.trips for limb in self._limbs)
        if unheard := self._unheard():
            self.halt()
            topic = f"{self._hardware}/joint_states"
            self.report(
                f"{topic} has nothing of {', '.join(unheard)}: are the controllers running?"
            )
            return
        overloaded = [joint for limb in self._limbs for joint in limb.overloaded]
        self.report(f"too much torque on {', '.join(overloaded)}" if overloaded else "")
        positions = self._positions | self._fingers.positions
        self._states.publish(joint_state_to_msg(self.now(), positions, self._efforts))

    def _unheard(self) -> list[str]:
        since = self.now() - self.patience
        return [joint for joint in self._joints if self._heard.get(joint, -math.inf) < since]

    def _sense(self, state: JointState) -> None:
        now = self.now()
        for joint, position in zip(state.name, state.position, strict=False):
            if joint in self._joints and math.isfinite(position):
                self._positions[joint], self._heard[joint] = position, now
        for joint, effort in zip(state.name, state.effort, strict=False):
            if joint in self._joints:
                self._efforts[joint] = effort
        for limb in self._limbs:
            joints = set(limb.limits.joints)
            if joints <= self._positions.keys() and joints.intersection(state.name):
                limb.sense(self._positions, self._efforts, now)
