"""Fixtures for the drivers' tests."""

import asyncio
import collections
import contextlib
import itertools
import os

import pytest
import serial  # noqa: F401 - loaded now, while we may still read it
from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from rclpy.duration import Duration
from sensor_msgs.msg import JointState
from std_msgs.msg import Bool
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from tandem_device.link import Link
from tandem_ros import qos
from tandem_ros.loop import wall_sleep

NOBODY = 65534


def _chop(data, random):
    cuts = sorted({0, len(data), *(random.randint(0, len(data)) for _ in range(len(data) // 3))})
    return [data[start:end] for start, end in itertools.pairwise(cuts)]


def _spoil(data, random):
    """One byte is changed, added or lost."""
    at = random.randrange(len(data))
    other = bytes([data[at] ^ random.randint(1, 255)])
    return data[:at] + random.choice([other, other + data[at : at + 1], b""]) + data[at + 1 :]


class Wire(Link):
    """A link with no descriptor. `device` makes a list of pieces of each write."""

    def __init__(self, device):
        self.device = device
        self.written = []
        self.pieces = asyncio.Queue()

    def write(self, data):
        self.written.append(data)
        for piece in filter(None, self.device(data)):
            self.pieces.put_nowait(piece)

    async def read(self):
        return await self.pieces.get()


@pytest.fixture(scope="session")
def chop():
    return _chop


@pytest.fixture(scope="session")
def spoil():
    return _spoil


@pytest.fixture(scope="session")
def wire():
    return Wire


@pytest.fixture
def as_nobody():
    """Root may open anything, so within this it is someone else."""

    @contextlib.contextmanager
    def lowered():
        user = os.geteuid()
        os.seteuid(user or NOBODY)
        try:
            yield
        finally:
            os.seteuid(user)

    return lowered


@pytest.fixture
def complaints(ros, eventually, as_nobody, tmp_path):
    """What a driver's diagnosis is with no address, with no device, and with no permission."""

    def gather(kind, parameter, **parameters):
        (tmp_path / "locked").mkdir(mode=0)

        async def main(session):
            async def complaint(name, address):
                node = session.add(kind, {**parameters, parameter: str(address)}, name)
                with as_nobody() if name == "locked" else contextlib.nullcontext():
                    await eventually(lambda: not node.trouble.startswith("connecting"))
                    status = node.diagnosis()
                await node.close()
                assert status.level == DiagnosticStatus.ERROR
                return status.message

            return (
                await complaint("unset", ""),
                await complaint("absent", tmp_path / "absent"),
                await complaint("locked", tmp_path / "locked/device"),
            )

        try:
            return ros(main)
        finally:
            (tmp_path / "locked").chmod(0o700)

    return gather


class JointRig:
    """A driver and its emulator, between a stand-in for the stack and joints that obey at once."""

    def __init__(self, session, driver, emulator, robot, settings=None, **parameters):
        self.emulator = session.add(emulator, {"robot": robot, **(settings or {})})
        self.driver = session.add(driver, {"robot": robot, "emulated": True, **parameters})
        self.body = self.emulator.joints.body
        self.truth, self.efforts = dict(self.body.rest), dict.fromkeys(self.body.rest, 0.0)
        self.commands = collections.defaultdict(list)
        """What the simulator was sent, for each controller."""
        self.reported, self.reports = {}, 0
        self._probe = probe = session.probe()
        self._stopped = probe.create_publisher(Bool, "stopped", qos.LATCHED)
        self._heartbeat = probe.create_publisher(DiagnosticArray, "diagnostics", qos.LATCHED)
        self._controllers = {}
        for name in self.body.controllers:
            topic = f"{name}/joint_trajectory"
            self._controllers[name] = probe.create_publisher(JointTrajectory, topic, qos.EVENTS)
            self._stand_in_for(name)
        probe.create_subscription(JointState, "joint_states", self._hear, qos.STREAM)
        probe.spawn(self._sense())

    async def ready(self):
        """Once every topic has both its ends, and the driver has reported."""
        probe = self._probe
        topics = [f"/sim/{name}/joint_trajectory" for name in self._controllers]
        ours = [*self._controllers.values(), self._stopped, self._heartbeat]
        await self.until(lambda: all(topic.get_subscription_count() for topic in ours))
        await self.until(lambda: all(map(probe.count_publishers, topics)))
        await self.cycles(3)
        return self

    async def until(self, check):
        async with asyncio.timeout(60):
            while not check():
                await wall_sleep(0.01)

    async def cycles(self, count):
        wanted = self.reports + count
        await self.until(lambda: self.reports >= wanted)

    def send(self, controller, seconds, **positions):
        joints = self.body.controllers[controller].joints
        point = JointTrajectoryPoint(positions=[positions.get(j, self.truth[j]) for j in joints])
        point.time_from_start = Duration(seconds=seconds).to_msg()
        self._controllers[controller].publish(JointTrajectory(joint_names=joints, points=[point]))

    async def halt(self, cause):
        """By the emergency stop, or by a last heartbeat."""
        if cause == "stop":
            self._stopped.publish(Bool(data=True))
        else:
            self._heartbeat.publish(DiagnosticArray(status=[DiagnosticStatus(name="executive")]))
        await self.until(lambda: self.driver.halted)

    async def resume(self):
        self._stopped.publish(Bool(data=False))
        await self.until(lambda: not self.driver.halted)

    def _stand_in_for(self, controller):
        def obey(message):
            self.commands[controller].append(message)
            if (last := message.points[-1]).time_from_start.sec < 10:
                self.truth.update(zip(message.joint_names, last.positions, strict=True))

        topic = f"sim/{controller}/joint_trajectory"
        self._probe.create_subscription(JointTrajectory, topic, obey, qos.EVENTS)

    async def _sense(self):
        states = self._probe.create_publisher(JointState, "sim/joint_states", qos.STREAM)
        while True:
            state = JointState(
                name=list(self.truth), position=list(map(float, self.truth.values()))
            )
            state.effort = list(self.efforts.values())
            states.publish(state)
            await wall_sleep(0.04)

    def _hear(self, state):
        self.reported = dict(zip(state.name, state.position, strict=True))
        self.reports += 1


@pytest.fixture
def joint_rig():
    return JointRig
