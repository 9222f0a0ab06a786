"""Finding each face in a picture once, with as good a fit as can be had."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tandem_core.pixels import Picture
from tandem_core.scene import Array
from tandem_faces.landmarks import CROP, MARGIN, Detection, Landmarker, Region
from tandem_faces.pose import HeadPose

MOST_FACES = 32
SAME_FACE = 0.5
"""Two faces are never nearer to each other than this, in widths of a face."""
SETTLED = 0.04
"""A fit that lands this near to where it was sought need not be made again."""
MOST_FITS = 3

SURE = 0.7
PROFILE = math.radians(35)
"""With no mesh to confirm it, a face needs that score, and this turn as the reason for it."""


@dataclass(frozen=True, eq=False)
class Sighting:
    region: Region
    pose: HeadPose
    mesh: Array | None
    """None for a face in profile, which has no expression or identity to read."""

    def box(self, width: int, height: int) -> tuple[float, float, float, float]:
        """Left, top, width and height, as shares of the picture's."""
        half = self.region.size / MARGIN / 2
        corners = np.add(self.region.centre, [[-half], [half]])
        points = corners if self.mesh is None else self.mesh[:, :2]
        shares = np.clip(points / (width, height), 0, 1)
        (left, top), (right, bottom) = shares.min(axis=0).tolist(), shares.max(axis=0).tolist()
        return (left, top, right - left, bottom - top)


def find(
    landmarker: Landmarker, picture: Picture, last: Sequence[Region] = (), closely: bool = False
) -> list[Sighting]:
    """The nearest first. Faces are followed from their `last` regions even if no detector fires.

    `closely` also searches the picture part by part, for the small faces of a group.
    """
    found: list[Sighting] = []

    def is_new(region: Region) -> bool:
        return len(found) < MOST_FACES and all(region.apart(s.region) > SAME_FACE for s in found)

    def keep(sighting: Sighting | None) -> None:
        if sighting and is_new(sighting.region):
            found.append(sighting)

    for region in last:
        keep(_fitted(landmarker, picture, region))
    windows = _windows(picture.shape[1], picture.shape[0], closely)
    detections = [each for window in windows for each in landmarker.detect(picture, window)]
    detections.sort(key=lambda detection: -detection.score)
    for detection in detections:
        if is_new(detection.region):
            keep(_fitted(landmarker, picture, detection.region))
    for detection in detections:
        keep(_in_profile(detection))
    return sorted(found, key=lambda sighting: -sighting.pose.scale)


def _windows(width: int, height: int, closely: bool) -> Iterator[Region]:
    """The whole picture and then, while they have pixels to spare, overlapping parts of it."""
    longest = max(width, height)
    yield Region(((width - 1) / 2, (height - 1) / 2), longest)
    for size in (longest / 2, longest / 4):
        if closely and size >= 1.5 * CROP:
            columns, rows = (
                np.linspace(size / 2, side - size / 2, math.ceil(1.5 * (side / size - 1)) + 1)
                if side > size
                else [side / 2]
                for side in (width, height)
            )
            yield from (Region(centre, size) for centre in itertools.product(columns, rows))


def _fitted(landmarker: Landmarker, picture: Picture, region: Region) -> Sighting | None:
    """The mesh is at its best in a crop that its own last fit has centred."""
    best = None
    for _ in range(MOST_FITS):
        if (mesh := landmarker.fit(picture, region)) is None:
            break
        sought, region = region, Region.around(mesh)
        best = Sighting(region, HeadPose.of_mesh(mesh), mesh)
        changes = (region.size / sought.size - 1, region.tilt - sought.tilt, region.apart(sought))
        if max(map(abs, changes)) < SETTLED:
            break
    return best


def _in_profile(detection: Detection) -> Sighting | None:
    pose = HeadPose.of_keypoints(detection.keypoints)
    believed = detection.score >= SURE and pose.askew >= PROFILE
    return Sighting(detection.region, pose, None) if believed else None
