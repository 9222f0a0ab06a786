import asyncio
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tandem_core import virtual_time
from tandem_core.errors import BadInput, Refused
from tandem_device.link import LinkDown
from tandem_msgs.msg import Landmarks
from tandem_msgs.srv import Operate
from tandem_ros import qos
from tandem_ros.frames import Frames
from tandem_stargazer.emulation import StarGazer
from tandem_stargazer.frames import Fix, Parser, Remark
from tandem_stargazer.ros.driver import StarGazerNode
from tandem_stargazer.ros.emulator import StarGazerEmulator
from tandem_stargazer.sensor import Sensor, parse_settings

# As printed in the user's guide, and in the reference driver.
GUIDE = b"~^I+150.23|-33.12|+12.00|64`"
ONE = b"~^148|-175.91|+98.74|+7.10|182.39`"
TWO = b"~^248|-176.67|+98.38|+8.39|181.91|370|-178.41|-37.05|+8.97|179.51`"
OTHERS = [b"~*Dead zone`", b"~*DeadZone`", b"~*CMOS|Success`", b"~^F-165.74|-33.12|+12.00|2`"]
FRAMES = st.sampled_from([GUIDE, ONE, TWO, *OTHERS])


def stances(frame):
    """Each landmark's id and height, and the sensor's pose under it."""
    (fix,) = Parser().feed(frame)
    return [(one.id, one.height, *one.pose.inverse()) for one in fix.landmarks]


def test_the_printed_frames_are_read_in_both_layouts():
    assert stances(GUIDE) == [pytest.approx((64, None, -0.3312, 0.12, math.radians(-150.23)))]
    assert stances(ONE) == [pytest.approx((48, 1.8239, 0.9874, 0.071, math.radians(175.91)))]
    assert stances(TWO)[1] == pytest.approx((370, 1.7951, -0.3705, 0.0897, math.radians(178.41)))
    assert Parser().feed(b"".join(OTHERS)) == [
        Fix(()),
        Fix(()),
        Remark("*CMOS|Success"),
        Remark("^F-165.74|-33.12|+12.00|2"),
    ]


@pytest.mark.parametrize(("frame", "several"), [(GUIDE, False), (ONE, True)])
def test_the_emulator_writes_the_printed_frames(frame, several):
    device = StarGazer(several)
    device.receive(b"~#CalcStart`")
    (one,) = Parser().feed(frame)[0].landmarks
    assert device.look([(one.id, *one.pose.point, one.height, one.pose.theta)]) == frame


def test_a_landmark_ahead_of_a_sensor_that_has_turned_left_is_to_its_right():
    (landmark,) = Parser().feed(b"~^I-90.00|-100.00|+0.00|2`")[0].landmarks
    assert landmark.pose == pytest.approx((0, -1, -math.pi / 2))


@given(frames=st.lists(FRAMES, max_size=6), random=st.randoms())
def test_split_and_joined_frames_read_the_same(chop, frames, random):
    parser = Parser()
    read = [frame for piece in chop(b"".join(frames), random) for frame in parser.feed(piece)]
    assert read == [Parser().feed(frame)[0] for frame in frames]
    assert parser.garbled == 0


@given(frame=FRAMES, noise=st.binary(max_size=900), random=st.randoms())
def test_damage_never_costs_the_next_frame(chop, spoil, frame, noise, random):
    parser, data = Parser(), noise + spoil(frame, random) + TWO
    read = [frame for piece in chop(data, random) for frame in parser.feed(piece)]
    assert read[-1] == Parser().feed(TWO)[0]
    assert isinstance(StarGazer().receive(data), bytes)


@pytest.mark.parametrize(
    "frame",
    [
        ONE.replace(b"^1", b"^2"),
        ONE.replace(b"98.74", b"9874"),
        ONE.replace(b"-175", b"175"),
        GUIDE.replace(b"150", b"950"),
        GUIDE.replace(b"|64", b""),
        GUIDE[1:],
        b"~^`",
        b"~`",
    ],
)
def test_a_frame_of_the_wrong_shape_is_counted_and_dropped(frame):
    parser = Parser()
    assert (parser.feed(frame), parser.garbled) == ([], 1)


