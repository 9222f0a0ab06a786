import array

import numpy as np
import pytest
from hri_msgs.msg import Expression, IdsList
from sensor_msgs.msg import CameraInfo, Image

from tandem_core.errors import BadInput, Refused
from tandem_faces import messages
from tandem_faces.node import FacesNode
from tandem_msgs import msg, srv
from tandem_ros import convert, qos
from tandem_ros.loop import wall_sleep


def image_of(picture, encoding="rgb8", padding=0):
    rows = np.pad(picture.reshape(len(picture), -1), ((0, 0), (0, padding)))
    height, width = picture.shape[:2]
    data = array.array("B", rows.tobytes())
    return Image(height=height, width=width, encoding=encoding, step=rows.shape[1], data=data)


def test_images_are_decoded_or_refused():
    picture = np.arange(24, dtype=np.uint8).reshape(2, 4, 3)
    assert (messages.picture_of(image_of(picture[..., ::-1], "bgr8", 3)) == picture).all()
    assert (
        messages.picture_of(image_of(picture[..., 0], "mono8"))[..., 2] == picture[..., 0]
    ).all()
    for bad in (image_of(picture, "32FC1"), image_of(picture, "rgba8"), Image(encoding="rgb8")):
        with pytest.raises(BadInput):
            messages.picture_of(bad)


def test_frames_become_faces_heads_and_rep_155(ros, eventually, photograph, tmp_path):
    async def main(session):
        settings = {
            "robot": "muecas",
            "knowledge": str(tmp_path),
            "mount": [0.0, 0.0, 1.5, 0.0, 0.0],
            "patience": 60,
        }
        session.add(FacesNode, settings)
        probe, last, counts, followed = session.probe(), {}, [], set()

        def keep(message):
            if getattr(message, "ids", True):
                last[type(message)] = message

        def follow(tracked):
            for face in set(tracked.ids) - followed:
                followed.add(face)
                topic = f"humans/faces/{face}/expression"
                probe.create_subscription(Expression, topic, keep, qos.STREAM)

        probe.create_subscription(msg.Faces, "faces", keep, qos.STREAM)
        probe.create_subscription(
            msg.Faces, "faces", lambda m: counts.append(len(m.ids)), qos.STREAM
        )
        probe.create_subscription(msg.Things, "egosphere/detections", keep, qos.STREAM)
        probe.create_subscription(IdsList, "humans/faces/tracked", follow, qos.STREAM)
        camera = probe.create_publisher(Image, "camera/image_raw", qos.STREAM)
        lens = probe.create_publisher(CameraInfo, "camera/camera_info", qos.STREAM)
        client = probe.create_client(srv.Operate, "faces/operate")

        async def film():
            # The optical axis is at the right edge, so the face is to the robot's left.
            # His pupils are 40 pixels apart, which at this focal length is 2.2 m.
            k = [1400.0, 0, 320, 0, 1400, 160, 0, 0, 1]
            while True:
                lens.publish(CameraInfo(width=320, height=320, k=list(map(float, k))))
                camera.publish(image_of(photograph("022_happy")))
                await wall_sleep(0.2)

        async def operate(command, *arguments):
            request = srv.Operate.Request(command=command, arguments=list(arguments))
            return (await probe.call(client, request, patience=120)).answer

        filming = probe.spawn(film())
        await eventually(lambda: len(last) == 3 and last[msg.Things].positions[0] > 1, 120)
        [head] = convert.scene_from_msg(last[msg.Things])
        assert head.kind == "head"
        assert head.position == pytest.approx((2.3, 0.26, 1.5), abs=0.15)
        assert abs(head.orientation[2]) > 0.98  # it faces the robot
        assert (last[msg.Faces].emotions, last[msg.Faces].names) == (["happy"], [""])
        assert last[Expression].expression == "happy"
        assert last[Expression].valence > 0.7

        await operate("enrol", "Ann")
        await eventually(lambda: last[msg.Faces].names == ["Ann"])
        assert await operate("list") == ["Ann"]
        await operate("forget", "Ann")
        await eventually(lambda: last[msg.Faces].names == [""])
        for command, cause in ((["forget", "Ann"], "no face is"), (["enrol"], "the commands are")):
            with pytest.raises(Refused, match=cause):
                await operate(*command)
        filming.cancel()
        await eventually(lambda: counts[-1:] == [0])

    ros(main)


def test_a_missing_webcam_is_reported_and_nobody_can_be_enrolled(ros, eventually, tmp_path):
    async def main(session):
        settings = {
            "robot": "muecas",
            "knowledge": str(tmp_path),
            "source": "webcam:987",
            "patience": 0,
        }
        node, probe = session.add(FacesNode, settings), session.probe()
        await eventually(lambda: "/dev/video987: not found" in node.trouble)
        request = srv.Operate.Request(command="enrol", arguments=["Ann"])
        with pytest.raises(Refused, match="no face"):
            await probe.call(probe.create_client(srv.Operate, "faces/operate"), request)

    ros(main)
