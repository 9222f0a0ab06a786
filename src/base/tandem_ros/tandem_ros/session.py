"""Nodes that share one ROS context, one executor and one event loop."""

import asyncio
import contextlib
import fcntl
import random
import signal
import tempfile
from collections.abc import Awaitable, Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import rclpy
from rclpy.parameter import Parameter
from rclpy.signals import SignalHandlerOptions

from tandem_core.errors import BadInput, TandemError
from tandem_core.schema import did_you_mean
from tandem_ros.executor import QuickExecutor
from tandem_ros.loop import RosLoop, wall_timeout
from tandem_ros.node import TandemNode
from tandem_ros.transport import kept_on_loopback

T = TypeVar("T")
N = TypeVar("N", bound=TandemNode)

# Well above the ids that people choose, and below those whose ports the kernel hands out.
PRIVATE_DOMAINS = range(60, 101)


class Session:
    def __init__(self, context: rclpy.Context, loop: RosLoop) -> None:
        self.context = context
        self.loop = loop
        self.nodes: list[TandemNode] = []
        self._timekeepers: dict[str, TandemNode] = {}

    def add(
        self,
        kind: Callable[..., N],
        parameters: Mapping[str, Any] | None = None,
        namespace: str | None = None,
    ) -> N:
        """Build a node and start serving it. A parameter that it does not declare is an error."""
        overrides = [Parameter(name, value=value) for name, value in (parameters or {}).items()]
        node = kind(context=self.context, namespace=namespace, parameter_overrides=overrides)
        self.nodes.append(node)
        for override in overrides:
            if not node.has_parameter(override.name):
                hint = did_you_mean(override.name, node.get_parameters_by_prefix(""))
                raise BadInput(f"no parameter is called {override.name!r}; {hint}", node.get_name())
        if node.get_parameter("use_sim_time").value:
            self._follow_clock(node)
        self.loop.executor.add_node(node)
        return node

    def _follow_clock(self, node: TandemNode) -> None:
        """One subscription sets the clocks of all a robot's nodes, to spare the processor."""
        self.loop.clock = self.loop.clock or node.get_clock()
        first = self._timekeepers.setdefault(node.get_namespace(), node)
        if first is not node:
            node.destroy_subscription(node._time_source._clock_sub)
            first._time_source.attach_clock(node.get_clock())

    def probe(
        self, name: str = "probe", namespace: str | None = None, **parameters: Any
    ) -> TandemNode:
        """A bare node, for a tool or a test to talk to others through."""
        return self.add(lambda **options: TandemNode(name, **options), parameters, namespace)

    def end_on(self, *signals: signal.Signals) -> None:
        """Have these signals cancel the calling task, so that the nodes close in order."""
        task = asyncio.current_task()
        assert task is not None

        def interrupt(*_: object) -> None:
            if not task.done() and not task.cancelling():
                self.loop.call_soon_threadsafe(task.cancel)

        for number in signals:
            signal.signal(number, interrupt)

    async def close(self) -> None:
        with contextlib.suppress(TimeoutError):
            async with wall_timeout(1.5):
                await asyncio.gather(*(node.close() for node in self.nodes))


@kept_on_loopback()
def run(
    main: Callable[[Session], Awaitable[T]],
    *,
    domain: int | None = None,
    arguments: Sequence[str] = (),
) -> T:
    """Run `main` with a new session, and take everything down after it.

    An error that nothing handles, in any task, ends `main` and is raised from here.
    """
    context = rclpy.Context()
    rclpy.init(
        args=list(arguments),
        context=context,
        domain_id=domain,
        signal_handler_options=SignalHandlerOptions.NO,
    )
    session = Session(context, RosLoop(QuickExecutor(context)))
    faults: list[BaseException] = []

    async def whole() -> T:
        try:
            return await main(session)
        finally:
            await session.close()

    task = session.loop.create_task(whole())

    def on_fault(_: object, details: dict[str, Any]) -> None:
        faults.append(details.get("exception") or RuntimeError(details["message"]))
        task.cancel()

    session.loop.set_exception_handler(on_fault)
    try:
        return session.loop.run_until_complete(task)
    except asyncio.CancelledError:
        if faults:
            raise faults[0] from None
        raise
    finally:
        session.loop.executor.shutdown()
        for node in session.nodes:
            node.destroy_node()
        session.loop.close()
        context.try_shutdown()


@contextlib.contextmanager
def private_domain() -> Iterator[int]:
    """A DDS domain that no other Tandem process on this machine is using."""
    for domain in random.sample(PRIVATE_DOMAINS, len(PRIVATE_DOMAINS)):
        with contextlib.ExitStack() as held:
            try:
                path = Path(tempfile.gettempdir(), f"tandem-domain-{domain}.lock")
                lock = held.enter_context(path.open("a"))
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except OSError:
                continue
            yield domain
            return
    raise TandemError(f"all {len(PRIVATE_DOMAINS)} private DDS domains are in use")
