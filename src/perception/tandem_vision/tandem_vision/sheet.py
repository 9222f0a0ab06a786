"""Finding a camera's pose, and its focal length, from a sheet of paper on the table."""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from tandem_core.errors import BadInput
from tandem_core.pixels import Picture
from tandem_core.scene import Array
from tandem_core.workspace import Workspace
from tandem_vision.camera import Camera, Lens

PAPERS = {"a4": (0.297, 0.21), "letter": (0.2794, 0.2159)}

MARKER = 0.16
"""Metres along a side of the printed marker."""

USUAL_VIEW = 65.0
"""Degrees that a webcam sees across, for when the sheet's perspective does not give it away."""

_DICTIONARY = cv2.aruco.DICT_4X4_50


@dataclass(frozen=True, eq=False)
class Sheet:
    corners: Array
    """Pixels, clockwise from the far left."""
    size: tuple[float, float]
    """Metres across the view, and away from the camera."""


def find_sheet(picture: Picture, paper: tuple[float, float], marker: float = MARKER) -> Sheet:
    """The marker, or else the largest light quadrilateral. An error says what to change."""
    grey = cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY)
    detector = cv2.aruco.ArucoDetector(cv2.aruco.getPredefinedDictionary(_DICTIONARY))
    found, ids, _ = detector.detectMarkers(grey)
    for corners in (
        (c for c, number in zip(found, ids, strict=True) if number == 0) if found else ()
    ):
        return Sheet(_sharpened(grey, _in_order(corners[0].astype(float))), (marker, marker))
    if np.quantile(grey, 0.99) < 50:
        raise BadInput("The picture is too dark: put on a light, or uncover the camera.")
    # Paper is bright in every channel, where wood is bright in red alone.
    white = cv2.GaussianBlur(picture.min(axis=2), (5, 5), 0)
    shapes = [shape for level in range(50, 250, 12) for shape in _quadrilaterals(white > level)]
    height, width = grey.shape
    whole = [s for s in shapes if s.min() > 2 and (s < (width - 3, height - 3)).all()]
    if not whole:
        raise BadInput(
            "No whole sheet is in view: tilt the camera until it sees all four corners, and take "
            "your hands away. On a pale table, use the marker (--print-marker)."
        )
    # The sheet's true edge is the one that many thresholds agree on.
    votes = [sum(np.abs(s - other).max() < 4 for other in whole) * _area(s) for s in whole]
    return Sheet(_sharpened(white, whole[int(np.argmax(votes))]), paper)


def locate(
    sheet: Sheet, size: tuple[int, int], workspace: Workspace, lens: Lens | None = None
) -> Camera:
    """The camera for which the sheet lies squarely in the middle of the workspace."""

    def doubt(view: float) -> float:
        """Half a pixel of error weighs as much as 15 degrees from the usual field of view."""
        _, error = _pose(sheet, Lens.of(*size, math.radians(view)), workspace)
        return (error / 0.5) ** 2 + ((view - USUAL_VIEW) / 15) ** 2

    if lens is None:
        rough = min(range(36, 112, 6), key=doubt)
        lens = Lens.of(*size, math.radians(min(rough + np.arange(-8, 9) / 2, key=doubt)))
    camera, error = _pose(sheet, lens, workspace)
    if error > 0.006 * size[0]:
        raise BadInput(
            "That does not look like the sheet: lay it flat, with a long edge nearest the camera."
        )
    rise = camera.origin - workspace.point((0.0, 0.5))
    if math.degrees(math.atan2(rise[2], math.hypot(*rise[:2]))) < 15:
        raise BadInput("The camera sees the table too flatly: raise it, or bring the sheet nearer.")
    return camera


def marker_page() -> str:
    """An SVG drawing, which keeps its size when it is printed at 100%."""
    cells = cv2.aruco.getPredefinedDictionary(_DICTIONARY).generateImageMarker(0, 6)
    black = "".join(f"M{x} {y}h1v1h-1z" for y, x in np.argwhere(cells == 0).tolist())
    side = f"{MARKER * 1000 * 7 / 6:.2f}mm"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{side}" height="{side}" '
        f'viewBox="-0.5 -0.5 7 7"><path d="{black}"/></svg>\n'
    )


