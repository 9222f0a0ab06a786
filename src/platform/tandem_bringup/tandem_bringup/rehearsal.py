"""A running, simulated robot to talk to and act in front of. Scenarios and tests use it."""

import asyncio
import contextlib
import time
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, replace
from typing import TypeVar

from std_msgs.msg import String

from tandem_bringup.layout import Layout
from tandem_bringup.scenario import Deed, Direction
from tandem_bringup.stack import Stack
from tandem_bringup.stagehand import Stagehand
from tandem_core.errors import Unavailable
from tandem_core.events import Observation
from tandem_core.names import ROBOT
from tandem_msgs import msg
from tandem_msgs.srv import Operate
from tandem_ros import convert, lockstep, qos, session
from tandem_ros.loop import wall_sleep
from tandem_ros.node import TandemNode
from tandem_ros.session import Session

T = TypeVar("T")

PLAYER = "player"
PERSON = "person"

REACTION = 0.8
"""Seconds after a person's action in which the robot must start to react, if it is going to."""

LONGEST_TASK = 600.0
"""Seconds of simulated time that the robot may stay busy, and of wall time that it may start in."""

LONGEST_STALL = 120.0
"""Seconds by the wall clock that the simulated one may stand still."""


@dataclass(frozen=True)
class Line:
    time: float
    speaker: str
    text: str


class Rehearsal:
    def __init__(self, node: TandemNode, stack: Stack) -> None:
        self.node = node
        self.stack = stack
        self.stagehand = Stagehand(node)
        self.transcript: list[Line] = []
        self.observations: list[Observation] = []
        self.status: msg.DialogueStatus | None = None
        self.on_line: Callable[[Line], None] = lambda _: None
        self._changed = asyncio.Event()
        self._sent = self._received = self._mark = 0
        self._controls = {
            name: node.create_client(Operate, f"{name}/operate")
            for name in stack.layout.profile.interlocutors
        }
        self._heard = node.create_publisher(String, "dialogue/heard", qos.EVENTS)
        node.create_subscription(String, "dialogue/said", self._hear, qos.TRANSCRIPT)
        node.create_subscription(msg.DialogueStatus, "dialogue/status", self._note, qos.LATCHED)
        node.create_subscription(
            msg.Observation, "recognition/observations", self._observe, qos.EVENTS
        )

    @property
    def replies(self) -> list[str]:
        """What the robot has said since the last `say` or `do`."""
        return [line.text for line in self.transcript[self._mark :] if line.speaker == ROBOT]

    @property
    def is_idle(self) -> bool:
        """Whether it has dealt with all that was said, and waits for nobody."""
        return self._at_rest() and bool(self.status and self.status.state == self.status.IDLE)

    async def ready(self) -> None:
        deadline = time.monotonic() + LONGEST_TASK
        while self.status is None or not self._heard.get_subscription_count():
            await wall_sleep(0.02)  # `rehearse` ends this if a process dies or the clock stands
            if time.monotonic() > deadline:
                raise Unavailable("the robot's dialogue did not start")
        await self.settled()

    async def say(self, text: str, wait: bool = True) -> list[str]:
        """Returns the replies, once the robot is idle, asks, or waits for a person."""
        self._mark = len(self.transcript)
        self._log(PERSON, text)
        self._sent = max(self._sent, self.status.heard if self.status else 0) + 1
        self._heard.publish(String(data=text))
        if wait:
            await self.settled()
        return self.replies

    async def do(self, deed: Deed) -> list[str]:
        """Returns what the robot said, once the person has finished and the robot has reacted."""
        self._mark = len(self.transcript)
        await self.stagehand.do(deed)
        await asyncio.sleep(REACTION)
        await self.stagehand.look()
        await self.settled()
        return self.replies

    async def stage(self, direction: Direction) -> None:
        self._mark = len(self.transcript)
        await self.stagehand.stage(**direction.model_dump(mode="json"))

    async def operate(self, node: str, command: str, *arguments: str) -> list[str]:
        """Use a node's controls. Raises `Refused` if it turns the command down."""
        if node not in self._controls:
            self._controls[node] = self.node.create_client(Operate, f"{node}/operate")
        request = Operate.Request(command=command, arguments=list(arguments))
        return list((await self.node.call(self._controls[node], request)).answer)

    async def settled(self) -> None:
        if not await self.until(self._at_rest, LONGEST_TASK):
            raise Unavailable(f"the robot was still busy after {LONGEST_TASK:g} s")

    async def until(self, check: Callable[[], object], seconds: float) -> bool:
        """Whether `check` came true, as the robot spoke or its status changed, in that time."""
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                while not check():
                    self._changed.clear()
                    await self._changed.wait()
        return bool(check())

    def recognised(self) -> list[Observation]:
        """The observations that were named, with things under the scenario's ids."""
        ids = self.stagehand.true_ids
        return [
            replace(seen, objects=tuple(ids.get(name, name) for name in seen.objects))
            for seen in self.observations
            if seen.action
        ]

    def _at_rest(self) -> bool:
        status = self.status
        return bool(
            status
            and status.state != status.BUSY
            and status.heard >= self._sent
            and status.said <= self._received
        )

    def _log(self, speaker: str, text: str) -> None:
        self.transcript.append(Line(round(self.node.now(), 2), speaker, text))
        self.on_line(self.transcript[-1])

    def _hear(self, message: String) -> None:
        self._received += 1
        self._log(ROBOT, message.data)
        self._changed.set()

    def _note(self, status: msg.DialogueStatus) -> None:
        self.status = status
        self._changed.set()

    def _observe(self, message: msg.Observation) -> None:
        self.observations.append(convert.observation_from_msg(message))
        self._changed.set()


def rehearse(
    layout: Layout,
    main: Callable[[Rehearsal], Awaitable[T]],
    on_line: Callable[[Line], None] = lambda _: None,
) -> T:
    """Start the robot in lockstep on a private DDS domain, and run `main` once it is ready."""
    layout = replace(layout, lockstep=(PLAYER,))

    async def whole(running: Session) -> T:
        node = running.probe(PLAYER, layout.absolute_namespace, **layout.parameters(PLAYER))
        lockstep.follow(node, PLAYER)
        rehearsal = Rehearsal(node, stack)
        rehearsal.on_line = on_line

        async def perform() -> T:
            await rehearsal.ready()
            return await main(rehearsal)

        work, watch = asyncio.create_task(perform()), asyncio.create_task(_watch(node, stack))
        try:
            await asyncio.wait([work, watch], return_when=asyncio.FIRST_COMPLETED)
            if watch.done():
                watch.result()
            return work.result()
        finally:
            work.cancel()
            watch.cancel()
            await asyncio.wait([work, watch])

    with session.private_domain() as domain, Stack(layout, domain) as stack:
        return session.run(whole, domain=domain)


async def _watch(node: TandemNode, stack: Stack) -> None:
    """Ends only by raising, when the stack can no longer play."""
    last, since = node.now(), time.monotonic()
    while True:
        await wall_sleep(0.2)
        for death in stack.deaths().values():
            raise death
        if node.now() != last:
            last, since = node.now(), time.monotonic()
        elif time.monotonic() - since > LONGEST_STALL:
            raise Unavailable(f"the simulator's clock has stood still for {LONGEST_STALL:g} s")
