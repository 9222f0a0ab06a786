"""The emergency stop."""

from rclpy.client import Client
from std_msgs.msg import Bool
from std_srvs.srv import Trigger

from tandem_console.markup import Element, call, icon, tag
from tandem_console.ros.panel import Console, Panel, Place, action
from tandem_core.errors import Unavailable
from tandem_ros import qos

PATIENCE = 3.0


class StopPanel(Panel):
    title = "Emergency stop"
    place = Place.BAR
    order = 100

    def __init__(self, console: Console) -> None:
        super().__init__(console)
        self._stopped = False
        self._stop = self.node.create_client(Trigger, "stop")
        self._resume = self.node.create_client(Trigger, "resume")
        self.subscribe(Bool, "stopped", self._note, qos.LATCHED)

    def view(self) -> Element:
        # The button neither moves nor becomes the release, so pressing it twice is safe.
        latch = tag(
            ".latch",
            tag("span", icon("lock"), "Stopped", role="alert"),
            tag("button", "Release", does=call("release")),
            key="latch",
        )
        button = tag("button.stop", icon("pan_tool"), "Stop", does=call("stop"), key="stop")
        return tag(".stop-row", latch if self._stopped else None, button)

    @action
    async def stop(self) -> None:
        await self._trigger(self._stop, "the robot may not have stopped")

    @action
    async def release(self) -> None:
        await self._trigger(self._resume, "the stop may still hold")

    async def _trigger(self, client: Client, consequence: str) -> None:
        try:
            await self.node.call(client, Trigger.Request(), PATIENCE)
        except Unavailable:
            raise Unavailable(f"the executive does not answer, so {consequence}") from None

    def _note(self, stopped: Bool) -> None:
        self._stopped = stopped.data
