"""The StarGazer's driver: landmarks from a serial port, and its parameters as controls."""

import asyncio
import collections
from typing import Any

from tandem_core.errors import BadInput, Refused
from tandem_device.link import LinkDown, serial_link
from tandem_device.ros.driver import DriverNode
from tandem_msgs.msg import Landmarks
from tandem_msgs.srv import Operate
from tandem_ros import convert, qos
from tandem_stargazer.frames import Fix
from tandem_stargazer.sensor import BAUD, Sensor, parse_settings, word

NAME = "stargazer"
MOST_WAITING = 8


class StarGazerNode(DriverNode):
    def __init__(self, **options: Any) -> None:
        super().__init__(NAME, moves=False, **options)
        description = "Metres up to the landmarks, for firmware that does not tell."
        self._height = self.parameter("height", 2.4, description, (0.3, 15))
        settings = self.parameter("settings", list[str](), "NAME=VALUE, each stored at start-up.")
        try:
            self._unstored = parse_settings(settings)
        except BadInput as error:
            raise BadInput(error.cause, NAME, "parameter settings") from None
        self._requests: collections.deque[tuple[list[str], asyncio.Future[str | None]]]
        self._requests = collections.deque()
        self._landmarks = self.create_publisher(Landmarks, f"{NAME}/landmarks", qos.STREAM)
        self.declare_mount()
        self.serve(Operate, f"{NAME}/operate", self._operate)
        self.keep_connected("port", "Its serial port, such as /dev/ttyUSB0.", self._serve)

    async def _serve(self, port: str) -> None:
        try:
            with serial_link(port, BAUD) as link:
                sensor = Sensor(link, self.patience)
                if self._unstored:
                    await sensor.write(self._unstored)
                    self._unstored = {}  # flash memory wears out, so not again after a pulled cable
                await sensor.start()
                self.connected()
                while True:
                    await self._listen(sensor)
                    if self._requests:
                        await self._answer(sensor)
        finally:
            while self._requests:
                self._reply(None)

    async def _listen(self, sensor: Sensor) -> None:
        frame = await sensor.next()
        self.counts["garbled frames"] += sensor.parser.garbled
        sensor.parser.garbled = 0
        if isinstance(frame, Fix):
            self.counts["fixes" if frame.landmarks else "dead zones"] += 1
            self.report("")
            self._publish(frame)
        elif frame.text.startswith("^"):
            self.report("gives no fixes while it builds a map or measures the ceiling's height")

    def _publish(self, fix: Fix) -> None:
        seen = fix.landmarks
        rows = [(*one.pose.point, one.height or self._height, one.pose.theta) for one in seen]
        message = Landmarks(ids=[one.id for one in seen], poses=convert.floats(rows))
        message.header.stamp, message.header.frame_id = convert.stamp(self.now()), NAME
        self._landmarks.publish(message)

    async def _answer(self, sensor: Sensor) -> None:
        (name, *values), _ = self._requests[0]
        try:
            if values:
                await sensor.write({name: values[0]})
            self._reply(values[0] if values else await sensor.read(name))
        except LinkDown:
            self._reply(None)
        await sensor.start()

    def _reply(self, value: str | None) -> None:
        if not (reply := self._requests.popleft()[1]).done():
            reply.set_result(value)

    async def _operate(self, request: Operate.Request, response: Operate.Response) -> None:
        if (request.command, len(request.arguments)) not in (("get", 1), ("set", 2)):
            raise Refused("use get NAME, or set NAME VALUE")
        if not self.is_connected or len(self._requests) >= MOST_WAITING:
            raise Refused(self.trouble or "the StarGazer is busy")
        reply = asyncio.get_running_loop().create_future()
        self._requests.append(([word(argument) for argument in request.arguments], reply))
        if (value := await reply) is None:
            raise Refused(f"the StarGazer does not accept {' '.join(request.arguments)}")
        response.answer = [value]
