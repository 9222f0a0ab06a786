import gzip
import io
import math
import struct
import zlib

import numpy as np
import pytest
from PIL import Image

from tandem_core.errors import BadInput
from tandem_core.grid import FREE, OCCUPIED, UNKNOWN, load_grid

GREYS = np.array([[0, 205, 254], [254, 254, 0]], np.uint8)
CELLS = [[FREE, FREE, OCCUPIED], [OCCUPIED, UNKNOWN, FREE]]
P5 = b"P5\n3 2\n255\n" + GREYS.tobytes()
DEEP = GREYS.astype(np.uint16) * 257
SEEN = np.where(GREYS == 205, 0, 255).astype(np.uint8)
WHITE_IF_UNSEEN = np.where(GREYS == 205, 255, GREYS).astype(np.uint8)


def saved(pixels, kind="PNG", mode=None, **options):
    picture, file = Image.fromarray(pixels), io.BytesIO()
    (picture.convert(mode) if mode else picture).save(file, kind, **options)
    return file.getvalue()


@pytest.fixture
def load(tmp_path):
    def run(picture=P5, name="map.pgm", **fields):
        (tmp_path / name).write_bytes(picture)
        fields = {"image": "map.pgm", "resolution": 0.5, "origin": "[1, 2, 0]"} | fields
        lines = (f"{key}: {value}\n" for key, value in fields.items() if value is not None)
        (tmp_path / "map.yaml").write_text("".join(lines))
        return load_grid(tmp_path / "map.yaml")

    return run


