"""The model's state as trees, for people to read."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from tandem_schemas.beliefs.detection import Detector
from tandem_schemas.beliefs.history import Attribute, Field, History
from tandem_schemas.beliefs.schema import ObjectSchema, Schema
from tandem_schemas.model import Model
from tandem_schemas.planning.hierarchy import Condition, Node
from tandem_schemas.planning.success import Prediction


@dataclass(frozen=True)
class Row:
    label: str
    kind: str
    state: str = ""
    detail: str = ""
    value: float = math.nan
    children: tuple["Row", ...] = ()


def plans(model: Model) -> list[Row]:
    """Each motivation with its priority, and the hierarchies that it supports."""
    competition, rows = model.competition, []
    for motivation in competition.motivations:
        bids = [bid for source, bid in competition.bids if source is motivation]
        state = "waiting" if bids else "idle"
        if any(bid.root is competition.winner for bid in bids):
            state = "active"
        elif motivation is model.curiosity and not model.curiosity.on:
            state = "off"
        priority = max(map(competition.score, bids), default=0.0)
        roots = tuple(_node(bid.root) for bid in bids)
        rows.append(Row(motivation.name, "motivation", state, "", priority, roots))
    return rows


def schemas(model: Model) -> list[Row]:
    """Each schema, and each unbound process, with its processes and its history."""
    beliefs = model.beliefs
    things = sorted(beliefs.present, key=lambda schema: schema.label)
    bound = (node.schemas for _, bid in model.competition.bids for node in bid.root.walk())
    places = dict.fromkeys(s for schemas in bound for s in schemas if s.kind == "location")
    rows = [_schema(schema) for schema in (*things, *places, *beliefs.body.values())]
    for process in beliefs.unbound:
        if isinstance(process, Detector) and process.history.outcomes:
            rows.append(Row(process.name, "unbound", children=tuple(_history(process.history))))
    return rows


def _node(node: Node) -> Row:
    state = "satisfied" if node.satisfied else "active" if node.priority else "waiting"
    children = [_node(child) for child in node.children]
    if isinstance(node, Condition):
        children += [
            Row(rival.label, "suggestion", "passed over", _prospects(prediction))
            for rival, prediction in node.rivals.items()
            if rival != node.chosen
        ]
    detail = node.note
    if isinstance(node, Condition) and node.chosen in node.rivals:
        detail = _prospects(node.rivals[node.chosen])
    priority = round(node.priority, 2) or math.nan
    return Row(node.label, node.behaviour, state, detail, priority, tuple(children))


def _prospects(prediction: Prediction) -> str:
    return f"{prediction.likelihood:.0%} in {prediction.time:.0f} s, k = {prediction.discount:.2f}"


def _schema(schema: Schema) -> Row:
    state = colour = ""
    if isinstance(schema, ObjectSchema):
        state = "in doubt" if schema.doubted else "in hand" if schema.in_hand else ""
        colour = schema.thing.colour
    processes = [Row(process.name, "process", process.behaviour) for process in schema.processes]
    children = (*_history(schema.history), *processes)
    return Row(schema.label, schema.kind, state, colour, children=children)


def _history(history: History) -> Iterator[Row]:
    for field, attribute in history.attributes.items():
        yield Row(field, "attribute", attribute.source, _value(field, attribute))
    for outcome in reversed(history.outcomes):
        state = "failed" if outcome.failure else "succeeded"
        yield Row(outcome.process, "outcome", state, outcome.failure, round(outcome.elapsed, 1))


def _value(field: str, attribute: Attribute) -> str:
    """To the centimetre, so that noise is no news."""
    if isinstance(attribute.value, tuple):
        return " ".join(f"{round(metres, 2) + 0.0:.2f}" for metres in attribute.value)
    return f"{attribute.value:.3f} kg" if field == Field.MASS else str(attribute.value)
