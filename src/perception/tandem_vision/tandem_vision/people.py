"""A person's hands, head and body, from MediaPipe's landmarks."""

import itertools
import math
import warnings
from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from transforms3d.euler import euler2quat

from tandem_core.cameras import native_chatter_dropped
from tandem_core.errors import Unavailable
from tandem_core.extras import advice
from tandem_core.scene import UPRIGHT, Array, Kind, Quaternion, Thing
from tandem_vision.camera import Mask, View

SIZES = {Kind.HAND: (0.1, 0.09, 0.06), Kind.HEAD: (0.19, 0.16, 0.23), Kind.BODY: (0.24, 0.4, 0.6)}

POSE_PERIOD = 0.3
"""Seconds between looks for a head and body, which cost more than hands and move less."""

HAND_HEIGHT = 0.04
"""Metres from the table to the middle of a hand that is working on it."""

SHOULDERS = 0.36
"""Metres between an adult's shoulder joints."""

_PALM = [0, 1, 5, 9, 13, 17]
_FINGERS = [[*range(first, first + 4)] for first in (1, 5, 9, 13, 17)]
_NOSE, _EARS, _SHOULDERS = 0, [7, 8], [11, 12]


@dataclass(frozen=True, eq=False)
class Landmarks:
    pixels: Array
    metres: Array
    """About the part's own middle, along the camera's axes."""
    side: str = ""
    confidence: float = 1.0


class Landmarker:
    """MediaPipe's models. Building one takes a second or two."""

    def __init__(self) -> None:
        try:
            from mediapipe.python.solutions import hands, pose
        except ImportError as error:
            raise Unavailable(
                "finding people needs mediapipe 0.10.14, the last release that includes its "
                f"models, which runs on Python 3.12 at most ({error}): {advice('vision')}"
            ) from error
        warnings.filterwarnings("ignore", module="google.protobuf")
        with native_chatter_dropped():
            self._hands = hands.Hands(max_num_hands=2, model_complexity=0)
            self._pose = pose.Pose()
            for model in (self._hands, self._pose):
                model.process(np.zeros((64, 64, 3), np.uint8))

    def hands(self, view: View) -> list[Landmarks]:
        found = self._hands.process(view.picture)
        if not found.multi_hand_landmarks:
            return []
        # MediaPipe expects a mirror's picture, so its left is the person's right.
        sides = {"Left": "right", "Right": "left"}
        labels = [hand.classification[0] for hand in found.multi_handedness]
        each = zip(
            found.multi_hand_landmarks, found.multi_hand_world_landmarks, labels, strict=True
        )
        return [
            Landmarks(_pixels(flat, view), _array(solid), sides[label.label], label.score)
            for flat, solid, label in each
        ]

    def pose(self, view: View) -> Landmarks | None:
        found = self._pose.process(view.picture)
        if not found.pose_landmarks:
            return None
        return Landmarks(_pixels(found.pose_landmarks, view), _array(found.pose_world_landmarks))


