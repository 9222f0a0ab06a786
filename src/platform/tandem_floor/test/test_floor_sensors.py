import math

import cv2
import numpy as np
import pytest

from tandem_core import schema
from tandem_core.errors import BadInput, Refused
from tandem_core.facts import Fact
from tandem_core.grid import FREE, OCCUPIED, Grid
from tandem_core.planar import Pose
from tandem_core.site import Ceiling, Site
from tandem_floor.sensors import Sensors
from tandem_floor.walls import Fan, Walls

EXACT = {"noise": 0, "dropouts": 0}


def test_the_laser_measures_walls_people_and_obstacles(staged):
    floor, stage = staged(Site(), laser=EXACT | {"at": (0.1, 0, 0.3)})
    stage.enter("Ann", "0.1 2")
    stage.block("crate", "0.1 -3", 0.5)
    right, diagonal, ahead, left = floor.scan()[[0, 45, 90, 180]]
    assert (right, ahead, left) == pytest.approx((2.5, 3.925, 1.78), abs=0.01)
    assert diagonal == pytest.approx(3.925 * math.sqrt(2))


def test_no_beam_leaks_out_of_a_closed_room_and_none_is_longer_than_the_range(staged):
    floor, stage = staged("museum", laser=EXACT | {"beams": 720, "view_degrees": 360, "range": 30})
    for place in floor.site.places:
        stage.kidnap(place)
        assert np.isfinite(floor.scan()).all()
    ranges = staged(Site(), laser=EXACT | {"range": 5})[0].scan()
    assert np.isinf(ranges[45])
    assert ranges[np.isfinite(ranges)].max() <= 5


def test_rays_agree_with_a_march_through_a_cluttered_and_turned_grid():
    rng = np.random.default_rng(0)
    cells = np.full((120, 160), FREE, np.int8)
    for row, column, height, width in rng.integers((0, 0, 1, 1), (120, 160, 12, 12), (60, 4)):
        cells[row : row + height, column : column + width] = OCCUPIED
    cells[55:65, 75:85] = FREE
    grid = Grid(np.pad(cells, 1, constant_values=OCCUPIED), 0.05, Pose(3, -2, 0.7))
    pose, fan = Pose(*grid.to_points((80, 60)), 2.5), Fan(np.linspace(-2.3, 2.3, 400), 12)
    ranges = Walls(grid, grid.occupied).hits(pose, fan).nearest(fan)
    steps, rays = np.arange(0, 8, 0.005), np.column_stack([np.cos(fan.angles), np.sin(fan.angles)])
    marched = steps[(grid.at(pose.outward(rays[:, None] * steps[:, None])) > 0).argmax(axis=1)]
    assert (ranges >= marched - 0.005).mean() > 0.99
    assert np.median(ranges - marched) == pytest.approx(0.033, abs=0.012)  # to the cells' middles
    # The few others graze the outer half of a corner's cell.
    assert (ranges - marched < 0.15).mean() > 0.8
    ends = pose.outward(rays * ranges[:, None])
    assert (grid.at(ends) > 0).mean() > 0.99


def test_a_sonar_hears_its_whole_cone_and_misses_a_wall_that_it_glances_off(staged):
    floor, stage = staged(Site(), sonar=EXACT | {"count": 8, "range": 6})
    stage.kidnap("2.5 0")
    ahead, slanting = floor.echoes()[4:6]
    assert ahead == pytest.approx(1.525)
    assert slanting == math.inf
    stage.block("post", "3.5 0.24", 0.08)  # 13.5 degrees off its axis
    assert floor.echoes()[4] == pytest.approx(0.95, abs=0.02)


def test_the_stargazer_gives_a_landmarks_pose_and_has_dead_zones(staged):
    site = Site(ceiling=Ceiling(height=2.9, landmarks={7: Pose(1, 2, 0.5)}))
    floor, stage = staged(site, stargazer={"wrong_ids": 0.1})
    stage.kidnap(Pose(1, 1.5, math.pi / 2))
    seen = np.array([mark for _ in range(400) for mark in floor.landmarks()])
    assert seen[:, 1:].mean(axis=0) == pytest.approx((0.5, 0, 2.5, 0.5 - math.pi / 2), abs=0.003)
    assert set(seen[:, 0]) == {7, 6, 5, 3, 15, 23}
    assert (seen[:, 0] != 7).mean() == pytest.approx(0.1, abs=0.04)
    stage.kidnap("1 0.58")
    edge = np.array([mark for _ in range(400) for mark in floor.landmarks()])
    assert edge[:, 1].std() > 2.5 * seen[:, 1].std()
    stage.kidnap("1 0.5")
    assert floor.landmarks() == []


def test_the_wiimote_projects_merges_and_gives_at_most_four_blobs(staged):
    def blobs(*tags):
        site = Site(ceiling=Ceiling(height=2.4, tags=tags))
        return sorted(staged(site, wiimote={"noise": 0, "glints": 0})[0].blobs().tolist())

    assert blobs((0.5, -0.25), (0.9, 0), (0, 0.7)) == [[821, 229]]
    assert blobs((0.01, 0), (-0.01, 0)) == [[512, 384]]
    assert len(blobs(*((x / 10, 0) for x in range(-3, 4)))) == 4
    assert blobs() == []


