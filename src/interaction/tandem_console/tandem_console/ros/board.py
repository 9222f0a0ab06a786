"""All the panels and all the open pages: what changed goes out, and calls come in."""

import asyncio
import collections
import inspect
import itertools
import json
import traceback
import uuid
from collections.abc import Hashable, Iterable
from importlib.metadata import EntryPoint
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError, validate_call

from tandem_console.markup import icon, tag
from tandem_console.ros.attention import Attention
from tandem_console.ros.panel import Console, Panel
from tandem_console.web.visitor import Visitor
from tandem_core.errors import BadInput, Refused, TandemError
from tandem_ros.loop import wall_sleep
from tandem_ros.mirror import WorldMirror
from tandem_ros.node import TandemNode
from tandem_ros.skills import SkillsMirror

FEED_PERIOD = 1 / 15
FEEDS_TO_A_VIEW = 3
MOST_CALLS = 50
"""Under way at once for each panel, so that a flood on one does not shut out the stop."""

_CHECKS = ConfigDict(arbitrary_types_allowed=True, allow_inf_nan=False)


class Request(BaseModel):
    id: int
    panel: str
    action: str
    arguments: dict[str, Any]


class Board:
    def __init__(self, node: TandemNode, offered: Iterable[EntryPoint]) -> None:
        self._node = node
        self._watched = Attention(node)
        with self._watched.governing():
            mirrors = WorldMirror(node), SkillsMirror(node)
        console = Console(node, *mirrors, self._watched, self._tell)
        loaded = {entry.name: _load(entry, console) for entry in offered}
        self.panels = dict(sorted(loaded.items(), key=lambda pair: (pair[1].order, pair[0])))
        self.files: dict[str, Path] = {}
        """The panels' scripts and styles, by the path under which pages ask for them."""
        page = {
            "robot": node.profile.title,
            "run": uuid.uuid4().hex,
            "panels": [self._introduce(*pair) for pair in self.panels.items()],
        }
        self._sent: dict[Hashable, str] = {"page": _frame("page", value=page)}
        self._visitors: set[Visitor] = set()
        self._visited = asyncio.Event()
        self._acted = False
        self._calls: collections.Counter[str] = collections.Counter()
        self._methods: dict[tuple[str, str], Any] = {}
        node.spawn(self._keep_fresh())

    def arrive(self, visitor: Visitor) -> None:
        self._refresh(views=True)
        self._visitors.add(visitor)
        visitor.post(self._sent)
        self._visited.set()

    def leave(self, visitor: Visitor) -> None:
        self._visitors.discard(visitor)
        for panel in self.panels.values():
            with panel.contained():
                panel.left(visitor)

    def hear(self, visitor: Visitor, text: str) -> None:
        try:
            request = Request.model_validate_json(text)
        except ValidationError:
            visitor.post({"nonsense": _frame("reply", id=None, error="That is not a call.")})
        else:
            self._node.spawn(self._answer(visitor, request))

    def _introduce(self, name: str, panel: Panel) -> dict[str, str]:
        entry = {"name": name, "title": panel.title or name, "icon": panel.icon}
        for kind, suffix, file in (("script", "js", panel.script), ("styles", "css", panel.styles)):
            if file:
                entry[kind] = f"panels/{name}.{suffix}"
                self.files[entry[kind]] = file
        return entry | {"place": str(panel.place)}

    async def _keep_fresh(self) -> None:
        while True:
            await self._visited.wait()
            self._watched.pay(True)
            for count in itertools.count(1):
                await wall_sleep(FEED_PERIOD)
                if not self._visitors:
                    break
                self._refresh(views=self._acted or count % FEEDS_TO_A_VIEW == 0)
                self._acted = False
            self._visited.clear()
            self._watched.pay(False)

    def _refresh(self, views: bool) -> None:
        frames: dict[Hashable, str] = {}
        for name, panel in self.panels.items():
            if not panel.fault:
                with panel.contained():
                    for key, value in panel.feed().items():
                        frames[name, key] = _frame("feed", panel=name, key=key, value=value)
                    if views:
                        view = panel.view()
                        shown = view.as_json() if view else None
                        frames[name, None] = _frame(
                            "view", panel=name, view=shown, badge=panel.badge()
                        )
            if panel.fault:
                notice = tag("p.fault", icon("error"), f"This panel has failed. {panel.fault}")
                frames[name, None] = _frame(
                    "view", panel=name, view=notice.as_json(), badge="failed"
                )
        changed = {key: text for key, text in frames.items() if self._sent.get(key) != text}
        if changed:
            self._sent |= changed
            for visitor in self._visitors:
                visitor.post(changed)

    async def _answer(self, visitor: Visitor, request: Request) -> None:
        error = ""
        self._calls[request.panel] += 1
        try:
            await self._perform(visitor, request)
        except TandemError as refusal:
            error = str(refusal)
        except ValidationError as wrong:
            first = wrong.errors()[0]
            error = f"{'.'.join(map(str, first['loc']))}: {first['msg']}"
        except Exception as fault:
            error = f"The {request.panel} panel could not do that: {fault!r}"
            self._node.get_logger().error(f"a panel's action failed: {traceback.format_exc()}")
        finally:
            self._calls -= collections.Counter([request.panel])
            self._acted = True
        visitor.post({object(): _frame("reply", id=request.id, error=error)})

    async def _perform(self, visitor: Visitor, request: Request) -> None:
        key, panel = (request.panel, request.action), self.panels.get(request.panel)
        if not getattr(getattr(type(panel), request.action, None), "is_action", False):
            raise BadInput(f"there is no action {request.action!r} in a panel {request.panel!r}")
        if self._calls[request.panel] > MOST_CALLS:
            raise Refused("too many requests are waiting for an answer")
        method = getattr(panel, request.action)
        if key not in self._methods:
            self._methods[key] = validate_call(config=_CHECKS)(method)
        caller = {"visitor": visitor} if "visitor" in inspect.signature(method).parameters else {}
        if inspect.isawaitable(pending := self._methods[key](**request.arguments | caller)):
            await pending

    def _tell(self, panel: Panel, visitor: Visitor, value: object) -> None:
        name = next(name for name, each in self.panels.items() if each is panel)
        visitor.post({object(): _frame("event", panel=name, value=value)})


def _load(entry: EntryPoint, console: Console) -> Panel:
    stand_in = Panel(console)
    try:
        panel = entry.load()(console)
        if not isinstance(panel, Panel) or not hasattr(panel, "fault"):
            raise TypeError(f"{entry.value} is not a Panel, or does not call Panel.__init__")
    except Exception as error:
        stand_in.fault = f"{type(error).__name__}: {error}"
        console.node.get_logger().error(f"panel {entry.name} failed: {traceback.format_exc()}")
        return stand_in
    return panel


def _frame(kind: str, **fields: object) -> str:
    return json.dumps({"kind": kind, **fields}, separators=(",", ":"), allow_nan=False)
