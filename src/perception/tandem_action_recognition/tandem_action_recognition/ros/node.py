"""The node `recognition`."""

import asyncio
import time
from typing import Any

from tandem_action_recognition.recogniser import Recogniser
from tandem_action_recognition.watcher import REMEMBERED, Watcher
from tandem_core.documents import Demonstration
from tandem_msgs import msg, srv
from tandem_ros import convert, qos
from tandem_ros.mirror import LibraryMirror
from tandem_ros.node import TandemNode

WITHDRAWN = "a withdrawn showing"


class RecognitionNode(TandemNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("recognition", **options)
        # Ids go on rising across a restart, so an old one never names a new observation.
        self._watcher = Watcher(self.profile.workspace, time.time_ns() // 10**6)
        self._taught: dict[int, Demonstration] = {}
        self._teaching = asyncio.Lock()
        self._library = LibraryMirror(self)
        self._library.on_change.append(self._relearn)
        self._observations = self.create_publisher(
            msg.Observation, "recognition/observations", qos.EVENTS
        )
        self.create_subscription(msg.Things, "egosphere/scene", self._see, qos.STREAM)
        self.create_subscription(msg.Primitive, "primitives", self._note, qos.EVENTS)
        self.serve(srv.Teach, "recognition/teach", self._teach)

    def _relearn(self) -> None:
        self._watcher.recogniser = Recogniser(self._library.current.actions)

    def _see(self, message: msg.Things) -> None:
        for observation in self._watcher.see(convert.scene_from_msg(message)):
            self._observations.publish(convert.observation_to_msg(observation))

    def _note(self, message: msg.Primitive) -> None:
        self._watcher.note(convert.primitive_from_msg(message))

    async def _teach(self, request: srv.Teach.Request, _: srv.Teach.Response) -> None:
        showing = self._watcher.lesson(
            request.observation,
            request.action,
            request.objects,
            request.preposition,
            request.teacher,
        )
        async with self._teaching:
            earlier = self._taught.get(request.observation, showing)
            if (earlier.measures, earlier.sequence) == (showing.measures, showing.sequence):
                await self._library.save([showing])  # which replaces the earlier one
            else:
                # Other roles make it another showing, and one can only be forgotten by name.
                await self._library.save([showing, earlier.model_copy(update={"name": WITHDRAWN})])
                await self._library.forget(WITHDRAWN, "action")
            self._taught = dict([*self._taught.items()][-REMEMBERED:])
            self._taught[request.observation] = showing
