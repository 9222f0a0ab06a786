"""The simulator's values as messages, and back."""

import array
from typing import Any

import numpy as np
from geometry_msgs.msg import Quaternion, TransformStamped, Vector3
from numpy.typing import NDArray
from sensor_msgs.msg import CameraInfo, Image, JointState
from std_msgs.msg import Header
from tf2_msgs.msg import TFMessage
from trajectory_msgs.msg import JointTrajectory
from transforms3d.quaternions import mat2quat

from tandem_core.errors import BadInput
from tandem_core.names import ROBOT
from tandem_core.scene import Array, Scene
from tandem_msgs.msg import Forces
from tandem_msgs.srv import Truth
from tandem_ros import convert
from tandem_sim.camera import Picture
from tandem_sim.contacts import Press
from tandem_sim.simulation import Simulation


def trajectory_from_msg(message: JointTrajectory, source: str) -> tuple[Array, Array, Array | None]:
    """Times, positions and, if every point has them, velocities."""
    points, width = message.points, len(message.joint_names)
    for index, point in enumerate(points):
        if len(point.positions) != width or len(point.velocities) not in (0, width):
            raise BadInput(f"needs a value for each of {width} joints", source, f"point {index}")
    times = np.array([convert.seconds(point.time_from_start) for point in points])
    positions = np.array([point.positions for point in points]).reshape(len(points), width)
    if points and all(point.velocities for point in points):
        return times, positions, np.array([point.velocities for point in points])
    return times, positions, None


def joint_state_to_msg(simulation: Simulation) -> JointState:
    names, *columns = simulation.robot.joint_state()
    message = JointState(name=list(names))
    message.header.stamp = convert.stamp(simulation.time)
    message.position, message.velocity, message.effort = (
        array.array("d", np.asarray(column, float).tobytes()) for column in columns
    )
    return message


def forces_to_msg(presses: list[Press], time: float) -> Forces:
    return Forces(
        header=Header(stamp=convert.stamp(time), frame_id=convert.FRAME),
        names=[press.link for press in presses],
        forces=convert.floats([press.force for press in presses]),
        positions=convert.floats([press.point for press in presses]),
    )


def fill_truth(response: Truth.Response, simulation: Simulation) -> None:
    rows = simulation.truth().values()
    scene = Scene.of((row.thing for row in rows), simulation.time)
    response.things = convert.scene_to_msg(scene, "truth")
    response.at = convert.floats([row.at for row in rows])
    response.places = [row.place for row in rows]
    response.heights = convert.floats([row.height for row in rows])
    response.held_by = [row.held_by for row in rows]
    response.on = [row.on for row in rows]
    response.covered_by = [row.covered_by for row in rows]
    response.touched = simulation.touched
    response.facts = convert.beliefs_to_msg({ROBOT: simulation.facts()}, "truth", simulation.time)


def pose_to_msg(picture: Picture, frame: str) -> TFMessage:
    link = TransformStamped(header=_header(picture, convert.FRAME), child_frame_id=frame)
    x, y, z = picture.pose[:3, 3].tolist()
    link.transform.translation = Vector3(x=x, y=y, z=z)
    w, x, y, z = mat2quat(picture.pose[:3, :3]).tolist()
    link.transform.rotation = Quaternion(x=x, y=y, z=z, w=w)
    return TFMessage(transforms=[link])


def info_to_msg(picture: Picture, frame: str) -> CameraInfo:
    return CameraInfo(
        header=_header(picture, frame),
        height=picture.colour.shape[0],
        width=picture.colour.shape[1],
        distortion_model="plumb_bob",
        d=[0.0] * 5,
        k=picture.intrinsics.ravel(),
        r=np.eye(3).ravel(),
        p=(picture.intrinsics @ np.eye(3, 4)).ravel(),
    )


def image_to_msg(picture: Picture, pixels: NDArray[Any], frame: str) -> Image:
    return Image(
        header=_header(picture, frame),
        height=pixels.shape[0],
        width=pixels.shape[1],
        encoding="rgb8" if pixels.ndim == 3 else "32FC1",
        step=pixels[0].nbytes,
        data=array.array("B", pixels.tobytes()),
    )


def _header(picture: Picture, frame: str) -> Header:
    return Header(stamp=convert.stamp(picture.time), frame_id=frame)
