"""The WiiMote's driver: its camera's blobs, its buttons as a joystick, and its accelerometer."""

import math
from typing import Any

from sensor_msgs.msg import Imu, Joy
from std_msgs.msg import Header

from tandem_device.ros.driver import DriverNode
from tandem_msgs.msg import Blobs
from tandem_ros import convert, qos
from tandem_wiimote.remote import Remote, reach
from tandem_wiimote.reports import ROWS, Report

NAME = "wiimote"
BUTTONS = ("one", "two", "a", "b", "plus", "minus", "left", "right", "up", "down", "home")
"""In the order of ROS's own WiiMote driver, which therapy sessions rely on."""
AXES = (("left", "right"), ("up", "down"))

STATUS_EVERY = 60.0
LOW_BATTERY = 0.1


class WiiMoteNode(DriverNode):
    def __init__(self, **options: Any) -> None:
        super().__init__(NAME, moves=False, **options)
        self._sensitivity = self.parameter("sensitivity", 3, "Of the camera.", (1, 5))
        self._mirrored = self.parameter("mirrored", False, "Whether to count rows the other way.")
        self._rate = self.parameter("rate", 20.0, "The most readings in a second.", (1, 100))
        self._blobs = self.create_publisher(Blobs, f"{NAME}/blobs", qos.STREAM)
        self._imu = self.create_publisher(Imu, f"{NAME}/imu", qos.STREAM)
        self._joy = self.create_publisher(Joy, "joy", qos.EVENTS)
        self._down = frozenset[str]()
        self.declare_mount()
        description = "Its Bluetooth address, or its node such as /dev/hidraw0."
        self.keep_connected("address", description, self._serve)

    async def _serve(self, address: str) -> None:
        try:
            async with reach(address, self.patience) as remote:
                await remote.start(self._sensitivity)
                self.connected()
                await self._listen(remote)
        finally:
            self._press(frozenset())  # or a held arrow would steer the robot for ever

    async def _listen(self, remote: Remote) -> None:
        published, asked = -math.inf, self.now()
        while True:
            report, now = await remote.next(), self.now()
            self.counts["garbled frames"] += remote.garbled
            remote.garbled = 0
            self.counts["battery per cent"] = round(100 * remote.battery)
            self.report("its batteries are low" if remote.battery < LOW_BATTERY else "")
            self._press(report.buttons)
            if report.blobs is not None and abs(now - published) >= 1 / self._rate - 1e-6:
                published = now
                self._publish(report, remote)
            if abs(now - asked) > STATUS_EVERY:
                asked = now
                remote.ask_status()

    def _publish(self, report: Report, remote: Remote) -> None:
        pixels = [(x, ROWS - 1 - y if self._mirrored else y) for x, y in report.blobs or ()]
        self._blobs.publish(Blobs(header=self._header(NAME), pixels=convert.floats(pixels)))
        if report.acceleration and self._imu.get_subscription_count():
            imu = Imu(header=self._header(f"{NAME}_case"))
            imu.orientation_covariance[0] = imu.angular_velocity_covariance[0] = -1  # not measured
            felt = imu.linear_acceleration
            felt.x, felt.y, felt.z = remote.calibration.convert(report.acceleration)
            self._imu.publish(imu)

    def _press(self, down: frozenset[str]) -> None:
        if down != self._down:
            self._down = down
            axes = [float((more in down) - (less in down)) for more, less in AXES]
            buttons = [int(name in down) for name in BUTTONS]
            self._joy.publish(Joy(header=self._header(NAME), axes=axes, buttons=buttons))

    def _header(self, frame: str) -> Header:
        return Header(stamp=convert.stamp(self.now()), frame_id=frame)
