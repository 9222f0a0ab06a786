"""The scene as RViz and TF want it, and reports from other frames."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from geometry_msgs.msg import Point, Pose, Quaternion, TransformStamped, Vector3
from std_msgs.msg import ColorRGBA, Header
from tf2_msgs.msg import TFMessage
from transforms3d.quaternions import mat2quat, qmult
from visualization_msgs.msg import Marker, MarkerArray

from tandem_core.colours import rgb
from tandem_core.scene import Array, Kind, Scene, Thing

_MARKER_TYPES = {"ball": Marker.SPHERE, "cylinder": Marker.CYLINDER, "cup": Marker.CYLINDER}


def transformed(scene: Scene, pose: Array) -> Scene:
    turn = mat2quat(pose[:3, :3])
    turned = [np.roll(qmult(turn, np.roll(xyzw, 1)), -1) for xyzw in scene.orientations]
    return replace(
        scene,
        positions=scene.positions @ pose[:3, :3].T + pose[:3, 3],
        orientations=np.reshape(turned, (-1, 4)),
    )


def transforms(things: Iterable[Thing], header: Header) -> TFMessage:
    message = TFMessage()
    for thing in things:
        pose = _pose(thing)
        stamped = TransformStamped(header=header, child_frame_id=f"things/{thing.id}")
        shift = stamped.transform.translation
        shift.x, shift.y, shift.z = thing.position
        stamped.transform.rotation = pose.orientation
        message.transforms.append(stamped)
    return message


def markers(scene: Scene, header: Header) -> MarkerArray:
    """A shape and a label for each thing. One that is only remembered is drawn faint."""
    drawn = [Marker(header=header, action=Marker.DELETEALL)]
    for number, thing in enumerate(scene):
        red, green, blue = rgb(thing.colour)
        colour = ColorRGBA(r=red, g=green, b=blue, a=1.0 if thing.visible else 0.3)
        usual = Marker.CUBE if thing.kind == Kind.OBJECT else Marker.SPHERE
        shape = Marker(header=header, ns="things", id=number, pose=_pose(thing), color=colour)
        shape.type = _MARKER_TYPES.get(thing.shape, usual)
        shape.scale = Vector3(x=thing.size[0], y=thing.size[1], z=thing.size[2])
        label = Marker(header=header, ns="labels", id=number, pose=_pose(thing), color=colour)
        label.type, label.text, label.scale.z = Marker.TEXT_VIEW_FACING, thing.id, 0.03
        label.pose.position.z = thing.top + 0.03
        drawn += [shape, label]
    return MarkerArray(markers=drawn)


def _pose(thing: Thing) -> Pose:
    return Pose(
        position=Point(**dict(zip("xyz", thing.position, strict=True))),
        orientation=Quaternion(**dict(zip("xyzw", thing.orientation, strict=True))),
    )
