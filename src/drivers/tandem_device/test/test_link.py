import asyncio
import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tandem_core import virtual_time
from tandem_core.errors import BadInput
from tandem_device.cable import serial_cable
from tandem_device.link import CHUNK, LinkDown, explain, serial_link
from tandem_device.ros.driver import DriverNode
from tandem_device.watchdog import Watchdog
from tandem_ros.loop import wall_sleep


def why_not(port):
    with pytest.raises((OSError, LinkDown)) as caught, serial_link(str(port), 9600):
        pass
    return explain(caught.value, str(port))


def test_a_port_that_cannot_be_opened_is_explained(tmp_path):
    port = tmp_path / "port"
    assert why_not(port) == f"there is no device at {port}: is it plugged in and switched on?"
    with serial_cable(port), serial_link(str(port), 9600):
        assert why_not(port) == f"another program is using {port}"
    port.write_text("notes")
    assert why_not(port) == f"{port} is not a serial port"
    assert port.read_text() == "notes"


def test_missing_permission_says_what_to_do(tmp_path, as_nobody):
    with serial_cable(tmp_path / "port"):
        terminal = (tmp_path / "port").resolve()
        terminal.chmod(0)
        with as_nobody():
            message = why_not(terminal)
        advice = "udev rule" if terminal.group() == "root" else f"usermod -aG {terminal.group()}"
    assert message.startswith(f"no permission to open {terminal}")
    assert advice in message


def test_an_emulator_never_takes_the_place_of_a_file(tmp_path):
    (port := tmp_path / "port").write_text("notes")
    with pytest.raises(BadInput, match="cannot be made a port"), serial_cable(port):
        pass
    assert port.read_text() == "notes"


def test_a_cable_carries_every_byte_at_the_right_rate_only_and_can_be_pulled(tmp_path):
    port, every = tmp_path / "port", bytes(range(256))

    async def echo():
        with serial_cable(port) as cable:
            await cable.answer(lambda data: data, 9600)

    async def main():
        device = asyncio.create_task(echo())
        await asyncio.sleep(0)
        with serial_link(str(port), 19200) as link, pytest.raises(TimeoutError):  # noqa: PT012
            link.write(b"?")
            await asyncio.wait_for(link.read(), 0.2)
        with serial_link(str(port), 9600) as link:
            link.write(every)
            assert (await link.expect(b"\0.{255}"))[0] == every
            device.cancel()
            with pytest.raises(OSError) as caught:  # noqa: PT011
                await link.read()
        return explain(caught.value, "it")

    assert asyncio.run(asyncio.wait_for(main(), 60)).startswith("lost the connection to it")


@given(noise=st.binary(max_size=30), random=st.randoms())
def test_what_is_expected_is_found_however_it_is_split(wire, chop, noise, random):
    async def main():
        link = wire(lambda data: chop(data, random))
        link.write(noise + b"<one\n>" + b"<two\n>")
        return [(await link.expect(rb"<(one.|two.)>"))[1] for _ in range(2)]

    assert virtual_time.run(main()) == [b"one\n", b"two\n"]


def test_endless_noise_takes_no_more_memory(wire):
    async def main():
        link = wire(lambda data: 50 * [data])
        link.write(CHUNK * b"x")
        with pytest.raises(TimeoutError):
            await asyncio.wait_for(link.expect(b"y"), 1)
        return len(link.unread)

    assert virtual_time.run(main()) == 2 * CHUNK


def test_only_one_who_has_spoken_is_missed():
    watchdog = Watchdog(["executive", "motor"], silence=3)
    for name in ("motor", "console"):
        watchdog.hear(name)
    watchdog.wait(2.75)
    assert watchdog.silent == []
    watchdog.wait(0.25)
    assert watchdog.silent == ["motor"]
    watchdog.hear("motor")
    assert watchdog.silent == []


def test_a_process_is_not_idle_while_a_thread_works_or_bytes_wait(ros, eventually, tmp_path):
    async def main(session):
        node = session.add(lambda **options: DriverNode("bell", moves=False, **options))
        idle, go_on = [], threading.Event()
        work = node.spawn(node.in_thread(lambda: go_on.wait(60)))
        await asyncio.sleep(0)
        session.loop.on_idle = lambda: idle.append("idle")
        await wall_sleep(0.1)
        assert not idle
        go_on.set()
        await work
        await eventually(lambda: idle)

        with (
            serial_cable(tmp_path / "port") as cable,
            serial_link(f"{tmp_path}/port", 9600) as link,
        ):
            idle.clear()
            for _ in range(200):
                link.write(b"x")
                await cable.read()
            assert not idle

    ros(main)
