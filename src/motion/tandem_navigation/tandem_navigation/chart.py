"""The console's drawing of the site. SVG's y runs downwards, so each is negated on the way in."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from tandem_console.markup import Element, call, icon, sentence, tag
from tandem_core.grid import FREE
from tandem_core.names import plain
from tandem_core.planar import Point, Pose
from tandem_core.site import Site

_PILLS = {"good": "good", "average": "warn", "bad": "bad"}
_SURENESS = {"good": "Well localised", "average": "Roughly localised", "bad": "Lost"}


@dataclass
class Live:
    """What changes, in `map`."""

    pose: Pose | None = None
    quality: str = ""
    state: str = "idle"
    goal: str = ""
    cause: str = ""
    remaining: float = 0.0
    route: Sequence[Point] = ()
    people: Sequence[Point] = ()
    still: Sequence[Point] = ()
    moving: Sequence[Point] = ()
    zones: list[tuple[str, str, Sequence[Point]]] = field(default_factory=list)
    """The name, the kind and the corners of each."""
    refusal: str = ""
    """Why the last destination that was clicked was not reached."""


class Chart:
    def __init__(self, site: Site, radius: float) -> None:
        import shapely

        from tandem_navigation.shapes import shape_of

        self._site, self._radius, grid = site, radius, site.grid
        shapes = {"floor": shape_of(grid, grid.free), "walls": shape_of(grid, grid.occupied)}
        self.outlines = {}
        """As SVG paths. They are long, so the page gets them once and not with each view."""
        for name, shape in shapes.items():
            rings = shapely.get_rings(shapely.get_parts(shape.simplify(0.75 * grid.resolution)))
            self.outlines[name] = "".join(f"M{_points(ring.coords)}Z" for ring in rings)
        left, bottom, right, top = shapes["floor"].buffer(0).envelope.buffer(0.35).bounds
        self._edges = (left, right)
        self._box = f"{left:.2f} {-top:.2f} {right - left:.2f} {top - bottom:.2f}"
        self._em = max(right - left, 1.75 * (top - bottom)) / 64
        """The size of a letter, in metres."""

    def view(self, live: Live, stoppable: bool) -> Element:
        drawing = tag(
            "svg",
            tag("use.floor", href="#map-floor"),
            tag("g", map(self._zone, live.zones)),
            tag("use.walls", href="#map-walls"),
            tag("g.rooms", self._rooms()),
            tag("polyline.route", points=_points(_ahead(live))),
            tag("path.echoes.still", d=_dots(live.still)),
            tag("path.echoes.moving", d=_dots(live.moving)),
            tag("g", (tag("circle.someone", r=0.22, transform=_at(p)) for p in live.people)),
            tag("g", (self._place(name, name == live.goal) for name in self._site.places)),
            self._robot(live.pose) if live.pose else None,
            viewBox=self._box,
            font_size=f"{self._em:.3f}",
            role="img",
            aria_label="Map",
        )
        return tag(
            ".map", _heading(live, self._site, stoppable), drawing, self._destinations(live.goal)
        )

    def _zone(self, zone: tuple[str, str, Sequence[Point]]) -> Element:
        name, kind, corners = zone
        return tag("polygon.zone", tag("title", name), points=_points(corners), data_kind=kind)

    def _rooms(self) -> Iterator[Element]:
        for name, room in self._site.rooms.items():
            xs, ys = zip(*room.corners, strict=True)
            x, low, depth = (min(xs) + max(xs)) / 2, min(ys), max(ys) - min(ys)
            spots = [(x, low + share * depth) for share in (0.5, 0.7, 0.3, 0.85, 0.15)]
            spot = next((spot for spot in spots if self._is_vacant(spot)), spots[0])
            yield tag("text", name.upper(), transform=_at(spot), does=call("go", place=name))

    def _is_vacant(self, spot: Point) -> bool:
        """Whether a label there would stand on open floor, and clear of every place's."""
        site, (x, y) = self._site, spot
        span = [(x + self._em * across, y) for across in range(-4, 5)]
        apart = all(place.at.distance(spot) > 4.5 * self._em for place in site.places.values())
        return apart and bool((site.grid.at(span) == FREE).all())

    def _place(self, name: str, chosen: bool) -> Element:
        place = self._site.places[name]
        # The label keeps off what the place faces: the right, the top, the left or the bottom.
        sides = (("end", -0.8, 0.33), ("middle", 0, 1.6), ("start", 0.8, 0.33), ("middle", 0, -0.9))
        side, (left, right) = round(place.at.theta / (math.pi / 2)) % 4, self._edges
        room = {0: place.at.x - left, 2: right - place.at.x}.get(side, math.inf)
        anchor, x, y = sides[side if room > (1 + len(name) / 2) * self._em else 1]
        return tag(
            "g.place" + ".chosen" * chosen + ".exhibit" * bool(place.about),
            tag("circle.touch", r=f"{1.7 * self._em:.2f}"),
            tag("circle.pin", r=f"{0.42 * self._em:.2f}"),
            tag("text", name, x=f"{x}em", y=f"{y}em", text_anchor=anchor),
            transform=_at(place.at.point),
            does=call("go", place=name),
        )

    def _robot(self, pose: Pose) -> Element:
        size = max(self._radius, 0.6 * self._em)
        turn = -math.degrees(pose.theta)
        return tag(
            "g.self",
            tag("circle", r=1),
            tag("path", d="M.7 0L-.4 -.5L-.15 0L-.4 .5Z"),
            transform=f"{_at(pose.point)} rotate({turn:.0f}) scale({size:.2f})",
        )

    def _destinations(self, goal: str) -> Element | None:
        site = self._site
        names = [name for name, place in site.places.items() if place.about] or list(site.rooms)
        buttons = (
            tag(
                "button.chip" + ".primary" * (name == goal),
                sentence(name),
                does=call("go", place=name),
            )
            for name in names
        )
        return tag("nav.destinations", buttons, aria_label="Destinations") if names else None


def _heading(live: Live, site: Site, stoppable: bool) -> Element:
    if live.state == "idle":
        title, note = "Map", live.refusal or "Choose a destination."
    else:
        name = site.names.get(plain(live.goal))
        title = f"To the {name}" if name else "Under way"
        note = live.cause or (f"{live.remaining:.0f} m to go" if live.remaining >= 0.5 else "")
    halt = tag("button.chip", icon("close"), "Cancel", does=call("cancel"))
    known = live.quality in _PILLS
    return tag(
        "header",
        tag("div", tag("h2", title), tag("small", sentence(note), role="status")),
        halt if stoppable and live.state != "idle" else None,
        tag(f"span.pill.{_PILLS[live.quality]}", _SURENESS[live.quality]) if known else None,
    )


def _ahead(live: Live) -> Sequence[Point]:
    """The part of the route that is still to be driven."""
    if not live.route or (pose := live.pose) is None:
        return live.route
    nearest = min(range(len(live.route)), key=lambda index: pose.distance(live.route[index]))
    return [pose.point, *live.route[min(nearest + 1, len(live.route) - 1) :]]


def _at(point: Point) -> str:
    return f"translate({_points([point])})"


def _points(points: Iterable[Sequence[float]]) -> str:
    return " ".join(f"{x:.2f},{-y:.2f}" for x, y in points)


def _dots(points: Iterable[Point]) -> str:
    return "".join(f"M{_points([point])}h0" for point in points)