class People:
    """One person at a time, under a fixed name: a camera cannot tell who they are."""

    def __init__(self, name: str, landmarker: Landmarker) -> None:
        self._name = name
        self._landmarker = landmarker
        self._hands: dict[str, tuple[float, Array]] = {}
        self._figure: list[Thing] = []
        self._posed_at = -math.inf

    def find(self, view: View, level: float) -> tuple[list[Thing], Mask | None]:
        """The parts that are in sight, and the pixels of the hands."""
        if not 0 <= view.time - self._posed_at < POSE_PERIOD:
            self._posed_at = view.time
            pose = self._landmarker.pose(view)
            self._figure = self._head_and_body(view, pose) if pose else []
        hands = self._landmarker.hands(view)
        parts = []
        for side, hand in zip(self._sides(hands, view), hands, strict=True):
            middle = hand.pixels.mean(axis=0)
            self._hands[side] = (view.time, middle)
            # Apparent size is good to a tenth or so, and the table is exact for a hand upon it.
            by_size = 1.15 * view.camera.lens.focal[0] * _spread(hand.metres) / _spread(hand.pixels)
            guess = min(by_size, view.camera.depth_to_level(middle, level + HAND_HEIGHT))
            position = view.camera.point(middle, _depth(view, hand.pixels[_PALM], guess))
            parts.append(self._part(f"{side}_hand", Kind.HAND, position))
        return parts + self._figure, _skin(hands, view) if hands else None

    def _sides(self, hands: list[Landmarks], view: View) -> tuple[str, ...]:
        """A hand keeps its side while it is followed, since MediaPipe's label flickers."""

        def cost(side: str, hand: Landmarks) -> float:
            doubt = 0.1 * hand.confidence * (side != hand.side)
            time, pixel = self._hands.get(side, (-math.inf, np.zeros(2)))
            if not 0 <= view.time - time < 0.5:
                return doubt + 0.25
            return doubt + math.dist(pixel, hand.pixels.mean(axis=0)) / view.camera.lens.width

        ways = itertools.permutations(("left", "right"), len(hands))
        return min(ways, key=lambda sides: sum(map(cost, sides, hands)))

    def _head_and_body(self, view: View, pose: Landmarks) -> list[Thing]:
        camera, shoulders = view.camera, pose.pixels[_SHOULDERS]
        across = np.subtract(*pose.metres[_SHOULDERS])
        foreshortened = max(math.hypot(*across[:2]) / max(math.hypot(*across), 1e-9), 0.3)
        guess = camera.lens.focal[0] * SHOULDERS * foreshortened / max(math.dist(*shoulders), 1.0)
        face = _depth(view, pose.pixels[[_NOSE, *_EARS]], guess, behind=0.07)
        head = camera.point(pose.pixels[_EARS].mean(axis=0), face)
        chest = camera.point(shoulders.mean(axis=0), _depth(view, shoulders, guess, behind=0.06))
        gaze = camera.pose[:3, :3] @ (pose.metres[_NOSE] - pose.metres[_EARS].mean(axis=0))
        w, x, y, z = euler2quat(
            0, math.atan2(-gaze[2], math.hypot(*gaze[:2])), math.atan2(gaze[1], gaze[0])
        ).tolist()
        body = self._part("body", Kind.BODY, chest - (0, 0, 0.22))
        return [self._part("head", Kind.HEAD, head, (x, y, z, w)), body]

    def _part(self, part: str, kind: Kind, at: Array, turn: Quaternion = UPRIGHT) -> Thing:
        position = tuple(at.tolist())
        name = f"{self._name}/{part}"
        return Thing(name, position, SIZES[kind], kind, self._name, orientation=turn)


def _array(landmarks: Any) -> Array:
    return np.array([(point.x, point.y, point.z) for point in landmarks.landmark])


def _pixels(landmarks: Any, view: View) -> Array:
    return _array(landmarks)[:, :2] * view.picture.shape[1::-1]


def _spread(points: Array) -> float:
    return max(math.sqrt(points[:, :2].var(axis=0).sum()), 1e-9)


def _depth(view: View, pixels: Array, otherwise: float, behind: float = 0.01) -> float:
    """Of the middle of a part, which is `behind` its measured surface."""
    if view.depth is None:
        return otherwise
    inside = ((pixels >= 0) & (pixels < view.depth.shape[::-1])).all(axis=1)
    columns, rows = pixels[inside].astype(int).T
    readings = view.depth[rows, columns]
    readings = readings[np.isfinite(readings)]
    return float(np.median(readings)) + behind if len(readings) else otherwise


def _skin(hands: list[Landmarks], view: View) -> Mask:
    """Palms and fingers, but not the gaps between them, where a held thing shows."""
    mask = np.zeros(view.picture.shape[:2], np.uint8)
    for hand in hands:
        pixels = np.rint(hand.pixels).astype(np.int32)
        finger = round(0.018 * _spread(hand.pixels) / _spread(hand.metres))
        cv2.fillPoly(mask, [pixels[_PALM]], 1)
        chains = [pixels[chain] for chain in (_PALM, *_FINGERS)]
        cv2.polylines(mask, chains, False, 1, min(max(finger, 1), 100))
    return mask.view(bool)
