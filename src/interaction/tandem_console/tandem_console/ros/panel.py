"""What a package writes to add to the console, and offers in the group `tandem.panels`."""

import contextlib
import traceback
from collections.abc import Callable, Coroutine, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any, ClassVar, TypeVar

from rclpy.qos import QoSProfile

from tandem_console.markup import Element
from tandem_console.ros.attention import Attention
from tandem_console.web.visitor import Visitor
from tandem_core.errors import TandemError
from tandem_core.repertoire import Repertoire
from tandem_ros import qos
from tandem_ros.mirror import WorldMirror
from tandem_ros.node import TandemNode
from tandem_ros.skills import SkillsMirror

F = TypeVar("F", bound=Callable[..., Any])


class Place(StrEnum):
    BAR = "bar"
    STAGE = "stage"
    SIDE = "side"
    TABS = "tabs"
    PAGE = "page"
    """All of the page but the bar and the stage, when it is chosen in the bar."""


@dataclass(frozen=True)
class Console:
    """What the panels share. The mirrors are up to date while a page is open."""

    node: TandemNode
    world: WorldMirror
    skills: SkillsMirror
    watched: Attention
    tell: Callable[["Panel", Visitor, object], None]
    """Sends an event, such as a sound, to a panel's script on one page."""

    def repertoire(self) -> Repertoire:
        return Repertoire(self.skills.skills, self.world.library.current.programs)


def action(method: F) -> F:
    """Let pages call this method, which may be async.

    Its arguments are checked against their annotations, and one called `visitor` is the page that
    called. A `TandemError` is shown on that page.
    """
    method.is_action = True  # type: ignore[attr-defined]
    return method


class Panel:
    """One for the robot, however many pages are open. It lives on the node's thread."""

    title: ClassVar[str] = ""
    icon: ClassVar[str] = "extension"
    place: ClassVar[Place] = Place.TABS
    order: ClassVar[int] = 50
    script: ClassVar[Path | None] = None
    """A JavaScript module, for what must happen in the browser."""
    styles: ClassVar[Path | None] = None

    def __init__(self, console: Console) -> None:
        self.console = console
        self.node = console.node
        self.fault = ""
        """Why the panel has been taken out of service, if it has."""

    def view(self) -> Element | None:
        """What to show now. None hides the panel."""
        raise NotImplementedError

    def badge(self) -> str:
        """A few words on its tab, for what needs attention."""
        return ""

    def feed(self) -> Mapping[str, object]:
        """Data for its script, as JSON. Each entry is sent when it changes."""
        return {}

    def left(self, visitor: Visitor) -> None:
        """A page was closed."""

    def subscribe(
        self, kind: Any, topic: str, hear: Callable[[Any], None], quality: QoSProfile = qos.EVENTS
    ) -> None:
        """Like the node's own, but an error in `hear` ends this panel and not the console."""

        def guarded(message: Any) -> None:
            if not self.fault:
                with self.contained():
                    hear(message)

        self.node.create_subscription(kind, topic, guarded, quality)

    def spawn(self, work: Coroutine[Any, Any, object]) -> None:
        """Like the node's own, but an error in `work` ends this panel and not the console."""

        async def guarded() -> None:
            with self.contained():
                await work

        self.node.spawn(guarded())

    @contextlib.contextmanager
    def contained(self) -> Iterator[None]:
        try:
            yield
        except TandemError as error:  # another node's doing, and so no reason to give up
            self.node.get_logger().warning(str(error), throttle_duration_sec=5.0)
        except Exception as error:
            self.fault = f"{type(error).__name__}: {error}"
            self.node.get_logger().error(f"a panel failed: {traceback.format_exc()}")
