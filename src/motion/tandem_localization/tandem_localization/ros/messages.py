"""Readings and estimates, from messages and to them."""

import math

import numpy as np
from geometry_msgs.msg import Point, PoseWithCovarianceStamped, Vector3
from nav_msgs.msg import OccupancyGrid
from numpy.typing import NDArray
from sensor_msgs.msg import Image, LaserScan
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import Marker, MarkerArray

from tandem_core.errors import BadInput
from tandem_core.grid import Grid
from tandem_core.planar import Pose
from tandem_core.scene import Array
from tandem_core.site import Ceiling
from tandem_localization import laser, wiimote
from tandem_localization.ceiling import Sightings
from tandem_localization.estimate import Estimate
from tandem_localization.reading import Reading
from tandem_localization.slam import landmarks
from tandem_localization.walls import Walls
from tandem_msgs.msg import Blobs, Landmarks
from tandem_ros import convert
from tandem_ros.planar import MAP, pose_from_msg, pose_to_msg

_PLANAR = np.ix_((0, 1, 5), (0, 1, 5))
"""Where x, y and yaw are in a covariance of six."""

CHANNELS = {"mono8": 1, "8UC1": 1, "rgb8": 3, "bgr8": 3}

UNSTATED = np.diag([0.1**2, 0.1**2, 0.1**2])
"""For a pose that comes with no covariance."""


def estimate_to_msg(estimate: Estimate, time: float) -> PoseWithCovarianceStamped:
    message = PoseWithCovarianceStamped()
    message.header.stamp, message.header.frame_id = convert.stamp(time), MAP
    message.pose.pose = pose_to_msg(estimate.pose)
    message.pose.covariance.reshape(6, 6)[_PLANAR] = estimate.covariance
    return message


def estimate_from_msg(message: PoseWithCovarianceStamped) -> Estimate:
    if message.header.frame_id.lstrip("/") not in ("", MAP):
        raise BadInput(f"a pose must be in `{MAP}`, not in `{message.header.frame_id}`")
    covariance = np.reshape(message.pose.covariance, (6, 6))[_PLANAR]
    covariance = (covariance + covariance.T) / 2 + UNSTATED * (covariance.diagonal() == 0)
    if not np.isfinite(covariance).all() or np.linalg.eigvalsh(covariance)[0] <= 0:
        raise BadInput("a pose's covariance must be finite and positive definite")
    return Estimate(pose_from_msg(message.pose.pose), covariance)


def grid_to_msg(grid: Grid) -> OccupancyGrid:
    message = OccupancyGrid()
    message.header.frame_id = MAP
    message.info.height, message.info.width = grid.cells.shape
    message.info.resolution, message.info.origin = grid.resolution, pose_to_msg(grid.origin)
    message.data.frombytes(grid.cells.tobytes())
    return message


def scan_from_msg(message: LaserScan, mount: Array, walls: Walls) -> Reading | None:
    ranges = np.asarray(message.ranges, float)
    limits = (message.range_min, message.range_max)
    ends = laser.beam_ends(ranges, message.angle_min, message.angle_increment, *limits)
    # The mount's two axes are used apart, so that a laser may hang upside down.
    along, across, _, origin = (mount[0] + 1j * mount[1]).tolist()
    ends = origin + ends.real * along + ends.imag * across
    usable = len(ends) >= laser.FEWEST_BEAMS and np.isfinite(ends).all()
    return laser.Scan(walls, ends, origin) if usable else None


def sightings_from_msg(message: Landmarks, mount: Array, ceiling: Ceiling) -> Reading | None:
    rows = _rows(message.poses, 4, "stargazer/landmarks")
    if len(rows) != len(message.ids):
        raise BadInput("needs x, y, z and yaw for each id", "stargazer/landmarks")
    seen = []
    for code, (*position, yaw) in zip(message.ids, rows.tolist(), strict=True):
        if code in ceiling.landmarks:
            x, y, _, _ = mount @ (*position, 1)
            ahead, left = mount[:2, :2] @ (math.cos(yaw), math.sin(yaw))
            seen.append((Pose(x, y, math.atan2(left, ahead)), np.array([ceiling.landmarks[code]])))
    return Sightings(seen) if seen else None


def blobs_from_msg(
    message: Blobs, mount: Array, tags: wiimote.TagMap, height: float
) -> Reading | None:
    pixels = _rows(message.pixels, 2, "wiimote/blobs")
    return tags.reading(wiimote.on_ceiling(pixels, mount, height)) if len(pixels) else None


def picture_from_msg(message: Image) -> NDArray[np.uint8]:
    """The brightest of each pixel's channels."""
    channels = CHANNELS.get(message.encoding)
    if channels is None:
        raise BadInput(
            f"is {message.encoding!r}, and not one of {', '.join(CHANNELS)}", "a picture"
        )
    if (
        len(message.data) != message.height * message.step
        or message.step < message.width * channels
    ):
        raise BadInput("does not have the bytes that its size says", "a picture")
    rows = np.frombuffer(message.data, np.uint8).reshape(message.height, message.step)
    pixels = rows[:, : message.width * channels].reshape(message.height, message.width, channels)
    return pixels[..., 0] if channels == 1 else np.asarray(pixels.max(axis=2))


def lights_to_msg(lights: landmarks.Landmarks) -> MarkerArray:
    """Type I in yellow, and type II in grey."""
    marker = Marker(ns="lights", type=Marker.SPHERE_LIST, scale=Vector3(x=0.4, y=0.4, z=0.4))
    marker.header.frame_id = MAP
    marker.points = [Point(x=x, y=y, z=z) for x, y, z in lights.means.tolist()]
    colours = (ColorRGBA(r=0.6, g=0.6, b=0.6, a=1.0), ColorRGBA(r=1.0, g=0.85, b=0.2, a=1.0))
    marker.colors = [colours[trusted] for trusted in lights.trusted.tolist()]
    return MarkerArray(markers=[marker])


def _rows(numbers: list[float], width: int, topic: str) -> Array:
    if len(numbers) % width or not np.isfinite(numbers).all():
        raise BadInput(f"needs finite numbers, {width} for each entry", topic)
    return np.asarray(numbers, float).reshape(-1, width)
