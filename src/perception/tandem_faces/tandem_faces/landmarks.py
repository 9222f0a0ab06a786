"""MediaPipe's face detectors and its mesh of 478 landmarks, in pixels."""

import math
import warnings
from dataclasses import dataclass

import cv2
import numpy as np

from tandem_core.cameras import native_chatter_dropped
from tandem_core.errors import Unavailable
from tandem_core.extras import advice
from tandem_core.pixels import Picture
from tandem_core.scene import Array

# Left and right are the person's own.
RIGHT_EYE, LEFT_EYE = [33, 133], [263, 362]
"""The outer corner, and then the inner."""
UNDER_NOSE = 2

CROP = 192
"""Pixels across the square that each of the models looks at."""
MARGIN = 1.5
"""The mesh was trained on crops this many times as wide as the face."""

# The ready-made FaceMesh has a short-sighted detector built in, and keeps its own tracks.
_MESH_ALONE = """
input_stream: "image"  input_stream: "roi"  output_stream: "mesh"  input_side_packet: "attention"
node {
  calculator: "FaceLandmarkCpu"
  input_stream: "IMAGE:image"  input_stream: "ROI:roi"  output_stream: "LANDMARKS:mesh"
  input_side_packet: "WITH_ATTENTION:attention"
}
"""


@dataclass(frozen=True)
class Region:
    """A square about a face, turned so that the eyes are level in it."""

    centre: tuple[float, float]
    size: float
    tilt: float = 0.0

    @classmethod
    def around(cls, mesh: Array) -> "Region":
        low, high = mesh[:, :2].min(axis=0), mesh[:, :2].max(axis=0)
        across, down, _ = mesh[LEFT_EYE[0]] - mesh[RIGHT_EYE[0]]
        x, y = (low + high) / 2
        return cls((x, y), MARGIN * max(high - low), math.atan2(down, across))

    def apart(self, other: "Region") -> float:
        """How far the centres are from each other, in widths of the larger face."""
        return math.dist(self.centre, other.centre) * MARGIN / max(self.size, other.size)

    def placing(self, pixels: int) -> Array:
        """The 2 x 3 map into the picture, from a crop that is so many pixels wide."""
        cos, sin = math.cos(self.tilt), math.sin(self.tilt)
        turn = np.array([[cos, -sin], [sin, cos]]) * self.size / pixels
        return np.column_stack([turn, self.centre - turn @ np.full(2, (pixels - 1) / 2)])


@dataclass(frozen=True, eq=False)
class Detection:
    region: Region
    score: float
    keypoints: Array
    """The right and left eye, the nose's tip, the mouth, and the right and left ear."""


class Landmarker:
    """Building one takes a second or two. It keeps nothing from one picture to the next."""

    def __init__(self) -> None:
        try:
            from google.protobuf import text_format  # type: ignore[import-untyped]
            from mediapipe.framework.calculator_pb2 import CalculatorGraphConfig
            from mediapipe.framework.formats.rect_pb2 import NormalizedRect
            from mediapipe.python.solution_base import SolutionBase
            from mediapipe.python.solutions.face_detection import FaceDetection
        except ImportError as error:
            raise Unavailable(
                f"faces need mediapipe 0.10.14 ({error}): {advice('vision')}"
            ) from error
        warnings.filterwarnings("ignore", module="google.protobuf")
        cv2.setNumThreads(1)
        self._whole = NormalizedRect(x_center=0.5, y_center=0.5, width=1, height=1)
        with native_chatter_dropped():
            # The one for near faces finds more profiles, and the other smaller faces.
            self._detectors = [FaceDetection(model_selection=far) for far in (0, 1)]
            graph = text_format.Parse(_MESH_ALONE, CalculatorGraphConfig())
            self._mesh = SolutionBase(graph_config=graph, side_inputs={"attention": True})
            blank, middle = np.zeros((CROP, CROP, 3), np.uint8), Region((0, 0), CROP)
            self.detect(blank, middle)
            self.fit(blank, middle)

    def detect(self, picture: Picture, window: Region) -> list[Detection]:
        """The faces in an upright square of the picture. One face may be given twice."""
        crop, found = _cropped(picture, window), []
        corner = np.subtract(window.centre, window.size / 2)
        for detector in self._detectors:
            for face in detector.process(crop).detections or []:
                box = face.location_data.relative_bounding_box
                shares = [(point.x, point.y) for point in face.location_data.relative_keypoints]
                points = corner + window.size * np.array(shares)
                middle = np.array([box.xmin + box.width / 2, box.ymin + box.height / 2])
                x, y = corner + window.size * middle
                across, down = points[1] - points[0]
                size = MARGIN * window.size * max(box.width, box.height)
                region = Region((x, y), size, math.atan2(down, across))
                found.append(Detection(region, face.score[0], points))
        return found

    def fit(self, picture: Picture, region: Region) -> Array | None:
        """Column, row and relative depth of each landmark, or None if no face is there."""
        found = self._mesh.process({"image": _cropped(picture, region), "roi": self._whole}).mesh
        if found is None:
            return None
        mesh = np.array([(point.x, point.y, point.z) for point in found.landmark])
        placing = region.placing(CROP)
        flat = (mesh[:, :2] * CROP - 0.5) @ placing[:, :2].T + placing[:, 2]
        return np.column_stack([flat, mesh[:, 2] * region.size])


def _cropped(picture: Picture, region: Region) -> Picture:
    """A large region is sampled finely and then averaged, so that it does not alias."""
    pixels = CROP * min(max(round(region.size / CROP), 1), 4)
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    crop = cv2.warpAffine(picture, region.placing(pixels), (pixels, pixels), flags=flags)
    return np.asarray(cv2.resize(crop, (CROP, CROP), interpolation=cv2.INTER_AREA))
