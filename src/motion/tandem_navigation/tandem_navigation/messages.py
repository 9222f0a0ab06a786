"""Navigation's values, to messages and back."""

import math
from collections.abc import Mapping

import numpy as np
from geometry_msgs.msg import Point, PoseStamped
from nav_msgs.msg import Odometry as OdometryMessage
from nav_msgs.msg import Path
from sensor_msgs.msg import LaserScan, PointCloud2, PointField
from std_msgs.msg import ColorRGBA, Header
from visualization_msgs.msg import Marker, MarkerArray

from tandem_core import schema
from tandem_core.errors import BadInput
from tandem_core.planar import Pose
from tandem_core.scene import Array
from tandem_core.site import Zone
from tandem_msgs import srv
from tandem_navigation.chassis import Odometry
from tandem_navigation.points import Points
from tandem_navigation.surroundings import Surroundings, Sweep
from tandem_ros import convert
from tandem_ros.planar import MAP, pose_from_msg, pose_to_msg

_COLOURS = {
    "target": (0.07, 0.44, 0.43),
    "obstacle": (0.76, 0.16, 0.16),
    "special": (0.9, 0.64, 0.34),
}


def odometry_from_msg(message: OdometryMessage) -> Odometry:
    twist, time = message.twist.twist, convert.seconds(message.header.stamp)
    if not math.isfinite(twist.linear.x + twist.angular.z):
        raise BadInput("its twist holds a number that is not finite", "odom")
    return Odometry(time, pose_from_msg(message.pose.pose), twist.linear.x, twist.angular.z)


def sweep_from_msg(message: LaserScan, mount: Array) -> Sweep:
    """`mount` takes the sensor's frame to the base's. Ranges are read as REP 117 has them."""
    ranges = np.array(message.ranges, float)
    first, step = message.angle_min, message.angle_increment
    if not (len(ranges) and step and math.isfinite(first + step)):
        raise BadInput("has no beams, or no angle between them", message.header.frame_id)
    too_near = np.isneginf(ranges)
    ranges[(ranges < message.range_min) | (ranges <= 0)] = math.nan
    ranges[too_near] = message.range_min
    ranges[ranges >= message.range_max] = math.inf
    if np.isnan(ranges).all():
        raise BadInput("holds no valid range", message.header.frame_id)
    upright = math.copysign(1, mount[2, 2])
    pose = Pose(mount[0, 3], mount[1, 3], math.atan2(mount[1, 0], mount[0, 0]))
    return Sweep(
        convert.seconds(message.header.stamp), pose, upright * first, upright * step, ranges
    )


def zone_from_msg(request: srv.EditZone.Request) -> Zone | None:
    numbers = list(request.corners)
    if not request.name.strip():
        raise BadInput("a zone needs a name")
    if len(numbers) % 2 or not all(abs(number) < 1e5 for number in numbers):
        raise BadInput("must be an x and a y for each, in metres", request.name, "corners")
    corners = list(zip(numbers[::2], numbers[1::2], strict=True))
    fields = {"kind": request.kind, "corners": corners, "speed": request.speed or None}
    return schema.validate(Zone, fields, request.name) if corners else None


def zones_to_msg(zones: Mapping[str, Zone]) -> MarkerArray:
    """An outline for each, whose `ns` is its kind and whose `text` is its name."""
    markers = [Marker(action=Marker.DELETEALL)]
    for number, (name, zone) in enumerate(zones.items()):
        marker = Marker(ns=zone.kind, id=number, text=name, type=Marker.LINE_STRIP)
        marker.header.frame_id, marker.scale.x = MAP, 0.04
        marker.points = [Point(x=x, y=y) for x, y in (*zone.corners, zone.corners[0])]
        red, green, blue = _COLOURS[zone.kind]
        marker.color = ColorRGBA(r=red, g=green, b=blue, a=1.0)
        markers.append(marker)
    return MarkerArray(markers=markers)


def route_to_msg(route: Points, time: float) -> Path:
    """Every third point, since each pose of a message is dear."""
    header = Header(stamp=convert.stamp(time), frame_id=MAP)
    points = np.append(route[:-1:3], route[-1:])
    headings = np.angle(np.gradient(points)) if len(points) > 1 else np.zeros(len(points))
    poses = [Pose(p.real, p.imag, theta) for p, theta in zip(points, headings, strict=True)]
    return Path(
        header=header, poses=[PoseStamped(header=header, pose=pose_to_msg(p)) for p in poses]
    )


def surroundings_to_msg(around: Surroundings, time: float) -> PointCloud2:
    names, count = ("x", "y", "z", "kind"), len(around.points)
    rows = np.column_stack([around.points.real, around.points.imag, np.zeros(count), around.kinds])
    return PointCloud2(
        header=Header(stamp=convert.stamp(time), frame_id=convert.FRAME),
        height=1,
        width=count,
        fields=[
            PointField(name=name, offset=4 * column, datatype=PointField.FLOAT32, count=1)
            for column, name in enumerate(names)
        ],
        point_step=16,
        row_step=16 * count,
        data=rows.astype("<f4").tobytes(),
        is_dense=True,
    )
