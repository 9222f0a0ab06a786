"""The floor's values as messages, and back."""

import array
import math
from collections.abc import Mapping, Sequence

import numpy as np
from nav_msgs.msg import Odometry
from numpy.typing import NDArray
from sensor_msgs.msg import Image, JointState, Joy, LaserScan
from std_msgs.msg import Header
from tf2_msgs.msg import TFMessage
from trajectory_msgs.msg import JointTrajectory

from tandem_core.errors import BadInput
from tandem_core.names import ROBOT
from tandem_core.scene import Array, Scene
from tandem_floor import truth
from tandem_floor.ceiling import Landmark
from tandem_floor.faces import Face
from tandem_floor.floor import Floor
from tandem_floor.ranging import NEAREST, Ranger
from tandem_floor.sensors import Mounted
from tandem_msgs.msg import Blobs, Faces, Landmarks
from tandem_msgs.srv import Truth
from tandem_ros import convert, planar

FACE_WIDTH, EYE_HEIGHT = 0.16, 1.5


def header(time: float, frame: str) -> Header:
    return Header(stamp=convert.stamp(time), frame_id=frame)


def odometry_to_msg(floor: Floor) -> Odometry:
    message = Odometry(header=header(floor.time, planar.ODOM), child_frame_id=convert.FRAME)
    message.pose.pose = planar.pose_to_msg(floor.odometry)
    twist = message.twist.twist
    twist.linear.x, twist.angular.z = map(float, floor.velocity)
    return message


def odometry_to_tf(floor: Floor) -> TFMessage:
    link = planar.transform_to_msg(floor.odometry, planar.ODOM, convert.FRAME, floor.time)
    return TFMessage(transforms=[link])


def mounts_to_tf(mounts: Mapping[str, Mounted]) -> TFMessage:
    message = TFMessage()
    for frame, entry in mounts.items():
        message.transforms.append(planar.transform_to_msg(entry.mount, convert.FRAME, frame, 0))
        message.transforms[-1].transform.translation.z = entry.at[2]
    return message


def scan_to_msg(ranger: Ranger, ranges: Array, stamped: Header) -> LaserScan:
    angles = ranger.angles
    return LaserScan(
        header=stamped,
        angle_min=float(angles[0]),
        angle_max=float(angles[-1]),
        angle_increment=float(angles[1] - angles[0]),
        scan_time=1 / ranger.entry.rate,
        range_min=NEAREST,
        range_max=ranger.entry.range,
        ranges=convert.floats(ranges),
    )


def landmarks_to_msg(seen: Sequence[Landmark], stamped: Header) -> Landmarks:
    poses = convert.floats([landmark[1:] for landmark in seen])
    return Landmarks(header=stamped, ids=[landmark.id for landmark in seen], poses=poses)


def blobs_to_msg(pixels: Array, stamped: Header) -> Blobs:
    return Blobs(header=stamped, pixels=convert.floats(pixels))


def picture_to_msg(pixels: NDArray[np.uint8], stamped: Header) -> Image:
    (height, width), data = pixels.shape, array.array("B", pixels.tobytes())
    return Image(
        header=stamped, height=height, width=width, encoding="mono8", step=width, data=data
    )


def faces_to_msg(faces: Sequence[Face], view_degrees: float, time: float) -> Faces:
    """Simulated people have no expression. Boxes are those of a square, even-angled picture."""
    view, boxes = math.radians(view_degrees), []
    for x, y, z in (face.position for face in faces):
        size = FACE_WIDTH / math.hypot(x, y) / view
        across, up = math.atan2(y, x) / view, math.atan2(z - EYE_HEIGHT, math.hypot(x, y)) / view
        boxes.append((0.5 - across - size / 2, 0.5 - up - size / 2, size, size))
    return Faces(
        header=header(time, convert.FRAME),
        ids=[face.track for face in faces],
        names=[face.name for face in faces],
        boxes=convert.floats(boxes),
        positions=convert.floats([face.position for face in faces]),
        angles=convert.floats([(0, 0, face.yaw) for face in faces]),
        emotions=["neutral"] * len(faces),
    )


def joint_state_to_msg(floor: Floor) -> JointState:
    groups = floor.groups.values()
    message = JointState(name=[joint for group in groups for joint in group.joints])
    message.header.stamp = convert.stamp(floor.time)
    message.position = array.array("d", b"".join(group.positions.tobytes() for group in groups))
    message.velocity = array.array("d", b"".join(group.velocities.tobytes() for group in groups))
    return message


def trajectory_from_msg(
    message: JointTrajectory, source: str
) -> tuple[list[float], list[Sequence[float]], list[Sequence[float]] | None]:
    """Times, positions and, if every point has them, velocities."""
    times = [convert.seconds(point.time_from_start) for point in message.points]
    positions = [point.positions for point in message.points]
    velocities = [point.velocities for point in message.points]
    if {len(row) for row in (*positions, *filter(None, velocities))} - {len(message.joint_names)}:
        raise BadInput("each point needs a value for each joint", source)
    return times, positions, velocities if all(velocities) else None


def joy_to_msg(pressed: int | None, time: float) -> Joy:
    buttons = [int(button == pressed) for button in range(max(12, (pressed or 0) + 1))]
    return Joy(header=header(time, "joy"), axes=[0.0] * 6, buttons=buttons)


def fill_truth(response: Truth.Response, floor: Floor) -> None:
    items = floor.household.items.values()
    things = Scene.of((item.thing for item in items), floor.time)
    response.things = convert.scene_to_msg(things, "truth", planar.MAP)
    response.at = convert.floats([item.pose.point for item in items])
    response.places = [truth.place_of(item, floor.site) for item in items]
    response.heights = convert.floats([item.bottom for item in items])
    response.held_by = [item.held_by for item in items]
    response.on, response.covered_by = [""] * len(items), [""] * len(items)
    response.agents = convert.scene_to_msg(truth.agents(floor), "truth", planar.MAP)
    response.facts = convert.beliefs_to_msg({ROBOT: truth.facts(floor)}, "truth", floor.time)
