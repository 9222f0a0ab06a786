"""The drivers of a head's servos, which take trajectories and report joint states."""

import asyncio
import itertools
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from sensor_msgs.msg import JointState

from tandem_core.errors import BadInput
from tandem_description import body_of
from tandem_device.joints import Follower, Limits, Trajectory
from tandem_device.link import LinkDown, serial_link
from tandem_device.ros.driver import DriverNode
from tandem_device.ros.messages import joint_state_to_msg
from tandem_muecas import dynamixel, ssc32
from tandem_muecas.wiring import Make, load_wiring
from tandem_ros import qos

PERIOD = 0.04

AHEAD = 0.1
"""Seconds. No servo is sent further, so the head stands still this soon after any failure."""


class ServosNode(DriverNode):
    def __init__(self, name: str, make: Make, baud: int, **options: Any) -> None:
        super().__init__(name, **options)
        self.baud = self.parameter("baud", baud, "As the device is set.", (300, 4_000_000))
        self.body = body = body_of(self.profile)
        if not (wiring := self.parameter("wiring", "", "Which servo turns which joint.")):
            raise BadInput("must name a wiring file", name, "parameter wiring")
        self.servos = load_wiring(self.profile.file(wiring), body, make)
        self.setpoints = dict(body.rest)
        self._followers = []
        for controller in body.controllers:
            limits = Limits.of(body, controller)
            follower = Follower(limits, np.array([body.rest[joint] for joint in limits.joints]))
            self.on_trajectory(controller, limits, partial(self._follow, follower))
            self._followers.append(follower)
        self._states = self.create_publisher(JointState, "joint_states", qos.STREAM)
        self.keep_connected("port", "Its serial port, such as /dev/ttyUSB0.", self.work)

    async def work(self, port: str) -> None:
        raise NotImplementedError

    def halt(self) -> None:
        for follower in self._followers:
            follower.follow(None, self.now())

    def begin_at(self, positions: Mapping[str, float]) -> None:
        """What was under way when the link was lost is forgotten."""
        self.halt()
        self.setpoints |= positions
        for follower in self._followers:
            follower.setpoint = np.array([self.setpoints[j] for j in follower.limits.joints])
        self.connected()

    def advance(self) -> dict[str, float]:
        """The new setpoint of each joint that has a servo, and must move."""
        before, time = self.setpoints.copy(), self.now() + AHEAD
        for follower in self._followers:
            positions = follower.advance(time).tolist()
            self.setpoints.update(zip(follower.limits.joints, positions, strict=True))
        return {j: self.setpoints[j] for j in self.servos if self.setpoints[j] != before[j]}

    def publish(self, measured: Mapping[str, float]) -> None:
        """A joint that nothing measures is taken to be where it was sent."""
        self._states.publish(joint_state_to_msg(self.now(), {**self.setpoints, **measured}))

    def _follow(self, follower: Follower, trajectory: Trajectory | None) -> None:
        follower.follow(trajectory, self.now())


class DynamixelNode(ServosNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("dynamixel", dynamixel.MAKE, 57600, **options)

    async def work(self, port: str) -> None:
        with serial_link(port, self.baud) as link:
            chain = dynamixel.Chain(link, self.patience)
            measured = await self.in_thread(partial(self._exchange, chain, {}))
            self.begin_at(measured)
            goals = {
                joint: (at, self.body.joints[joint].velocity) for joint, at in measured.items()
            }
            while True:
                measured = await self.in_thread(partial(self._exchange, chain, goals))
                self.publish(measured)
                self._diagnose(chain)
                await asyncio.sleep(PERIOD)
                before, goals = self.setpoints.copy(), {}
                for joint, goal in self.advance().items():
                    way = max(abs(goal - before[joint]), abs(goal - measured[joint]))
                    goals[joint] = (goal, min(way / AHEAD, self.body.joints[joint].velocity))

    def _exchange(
        self, chain: dynamixel.Chain, goals: Mapping[str, tuple[float, float]]
    ) -> dict[str, float]:
        """`goals` has a position and a speed for some joints. Returns where all are."""
        moves = ((self.servos[joint], *goal) for joint, goal in goals.items())
        chain.move({s.id: (s.angle(at), abs(s.ratio) * speed) for s, at, speed in moves})
        return {joint: s.position(chain.angle(s.id)) for joint, s in self.servos.items()}

    def _diagnose(self, chain: dynamixel.Chain) -> None:
        self.counts["garbled frames"] += chain.garbled
        chain.garbled = 0
        alarms = ((joint, s.id, chain.alarms[s.id]) for joint, s in self.servos.items())
        self.report(
            "; ".join(f"servo {n} ({joint}) {alarm}" for joint, n, alarm in alarms if alarm)
        )


class Ssc32Node(ServosNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("ssc32", ssc32.MAKE, 115200, **options)

    async def work(self, port: str) -> None:
        with serial_link(port, self.baud) as link:
            board = ssc32.Board(link, self.patience)
            await board.greet()
            self.begin_at(await self._wake(board))
            self.counts["garbled frames"] += board.garbled
            for servo in itertools.cycle(self.servos.values()):
                board.move(self._angles(self.advance()), AHEAD)
                if not await board.is_driving(servo.id):
                    raise LinkDown("has stopped driving its servos: check its power supply")
                self.publish({})
                await asyncio.sleep(PERIOD)

    async def _wake(self, board: ssc32.Board) -> dict[str, float]:
        """Where each joint is. One whose channel is off can only be sent to rest, flat out."""
        angles = await board.angles([servo.id for servo in self.servos.values()])
        known = {
            joint: servo.position(angle)
            for (joint, servo), angle in zip(self.servos.items(), angles, strict=True)
            if angle is not None
        }
        limp = {joint: self.body.rest[joint] for joint in self.servos if joint not in known}
        if limp and self.halted:
            raise LinkDown(f"has servos that stay off for now: {self.halted}")
        board.move(self._angles(limp))
        return known | limp

    def _angles(self, positions: Mapping[str, float]) -> dict[int, float]:
        return {self.servos[j].id: self.servos[j].angle(at) for j, at in positions.items()}
