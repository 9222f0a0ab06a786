"""The base of every driver: it stays connected, halts when it must, and says how it is."""

import asyncio
import collections
import math
from collections.abc import Awaitable, Callable
from typing import Any, TypeVar

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from std_msgs.msg import Bool, String
from tf2_msgs.msg import TFMessage

from tandem_core.errors import BadInput
from tandem_core.planar import Pose
from tandem_device.joints import Limits, Trajectory
from tandem_device.link import LinkDown, explain
from tandem_device.ros.messages import on_trajectory
from tandem_device.watchdog import Watchdog
from tandem_ros import convert, planar, qos
from tandem_ros.loop import running_loop, wall_sleep
from tandem_ros.node import TandemNode

T = TypeVar("T")

RETRY = 0.5
"""Seconds between attempts to connect."""

WATCH = 0.25

DISCOVERY = 1.0
"""Seconds in which to hear of a stop that is already on, before a device is first woken."""

GENEROUS = 30.0
"""Seconds for what is timed by the wall clock under emulation, where the machine may be busy."""


class DriverNode(TandemNode):
    optional_inputs = ("diagnostics",)

    def __init__(self, name: str, moves: bool = True, **options: Any) -> None:
        """A sensor passes `moves=False`, and then has nothing to halt."""
        super().__init__(name, **options)
        self.emulated = self.parameter("emulated", False, "Connect to the emulator, and no other.")
        description = "Seconds that the device may take to answer."
        usual = GENEROUS if self.emulated else 1.0
        self.patience = self.parameter("patience", usual, description, (0.01, 600))
        self.counts: collections.Counter[str] = collections.Counter()
        """Shown in diagnostics, such as how many frames were garbled."""
        self.is_connected = False
        self.halted = ""
        """Why nothing may move now. Empty while it may."""
        self._address = ""
        self._moves = moves
        self._stopped = False
        if moves:
            description = "Seconds without the stack's heartbeat, after which it halts."
            usual = 2 * GENEROUS if self.emulated else 3.0
            silence = self.parameter("silence", usual, description, (WATCH, 600))
            self._watchdog = Watchdog(["executive", *self.profile.skills], silence)
            self.create_subscription(Bool, "stopped", self._stop, qos.LATCHED)
            self.create_subscription(DiagnosticArray, "diagnostics", self._hear, qos.STREAM)
            self.spawn(self._watch())

    def halt(self) -> None:
        """Bring all to rest, and keep any grip. Called on a stop, on silence, and at the end."""

    def keep_connected(
        self, parameter: str, description: str, serve: Callable[[str], Awaitable[None]]
    ) -> None:
        """Run `serve(address)`, and again whenever it raises `OSError` or `LinkDown`.

        `serve` opens the link, calls `connected()` once the device has answered, and works on.
        """
        given = self.parameter(parameter, "", description).strip()
        if self.emulated:  # never the address of a real device, which the profile may hold
            self.trouble = "waits for its emulator"
            topic = f"sim/{self.get_name()}/address"

            def begin(address: String) -> None:
                known, self._address = self._address, address.data
                if not known:
                    self.spawn(self._reconnect(serve))

            self.create_subscription(String, topic, begin, qos.LATCHED)
        elif given:
            self._address, self.trouble = given, f"connecting to {given}"
            self.spawn(self._reconnect(serve))
        else:
            setting = f"{self.get_name()}.{parameter}"
            self.report(f"set {setting}, in the profile or with --set. {description}")

    def connected(self) -> None:
        self.is_connected = True
        self.counts["connections"] += 1
        self.report("")

    def report(self, trouble: str) -> None:
        """Set `trouble`, and log it once."""
        if trouble and trouble != self.trouble:
            self.get_logger().error(trouble)
        self.trouble = trouble

    def on_trajectory(
        self, controller: str, limits: Limits, take: Callable[[Trajectory | None], None]
    ) -> None:
        """What comes while halted or disconnected is dropped, and never made up for later."""

        def consider(trajectory: Trajectory | None) -> None:
            if self.is_connected and not self.halted:
                take(trajectory)
            elif trajectory is not None:
                self.counts["dropped commands"] += 1

        on_trajectory(self, f"{controller}/joint_trajectory", limits, consider)

    def declare_mount(self) -> None:
        """Put the frame that is named after this node on `tf_static`, as its `mount` says."""
        description = "Its x, y, z and yaw in base_link. Empty if something else publishes them."
        mount = self.parameter("mount", list[float](), description)
        if len(mount) not in (0, 4) or not all(_is_number(value) for value in mount):
            raise BadInput("must be [x, y, z, yaw]", self.get_name(), "parameter mount")
        if mount and not self.emulated:  # the simulator knows where its own sensors are
            x, y, z, yaw = mount
            fixed = planar.transform_to_msg(Pose(x, y, yaw), convert.FRAME, self.get_name(), 0)
            fixed.transform.translation.z = float(z)
            topic = self.create_publisher(TFMessage, "tf_static", qos.LATCHED)
            topic.publish(TFMessage(transforms=[fixed]))

    async def in_thread(self, work: Callable[[], T]) -> T:
        """For a library that blocks. The simulated clock waits, and so does a cancel."""
        with running_loop().holding_clock():
            running = asyncio.ensure_future(asyncio.to_thread(work))
            try:
                return await asyncio.shield(running)
            except asyncio.CancelledError:
                await asyncio.gather(running, return_exceptions=True)  # it may be using the link
                raise

    def diagnosis(self) -> DiagnosticStatus:
        status = super().diagnosis()
        if not self.is_connected:
            status.level = DiagnosticStatus.ERROR
        elif self.halted and not self.trouble:
            status.level, status.message = DiagnosticStatus.WARN, f"halted: {self.halted}"
        values = {"address": self._address, **self.counts}
        status.values = [KeyValue(key=key, value=str(value)) for key, value in values.items()]
        return status

    async def close(self) -> None:
        self.halted = "it is shutting down"
        if self.is_connected:
            self.halt()
        await super().close()

    async def _reconnect(self, serve: Callable[[str], Awaitable[None]]) -> None:
        if self._moves and not self.emulated:
            await wall_sleep(DISCOVERY)
        while True:
            try:
                await serve(self._address)
            except (OSError, LinkDown) as error:
                self.report(explain(error, self._address))
            self.is_connected = False
            await asyncio.sleep(RETRY)

    def _stop(self, message: Bool) -> None:
        self._stopped = message.data
        self._review()

    def _hear(self, message: DiagnosticArray) -> None:
        for status in message.status:
            self._watchdog.hear(status.name)
        self._review()

    async def _watch(self) -> None:
        while True:
            await wall_sleep(WATCH)
            self._watchdog.wait(WATCH)
            self._review()

    def _review(self) -> None:
        before, silent = self.halted, self._watchdog.silent
        self.halted = f"no heartbeat from {', '.join(silent)}" if silent else ""
        if self._stopped:
            self.halted = "the emergency stop is on"
        if self.halted and not before and self.is_connected:
            self.halt()


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and math.isfinite(value)
