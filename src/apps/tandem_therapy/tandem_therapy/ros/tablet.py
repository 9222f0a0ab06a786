"""The panel from which a session is run."""

import asyncio
import base64

from tandem_console.markup import Element
from tandem_console.ros.panel import action
from tandem_console.web.visitor import Visitor
from tandem_therapy.journal import Journal
from tandem_therapy.ros.panel import STATIC, TherapyPanel
from tandem_therapy.views import tablet


class TabletPanel(TherapyPanel):
    title = "Tablet"
    icon = "tablet_android"
    order = 61
    script = STATIC / "tablet.js"
    styles = STATIC / "tablet.css"

    def view(self) -> Element | None:
        if not self.applies:
            return None
        names = [session.name for session in self.sessions.values()]
        return tablet.view(self.status, names, self.node.profile.title)

    @action
    async def operate(self, command: str, arguments: list[str]) -> None:
        await self.send(command, *arguments)

    @action
    async def export(self, visitor: Visitor) -> None:
        table = await asyncio.to_thread(Journal(self.node.folder).as_csv)
        self.console.tell(self, visitor, base64.b64encode(table).decode())
