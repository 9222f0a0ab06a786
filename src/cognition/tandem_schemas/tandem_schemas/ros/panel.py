"""The model's panel in the console."""

from pathlib import Path

from tandem_console.markup import Element
from tandem_console.ros.panel import Console, Panel, action
from tandem_msgs import msg, srv
from tandem_ros import qos
from tandem_schemas import view
from tandem_schemas.outline import Row
from tandem_schemas.ros.outlines import rows_from_msg


class SchemasPanel(Panel):
    title = "Schemas"
    icon = "account_tree"
    order = 5
    styles = Path(__file__).with_name("panel.css")

    def __init__(self, console: Console) -> None:
        super().__init__(console)
        self._plans: list[Row] = []
        self._schemas: list[Row] = []
        self._chosen = ""
        self._applies = "schemas" in self.node.profile.nodes
        if self._applies:
            self._operate = self.node.create_client(srv.Operate, "schemas/operate")
            with console.watched.governing():
                self.subscribe(msg.Outline, "schemas/plans", self._note_plans, qos.LATCHED)
                self.subscribe(msg.Outline, "schemas/histories", self._note_schemas, qos.LATCHED)

    def view(self) -> Element | None:
        return view.view(self._plans, self._schemas, self._chosen) if self._applies else None

    @action
    def show(self, label: str) -> None:
        """Choosing the same schema again goes back to following the plan."""
        self._chosen = "" if label == self._chosen else label

    @action
    async def curiosity(self, on: bool) -> None:
        request = srv.Operate.Request(command="curiosity", arguments=["on" if on else "off"])
        await self.node.call(self._operate, request)

    def _note_plans(self, message: msg.Outline) -> None:
        self._plans = rows_from_msg(message)

    def _note_schemas(self, message: msg.Outline) -> None:
        self._schemas = rows_from_msg(message)
