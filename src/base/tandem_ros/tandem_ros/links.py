"""Noticing that the link to another host is cut. DDS itself takes ten or twenty seconds to.

Only a process that was placed on a host watches, and only other hosts. On one machine no pulse is
sent, so no load can pass for a cut. A process that dies is noticed by `siblings`.
"""

import asyncio
import contextlib
import threading
from collections.abc import AsyncIterator, Callable, Sequence
from weakref import WeakKeyDictionary

from diagnostic_msgs.msg import DiagnosticStatus
from rclpy.context import Context
from rclpy.qos import QoSProfile, ReliabilityPolicy
from std_msgs.msg import String

from tandem_core.errors import Failure, SkillFailed
from tandem_ros import siblings
from tandem_ros.loop import wall_sleep
from tandem_ros.node import TandemNode

TOPIC = "hosts/pulse"

PULSES = 8
"""How many in a row must be missed."""

_UNREPEATED = QoSProfile(depth=30, reliability=ReliabilityPolicy.BEST_EFFORT)
"""Or one lost pulse would hold back all the later ones until it was sent again."""

_LOST = "I lost the link to {}"


class LinkCut(SkillFailed):
    """Another host has fallen silent, or another process has died."""

    def __init__(self, cause: str) -> None:
        super().__init__(Failure.UNAVAILABLE, detail=cause)


class Links:
    """One process's pulse, and what it hears of other hosts'."""

    def __init__(self, nodes: Sequence[TandemNode], host: str, timeout: float) -> None:
        self.hosts: dict[str, str] = {}
        """Of each node that has been heard from on another host."""
        self.on_cut: list[Callable[[str], None]] = []
        self.on_return: list[Callable[[str], None]] = []
        self._node, self._host, self._period = nodes[0], host, timeout / PULSES
        self._missed: dict[str, int] = {}
        self._pulse = String(data=" ".join([host, *(node.get_name() for node in nodes)]))
        self._publisher = self._node.create_publisher(String, TOPIC, _UNREPEATED)
        self._node.create_subscription(String, TOPIC, self._hear, _UNREPEATED)
        self._node.spawn(self._watch())
        _WATCHING[self._node.context] = self

    @property
    def cut(self) -> list[str]:
        return [host for host, missed in self._missed.items() if missed >= PULSES]

    def diagnoses(self) -> list[DiagnosticStatus]:
        """An entry in `diagnostics` for each host that has been heard from."""
        return [
            DiagnosticStatus(
                level=DiagnosticStatus.ERROR if host in self.cut else DiagnosticStatus.OK,
                name=f"link from {self._host} to {host}",
                message="cut" if host in self.cut else "up",
            )
            for host in self._missed
        ]

    async def _watch(self) -> None:
        """It counts its own turns rather than seconds, so a stall of this process is one miss."""
        ended = threading.Event()
        beating = threading.Thread(target=self._beat, args=[ended], name="pulse", daemon=True)
        beating.start()
        try:
            while True:
                await wall_sleep(self._period)
                for host in self._missed:
                    self._missed[host] += 1
                    if self._missed[host] == PULSES:
                        for notify in list(self.on_cut):
                            notify(host)
        finally:
            ended.set()
            beating.join(1.0)

    def _beat(self, ended: threading.Event) -> None:
        """On a thread, so that a node that thinks for long does not seem to have gone."""
        while not ended.wait(self._period):
            self._publisher.publish(self._pulse)

    def _hear(self, pulse: String) -> None:
        host, *nodes = pulse.data.split(" ")
        if host != self._host:
            was_cut, self._missed[host] = host in self.cut, 0
            self.hosts |= dict.fromkeys(nodes, host)
            for notify in self.on_return if was_cut else ():
                notify(host)


_WATCHING: WeakKeyDictionary[Context, Links] = WeakKeyDictionary()


@contextlib.asynccontextmanager
async def unbroken(node: TandemNode, peer: str = "") -> AsyncIterator[None]:
    """Cancel the block, and raise `LinkCut`, if a host falls silent or a process dies during it.

    Given the name of a `peer` node, only its host and its process count, and the host may be
    silent already.
    """
    links, others = _WATCHING.get(node.context), siblings.OF_CONTEXT.get(node.context)
    causes: list[str] = []

    def interrupt(cause: str) -> None:
        if not causes:
            causes.append(cause)
            limit.reschedule(0)

    def on_cut(host: str) -> None:
        if links and (not peer or links.hosts.get(peer) == host):
            interrupt(_LOST.format(host))

    def on_death(sibling: siblings.Sibling) -> None:
        if not peer or peer in sibling.nodes:
            interrupt(f"my {sibling.name} process died")

    if links and links.hosts.get(peer) in links.cut:
        raise LinkCut(_LOST.format(links.hosts[peer]))
    try:
        with contextlib.ExitStack() as listening:
            if links:
                links.on_cut.append(on_cut)
                listening.callback(links.on_cut.remove, on_cut)
            if others:
                others.on_death.append(on_death)
                listening.callback(others.on_death.remove, on_death)
            async with asyncio.timeout(None) as limit:
                yield
    except TimeoutError:
        if not causes:
            raise
        raise LinkCut(causes[0]) from None
