"""The base of every node in the stack."""

import asyncio
import inspect
from collections.abc import Awaitable, Callable, Coroutine, Iterable
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar, TypeVar, cast

from diagnostic_msgs.msg import DiagnosticStatus
from rcl_interfaces.msg import FloatingPointRange, IntegerRange, ParameterDescriptor
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.client import Client
from rclpy.exceptions import ParameterException
from rclpy.node import Node
from rclpy.publisher import Publisher

from tandem_core.errors import BadInput, Refused, TandemError, Unavailable
from tandem_core.parameters import Declaration
from tandem_core.profile import Profile, load_profile
from tandem_core.site import Site
from tandem_core.skill_files import with_user_skills
from tandem_ros.loop import from_ros, running_loop, to_ros, wall_sleep, wall_timeout

T = TypeVar("T")
V = TypeVar("V", bool, int, float, str, list[str], list[float])

PATIENCE = 20.0
"""Seconds by the wall clock that another node may take to answer."""


class TandemNode(Node):
    """A node that is built inside a running `RosLoop`. A subclass passes `**options` on."""

    optional_inputs: ClassVar[tuple[str, ...]] = ()
    """Names or glob patterns of what it reads or calls, and `tandem check` need not find."""

    def __init__(self, name: str, dry: bool = False, **options: Any) -> None:
        self.dry = dry
        """It is built only to be inspected: it sends nothing, and none of its tasks begins."""
        self.unsent: list[Any] = []
        self.declared: dict[str, Declaration] = {}
        # Each robot has its own clock, so that simulators in two namespaces keep apart.
        super().__init__(name, cli_args=["--ros-args", "-r", "/clock:=clock"], **options)
        self.overlapping = ReentrantCallbackGroup()
        self.trouble = ""
        """What is wrong, in words, for `diagnostics`. Empty while all is well."""
        self.__robot = self.parameter("robot", "", "The robot's name, or the path of its profile.")
        self.__site = self.parameter("site", "", "A site or a map, in place of the profile's.")
        self.__folder = self.parameter("knowledge", "", "The knowledge folder, if not the usual.")
        self.without = self.parameter("without", [""], "Nodes of the profile that are left out.")
        self._tasks: set[asyncio.Task[Any]] = set()

    @cached_property
    def profile(self) -> Profile:
        return with_user_skills(load_profile(self.__robot))

    @cached_property
    def site(self) -> Site:
        """Empty for a robot that stays where it is."""
        return self.profile.load_site(self.__site)

    @property
    def folder(self) -> Path:
        """The robot's knowledge folder. Nothing under its `private/` is ever exchanged."""
        return Path(self.__folder).expanduser() if self.__folder else self.profile.folder

    def now(self) -> float:
        """ROS time in seconds, as in a message's stamp."""
        return float(self.get_clock().now().nanoseconds) / 1e9

    def parameter(
        self,
        name: str,
        default: V,
        description: str,
        within: tuple[float, float] | None = None,
        choices: Iterable[str] = (),
    ) -> V:
        """Declare a parameter that is fixed at start-up, and return its value."""
        declared = Declaration(self.get_name(), name, default, description, within, tuple(choices))
        self.declared[name] = declared
        try:
            value = self.declare_parameter(name, default, _descriptor(declared)).value
            return cast(V, declared.accept(value))
        except (BadInput, ParameterException) as error:
            if self.dry:  # whoever inspects it goes on to find every other fault too
                return default
            if isinstance(error, BadInput):
                raise
            raise declared.refusal(str(error.args[0])) from error

    def create_publisher(self, *arguments: Any, **options: Any) -> Publisher:
        publisher = super().create_publisher(*arguments, **options)
        if self.dry:
            publisher.publish = self.unsent.append
        return publisher

    def spawn(self, work: Coroutine[Any, Any, T]) -> asyncio.Task[T]:
        """Run `work` until it ends or the node does. An error in it is never lost."""
        task = running_loop().create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._reap)
        if self.dry:
            task.cancel()  # before its first line
        return task

    def serve(
        self, kind: Any, name: str, handle: Callable[[Any, Any], Awaitable[None] | None]
    ) -> None:
        """Offer a service. `handle(request, response)` fills in the response, and may be async.

        A response with `ok` and `reason` gets them set: a `TandemError` is a refusal.
        """

        async def answer(request: Any, response: Any) -> None:
            try:
                if inspect.isawaitable(pending := handle(request, response)):
                    await pending
            except TandemError as error:
                if not hasattr(response, "ok"):
                    raise
                response.reason = str(error)
            else:
                if hasattr(response, "ok"):
                    response.ok = True

        async def callback(request: Any, response: Any) -> Any:
            await to_ros(self.spawn(answer(request, response)))
            return response

        self.create_service(kind, name, callback, callback_group=self.overlapping)

    async def call(self, client: Client, request: Any, patience: float = PATIENCE) -> Any:
        """Call a service. Raises `Unavailable` on silence, and `Refused` if it is not `ok`."""
        pending = None
        try:
            async with wall_timeout(patience):
                while not client.service_is_ready():
                    await wall_sleep(0.02)
                pending = client.call_async(request)
                response = await from_ros(pending)
        except TimeoutError:
            raise Unavailable(f"{client.srv_name} did not answer in {patience:g} s") from None
        finally:
            if pending is not None:
                client.remove_pending_request(pending)
        if not getattr(response, "ok", True):
            raise Refused(response.reason)
        return response

    def diagnosis(self) -> DiagnosticStatus:
        """This node's entry in `diagnostics`."""
        level = DiagnosticStatus.WARN if self.trouble else DiagnosticStatus.OK
        message = self.trouble or "running"
        return DiagnosticStatus(level=level, name=self.get_name(), message=message)

    async def close(self) -> None:
        """End the node's tasks while it can still publish. Extend this to release a device."""
        for task in self._tasks:
            task.cancel()
        if self._tasks:
            await asyncio.wait(self._tasks)

    def _reap(self, task: asyncio.Task[Any]) -> None:
        self._tasks.discard(task)
        error = None if task.cancelled() else task.exception()
        if isinstance(error, TandemError):
            self.get_logger().warning(str(error))
        elif error is not None:
            context = {"message": f"a task of {self.get_name()} failed", "exception": error}
            task.get_loop().call_exception_handler(context)


def _descriptor(declared: Declaration) -> ParameterDescriptor:
    descriptor = ParameterDescriptor(description=declared.description, read_only=True)
    descriptor.dynamic_typing = True  # the declaration checks the type, where 2 may stand for 2.0
    if declared.choices:
        descriptor.additional_constraints = f"One of {', '.join(declared.choices)}."
    if declared.within and isinstance(declared.default, float):
        low, high = map(float, declared.within)
        descriptor.floating_point_range = [FloatingPointRange(from_value=low, to_value=high)]
    elif declared.within:
        low, high = map(int, declared.within)
        descriptor.integer_range = [IntegerRange(from_value=low, to_value=high)]
    return descriptor
