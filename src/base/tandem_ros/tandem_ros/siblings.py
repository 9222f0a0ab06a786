"""Noticing at once that another of the stack's processes has died.

DDS takes 20 s to miss one, and never does if another takes its place in that time.
"""

import asyncio
import contextlib
import json
import os
import select
import threading
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from weakref import WeakKeyDictionary

from rclpy.context import Context
from std_msgs.msg import String

from tandem_ros import qos
from tandem_ros.node import TandemNode

TOPIC = "processes"


@dataclass(frozen=True)
class Sibling:
    name: str
    nodes: tuple[str, ...]
    pid: int
    kernel: str
    """Process ids mean the same to all who have the same."""


class Siblings:
    """Where the kernel cannot tell of a death, the arrival of a successor does."""

    def __init__(self, nodes: Sequence[TandemNode], name: str) -> None:
        self.on_death: list[Callable[[Sibling], None]] = []
        names = tuple(node.get_name() for node in nodes)
        self._own = Sibling(name, names, os.getpid(), _kernel())
        self._living: dict[str, Sibling] = {}
        self._loop = asyncio.get_running_loop()
        publisher = nodes[0].create_publisher(String, TOPIC, qos.LATCHED)
        publisher.publish(String(data=json.dumps(asdict(self._own))))
        nodes[0].create_subscription(String, TOPIC, self._meet, qos.LATCHED_FROM_MANY)
        OF_CONTEXT[nodes[0].context] = self

    def _meet(self, message: String) -> None:
        fields = json.loads(message.data)
        sibling = Sibling(**fields | {"nodes": tuple(fields["nodes"])})
        before = self._living.get(sibling.name)
        if sibling.name == self._own.name or sibling == before:
            return
        if before:
            self._mourn(before)
        self._living[sibling.name] = sibling
        if sibling.kernel == self._own.kernel:
            threading.Thread(target=self._outlive, args=[sibling], daemon=True).start()

    def _outlive(self, sibling: Sibling) -> None:
        try:
            with open(os.pidfd_open(sibling.pid), "rb", buffering=0) as process:  # noqa: PTH123
                ending = select.poll()
                ending.register(process, select.POLLIN)
                ending.poll()
        except ProcessLookupError:
            pass
        except OSError:  # a kernel before 5.3
            return
        with contextlib.suppress(RuntimeError):  # this process is ending too
            self._loop.call_soon_threadsafe(self._mourn, sibling)

    def _mourn(self, sibling: Sibling) -> None:
        if self._living.get(sibling.name) == sibling:
            del self._living[sibling.name]
            for notify in list(self.on_death):
                notify(sibling)


OF_CONTEXT: WeakKeyDictionary[Context, Siblings] = WeakKeyDictionary()


def _kernel() -> str:
    boot = Path("/proc/sys/kernel/random/boot_id").read_text().strip()
    return f"{boot} {Path('/proc/self/ns/pid').readlink()}"
