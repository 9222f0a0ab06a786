"""The visibility graph, and the routes that are made of it."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy.sparse.csgraph import dijkstra

from tandem_core.errors import Failure, SkillFailed
from tandem_core.grid import OCCUPIED
from tandem_core.planar import Pose
from tandem_navigation import roadmap
from tandem_navigation.planner import Planner
from tandem_navigation.points import lengths_along, outward, to_xy
from tandem_navigation.roadmap import Roadmap

RADIUS = 0.25


def door_of(route):
    return route[np.abs(route.real - 4.05).argmin()].imag


def shortest(space, start, goal):
    """By brute force, over every pair of vertices."""
    spots = [start, goal, *(complex(*xy) for xy in shapely.get_coordinates(space))]
    lengths, roomy = np.zeros((len(spots),) * 2), space.buffer(1e-6)
    for (i, a), (j, b) in itertools.combinations(enumerate(spots), 2):
        if roomy.covers(shapely.LineString(to_xy(np.array([a, b])))):
            lengths[i, j] = abs(a - b)
    return dijkstra(lengths, directed=False, indices=0)[1]


@pytest.mark.parametrize("seed", range(6))
def test_a_way_is_the_shortest_whether_obstacles_came_first_or_later(seed, monkeypatch):
    monkeypatch.setattr(roadmap, "SQUEEZE", 0.0)
    chance, hall = np.random.default_rng(seed), shapely.box(0, 0, 12, 8)
    corners = chance.uniform((2.5, 1), (9.5, 7), (8, 1, 2)) + chance.uniform(-1.8, 1.8, (8, 3, 2))
    first, later = map(shapely.union_all, np.split(shapely.polygons(corners), 2))
    space = hall.difference(first).difference(later)
    start, goal = 0.3 + 4j, 11.7 + 4j
    for graph in (Roadmap.of(space), Roadmap.of(hall.difference(first)).without(later)):
        length = lengths_along(graph.way(start, goal))[-1]
        assert length == pytest.approx(shortest(space, start, goal), abs=0.02)


def test_a_route_keeps_off_corners_and_takes_a_narrow_door_in_the_middle(site):
    planner = Planner(site.grid, RADIUS)
    wide, narrow = planner.route(3 + 5.3j, 5 + 5.3j, 0.04), planner.route(3 + 0.5j, 5 + 0.5j, 0.04)
    assert planner.wall_tree.query(to_xy(wide))[0].min() > RADIUS + 0.2
    assert door_of(narrow) == pytest.approx(1.0, abs=0.02)
    assert (narrow[0], narrow[-1]) == (3 + 0.5j, 5 + 0.5j)


def test_a_wide_door_is_worth_a_short_detour(site):
    assert door_of(Planner(site.grid, RADIUS).route(2 + 2.2j, 6 + 2.2j, 0.04)) > 3.4


def test_obstacles_come_and_go(site):
    planner = Planner(site.grid, RADIUS)
    assert door_of(planner.route(2 + 4j, 6 + 4j, 0.04, np.array([4 + 4j]))) < 2
    planner.fence_off([((3.8, 3), (4.3, 3), (4.3, 5), (3.8, 5))])
    assert door_of(planner.route(2 + 4j, 6 + 4j, 0.04)) < 2
    with pytest.raises(SkillFailed) as caught:
        planner.route(2 + 4j, 6 + 4j, 0.04, np.array([4 + 1j]))
    assert caught.value.failure == Failure.BLOCKED
    planner.fence_off([])
    assert door_of(planner.route(2 + 4j, 6 + 4j, 0.04)) == pytest.approx(4, abs=0.1)


@pytest.mark.parametrize(
    ("start", "goal", "cause"),
    [
        (2 + 3j, 4.05 + 2.5j, "inside an obstacle"),
        (2 + 3j, 3.9 + 2.5j, "too near an obstacle"),
        (2 + 3j, 7.3 + 5.3j, "both open and wide enough"),
        (2 + 3j, 1e6 + 3j, "outside the mapped floor"),
        (2 + 3j, 1 + 5j, "keep out of"),
        (-3 + 3j, 2 + 3j, "I am inside an obstacle"),
    ],
)
def test_a_refusal_gives_its_cause(site, start, goal, cause):
    planner = Planner(site.grid, RADIUS)
    planner.fence_off([((0, 4.5), (1.5, 4.5), (1.5, 6), (0, 6))])
    with pytest.raises(SkillFailed, match=cause) as caught:
        planner.route(start, goal, 0.04)
    assert caught.value.failure == Failure.NO_PATH


def test_odd_trips_and_odd_maps(site):
    planner = Planner(site.grid, RADIUS)
    assert lengths_along(planner.route(2 + 3j, 2 + 3j, 0.04))[-1] == 0
    assert planner.route(0.1 + 3j, 3.9 + 2.5j, 0.3)[-1] == pytest.approx(3.73 + 2.5j, abs=0.01)
    planner.fence_off([((1, 1), (2, 2), (2, 1), (1, 2)), ((5, 3), (5, 4), (5, 5))])
    assert door_of(planner.route(0.5 + 4j, 6 + 3j, 0.04)) > 3

    origin = Pose(10, -4, math.pi / 3)
    ends = outward(origin, np.array([2 + 4j, 6 + 4j]))
    turned = Planner(replace(site.grid, origin=origin), RADIUS).route(*ends, 0.04)
    assert lengths_along(turned)[-1] == pytest.approx(4, abs=0.1)

    solid = replace(site.grid, cells=np.full_like(site.grid.cells, OCCUPIED))
    with pytest.raises(SkillFailed, match="inside an obstacle"):
        Planner(solid, RADIUS).route(2 + 3j, 3 + 3j, 0.04)
