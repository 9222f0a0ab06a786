"""A single-threaded executor with a short path for subscriptions.

rclpy's own executor rebuilds its wait set in Python and wakes itself again for every callback,
which is most of what a message costs. This one keeps its wait set, calls subscriptions directly,
and leaves all other work (services, actions, timers, tasks) to the executor that it extends.
"""

from collections.abc import Callable
from typing import Any

from rclpy.context import Context
from rclpy.event_handler import EventHandler
from rclpy.executors import SingleThreadedExecutor, TimeoutException
from rclpy.impl.implementation_singleton import rclpy_implementation
from rclpy.waitable import NumberOfEntities

from tandem_core.errors import TandemError


class QuickExecutor(SingleThreadedExecutor):
    def __init__(self, context: Context) -> None:
        super().__init__(context=context)
        self._wait_set: Any = None
        self._counts: tuple[int, ...] = ()
        self._task_added = False

    def create_task(self, callback: Callable[..., Any], *args: Any, **kwargs: Any) -> Any:
        self._task_added = True
        return super().create_task(callback, *args, **kwargs)

    def work(self, timeout: float) -> bool:
        """Wait up to `timeout` seconds, then run all that is ready. False if nothing was."""
        nodes = self.get_nodes()
        subscriptions = [(node, entity) for node in nodes for entity in node.subscriptions]
        clients = [entity for node in nodes for entity in node.clients]
        services = [entity for node in nodes for entity in node.services]
        timers = [entity for node in nodes for entity in node.timers]
        # QoS events only log a warning, so they can wait for the next `catch_up`.
        actions = [w for node in nodes for w in node.waitables if not isinstance(w, EventHandler)]

        count = NumberOfEntities(len(subscriptions), 1, len(timers), len(clients), len(services))
        for action in actions:
            count += action.get_num_entities()
        wait_set = self._cleared_wait_set(count)
        for _, subscription in subscriptions:
            wait_set.add_subscription(subscription.handle)
        for client in clients:
            wait_set.add_client(client.handle)
        for service in services:
            wait_set.add_service(service.handle)
        for timer in timers:
            wait_set.add_timer(timer.handle)
        wait_set.add_guard_condition(self._guard.handle)
        for action in actions:
            action.add_to_wait_set(wait_set)
        wait_set.wait(int(timeout * 1e9))

        ready = wait_set.get_ready_entities("subscription")
        others = ("guard_condition", "client", "service", "timer")
        slow = any(wait_set.get_ready_entities(kind) for kind in others)
        slow = slow or any(action.is_ready(wait_set) for action in actions)
        for node, subscription in subscriptions:
            if subscription.handle.pointer in ready:
                self._deliver(node, subscription)
        if slow:
            self.catch_up()
        return bool(ready) or slow

    def catch_up(self) -> None:
        """Let rclpy's executor run whatever is ready for it."""
        self._task_added = True
        while self._task_added:
            self._task_added = False
            try:
                for handler, _, node in self._wait_for_ready_callbacks(0):
                    handler()
                    error = handler.exception()
                    if isinstance(error, TandemError) and node is not None:
                        _warn(node, error)
                    elif error is not None:
                        raise error
            except TimeoutException:
                pass

    def _cleared_wait_set(self, count: NumberOfEntities) -> Any:
        counts = (
            count.num_subscriptions,
            count.num_guard_conditions,
            count.num_timers,
            count.num_clients,
            count.num_services,
            count.num_events,
        )
        if counts != self._counts:
            self._wait_set = rclpy_implementation.WaitSet(*counts, self.context.handle)
            self._counts = counts
        self._wait_set.clear_entities()
        return self._wait_set

    @staticmethod
    def _deliver(node: Any, subscription: Any) -> None:
        taken = subscription.handle.take_message(subscription.msg_type, subscription.raw)
        if taken is not None:
            try:
                subscription.callback(taken[0])
            except TandemError as error:
                _warn(node, error)


def _warn(node: Any, error: TandemError) -> None:
    """A bad message is the sender's fault, and no reason for the node to die."""
    node.get_logger().warning(str(error), throttle_duration_sec=2.0)
