"""Rows to `Outline` messages and back."""

import math
from collections.abc import Callable, Iterable, Sequence

from tandem_core.errors import BadInput
from tandem_msgs import msg
from tandem_ros import convert, qos
from tandem_ros.node import TandemNode
from tandem_schemas.outline import Row

PERIOD = 0.19


class OutlinePublisher:
    """Works a tree out only while someone listens, and sends it only when it has changed."""

    def __init__(self, node: TandemNode, topic: str, rows: Callable[[], Sequence[Row]]) -> None:
        self._node, self._rows = node, rows
        self._publisher = node.create_publisher(msg.Outline, topic, qos.LATCHED)
        self._shown: Sequence[Row] | None = None
        self._time = -math.inf

    def refresh(self) -> None:
        now = self._node.now()
        if not 0 <= now - self._time < PERIOD and self._publisher.get_subscription_count():
            self._time, rows = now, self._rows()
            if rows != self._shown:
                self._shown, message = rows, msg.Outline()
                message.header.stamp = convert.stamp(now)
                _append(message, rows, -1)
                self._publisher.publish(message)


def _append(message: msg.Outline, rows: Iterable[Row], parent: int) -> None:
    for row in rows:
        message.parents.append(parent)
        message.labels.append(str(row.label))
        message.kinds.append(str(row.kind))
        message.states.append(str(row.state))
        message.details.append(str(row.detail))
        message.values.append(row.value)
        _append(message, row.children, len(message.parents) - 1)


def rows_from_msg(message: msg.Outline) -> list[Row]:
    columns = (message.labels, message.kinds, message.states, message.details, message.values)
    parents = list(message.parents)
    sound = all(-1 <= parent < number for number, parent in enumerate(parents))
    if not sound or any(len(column) != len(parents) for column in columns):
        raise BadInput(
            "its arrays differ in length, or a row comes before its parent", "an outline"
        )
    children: dict[int, list[Row]] = {}
    for number in reversed(range(len(parents))):
        label, kind, state, detail, value = (column[number] for column in columns)
        row = Row(label, kind, state, detail, value, tuple(children.pop(number, ())))
        children.setdefault(parents[number], []).insert(0, row)
    return children.get(-1, [])
