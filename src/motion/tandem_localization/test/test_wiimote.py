import cmath
import itertools
import math

import numpy as np
import pytest

from tandem_core.errors import BadInput
from tandem_core.grid import Grid
from tandem_core.planar import Pose
from tandem_core.site import Ceiling, load_site
from tandem_localization import layout
from tandem_localization.ceiling import Sightings, Spots, rigid_fit
from tandem_localization.commands import tags
from tandem_localization.estimate import as_points
from tandem_localization.wiimote import CODES, CORNERS, FOCAL, TagMap, decode, on_ceiling

HALL = Grid(np.zeros((120, 120), np.int8), 0.1)


def moved(points, pose):
    return complex(*pose.point) + np.array(points) * cmath.exp(1j * pose.theta)


def ceiling_of(points):
    return Ceiling(tags=tuple((point.real, point.imag) for point in points))


def in_view(points, pose, rise):
    pixels = moved(points, pose.inverse()) * FOCAL / rise
    return points[(np.abs(pixels.real) < 512) & (np.abs(pixels.imag) < 384)]


def test_the_rigid_fit_is_the_least_squares_pose():
    seen, pose = np.array([1, 1j, -1, -1j]), Pose(3, -2, 2.5)
    assert rigid_fit(seen[:2], moved(seen[:2], pose)) == pytest.approx(pose)
    assert rigid_fit(seen, moved(1.2 * seen, pose)) == pytest.approx(pose)  # springs in balance


def test_pixels_become_metres_by_the_height_and_the_mount():
    mount = np.array([[0, -1, 0, 0.1], [1, 0, 0, 0], [0, 0, 1, 0.5], [0, 0, 0, 1]])
    edge = 2 * math.tan(math.radians(22.5))
    assert on_ceiling(np.array([[512, 384], [1024, 384]]), mount, 2.5) == pytest.approx(
        [0.1, 0.1 + edge * 1j]
    )
    with pytest.raises(BadInput, match="must look up"):
        on_ceiling(np.array([[512, 384]]), np.diag([1, -1, -1, 1]), 2.5)


@pytest.mark.parametrize("code", range(5))
def test_a_landmark_is_read_in_any_order_and_at_any_heading(code):
    chance = np.random.default_rng(code)
    for order in itertools.permutations([*CORNERS, CODES[code]]):
        pose = Pose(*chance.uniform(-3, 3, 3))
        noise = as_points(chance.normal(0, 0.002, (4, 2)))
        read, found = decode(moved(0.1 * np.array(order), pose) + noise)
        assert (read, found) == (code, pytest.approx(pose, abs=0.04))


@pytest.mark.parametrize("spots", [CORNERS, (*CORNERS, 2 + 2j), (0, 1, 2, 3), (*CORNERS, 0j)])
def test_other_spots_are_no_landmark(spots):
    assert decode(0.1 * np.array(spots, complex)) is None


def test_a_ceiling_may_mix_landmarks_and_loose_tags():
    landmark = moved(0.1 * np.array([*CORNERS, CODES[3]]), Pose(5, 5, 1))
    known = TagMap(ceiling_of([1 + 1j, *landmark, 2 + 1j]))
    assert known.landmarks[3].tolist() == [pytest.approx([5, 5, 1])]
    pose = Pose(4.8, 5.3, -2)
    reading = known.reading(moved(landmark, pose.inverse()))
    assert isinstance(reading, Sightings)
    assert reading.search(None)[0].pose == pytest.approx(pose)
    assert known.reading(moved(landmark[:3], pose.inverse())) is None
    assert isinstance(known.reading(np.array([0, 1 + 0j])), Spots)


@pytest.mark.parametrize("share", [0.02, 0.98])
def test_within_the_bounds_one_to_four_tags_are_always_in_view(share):
    least, most = layout.spacing_bounds(2.0)
    assert (least * FOCAL / 2, most * FOCAL / 2) == pytest.approx((543, 640), abs=0.1)
    points, chance = (
        layout.loose_tags(HALL, least + share * (most - least)),
        np.random.default_rng(0),
    )
    counts = {len(in_view(points, Pose(*chance.uniform(3, 9, 3)), 2.0)) for _ in range(3000)}
    assert counts <= {1, 2, 3, 4}
    under = points[np.abs(points - (6 + 6j)).argmin()]
    turning = (Pose(under.real, under.imag, math.radians(turn)) for turn in range(90))
    assert max(len(in_view(points, pose, 2.0)) for pose in turning) > 1


def test_laid_out_landmarks_all_decode_and_one_is_often_alone_in_view():
    points, chance = layout.four_tag_landmarks(HALL, 2.5), np.random.default_rng(0)
    known = TagMap(ceiling_of(points))
    assert (known.loose, sorted(known.landmarks)) == (None, [0, 1, 2, 3, 4])
    views = [in_view(points, Pose(*chance.uniform(2, 10, 3)), 2.5) for _ in range(500)]
    assert np.mean([decode(view) is not None for view in views]) > 0.4


@pytest.mark.parametrize(
    "ceiling",
    ["", "ceiling: {lights: [[1, 2]]}\n", "ceiling:\n  tags:\n  - [0, 0]\n\n  lights: [[1, 2]]\n"],
)
def test_the_tool_writes_the_ceiling_and_leaves_the_rest_of_a_site(flat, ceiling):
    site = flat.folder / "own.site.yaml"
    site.write_text(f"# Ours\nmap: flat.yaml\n{ceiling}\n# Who\npeople: [Ann]  # alone")
    tags(str(site), 3.0, into=site)
    written = load_site(site)
    assert (written.people, written.ceiling.height) == (("Ann",), 3.0)
    assert written.ceiling.lights == (((1, 2),) if ceiling else ())
    assert math.dist(*written.ceiling.tags[:2]) == pytest.approx(1.2)
    assert all(comment in site.read_text() for comment in ("# Ours\n", "# Who\n", "# alone\n"))


def test_the_tool_begins_a_site_or_prints_the_block(flat, capsys):
    site = flat.folder / "sites" / "new.site.yaml"
    tags(str(flat.map), 2.5, landmarks=True, into=site)
    assert load_site(site).grid.cells.shape == (140, 200)
    tags(str(flat.map), 2.5, landmarks=True)
    assert site.read_text().endswith(capsys.readouterr().out)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"height": 0.6}, "--height: must be 0.5 to 10 m above"),
        ({"height": math.nan}, "--height"),
        ({"height": 2.5, "spacing": 0.5}, "between 0.879 and 1.036 m"),
    ],
)
def test_the_tool_refuses_what_could_not_work(flat, options, cause):
    with pytest.raises(BadInput, match=cause):
        tags(str(flat.map), **options)


def test_a_site_that_cannot_be_changed_safely_is_left_alone(flat):
    (site := flat.folder / "flow.site.yaml").write_text("{map: flat.yaml}")
    with pytest.raises(BadInput, match="paste the block"):
        tags(str(site), 3.0, into=site)
    assert site.read_text() == "{map: flat.yaml}"