@given(random=st.randoms())
def test_parameters_are_set_as_in_the_guide_and_slowly(wire, chop, random):
    device, times, replies = StarGazer(), [], []

    def answer(byte):
        times.append(asyncio.get_running_loop().time())
        replies.append(device.receive(byte))
        return chop(ONE + replies[-1], random) if replies[-1] else []

    async def main():
        sensor = Sensor(link := wire(answer), patience=1)
        await sensor.write({"IDNum": "8", "RefID": "32"})
        await sensor.start()
        return link.written, b"".join(link.written), b"".join(replies), await sensor.read("RefID")

    writes, sent, answered, value = virtual_time.run(main())
    assert sent == b"~#CalcStop`~#IDNum|8`~#RefID|32`~#SetEnd`~#CalcStart`"
    assert answered == b"~!CalcStop`~!IDNum|8`~!RefID|32`~!SetEnd`~!ParameterUpdate`~!CalcStart`"
    assert value == "32"
    assert {len(write) for write in writes} == {1}
    assert np.diff(times).min() >= 0.05 - 1e-9


def test_a_missed_command_is_sent_again_and_an_unknown_one_is_named(wire):
    device, deaf = StarGazer(), iter(range(5))

    async def main():
        link = wire(lambda byte: [device.receive(byte)] if next(deaf, None) is None else [])
        await Sensor(link, patience=1).start()
        assert b"".join(link.written) == 2 * b"~#CalcStart`"
        await Sensor(link, patience=1).write({"Colour": "red"})

    with pytest.raises(LinkDown, match="does not accept Colour=red"):
        virtual_time.run(main())


@pytest.mark.parametrize("setting", ["MarkHeight", "MarkHeight=1`~#Reset", "=2"])
def test_a_bad_setting_is_refused(setting):
    with pytest.raises(BadInput):
        parse_settings([setting])


def test_the_driver_says_why_it_has_no_device(complaints):
    unset, absent, locked = complaints(StarGazerNode, "port")
    assert unset.startswith("set stargazer.port")
    assert absent.startswith("there is no device at")
    assert locked.startswith("no permission to open")


def test_landmarks_come_over_a_serial_port_also_after_a_pulled_cable(ros, eventually, tmp_path):
    port = str(tmp_path / "port")

    async def main(session):
        emulator = session.add(StarGazerEmulator, {"port": port})
        given = {"port": port, "patience": 60, "mount": [0.1, 0.0, 0.4, 0.0]}
        driver = session.add(StarGazerNode, given | {"settings": ["MarkHeight=2200"]})
        probe, heard = session.probe(), []
        frames = Frames(probe, moving=False)
        mounts = []
        frames.on_change.append(lambda: mounts.append(frames.pose("stargazer", "base_link")))
        frames.pose("base_link", "base_link")
        ceiling = probe.create_publisher(Landmarks, "sim/stargazer/landmarks", qos.STREAM)
        probe.create_subscription(Landmarks, "stargazer/landmarks", heard.append, qos.STREAM)

        async def show(ids, poses):
            heard.clear()
            shown = Landmarks(ids=ids, poses=poses)
            await eventually(
                lambda: ceiling.publish(shown) or (heard and list(heard[-1].ids) == ids), 90
            )
            assert list(heard[-1].poses) == pytest.approx(poses, abs=1e-3)

        await show([48], [0.5, -0.25, 2.0, 1.0])
        assert emulator.device.flash["MarkHeight"] == "2200"
        assert (await eventually(lambda: mounts))[0][:3, 3] == pytest.approx([0.1, 0, 0.4])
        emulator.cable.write(b"~^1\xff`")
        await show([], [])
        assert driver.counts["garbled frames"] == 1

        await emulator.unplug()
        await eventually(lambda: "there is no device" in driver.trouble)
        controls = probe.create_client(Operate, "stargazer/operate")
        request = Operate.Request(command="get", arguments=["IDNum"])
        with pytest.raises(Refused, match="there is no device"):
            await probe.call(controls, request, 60)
        emulator.plug()
        await show([2], [0.0, 1.0, 2.0, -3.0])
        asked = probe.spawn(probe.call(controls, request, 90))
        await eventually(lambda: ceiling.publish(Landmarks()) or asked.done(), 90)
        assert asked.result().answer == ["4"]

    ros(main)
