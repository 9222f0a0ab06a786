import contextlib
import errno
import math
import socket

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tandem_bert2 import vicon
from tandem_bert2.emulation import tracker_packets
from tandem_bert2.markers import Markers, Room
from tandem_bert2.ros.capture import TfCaptureNode, ViconNode
from tandem_bert2.ros.studio import TfCaptureEmulator, ViconEmulator
from tandem_core import schema
from tandem_core.files import shipped
from tandem_core.scene import Scene, Thing
from tandem_description.tree import pose, quaternion
from tandem_msgs.msg import Things
from tandem_ros import convert, qos

# By the stream's table of offsets: frame 258, one item, of kind 0 and 72 bytes, called "toy".
PACKET = bytes.fromhex(
    "02010000 01 00 4800 746f79" + "00" * 21
    + "0000000000408f40 0000000000407fc0 0000000000708740"  # 1000, -500 and 750 mm
    + "182d4454fb21f93f 0000000000000000 182d4454fb21f93f"  # a quarter turn about x, then about z
).ljust(256, b"\0")  # fmt: skip
TOY = np.array([[0, -1, 0, 1], [0, 0, -1, -0.5], [1, 0, 0, 0.75], [0, 0, 0, 1]], float)


def some_objects(random, count):
    def triple(most):
        return [random.uniform(0.01, most) for _ in range(3)]

    return [(f"thing {n}", pose(triple(5), triple(1.2))) for n in range(count)]


def test_a_packet_is_laid_out_as_trackers():
    frame, ends = vicon.parse(PACKET)
    assert (frame.number, ends, list(frame.poses)) == (258, True, ["toy"])
    assert frame.poses["toy"] == pytest.approx(TOY)
    assert list(tracker_packets(258, [("toy", TOY)], 256)) == [PACKET]
    assert vicon.parse(PACKET[:32].ljust(256, b"\0"))[0].poses == {}  # it is hidden


@given(st.randoms(use_true_random=False), st.integers(0, 14), st.sampled_from([256, 512, 1024]))
def test_a_frame_that_is_split_over_packets_comes_out_whole(random, count, block):
    stream, objects = vicon.Stream(100), some_objects(random, count)
    packets = [*tracker_packets(7, objects, block), *tracker_packets(8, [], block)]
    frames = [frame for packet in packets for _, frame in stream.receive(packet, 1.0)]
    assert [frame.number for frame in frames] == [7, 8]
    assert list(frames[0].poses) == [name for name, _ in objects]
    assert all(np.allclose(frames[0].poses[name], placed) for name, placed in objects)


@given(st.randoms(use_true_random=False))
def test_chopped_joined_and_corrupt_packets_never_stop_the_stream(chop, spoil, random):
    stream, [packet] = vicon.Stream(100), tracker_packets(7, some_objects(random, 3), 256)
    for bad in [*chop(packet, random), 2 * packet, *(spoil(packet, random) for _ in range(20))]:
        with contextlib.suppress(vicon.Garbled):
            for time, frame in stream.receive(bad, 1.0):
                assert 0.7 < time < 1.001
                assert all((abs(placed) < 100).all() for placed in frame.poses.values())
    assert stream.receive(PACKET, 2.0)[-1][1].poses["toy"] == pytest.approx(TOY)


def test_frames_that_come_in_a_burst_are_timed_by_their_numbers():
    stream = vicon.Stream(100)
    arrivals = [(10, 5.0), (13, 5.1), (17, 5.1), (20, 5.1), (0, 6.0)]  # and then Tracker restarts
    times = [stream.receive(*tracker_packets(n, []), now)[0][0] for n, now in arrivals]
    assert times == pytest.approx([5.0, 5.03, 5.07, 5.1, 6.0], abs=1e-4)


def test_the_rooms_file_places_and_describes_each_body():
    markers = Markers(schema.load(Room, shipped("config", "wiring", "bert2_room.yaml")), 30)
    scene = markers.scene({"box": pose((1.1, 0.1, 0.83)), "drone": pose((1, 1, 1))}, 1.0)
    assert (scene.ids, scene["box"].shape, markers.unknown) == (("box",), "box", {"drone"})
    assert scene["box"].position == pytest.approx((0.5, 0.1, 0.79), abs=1e-4)
    assert [markers.is_due(time) for time in (1.01, 1.02, 1.03)] == [False, False, True]


@pytest.mark.parametrize(
    ("kind", "emulation"), [(ViconNode, ViconEmulator), (TfCaptureNode, TfCaptureEmulator)]
)
def test_things_pass_through_and_again_after_a_pulled_cable(ros, eventually, kind, emulation):
    turned = quaternion(pose(rpy=(0.3, -0.4, 2.0)))
    hand = Thing("Ann/left_hand", (0.7, 0.2, 0.9), kind="hand", agent="Ann", orientation=turned)

    async def main(session):
        emulator = session.add(emulation, {"robot": "bert2"})
        driver = session.add(kind, {"robot": "bert2", "emulated": True})
        probe, seen = session.probe(), []
        truth = probe.create_publisher(Things, "sim/mocap/markers", qos.STREAM)
        probe.create_subscription(Things, "mocap/markers", seen.append, qos.STREAM)

        def shows(x):
            scene = Scene.of([hand, Thing("a", (x, 0, 0.8))], probe.now())
            truth.publish(convert.scene_to_msg(scene, "mocap"))
            return seen and len(seen[-1].ids) == 2 and abs(seen[-1].positions[3] - x) < 1e-5

        await eventually(lambda: shows(0.4))
        found = convert.scene_from_msg(seen[-1])[hand.id]
        assert (found.kind, found.agent) == ("hand", "Ann")
        assert (*found.position, *found.orientation) == pytest.approx((*hand.position, *turned))
        usual, driver.patience = driver.patience, 0.05
        await eventually(lambda: shows(0.45))  # a wait that has begun keeps its old patience
        await emulator.unplug()
        await eventually(lambda: not driver.is_connected and "?" in driver.trouble, 90)
        driver.patience = usual
        emulator.plug()
        await eventually(lambda: shows(0.5) and driver.is_connected)

    ros(main)


def test_it_counts_garbled_packets_and_says_why_it_has_no_stream(ros, eventually, monkeypatch):
    def forbid(*_):
        raise PermissionError(errno.EACCES, "")

    async def main(session):
        async def says(name, listen, words):
            node = session.add(ViconNode, {"robot": "bert2", "listen": listen}, name)
            await eventually(lambda: words in node.diagnosis().message)
            assert node.diagnosis().level == node.diagnosis().ERROR
            await node.close()

        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as own:
            own.bind(("127.0.0.1", 0))
            await says("taken", f"127.0.0.1:{own.getsockname()[1]}", "in use by another program")
            await says("unset", "", "set vicon.listen")
            await says("bare", "51001", "is not HOST:PORT")
            await says("quiet", "127.0.0.1:0", "nothing arrives")
            emulator = session.add(ViconEmulator, {"robot": "bert2"})
            driver = session.add(ViconNode, {"robot": "bert2", "emulated": True})
            await eventually(lambda: emulator._destination)
            for packet in (
                b"",
                PACKET[:50],
                PACKET[:-184] + np.float64(math.nan).tobytes(),
                PACKET,
            ):
                own.sendto(packet, emulator._destination)
            await eventually(lambda: driver.is_connected)
            assert driver.counts["garbled frames"] == 3
        monkeypatch.setattr(socket.socket, "bind", forbid)
        await says("locked", "127.0.0.1:0", "no permission")

    ros(main)
