import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import ndimage

from tandem_core.facts import Fact
from tandem_core.planar import Pose
from tandem_core.profile import load_profile
from tandem_floor import truth
from tandem_floor.floor import Floor
from tandem_floor.furnish import furnish
from tandem_floor.plan import Plan, box
from tandem_floor.sites import SITES
from tandem_floor.stage import Stage
from tandem_language.arena import Category, Location, read_arena


def assert_all_within_reach(site, people=()):
    """REEM gets from its start to every place and room, with 0.1 m to spare all round."""
    grid = site.grid
    room = ndimage.distance_transform_edt(grid.free) * grid.resolution > 0.4
    rows, columns = np.nonzero(room)
    for person in people:
        offsets = grid.to_points(np.column_stack([columns, rows])) - person.pose.point
        near = np.hypot(*offsets.T) < 0.62
        room[rows[near], columns[near]] = False
    regions = ndimage.label(room)[0]
    poses = [site.start, *(spot.at for spot in (*site.places.values(), *site.rooms.values()))]
    columns, rows = grid.to_cells([pose.point for pose in poses]).astype(int).T
    assert set(regions[rows, columns]) == {regions[rows[0], columns[0]]} != {0}


def test_a_plan_is_written_as_a_map_and_a_site(tmp_path):
    plan = Plan(start=Pose(1, 1))
    plan.room("lab", box(0, 0, 6, 4))
    plan.room("store", box(6, 0, 9, 4))
    plan.door((6, 1), (6, 2.4))
    plan.furniture("bench", Pose(3, 3.7, np.pi / 2), (0.5, 1.2), keeps=("tools",))
    site = plan.write(tmp_path, "lab")
    points = [(1, 1), (6.01, 0.5), (6.01, 1.5), (3.5, 3.5), (3.7, 3.5), (-0.15, 1)]
    assert site.grid.at(points).tolist() == [0, 100, 0, 100, 0, -1]
    assert site.places["bench"].at == pytest.approx((3, 2.95, np.pi / 2), abs=1e-3)
    assert site.room_at((7, 1)) == "store"


@pytest.mark.parametrize("name", SITES)
def test_a_shipped_site_has_the_map_that_its_plan_draws_and_all_is_within_reach(sites, name):
    assert (SITES[name]().grid().cells == sites[name].grid.cells).all()
    assert SITES[name]().places == sites[name].places
    assert_all_within_reach(sites[name])


@pytest.mark.parametrize("year", ["2018", "2024"])
def test_a_league_arena_is_furnished_with_room_for_people_everywhere(public_data, tmp_path, year):
    arena = read_arena(public_data / "arenas" / year)
    site = furnish(arena.rooms, arena.locations, tmp_path, arena.categories, arena.people)
    assert tuple(site.rooms) == arena.rooms
    assert {location.name for location in arena.locations} <= set(site.places)
    for category in arena.categories:
        if category.location:
            assert category.name in site.places[category.location].keeps
            assert site.places[category.location].surface
    floor = Floor(load_profile("reem"), site)
    stage = Stage(floor)
    for place in site.places:
        stage.enter("Ann", place)
        assert Fact("Ann", "isAt", place) in truth.facts(floor)
        assert site.place_at(floor.people["Ann"].pose.point) == place
    stage.clear()
    for room in site.rooms:
        for number in range(4):
            stage.enter(f"{room} {number}", room)
            assert Fact(f"{room} {number}", "isIn", room) in truth.facts(floor)
    assert_all_within_reach(site, floor.people.values())


@settings(max_examples=15)
@given(st.integers(0, 9), st.lists(st.integers(-1, 8), max_size=40))
def test_any_lists_make_a_flat(tmp_path_factory, count, homes):
    rooms = [f"room {number}" for number in range(count)]
    locations = [
        Location(f"spot {number}", rooms[home] if 0 <= home < count else "", number % 3 > 0)
        for number, home in enumerate(homes)
    ]
    drinks = Category("drinks", "drink", ("coke",), "fridge")
    site = furnish(rooms, locations, tmp_path_factory.mktemp("flat"), [drinks])
    assert len(site.places) == len(locations) + 3
    for location in locations:
        place = site.places[location.name]
        assert bool(place.surface) == location.placement
        assert site.room_at(place.at.point) == location.room or not location.room
    assert site.places["fridge"].keeps == ("drinks",)
    assert_all_within_reach(site)


def test_a_location_goes_to_the_room_that_it_names_and_a_namesake_gets_its_rooms(tmp_path):
    locations = [Location("Kitchen table"), Location("sink", "hall"), Location("sink", "kitchen")]
    site = furnish(["hall", "kitchen"], locations, tmp_path)
    assert {name: site.room_at(place.at.point) for name, place in site.places.items()} == {
        "entrance": "hall",
        "sink": "hall",
        "Kitchen table": "kitchen",
        "kitchen sink": "kitchen",
        "exit": "kitchen",
    }
