"""The console's map."""

from tandem_console.markup import Element
from tandem_core.planar import Pose
from tandem_navigation.chart import Chart, Live


def parts(element):
    yield element
    for child in element.children:
        if isinstance(child, Element):
            yield from parts(child)


def test_it_draws_the_robot_and_the_rest_of_its_route_and_offers_each_destination(site):
    route = [(1, 3), (2, 3), (2.5, 2), (3, 1)]
    live = Live(Pose(2, 3, -1.57), "average", "moving", "Table", remaining=2.2, route=route)
    view = Chart(site, 0.25).view(live, stoppable=True)
    drawn = {part.attributes.get("class"): part.attributes for part in parts(view)}
    assert drawn["self"]["transform"] == "translate(2.00,-3.00) rotate(90) scale(0.25)"
    assert drawn["route"]["points"] == "2.00,-3.00 2.50,-2.00 3.00,-1.00"
    assert view.text.startswith("To the desk 2 m to go Cancel Roughly localised")
    clicks = {(p.does.action, *p.does.arguments.values()) for p in parts(view) if p.does}
    assert clicks == {("cancel",), ("go", "desk"), ("go", "hall")}


def test_it_draws_before_anything_is_known(site):
    assert Chart(site, 0.25).view(Live(), False).text.startswith("Map Choose a destination.")