PICTURES = {
    "P5": P5,
    "P5 with comments": b"P5\n# CREATOR: map_saver\n3 # wide\n2\n255\n" + GREYS.tobytes(),
    "P2": b"P2\r\n# by GIMP\r\n3 2\r\n255\r\n0 205 254\r\n254\r\n254\r\n0",
    "P2 of 15": b"P2 3 2 15 0 9 15 15 15 0\n",
    "P5 of 100": b"P5 3 2 100\n" + bytes([0, 60, 100, 100, 99, 0]),
    "P5 of 1023": b"P5 3 2 1023\n" + (GREYS.astype(int) * 4).astype(">u2").tobytes(),
    "P5 of 16 bits": b"P5 3 2 65535\n" + DEEP.astype(">u2").tobytes(),
    "P6": saved(GREYS, "PPM", "RGB"),
    "gzip": gzip.compress(P5),
    "PNG": saved(GREYS),
    "PNG of 16 bits": saved(DEEP),
    "PNG in colour": saved(GREYS, mode="RGB"),
    "PNG with a palette": saved(GREYS, mode="P"),
    "PNG with a clear entry": saved(WHITE_IF_UNSEEN, mode="P", transparency=255),
    "PNG with a clear grey": saved(WHITE_IF_UNSEEN, transparency=255),
    "PNG with a clear deep grey": saved(WHITE_IF_UNSEEN * np.uint16(257), transparency=65535),
    "PNG, grey and alpha": saved(np.dstack([WHITE_IF_UNSEEN, SEEN])),
    "PNG, colour and alpha": saved(np.dstack([*[WHITE_IF_UNSEEN] * 3, SEEN // 255 + 254])),
    "BMP": saved(GREYS, "BMP"),
    "TIFF": saved(GREYS, "TIFF"),
}


@pytest.mark.parametrize("form", PICTURES)
def test_every_form_of_picture_gives_the_same_cells(load, form):
    assert load(PICTURES[form]).cells.tolist() == CELLS


def test_a_picture_of_one_bit_is_walls_and_floor(load):
    for picture in (b"P1 2 1 1 0", saved(np.array([[False, True]]))):
        assert load(picture).cells.tolist() == [[OCCUPIED, FREE]]


@pytest.mark.parametrize(
    "fields",
    [
        {"free_thresh": 0.25},
        {"negate": 0},
        {"negate": "false"},
        {"mode": "Trinary"},
        {"mode": "scale"},
        {"image": "./map.pgm"},
        {"image": "/home/someone/else/map.pgm"},
        {"image": r"C:\Users\Ann\maps\map.pgm"},
        {"image": "~nobody-of-that-name/map.pgm"},
        {"origin": "[1.0, 2.0, -nan]"},
        {"saved_by": "another tool"},
    ],
)
def test_every_form_of_description_gives_the_same_map(load, fields):
    grid = load(**fields)
    assert (grid.cells.tolist(), grid.origin) == (CELLS, (1, 2, 0))


def test_a_picture_is_found_at_home_and_when_it_was_gzipped(load, tmp_path, monkeypatch):
    (tmp_path / "home").mkdir()
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    assert load(name="home/own.pgm", image="~/own.pgm").cells.tolist() == CELLS
    assert load(gzip.compress(P5), name="map.pgm.gz").cells.tolist() == CELLS


@pytest.mark.parametrize("negate", [1, "true", "yes"])
def test_a_negated_map_has_white_walls(load, negate):
    assert load(saved(255 - GREYS), negate=negate).cells.tolist() == CELLS


def test_each_mode_reads_greys_as_map_server_does(load):
    def row(greys, **fields):
        return load(saved(np.array([greys], np.uint8)), **fields).cells[0].tolist()

    assert row([102, 103, 203, 204], free_thresh=0.2, occupied_thresh=0.6) == [100, -1, -1, 0]
    assert row([205], free_thresh=0.25, mode="scale") == [FREE]
    assert row([0, 50, 100, 101, 255], mode="raw", negate=1) == [0, -1, 100, -1, -1]


def test_the_origin_turns_the_map_about_its_corner(load):
    grid = load(origin=f"[1, 2, {math.pi / 2}]")
    assert grid.to_points([2, 0]) == pytest.approx([0.75, 3.25])
    assert grid.at([[0.75, 3.25], [0.75, 2.25], [1.25, 2.25]]).tolist() == [OCCUPIED, FREE, UNKNOWN]


def huge_png(side):
    header = b"IHDR" + struct.pack(">IIBBBBB", side, side, 8, 0, 0, 0, 0)
    whole = saved(GREYS)
    return whole[:12] + header + struct.pack(">I", zlib.crc32(header)) + whole[33:]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"image": "other.pgm"}, "map.yaml: line 1, image: there is no picture 'other.pgm'"),
        ({"image": "x" * 5000}, "there is no picture"),
        ({"resolution": None}, "resolution: is required"),
        ({"resolution": 0}, "line 2, resolution: should be greater"),
        ({"origin": "[1, 2]"}, "line 3, origin: needs three numbers"),
        ({"origin": "[.nan, 2, 0]"}, r"line 3, origin\[0\]"),
        ({"mode": "ternary"}, "line 4, mode: should be 'trinary'"),
        ({"free_thresh": 0.65, "occupied_thresh": 0.2}, "swapped"),
        ({"picture": b""}, "map.pgm: is not a PGM"),
        ({"picture": P5[:-2]}, "map.pgm: is cut short"),
        ({"picture": b"P2 3 2 255 0 0"}, "map.pgm: is cut short"),
        ({"picture": saved(GREYS)[:45]}, "map.pgm: is cut short"),
        ({"picture": b"P5 9000 9000 255\n"}, "more than 67,108,864 pixels"),
        ({"picture": huge_png(100_000)}, "more than 67,108,864 pixels"),
    ],
)
def test_a_bad_map_is_refused_with_its_cause(load, fields, message):
    with pytest.raises(BadInput, match=message):
        load(**fields)


def test_the_public_maps_load_with_unknown_space_kept_unknown(public_data):
    depot = load_grid(public_data / "maps" / "depot.yaml")
    picture = np.asarray(Image.open(public_data / "maps" / "depot.pgm"))[::-1]
    assert np.array_equal(depot.cells == UNKNOWN, picture == 205)
    assert np.array_equal(depot.occupied, picture == 0)
    willow = load_grid(public_data / "maps" / "willow-2010-02-18-0.10.yaml")
    assert (willow.cells.shape, willow.resolution) == ((608, 566), 0.1)
