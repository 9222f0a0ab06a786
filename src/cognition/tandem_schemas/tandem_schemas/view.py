"""What the console shows: the priorities, the plan hierarchy, and each schema's history."""

import math
from collections.abc import Sequence

from tandem_console.markup import Element, call, sentence, tag
from tandem_core.colours import rgb
from tandem_schemas.outline import Row

_PLACES = ("seen at", "felt at", "location")


def view(plans: Sequence[Row], schemas: Sequence[Row], chosen: str) -> Element:
    """`chosen` is the label of the schema whose history is open."""
    shown = next((row for row in schemas if row.label == chosen), None) or _busiest(schemas)
    roots = [root for motivation in plans for root in motivation.children]
    hierarchy = _tree(roots) or tag("p.empty", "No plan. Ask for something, or make me curious.")
    return tag(
        ".schemas",
        tag("section", tag("h3", "Motivations"), map(_motivation, plans), _switch(plans)),
        tag("section.hierarchy", tag("h3", "Plan hierarchy"), hierarchy),
        tag(
            "section",
            tag("h3", "Schemas"),
            tag(".choices", (_choice(row, row is shown) for row in schemas)),
            _history(shown) if shown else None,
        ),
    )


def _busiest(schemas: Sequence[Row]) -> Row | None:
    """The one that the plan has most to do with."""

    def processes(row: Row) -> int:
        return sum(child.kind == "process" for child in row.children)

    return max(schemas, key=processes, default=None)


def _motivation(row: Row) -> Element:
    return tag(
        f".motivation.{row.state}",
        tag("span", sentence(row.label)),
        tag("b", f"{row.value:.2f}" if row.value else row.state),
        tag("meter", value=f"{row.value:.2f}", aria_label=f"Priority of {row.label}"),
    )


def _switch(plans: Sequence[Row]) -> Element:
    off = any(row.state == "off" for row in plans)
    words = "Be curious" if off else "Stop being curious"
    return tag("button.chip", words, does=call("curiosity", on=off))


def _tree(rows: Sequence[Row]) -> Element | None:
    """What is satisfied shares one line, which leaves the room to what is under way."""
    met = [row.label.partition("(")[0] for row in rows if row.state == "satisfied"]
    rest = (tag("li", _node(r), _tree(r.children)) for r in rows if r.state != "satisfied")
    return tag("ol", tag("li.met", f"✓ {', '.join(met)}") if met else None, rest) if rows else None


def _node(row: Row) -> Element:
    return tag(
        f".node.{row.kind.split()[-1]}.{row.state.split()[0]}",
        tag("span.name", row.label, title=f"{row.kind}, {row.state}"),
        tag("span.note", row.detail),
        None if math.isnan(row.value) else tag("b", f"{row.value:.2f}"),
    )


def _choice(row: Row, chosen: bool) -> Element:
    dot = None
    if row.kind == "object":
        fill = "#" + "".join(f"{round(255 * part):02x}" for part in rgb(row.detail))
        dot = tag("svg", tag("circle", cx=6, cy=6, r=5, fill=fill), viewBox="0 0 12 12")
    pressed = str(chosen).lower()
    return tag(
        "button.chip", dot, row.label, does=call("show", label=row.label), aria_pressed=pressed
    )


def _history(schema: Row) -> Element:
    def of(kind: str) -> list[Row]:
        return [row for row in schema.children if row.kind == kind]

    attributes = sorted(of("attribute"), key=lambda row: row.label in _PLACES)
    return tag(
        ".history",
        tag(
            "dl",
            ((tag("dt", row.label), tag("dd", row.detail, _source(row))) for row in attributes),
        ),
        tag(
            "div",
            tag("span.pill.warn", schema.state) if schema.state else None,
            tag("ul", map(_outcome, of("outcome"))),
            tag("p.bound", ", ".join(row.label for row in of("process"))),
        ),
    )


def _source(row: Row) -> Element | None:
    """A process's name says nothing that the field does not."""
    return tag("small", row.state) if row.state.islower() else None


def _outcome(row: Row) -> Element:
    words = row.detail.replace("_", " ") or f"{row.value:.1f} s"
    return tag(f"li.{row.state}", tag("span", row.label), tag("b", words))
