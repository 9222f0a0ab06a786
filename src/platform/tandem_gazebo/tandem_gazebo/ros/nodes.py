"""The built-in simulators' nodes, with Gazebo as their physics. Their topics stay as they are."""

from typing import Any

from tandem_core.errors import BadInput, Refused
from tandem_core.names import plain
from tandem_core.profile import Profile, load_profile
from tandem_floor.node import FloorNode
from tandem_gazebo.floor import GazeboFloor
from tandem_gazebo.ros.link import Link
from tandem_gazebo.table import GazeboTable
from tandem_msgs.srv import Stage
from tandem_ros.node import TandemNode
from tandem_sim.node import CameraTopics, SimulatorNode


class TableNode(SimulatorNode):
    simulation: GazeboTable

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._link = Link(self, self.simulation.cast)

    async def close(self) -> None:
        await super().close()
        self._link.close()

    def _build(self, profile: Profile, seed: int) -> GazeboTable:
        return GazeboTable(profile, seed)

    async def _before_tick(self) -> None:
        self.simulation.prepare()
        await self._link.advance(self.simulation.time)

    def _photograph(self, camera: CameraTopics) -> None:
        if self.simulation.has_pictures:
            super()._photograph(camera)


class SiteNode(FloorNode):
    floor: GazeboFloor

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._link = Link(self, self.floor.cast)

    async def close(self) -> None:
        await super().close()
        self._link.close()

    def _build(self, seed: int) -> GazeboFloor:
        return GazeboFloor(self.profile, self.site, seed)

    async def _before_tick(self) -> None:
        self.floor.prepare()
        await self._link.advance(self.floor.time)

    async def _direct(self, request: Stage.Request, response: Stage.Response) -> None:
        if plain(request.action) == "slip":
            raise Refused("'slip' can be staged only in the built-in simulator")
        await super()._direct(request, response)


def gazebo_node(**options: Any) -> TandemNode:
    """The one that stands in for the profile's `simulator`."""
    given = {parameter.name: parameter.value for parameter in options["parameter_overrides"]}
    profile = load_profile(given.get("robot", ""))
    kinds = {"simulator": TableNode, "floor": SiteNode}
    if profile.simulator not in kinds:
        raise BadInput(
            f"Gazebo stands in only for {' and '.join(kinds)}", profile.path, "simulator"
        )
    return kinds[profile.simulator](**options)
