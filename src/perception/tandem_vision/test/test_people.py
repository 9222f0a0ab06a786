import math
import sys
from dataclasses import replace

import cv2
import numpy as np
import pytest

from tandem_core.errors import Unavailable
from tandem_vision.camera import Camera, Lens, View
from tandem_vision.people import Landmarker, Landmarks, People


class Placed:
    """Landmarks of hands whose places are known, in place of MediaPipe's."""

    def __init__(self):
        self.at = []

    def pose(self, view):
        return None

    def hands(self, view):
        shape = np.random.default_rng(0).uniform(-1, 1, (21, 3)) * (0.05, 0.05, 0.005)
        shape -= shape.mean(axis=0)
        metres = shape @ view.camera.pose[:3, :3]
        return [Landmarks(view.camera.project(shape + at)[0], metres, side) for side, at in self.at]


def test_a_hand_is_placed_by_the_table_or_by_its_size_and_keeps_its_side(plain):
    people = People("Ann", hands := Placed())
    low, high = (0.4, 0.1, 0.79), (0.22, -0.02, 0.93)
    for sides in (("right", "left"), ("left", "left")):
        hands.at = list(zip(sides, (low, high), strict=True))
        (first, second), skin = people.find(plain.view(), plain.level)
        assert (first.id, first.kind, first.agent) == ("Ann/right_hand", "hand", "Ann")
        assert second.id == "Ann/left_hand"
    assert math.dist(first.position, low) < 0.003
    assert math.dist(second.position, high) < 0.07
    assert 0 < skin.mean() < 0.2


def test_depth_places_a_hand_exactly(plain):
    people = People("Ann", hands := Placed())
    hands.at = [("left", at := (0.3, -0.1, 0.95))]
    view = plain.view()
    surface = plain.camera.project(np.array(at))[1] - 0.01
    view = replace(view, depth=np.full(view.picture.shape[:2], surface, np.float32))
    (hand,), _ = people.find(view, plain.level)
    assert math.dist(hand.position, at) < 0.003


def test_the_lack_of_mediapipe_is_explained(monkeypatch):
    monkeypatch.setitem(sys.modules, "mediapipe.python.solutions", None)
    with pytest.raises(Unavailable, match=r"needs mediapipe 0\.10\.14"):
        Landmarker()


def test_mediapipe_finds_a_real_person_facing_the_camera_and_nobody_at_a_table(public_data, plain):
    pytest.importorskip("mediapipe")
    people = People("Ann", Landmarker())
    assert people.find(plain.view(plain.prop("ball", "skin", 0.4, 0)), plain.level)[0] == []
    photo = cv2.resize(cv2.imread(str(public_data / "faces" / "001_neutral.jpg")), (360, 360))
    picture = cv2.copyMakeBorder(photo[..., ::-1], 0, 0, 60, 60, cv2.BORDER_REPLICATE)
    camera = Camera.looking(Lens.of(480, 360, math.radians(40)), (0, 0, 1.2), (1, 0, 1.2))
    (head, body), _ = people.find(View(9.0, camera, picture), plain.level)
    assert (head.id, head.kind, body.kind) == ("Ann/head", "head", "body")
    assert head.position[1:] == pytest.approx((0, 1.2), abs=0.05)
    assert 0.4 < head.position[0] < 1.0
    assert body.position[2] < head.position[2] - 0.25
    assert abs(head.orientation[2]) > 0.9  # turned half round, towards the camera
