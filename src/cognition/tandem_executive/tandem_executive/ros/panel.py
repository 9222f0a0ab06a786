"""The console's view of the nets that are running, or being replayed."""

import math
from pathlib import Path

from tandem_console.markup import Element, tag
from tandem_console.ros.panel import Console, Panel
from tandem_core.outcomes import DONE
from tandem_executive.nets.moment import RUNNING
from tandem_executive.ros.nets import NETS
from tandem_msgs import msg
from tandem_ros import qos

RADIUS = 16
MOST_SHOWN = 8
Point = tuple[float, float]


class NetsPanel(Panel):
    title = "Nets"
    icon = "account_tree"
    order = 40
    styles = Path(__file__).with_name("panel.css")

    def __init__(self, console: Console) -> None:
        super().__init__(console)
        self._nets: dict[str, msg.Net] = {}
        self.subscribe(msg.Net, NETS, self._note, qos.EVENTS)

    def view(self) -> Element | None:
        return tag(".nets", map(_figure, self._nets.values())) if self._nets else None

    def _note(self, net: msg.Net) -> None:
        if net.state == RUNNING and not net.fired:  # what has ended makes way for what starts
            running = [
                (name, old)
                for name, old in self._nets.items()
                if old.state == RUNNING and not name.startswith(f"{net.name}/")
            ]
            self._nets = dict(running[1 - MOST_SHOWN :])
        if net.name in self._nets or len(self._nets) < MOST_SHOWN:
            self._nets[net.name] = net


def _figure(net: msg.Net) -> Element:
    at = list(zip(net.positions[::2], net.positions[1::2], strict=True))
    xs, ys = zip(*at, strict=True)
    left, top = min(xs) - 4 * RADIUS, min(ys) - 1.5 * RADIUS
    width, height = max(xs) + 6 * RADIUS - left, max(ys) + 3.5 * RADIUS - top
    tone = {RUNNING: "robot", DONE: "good"}.get(net.state, "bad")
    arcs = zip(net.sources, net.targets, net.weights, strict=True)
    places = zip(at, net.places, net.activities, net.tokens, strict=False)
    transitions = zip(at[len(net.places) :], net.transitions, net.triggers, strict=True)
    return tag(
        "figure",
        tag("header", tag("h3", net.name), tag(f"span.pill.{tone}", net.state.replace("_", " "))),
        tag(
            "svg",
            [_arc(at[source], at[target], weight) for source, target, weight in arcs],
            [_place(*place) for place in places],
            [_transition(*each, fired=each[1] == net.fired) for each in transitions],
            viewBox=f"{left:.0f} {top:.0f} {width:.0f} {height:.0f}",
            width=round(width),
            role="img",
            aria_label=f"The net {net.name}",
        ),
        key=net.name,
    )


def _place(at: Point, name: str, activity: str, tokens: int) -> Element:
    count = tag("text.count", "●" if tokens == 1 else str(tokens)) if tokens else None
    selector = "g.place.marked" if tokens else "g.place"
    return _node(selector, at, name, activity, tag("circle", r=RADIUS), count)


def _transition(at: Point, name: str, trigger: str, fired: bool) -> Element:
    bar = tag("rect", x=-6, y=-RADIUS, width=12, height=2 * RADIUS, rx=2)
    return _node("g.transition.fired" if fired else "g.transition", at, name, trigger, bar)


def _node(selector: str, at: Point, name: str, note: str, *shapes: Element | None) -> Element:
    return tag(
        selector,
        *shapes,
        tag("text.name", name, y=RADIUS + 15),
        tag("text.note", note, y=RADIUS + 29) if note else None,
        transform=f"translate({at[0]:.0f} {at[1]:.0f})",
    )


def _arc(source: Point, target: Point, weight: int) -> Element:
    end = max(math.dist(source, target) - RADIUS - 2, RADIUS)
    angle = math.degrees(math.atan2(target[1] - source[1], target[0] - source[0]))
    return tag(
        "g.arc",
        tag("path", d=f"M{RADIUS} 0H{end:.0f}m-7 -4l7 4l-7 4"),
        tag("text.note", str(weight), x=round(end / 2), y=-5) if weight > 1 else None,
        transform=f"translate({source[0]:.0f} {source[1]:.0f}) rotate({angle:.0f})",
    )
