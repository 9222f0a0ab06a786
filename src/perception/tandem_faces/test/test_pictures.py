"""Real photographs, through the command and the tracker."""

import gzip
import json
import struct
from pathlib import Path

import cv2
import numpy as np
import pytest
import typer

from tandem_faces import command
from tandem_faces.tracking import Tracker


@pytest.fixture
def faces(landmarker, monkeypatch, capfd):
    """`faces(files, **options)` gives the exit status, the lines and the errors."""
    monkeypatch.setattr(command, "Landmarker", lambda: landmarker)

    def run(*files, **options):
        status = 0
        try:
            command.faces(list(map(str, files)), as_json=True, **options)
        except typer.Exit as ended:
            status = ended.exit_code
        out, errors = capfd.readouterr()
        return status, [json.loads(line) for line in out.splitlines()], errors

    return run


def saved(path, picture):
    cv2.imwrite(str(path), picture[..., ::-1])
    return path


def test_each_picture_gets_a_line_under_the_name_that_was_given(faces, public_data):
    files = [f"{public_data}/./faces/022_{emotion}.jpg" for emotion in ("neutral", "happy")]
    status, lines, errors = faces(*files)
    assert (status, errors) == (0, "")
    assert [line["file"] for line in lines] == files
    assert [[face["emotion"] for face in line["faces"]] for line in lines] == [
        ["neutral"],
        ["happy"],
    ]
    assert {"AU12", "AU25"} <= lines[1]["faces"][0]["units"].keys()


@pytest.mark.parametrize("person", ["p04", "p06"])
def test_tiny_grey_heads_turn_with_the_documented_signs(faces, public_data, person):
    ways = ("left", "right", "up", "straight")
    _, lines, _ = faces(*(public_data / "poses" / f"{person}_{way}_neutral.png" for way in ways))
    left, right, up, straight = seen = [line["faces"][0] for line in lines]
    assert tuple(face["looking"] for face in seen) == ways
    assert left["yaw"] > 0.6 > abs(straight["yaw"])
    assert right["yaw"] < -0.6
    assert up["pitch"] < -0.5


def test_roll_is_positive_towards_the_right_shoulder(faces, photograph, tmp_path):
    anticlockwise = cv2.getRotationMatrix2D((160, 160), 25, 1)
    tilted = cv2.warpAffine(photograph("022_happy"), anticlockwise, (320, 320))
    face = faces(saved(tmp_path / "tilted.png", tilted))[1][0]["faces"][0]
    assert face["roll"] == pytest.approx(np.radians(25), abs=0.1)
    assert face["emotion"] == "happy"


def test_a_phones_picture_is_turned_by_its_exif_even_when_gzipped(faces, photograph, tmp_path):
    jpeg = cv2.imencode(".jpg", np.rot90(photograph("022_happy"))[..., ::-1])[1].tobytes()
    exif = b"Exif\0\0MM\0*" + struct.pack(">IHHHIHHI", 8, 1, 0x0112, 3, 1, 6, 0, 0)
    marked = jpeg[:2] + b"\xff\xe1" + struct.pack(">H", len(exif) + 2) + exif + jpeg[2:]
    (file := tmp_path / "caf\udce9 100%d").write_bytes(gzip.compress(marked))
    [face] = faces(file)[1][0]["faces"]
    assert (face["emotion"], abs(face["roll"]) < 0.1) == ("happy", True)


def test_a_group_is_listed_nearest_first_down_to_its_smallest_face(faces, photograph, tmp_path):
    group = np.full((1200, 2000, 3), 200, np.uint8)
    for name, size, x in (
        ("120_happy", 200, 1700),
        ("022_neutral", 900, 0),
        ("103_happy", 450, 1000),
    ):
        group[200 : 200 + size, x : x + size] = cv2.resize(photograph(name), (size, size))
    seen = faces(saved(tmp_path / "group.jpg", group))[1][0]["faces"]
    assert [face["emotion"] for face in seen] == ["neutral", "happy", "happy"]
    assert [face["box"][0] for face in seen] == pytest.approx([0.15, 0.57, 0.88], abs=0.03)


def test_pictures_with_no_face_have_an_empty_list(faces, tmp_path):
    noise = np.random.default_rng(0).integers(0, 256, (240, 320, 3), np.uint8)
    files = [
        saved(tmp_path / f"{n}.png", p) for n, p in enumerate([noise, noise[:1, :1], noise[:2]])
    ]
    status, lines, _ = faces(*files)
    assert (status, [line["faces"] for line in lines]) == (0, [[], [], []])


def test_a_video_gets_a_line_a_frame(faces, photograph, tmp_path):
    video = cv2.VideoWriter(
        str(tmp_path / "a.mp4"), cv2.VideoWriter_fourcc(*"mp4v"), 10, (320, 320)
    )
    for name in ["022_neutral"] * 3 + ["022_happy"] * 3:
        video.write(photograph(name)[..., ::-1].copy())
    video.release()
    (packed := tmp_path / "a.mp4.gz").write_bytes(gzip.compress((tmp_path / "a.mp4").read_bytes()))
    for file in (tmp_path / "a.mp4", packed):
        _, lines, _ = faces(file)
        assert [(line["frame"], line["time"]) for line in lines] == [(n, n / 10) for n in range(6)]
        assert [line["faces"][0]["emotion"] for line in lines] == ["neutral"] * 3 + ["happy"] * 3
        assert {line["faces"][0]["id"] for line in lines} == {"face_1"}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "No such file"),
        (b"", "not a picture or a video"),
        (b"Some notes.\n" * 500, "not a picture or a video"),
        (b"ffconcat version 1.0\nfile good.png\n", "not a picture or a video"),
        (b"\x89PNG\r\n\x1a\n" + b"\0" * 40, "damaged"),
        (b"\x1f\x8b\x08 and no more", "damaged gzip"),
    ],
)
def test_a_bad_file_is_named_and_the_others_are_still_read(faces, tmp_path, content, cause):
    bad, good = tmp_path / "bad.txt", saved(tmp_path / "good.png", np.zeros((9, 9, 3), np.uint8))
    if content is not None:
        bad.write_bytes(content)
    status, lines, errors = faces(bad, good)
    assert (status, [line["file"] for line in lines]) == (2, [str(good)])
    assert errors.startswith(f"tandem: {bad}: ")
    assert cause in errors
    assert errors.count("\n") == 1


def test_someone_enrolled_from_one_picture_is_named_in_another(faces, public_data, tmp_path):
    folder = Path(public_data, "faces")
    assert faces(folder / "022_neutral.jpg", knowledge=tmp_path, enrol="Zoë O'Neil")[0] == 0
    _, lines, _ = faces(folder / "022_happy.jpg", folder / "108_happy.jpg", knowledge=tmp_path)
    assert [line["faces"][0]["name"] for line in lines] == ["Zoë O'Neil", None]


def test_tracks_survive_a_dropout_and_a_slow_camera_but_not_an_absence(landmarker, photograph):
    tracker, one, other = Tracker(landmarker), photograph("022_happy"), photograph("120_neutral")

    def see(time, *pictures):
        seen = tracker.see(np.hstack(pictures), time)
        return {track.classifier.emotion: track.id for track in seen}

    first = see(0.0, one, other)
    assert first.keys() == {"happy", "neutral"}
    assert see(0.1, 0 * one, other) == {"neutral": first["neutral"]}
    assert see(9.0, np.roll(one, 30, axis=1), other) == first
    see(11.0, 0 * one, other)
    assert see(11.1, one, other) == first | {"happy": "face_3"}
