import pytest
from hypothesis import given
from hypothesis import strategies as st
from sensor_msgs.msg import Imu, Joy

from tandem_core import virtual_time
from tandem_device.link import LinkDown
from tandem_msgs.msg import Blobs
from tandem_ros import qos
from tandem_wiimote.emulation import WiiMote
from tandem_wiimote.remote import Remote, reach
from tandem_wiimote.reports import GRAVITY, Calibration, parse
from tandem_wiimote.ros.driver import WiiMoteNode
from tandem_wiimote.ros.emulator import WiiMoteEmulator

PIXELS = st.lists(st.tuples(st.integers(0, 1023), st.integers(0, 767)), max_size=4)
hexes = bytes.fromhex


async def started(wire, device):
    remote = Remote(link := wire(device.receive), patience=1)
    await remote.start(sensitivity=3)
    return remote, link


def test_the_camera_is_switched_on_as_the_reference_driver_does(wire):
    _, link = virtual_time.run(started(wire, WiiMote()))
    assert link.written[2:8] == [
        hexes("a2 13 04"),
        hexes("a2 1a 04"),
        hexes("a2 16 04 b00030 01 08") + bytes(15),
        hexes("a2 16 04 b00000 09 02 00 00 71 01 00 aa 00 64") + bytes(7),
        hexes("a2 16 04 b0001a 02 63 03") + bytes(14),
        hexes("a2 16 04 b00033 01 03") + bytes(15),
    ]
    assert link.written[-1] == hexes("a2 12 04 33")


def test_each_form_of_report_is_read():
    still = parse(hexes("31 40 20 86 8a a5"))  # the spare bits of its buttons are set
    assert (still.buttons, still.acceleration, still.blobs) == (set(), hexes("86 8a a5"), None)
    extended = parse(hexes("33 18 08 808080 ff 10 92 34 ff 73 ffffff ffffff"))
    assert extended.buttons == {"a", "up", "plus"}
    assert extended.blobs == [(511, 528), (820, 511)]
    pairs = "ff 10 97 34 ff ffffffffff"
    assert parse(hexes(f"36 0000 {pairs}") + bytes(9)).blobs == extended.blobs
    assert parse(hexes(f"37 0000 808080 {pairs}") + bytes(6)).blobs == extended.blobs


def test_the_accelerometer_is_calibrated_by_its_memory_unless_that_is_damaged():
    block = hexes("82 82 82 15 9C 9C 9E 38 40 3E")
    assert Calibration.stored(block).convert(hexes("82 68 9e")) == [0, -GRAVITY, GRAVITY]
    assert Calibration.stored(b"\x83" + block[1:]) == Calibration()
    assert Calibration.stored(bytes(9) + b"\x55") == Calibration()


@given(pixels=PIXELS, noise=st.lists(st.binary(min_size=1, max_size=30)), random=st.randoms())
def test_blobs_arrive_whatever_came_before_them(wire, pixels, noise, random):
    async def main():
        remote, link = await started(wire, device := WiiMote())
        (packet,) = device.look(pixels)
        cut = random.randrange(1, len(packet) - 1)
        broken = [packet[:cut], b"\0" + packet[cut:], packet + packet, *(b"\0" + n for n in noise)]
        for piece in [*broken, packet]:
            link.pieces.put_nowait(piece)
        assert (await remote.next()).blobs == pixels
        assert remote.garbled == len(broken)

    virtual_time.run(main())


@given(kind=st.sampled_from(b"\x20\x21\x22\x30\x31\x33\x36\x37\x3e"), data=st.binary(min_size=24))
def test_no_bytes_give_a_blob_off_the_grid(kind, data):
    for length in range(24):
        if report := parse(bytes([kind]) + data[:length]):
            assert all(0 <= x < 1024 and 0 <= y < 768 for x, y in report.blobs or ())
        for command in (0x12, 0x15, 0x16, 0x17):
            assert all(
                parse(r[1:]) for r in WiiMote().receive(bytes([0xA2, command]) + data[:length])
            )


def test_reports_go_on_after_an_extension_is_plugged_in(wire):
    async def main():
        remote, link = await started(wire, device := WiiMote())
        device.battery = 0x68
        link.pieces.put_nowait(device.plug_extension())
        assert device.look([(1, 2)]) == []
        await remote.next()
        assert remote.battery == 0.5
        assert parse(device.look([(1, 2)])[0][1:]).blobs == [(1, 2)]

    virtual_time.run(main())


def test_hidraw_carries_the_same_reports_without_their_header(wire):
    device = WiiMote()

    async def main():
        link = wire(lambda report: [reply[1:] for reply in device.receive(b"\xa2" + report)])
        await (remote := Remote(link, patience=1, headers=False)).start(sensitivity=5)
        link.pieces.put_nowait(device.look([(7, 700)])[0][1:])
        return (await remote.next()).blobs

    assert virtual_time.run(main()) == [(7, 700)]


def test_nothing_is_written_to_a_file_that_is_no_wiimote(tmp_path):
    (file := tmp_path / "hidraw0").write_text("notes")
    with pytest.raises(LinkDown, match="is not a hidraw device"):
        virtual_time.run(reach(str(file), 1).__aenter__())
    assert file.read_text() == "notes"


def test_the_driver_says_why_it_has_no_device(complaints):
    unset, absent, locked = complaints(WiiMoteNode, "address")
    assert unset.startswith("set wiimote.address")
    assert absent.startswith("there is no device at")
    assert locked.startswith("no permission to open")


def test_a_lost_wiimote_lets_go_of_its_buttons_and_is_found_again(ros, eventually):
    async def main(session):
        emulator = session.add(WiiMoteEmulator)
        driver = session.add(WiiMoteNode, {"emulated": True, "address": "never opened"})
        probe, blobs, joys, felt = session.probe(), [], [], []
        probe.create_subscription(Blobs, "wiimote/blobs", blobs.append, qos.STREAM)
        probe.create_subscription(Imu, "wiimote/imu", felt.append, qos.STREAM)
        probe.create_subscription(Joy, "joy", joys.append, qos.EVENTS)
        ceiling = probe.create_publisher(Blobs, "sim/wiimote/blobs", qos.STREAM)

        async def show(pixels, until=lambda: True):
            await eventually(
                lambda: (
                    ceiling.publish(Blobs(pixels=pixels))
                    or (blobs and list(blobs[-1].pixels) == pixels and until())
                ),
                90,
            )

        await show(
            [255.0, 3.0, 1023.0, 767.0], until=lambda: felt and probe.count_publishers("/joy")
        )
        assert felt[-1].linear_acceleration.y == pytest.approx(-GRAVITY)
        emulator.device.pressed, emulator.device.battery = [0, 1], 5
        emulator.send([emulator.device.plug_extension()])
        await show([], until=lambda: joys)
        assert list(joys[-1].buttons) == [0, 1, *[0] * 9]
        assert driver.trouble == "its batteries are low"

        await emulator.unplug()
        await eventually(lambda: not any(joys[-1].buttons) and "no device" in driver.trouble)
        emulator.plug()
        await show([10.0, 20.0])
        assert driver.counts["connections"] == 2

    ros(main)