def spots_in(picture):
    return cv2.connectedComponentsWithStats((picture > 100).astype(np.uint8))[3][1:]


def test_the_fish_eye_puts_near_and_far_lights_where_its_model_says(staged):
    site = Site(ceiling=Ceiling(height=6.5, lights=((4.7, 0), (0, -12), (30, 0))))
    floor, _ = staged(site, omni={"dropouts": 0, "glints": 0})
    radii = [
        220 * math.tan(theta / 2.5) + 110 * math.sin(theta / 2)
        for theta in (math.pi / 4, math.atan2(12, 4.7))
    ]
    far, near = spots_in(floor.picture())
    assert near == pytest.approx((320 + radii[0], 240), abs=0.4)
    assert far == pytest.approx((320, 240 - radii[1]), abs=0.4)


def test_the_fish_eye_has_glints(staged):
    floor, _ = staged(Site(), omni={"glints": 2})
    assert np.mean([len(spots_in(floor.picture())) for _ in range(40)]) == pytest.approx(2, abs=0.6)


def test_people_are_hidden_by_walls_each_other_range_and_the_edge_of_the_view(staged):
    floor, stage = staged(people=EXACT | {"range": 5, "close": 2})
    stage.kidnap("4 1.2 0")
    spots = {"near": "5 1.2", "screened": "6 1.2", "walled": "7.2 1.6", "behind": "2 1.2"}
    for who, place in (spots | {"through": "7 3.4", "far": "10 4.2"}).items():
        stage.enter(who, place, ["Waving"])
    seen = floor.detect()
    assert {track: person.name for track, person in seen.people.items()} == {
        "person_1": "near",
        "person_2": "through",
    }
    near = seen.scene["person_1"]
    assert (near.kind, near.agent) == ("body", "person_1")
    assert near.position == pytest.approx((1, 0, 0.85))
    assert seen.facts == {Fact("person_1", "has", "waving"), Fact("person_1", "has", "standing")}


def test_a_track_is_new_only_if_its_person_moved_while_long_unseen(staged):
    floor, stage = staged(Site(), people=EXACT)
    stage.enter("Ann")
    tracks = [floor.detect().scene.ids]
    for place in ("1.2 0", "2 2"):
        floor.step(11)
        stage.enter("Ann", place)
        tracks.append(floor.detect().scene.ids)
    assert tracks == [("person_1",), ("person_1",), ("person_2",)]


def test_things_must_be_near_and_in_view_and_are_sometimes_missed(staged):
    floor, stage = staged(robot="reem")
    stage.add("a", "desk", "coke")
    desk = floor.site.places["desk"].at

    def share(*step):
        stage.kidnap(desk.then(Pose(*step)))
        return np.mean([len(floor.detect().scene) for _ in range(200)])

    assert 0.93 < share(0) < 1
    seen = next(seen for seen in iter(floor.detect, None) if seen.facts)
    assert seen.facts == {Fact("thing_1", "isA", "coke")}
    assert seen.scene["thing_1"].position[:2] == pytest.approx((0.6, 0), abs=0.01)
    assert seen.scene["thing_1"].bottom == pytest.approx(0.75, abs=0.01)
    assert 0.5 < share(-1.1) < 0.85
    assert share(-1.3) == share(0, 0, 1.2) == 0


def test_a_face_is_enrolled_known_again_and_sometimes_not(staged):
    floor, stage = staged(Site(), robot="reem")

    def names():
        return [f.name for f in floor.faces.look(floor.time, floor.pose, floor.detect().people)]

    with pytest.raises(Refused, match="no face"):
        floor.faces.operate("enrol", ["Zoë"])
    stage.enter("Ann")
    stage.enter("Ben", "2 1")
    stage.enter("Carla", "1 -0.7 0")  # her back is turned
    assert max((names() for _ in range(5)), key=len) == ["", ""]
    floor.faces.operate("enrol", ["Zoë"])
    looks = [found for _ in range(600) if len(found := names()) == 2]
    assert 0.94 < np.mean([found[0] == "Zoë" for found in looks]) < 0.995
    assert np.mean([found[1] == "Zoë" for found in looks]) < 0.02
    assert floor.faces.operate("list", []) == ["Zoë"]
    floor.faces.operate("forget", ["zoë"])
    assert floor.faces.operate("list", []) == []


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("lazer: {}", "line 2, lazer: no such key"),
        ("laser: {beams: 1}", "line 2, laser.beams"),
        ("laser:", "line 2, laser: .*{}"),
        ("faces: {}", "`faces` needs `people`"),
    ],
)
def test_a_bad_sensors_file_names_the_place_and_the_cause(text, cause):
    with pytest.raises(BadInput, match=cause):
        schema.parse(Sensors, f"format: 1\n{text}\n")
