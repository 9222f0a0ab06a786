"""The panels that only watch: the plan, the timeline, and the nodes' health."""

import time

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus

from tandem_console.markup import Element
from tandem_console.ros.panel import Console, Panel, Place
from tandem_console.views import plan, timeline
from tandem_console.views.health import Health, Report
from tandem_console.views.scene import has_table
from tandem_core.errors import BadInput
from tandem_msgs import msg
from tandem_ros import convert, qos


class PlanPanel(Panel):
    title = "Plan"
    place = Place.SIDE
    order = 10

    def __init__(self, console: Console) -> None:
        super().__init__(console)
        self._runs = plan.Runs()
        self.subscribe(msg.Progress, "executive/progress", self._note)

    def view(self) -> Element:
        console, robot = self.console, self.node.profile.title
        return plan.view(self._runs.current, robot, console.repertoire(), console.world())

    def _note(self, message: msg.Progress) -> None:
        try:
            self._runs.note(convert.progress_from_msg(message))
        except ValueError as error:
            raise BadInput(str(error), "executive/progress") from error


class TimelinePanel(Panel):
    title = "Timeline"
    icon = "timeline"
    order = 10

    def __init__(self, console: Console) -> None:
        super().__init__(console)
        self._timeline = timeline.Timeline()
        self.subscribe(msg.Primitive, "primitives", self._add)
        self.subscribe(msg.Observation, "recognition/observations", self._observe)

    def view(self) -> Element | None:
        if not has_table(self.node.profile) and "primitives" not in self.node.profile.nodes:
            return None
        return timeline.view(self._timeline, self.node.profile.title, self.console.world())

    def _add(self, message: msg.Primitive) -> None:
        try:
            self._timeline.add(convert.primitive_from_msg(message))
        except ValueError as error:
            raise BadInput(str(error), "primitives") from error

    def _observe(self, message: msg.Observation) -> None:
        try:
            self._timeline.observe(convert.observation_from_msg(message))
        except ValueError as error:
            raise BadInput(str(error), "recognition/observations") from error


class HealthPanel(Panel):
    title = "Health"
    icon = "favorite_border"
    order = 90

    def __init__(self, console: Console) -> None:
        super().__init__(console)
        self._health = Health(self.node.profile.processes)
        self.subscribe(DiagnosticArray, "diagnostics", self._note, qos.LATCHED_FROM_MANY)

    def view(self) -> Element:
        return self._health.view(time.monotonic())

    def badge(self) -> str:
        return self._health.badge(time.monotonic())

    def _note(self, report: DiagnosticArray) -> None:
        for status in report.status:
            trouble = "" if status.level == DiagnosticStatus.OK else status.message or "in trouble"
            process = status.hardware_id or status.name
            self._health.note(Report(process, status.name, trouble, time.monotonic()))
