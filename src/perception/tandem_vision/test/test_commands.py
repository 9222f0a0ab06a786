"""Calibrating and showing, on videos that the studio films."""

import math
import re
from dataclasses import replace

import cv2
import numpy as np
import pytest

from tandem_core import schema
from tandem_core.errors import BadInput, TandemError
from tandem_core.files import data_home, write_atomically
from tandem_vision.calibration import Calibration, Mount
from tandem_vision.camera import Camera, Lens
from tandem_vision.commands import calibrate, show
from tandem_vision.outlines import shape_contexts, unlikeness
from tandem_vision.studio import Studio
from tandem_vision.templates import Shelf


@pytest.fixture
def home():
    return data_home() / "vision" / "laptop"


@pytest.fixture
def calibrated(plain, home):
    write_atomically(home / "calibration.yaml", schema.dump(Calibration.of(plain.camera)))
    return plain


def sheet(table, x=0.375, size=(0.21, 0.297, 1e-4)):
    return table.prop("block", "white", x, 0, size)


def error_on_table(table, home):
    """How far from the truth the calibrated camera puts the corners of the workspace."""
    found = Mount(home / "calibration.yaml").stored()
    corners = np.array([table.workspace.point((u, v)) for u in (-1, 1) for v in (0, 1)])
    pixels, _ = table.camera.project(corners)
    placed = [found.point(pixel, found.depth_to_level(pixel, table.level)) for pixel in pixels]
    return np.linalg.norm(placed - corners, axis=1).max(), math.dist(
        found.origin, table.camera.origin
    )


@pytest.mark.parametrize(
    ("origin", "degrees"), [((0.0, 0.03, 1.17), 62), ((-0.1, 0.1, 0.98), 78), ((-0.2, 0, 1.2), 50)]
)
def test_a_sheet_of_a4_gives_the_lens_and_the_pose(plain, home, tmp_path, capsys, origin, degrees):
    plain.camera = Camera.looking(Lens.of(640, 480, math.radians(degrees)), origin, (0.4, 0, 0.75))
    plain.studio = Studio(plain.camera, plain.level, np.random.default_rng(0))
    video = plain.film(tmp_path / "v.avi", [[]] * 2 + [[sheet(plain)]] * 11)
    calibrate(source=str(video))
    on_table, of_camera = error_on_table(plain, home)
    assert on_table < 0.004
    assert of_camera < 0.02
    assert re.search("No whole sheet.*\nFound it", capsys.readouterr().err)
    assert cv2.imread(str(home / "calibration.png")).shape == (480, 640, 3)


def test_the_printed_marker_works_on_a_white_table(plain, home, tmp_path):
    calibrate(print_marker=tmp_path / "marker.svg")
    cells = re.findall(r"M(\d) (\d)h", (tmp_path / "marker.svg").read_text())
    side = 0.16 / 6
    centres = [(0.375 + (2.5 - int(y)) * side, (2.5 - int(x)) * side) for x, y in cells]
    ink = [plain.prop("block", "black", *at, (side, side, 1e-4)) for at in centres]
    plain.studio = Studio(plain.camera, plain.level, np.random.default_rng(0), (0.95,) * 3)
    cv2.imwrite(str(tmp_path / "still.png"), plain.view(*ink).picture)
    calibrate(source=str(tmp_path / "still.png"))
    assert error_on_table(plain, home)[0] < 0.006


@pytest.mark.parametrize(
    ("paper", "advice"),
    [({"x": 0.15}, "all four corners"), ({"size": (0.297, 0.21, 1e-4)}, "long edge nearest")],
)
def test_a_failed_calibration_says_why_and_keeps_the_old(calibrated, home, tmp_path, paper, advice):
    before = (home / "calibration.yaml").read_text()
    video = calibrated.film(tmp_path / "v.avi", [[sheet(calibrated, **paper)]] * 3)
    with pytest.raises(TandemError, match=advice):
        calibrate(source=str(video))
    assert (home / "calibration.yaml").read_text() == before


def test_bad_sources_and_calibrations_are_named(plain, home, tmp_path):
    (text := tmp_path / "notes.mp4").write_text("no video")
    for source, message in (
        (text, "not a video"),
        ("gone.mp4", "not found"),
        ("webcam:999", "plugged"),
    ):
        with pytest.raises(BadInput, match=message):
            calibrate(source=str(source))
    video = str(plain.film(tmp_path / "v.avi", [[]]))
    with pytest.raises(BadInput, match="tandem calibrate"):
        show("mug", source=video)
    wide = replace(plain.camera, lens=Lens.of(640, 360, 1.0))
    for content, message in (
        (schema.dump(Calibration.of(wide)), "is 480x360, and the calibration is for 640x360"),
        ("format: 2", "has format 2"),
    ):
        write_atomically(home / "calibration.yaml", content)
        with pytest.raises(BadInput, match=message):
            show("mug", source=video)


def test_shown_things_of_one_colour_and_size_are_known_by_their_outlines(
    calibrated, home, tmp_path
):
    table = calibrated
    die = table.prop("block", "red", 0.38, 0.0, 0.05)
    turning = [[replace(die, yaw=yaw)] for yaw in (0, 0.4, 0.8, 1.2) for _ in range(4)]
    show("Zoë's die", source=str(table.film(tmp_path / "die.avi", turning)))
    apple = table.prop("ball", "red", 0.38, 0.0, 0.052)
    show("apple", source=str(table.film(tmp_path / "apple.avi", [[apple]] * 5)))
    assert all(path.stat().st_size < 4000 for path in (home / "templates").iterdir())

    table.sight.know(Shelf(home / "templates").load()[0])
    props = [
        table.prop("block", "red", 0.33, 0.1, 0.05, yaw=0.6),
        table.prop("ball", "red", 0.44, -0.12, 0.052),
        table.prop("ball", "red", 0.3, -0.1, 0.03),
    ]
    table.see(*props, frames=4)
    assert [table.at(prop).id for prop in props] == ["Zoë's die", "apple", "red_1"]


def test_a_colour_and_a_shape_are_taught_with_a_thing(calibrated, home, tmp_path):
    table = calibrated
    mug = table.prop("cup", "salmon", 0.38, 0.0, 0.06)
    video = str(table.film(tmp_path / "mug.avi", [[mug]] * 10))
    with pytest.raises(BadInput, match="--colour"):
        show("mug", source=video)
    show("mug", source=video, colour="Salmon", shape="cup")
    (home / "templates" / "torn.yaml").write_text("format: 1\nname: torn")
    templates, (problem,) = Shelf(home / "templates").load()
    assert "torn.yaml" in str(problem)

    table.sight.know(templates)
    table.see(*(moved := table.moved(mug, (0.05, 0.1, 0), 1)), frames=4)
    thing = table.at(*moved)
    assert (thing.id, thing.colour, thing.shape) == ("mug", "salmon", "cup")
    show("Mug", forget=True)
    assert not Shelf(home / "templates").load()[0].named


def test_shape_contexts_ignore_turn_and_scale_but_not_shape():
    def star(points, turn=0.0, scale=1.0):
        angle = np.linspace(0, 2 * math.pi, 40, endpoint=False)
        z = scale * (1 + 0.3 * np.cos(points * angle)) * np.exp(1j * (angle + turn))
        return shape_contexts(np.roll(np.column_stack([z.real, z.imag]), round(7 * turn), axis=0))

    assert unlikeness(star(3), star(3, turn=1.0, scale=4)) == pytest.approx(0, abs=1e-9)
    assert unlikeness(star(3), star(4)) > 0.05
