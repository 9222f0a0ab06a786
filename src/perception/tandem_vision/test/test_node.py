import array
import math

import numpy as np
import pytest
from geometry_msgs.msg import TransformStamped
from sensor_msgs.msg import CameraInfo, Image
from std_msgs.msg import Header
from tf2_msgs.msg import TFMessage
from transforms3d.quaternions import mat2quat

from tandem_core import schema
from tandem_core.errors import BadInput
from tandem_core.files import write_atomically
from tandem_msgs.msg import Things
from tandem_ros import convert, qos
from tandem_vision.calibration import Calibration
from tandem_vision.camera import Camera
from tandem_vision.node import VisionNode
from tandem_vision.studio import Studio


def listen(node):
    scenes = []

    def hear(message):
        assert (message.source, message.header.frame_id) == ("vision", "base_link")
        scenes.append(convert.scene_from_msg(message))

    node.create_subscription(Things, "egosphere/detections", hear, qos.EVENTS)
    return scenes


def image(header, pixels, encoding):
    height, width = pixels.shape[:2]
    data, step = array.array("B", pixels.tobytes()), pixels[0].nbytes
    return Image(header=header, height=height, width=width, encoding=encoding, step=step, data=data)


def transform(header, pose):
    link = TransformStamped(header=Header(stamp=header.stamp, frame_id="base_link"))
    link.child_frame_id = header.frame_id
    shift, turn = link.transform.translation, link.transform.rotation
    shift.x, shift.y, shift.z = pose[:3, 3].tolist()
    turn.w, turn.x, turn.y, turn.z = mat2quat(pose[:3, :3]).tolist()
    return TFMessage(transforms=[link])


def test_each_picture_of_a_turning_camera_waits_for_its_own_depth_and_pose(ros, eventually, deep):
    cup, lens = deep.prop("cup", "green", 0.38, 0.05), deep.camera.lens
    k = lens.matrix.ravel().tolist()

    async def main(session):
        vision = session.add(VisionNode, {"robot": "laptop", "depth": "camera/depth"})
        node = session.probe()
        scenes = listen(node)
        kinds = {"camera/image_raw": Image, "camera/depth": Image, "camera/camera_info": CameraInfo}
        colour, depth, info = (node.create_publisher(k, n, qos.STREAM) for n, k in kinds.items())
        tf = node.create_publisher(TFMessage, "tf", qos.STREAM)
        await eventually(lambda: "no picture has come on camera/image_raw" in vision.trouble)
        await eventually(lambda: all(t.get_subscription_count() for t in (colour, depth, info)))
        info.publish(CameraInfo(width=lens.width, height=lens.height, k=k))
        late = []
        for y in np.linspace(-0.1, 0.1, 5):
            camera = Camera.looking(lens, (0, 0, 1.17), (0.38, y, deep.level))
            deep.studio = Studio(camera, deep.level, np.random.default_rng(0))
            view = deep.view(cup)
            header = Header(stamp=convert.stamp(view.time), frame_id="eye")
            colour.publish(image(header, view.picture[..., ::-1], "bgr8"))
            depth.publish(image(header, np.rint(1000 * view.depth).astype("<u2"), "16UC1"))
            late.append(transform(header, camera.pose))
        await eventually(tf.get_subscription_count)
        for message in late:
            tf.publish(message)
        await eventually(lambda: len(scenes) == 5)
        colour.publish(image(header, view.picture, "h264"))
        await eventually(lambda: "'h264'" in vision.trouble)
        return scenes

    scenes = ros(main)
    assert [scene.time for scene in scenes] == pytest.approx([0.1, 0.2, 0.3, 0.4, 0.5])
    for (thing,) in scenes[-2:]:
        assert (thing.id, thing.shape, thing.colour) == ("green_1", "cup", "green")
        assert math.dist(thing.position, cup.centre) < 0.003


def test_a_video_plays_once_the_camera_is_calibrated(ros, eventually, plain, tmp_path):
    ball = plain.prop("ball", "red", 0.38, 0.1)
    way = [ball] * 4 + plain.moved(ball, (0, -0.2, 0), 6)
    video = plain.film(tmp_path / "v.avi", [[prop] for prop in way])

    async def main(session):
        scenes = listen(node := session.probe())
        parameters = {"robot": "laptop", "source": str(video), "folder": str(tmp_path)}
        vision = session.add(VisionNode, parameters)
        await eventually(lambda: "run `tandem calibrate`" in vision.trouble)
        await eventually(lambda: node.count_publishers("egosphere/detections"))
        write_atomically(tmp_path / "calibration.yaml", schema.dump(Calibration.of(plain.camera)))
        await eventually(lambda: "has ended" in vision.trouble and len(scenes) == len(way))
        return scenes

    assert math.dist(ros(main)[-1]["red_1"].position, way[-1].centre) < 0.004


@pytest.mark.parametrize(
    ("parameters", "message"),
    [({"source": "ros:my camera"}, "not the name of a topic"), ({"box_from": -1.0}, "box_from")],
)
def test_a_wrong_parameter_is_refused(ros, parameters, message):
    async def main(session):
        session.add(VisionNode, {"robot": "laptop", **parameters})

    with pytest.raises(BadInput, match=message):
        ros(main)