def annotated(picture: Picture, camera: Camera, workspace: Workspace) -> Picture:
    """The picture with a 5 cm grid on the table, the workspace, and its places."""
    canvas, level = picture.copy(), workspace.table_height

    def line(*points: tuple[float, float], colour: tuple[int, int, int], width: int = 1) -> None:
        pixels, depths = camera.project(np.array([(x, y, level) for x, y in points]))
        if depths.min() > 0.02:
            path = [np.rint(pixels).astype(np.int32)]
            cv2.polylines(canvas, path, len(points) > 2, colour, width, cv2.LINE_AA)

    x, _, _ = workspace.point((0.0, 0.5))
    for step in np.arange(-4, 5) * 0.05:
        line((x + step, -0.2), (x + step, 0.2), colour=(0, 170, 255))
        line((x - 0.2, step), (x + 0.2, step), colour=(0, 170, 255))
    corners = [workspace.point(spot)[:2] for spot in ((-1, 0), (1, 0), (1, 1), (-1, 1))]
    line(*corners, colour=(0, 220, 0), width=2)
    for name, spot in workspace.places.items():
        at = np.rint(camera.project(np.array(workspace.point(spot)))[0]).astype(int).tolist()
        cv2.drawMarker(canvas, at, (255, 0, 0))
        cv2.putText(
            canvas, name, (at[0] + 4, at[1] - 4), cv2.FONT_HERSHEY_SIMPLEX, 0.5, (255, 0, 0)
        )
    return canvas


def _pose(sheet: Sheet, lens: Lens, workspace: Workspace) -> tuple[Camera, float]:
    """With the error, in pixels, over all four corners."""
    across, away = np.divide(sheet.size, 2)
    flat = np.array(
        [(away, across, 0), (away, -across, 0), (-away, -across, 0), (-away, across, 0)]
    )
    known = (flat, sheet.corners, lens.matrix, np.array(lens.distortion or (0.0,) * 4))
    _, turn, shift = cv2.solvePnP(*known, flags=cv2.SOLVEPNP_SQPNP)
    turn, shift = cv2.solvePnPRefineLM(*known, turn, shift)
    pixels, _ = cv2.projectPoints(flat, turn, shift, *known[2:])
    pose = np.eye(4)
    pose[:3, :3] = cv2.Rodrigues(turn)[0].T
    pose[:3, 3] = workspace.point((0.0, 0.5)) - pose[:3, :3] @ shift[:, 0]
    return Camera(lens, pose), float(np.linalg.norm(pixels[:, 0] - sheet.corners))


def _quadrilaterals(mask: np.ndarray) -> list[Array]:
    contours, _ = cv2.findContours(mask.view(np.uint8), cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    large = (c for c in contours if cv2.contourArea(c, oriented=True) < -0.01 * mask.size)
    corners = (cv2.approxPolyDP(c, 0.012 * cv2.arcLength(c, True), True) for c in large)
    return [
        _in_order(c[:, 0].astype(float)) for c in corners if len(c) == 4 and cv2.isContourConvex(c)
    ]


def _area(corners: Array) -> float:
    return float(cv2.contourArea(corners.astype(np.float32)))


def _in_order(corners: Array) -> Array:
    """Clockwise, and starting with the edge that runs most nearly to the right."""
    x, y = (corners - corners.mean(axis=0)).T
    clockwise = corners[np.argsort(np.arctan2(y, x))]
    edges = np.roll(clockwise, -1, axis=0) - clockwise
    return np.roll(clockwise, -int(np.argmax(edges[:, 0] / np.hypot(*edges.T))), axis=0)


def _sharpened(grey: np.ndarray, corners: Array) -> Array:
    """To a fraction of a pixel: where lines fitted to the steepest change along each edge meet."""
    lines, offsets = [], np.linspace(-4, 4, 17)
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        normal = (end - start)[::-1] * (1, -1) / math.dist(start, end)
        stops = np.linspace(start, end, 44)[4:-4]
        probes = (stops[:, None] + offsets[:, None] * normal).astype(np.float32)
        profiles = cv2.remap(grey.astype(np.float32), probes, None, cv2.INTER_LINEAR)
        change = np.square(np.diff(profiles, axis=1)) + 1e-6
        edge = change @ (offsets[1:] - 0.25) / change.sum(axis=1)
        points = (stops + edge[:, None] * normal).astype(np.float32)
        dx, dy, x, y = cv2.fitLine(points, cv2.DIST_HUBER, 0, 0.01, 0.01)[:, 0].tolist()
        lines.append(np.cross((x, y, 1), (x + dx, y + dy, 1)))
    meetings = np.cross(np.roll(lines, 1, axis=0), lines)
    return np.asarray(meetings[:, :2] / meetings[:, 2:])
