"""Learning a node's wiring from its own code: it is built dry, looked at, and destroyed."""

import contextlib
import os
import sys
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any
from unittest import mock

from rclpy import action
from rclpy.parameter import Parameter
from rclpy.qos import DurabilityPolicy, ReliabilityPolicy

from tandem_bringup.layout import Layout
from tandem_core.errors import BadInput
from tandem_core.profile import Profile
from tandem_msgs.msg import Skills
from tandem_ros import convert, session
from tandem_ros.node import TandemNode
from tandem_ros.process import node_class
from tandem_ros.transport import OUTWARD
from tandem_tools.wiring import Endpoint, Kind, Survey

NAMESPACE = "/surveyed"

_ON_EVERY_NODE = ("rcl_interfaces/", "type_description_interfaces/")


def usual_sim(profile: Profile) -> str:
    """There is nothing to simulate of a robot that does not move."""
    return "builtin" if profile.body or profile.base else "none"


def survey(layout: Layout, nodes: Iterable[str]) -> list[Survey]:
    """Build each as the layout would, in a domain and a knowledge folder that nothing else uses."""
    # rclpy picks the remappings out of the processes' arguments.
    arguments = [argument for command in layout.commands().values() for argument in command]
    arguments += ["--ros-args", "--log-level", "fatal", "--disable-external-lib-logs"]

    async def build(name: str, running: session.Session) -> Survey:
        try:
            values = layout.parameters(name) | {"knowledge": folder}
            return _read(name, _build(running, name, values))
        except BadInput as error:
            return Survey(name, error=error)

    # Each has a context of its own, since within one DDS refuses a second type for a topic.
    with _isolated() as domain, tempfile.TemporaryDirectory(prefix="tandem-") as folder:
        return [session.run(partial(build, n), domain=domain, arguments=arguments) for n in nodes]


@contextlib.contextmanager
def _isolated() -> Iterator[int]:
    with (
        mock.patch.dict(os.environ, ROS_AUTOMATIC_DISCOVERY_RANGE="LOCALHOST"),
        contextlib.redirect_stdout(sys.stderr),
        session.private_domain() as domain,
    ):
        for name in OUTWARD:
            os.environ.pop(name, None)
        yield domain


def _build(running: session.Session, name: str, values: Mapping[str, Any]) -> TandemNode:
    """The session closes the node, and never spins it."""
    overrides = []
    for key, value in values.items():
        with contextlib.suppress(TypeError):  # its declaration has better words for it
            overrides.append(Parameter(key, value=value))
    try:
        node: TandemNode = node_class(name)(
            dry=True, context=running.context, namespace=NAMESPACE, parameter_overrides=overrides
        )
    except BadInput:
        raise
    except Exception as error:
        raise BadInput(f"cannot be built: {type(error).__name__}: {error}", name) from error
    running.nodes.append(node)
    return node


def _read(name: str, node: TandemNode) -> Survey:
    declarations = [message for message in node.unsent if isinstance(message, Skills)]
    return Survey(
        name,
        tuple(sorted({end for end in _endpoints(node) if not end.type.startswith(_ON_EVERY_NODE)})),
        node.declared,
        tuple(
            convert.skill_from_msg(skill) for message in declarations for skill in message.skills
        ),
        node.optional_inputs,
    )


def _endpoints(node: TandemNode) -> Iterator[Endpoint]:
    for provides, topics in ((True, node.publishers), (False, node.subscriptions)):
        for topic in topics:
            yield Endpoint(
                Kind.TOPIC,
                _relative(topic.topic_name),
                _type_name(topic.msg_type),
                provides,
                topic.qos_profile.reliability != ReliabilityPolicy.BEST_EFFORT,
                topic.qos_profile.durability == DurabilityPolicy.TRANSIENT_LOCAL,
            )
    for provides, services in ((True, node.services), (False, node.clients)):
        for service in services:
            name = _relative(node.resolve_service_name(service.srv_name))
            yield Endpoint(Kind.SERVICE, name, _type_name(service.srv_type), provides)
    for provides, ask in (
        (True, action.get_action_server_names_and_types_by_node),
        (False, action.get_action_client_names_and_types_by_node),
    ):
        for name, kinds in ask(node, node.get_name(), node.get_namespace()):
            for kind in kinds:
                yield Endpoint(Kind.ACTION, _relative(name), kind.replace("/action", ""), provides)


def _relative(name: str) -> str:
    return name.removeprefix(f"{NAMESPACE}/")


def _type_name(kind: type) -> str:
    return f"{kind.__module__.partition('.')[0]}/{kind.__name__}"
