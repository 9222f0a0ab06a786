import asyncio
import collections

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tandem_core import virtual_time
from tandem_core.profile import load_profile
from tandem_description import body_of
from tandem_device.joints import Limits, Trajectory
from tandem_device.link import LinkDown
from tandem_trisk.barrett import RADIANS, Garbled, Hand
from tandem_trisk.emulation import BarrettHand
from tandem_trisk.fingers import Fingers

LIMITS = Limits.of(body_of(load_profile("trisk")), "right_hand")
COUNTS = st.tuples(*3 * [st.integers(-20, 17800)], st.integers(0, 3150))
REST = np.zeros(4)


def homed(counts=(0, 0, 0, 0), unit=150.0):
    device = BarrettHand(counts.__getitem__, unit)
    device.initialised = 4 * [True]
    return device


def test_the_emulator_plays_the_manuals_example():
    counts = [100, 200, 0, 0]
    device = homed(counts)
    for line in (
        b"12FSET LCV 1 LCVC 1 LCPG 0 LFV 0 LFS 1 LFAP 0 LFDP 1 LFDPC 1\r",
        b"4FSET LCV 0 LCPG 0 LFV 0 LFS 0 LFAP 0 LFDP 1 LFDPC 1\r",
        b"PSET LFT 1\r",
    ):
        assert device.receive(line) == line[:-1] + b"\n\r=> "
    assert device.receive(b"124LOOP\r") == b"124LOOP*"
    counts[:] = 105, 198, 0, 1
    assert device.receive(b"C\x10\xf0") == b"*\xff\x05\xff\xfe\x01\x00\xfa"
    assert device.velocities == [16, -16, 0, 0]
    assert device.receive(b"\x03") == b"\n\r=> "
    assert device.receive(b"JUMP\r") == b"JUMP\n\rERR 32\n\r=> "


def test_the_driver_speaks_as_the_manual_says(wire):
    device = homed((17800, 8900, 0, 3150))

    async def main():
        hand = Hand(link := wire(lambda data: [device.receive(data)]), 1)
        await hand.start(lambda: True)
        return link.written, await hand.exchange(np.array([16, -16, 300, 0]))

    written, angles = virtual_time.run(main())
    assert written[1:] == [
        b"1234FGET S\r",
        b"1234FSET LCV 1 LCVC 1 LCPG 0 LFV 0 LFS 0 LFAP 1 LFDP 0 LFDPC 1\r",
        b"PSET LFT 0\r",
        b"1234LOOP\r",
        b"C\x10\xf0\x7f\x00",
    ]
    assert np.degrees(angles) == pytest.approx([140, 70, 0, 180])


def test_a_hand_that_was_off_is_homed_but_not_while_stopped(wire):
    counts = [5000] * 3 + [0]
    device = BarrettHand(counts.__getitem__)

    async def main():
        hand = Hand(link := wire(lambda data: [device.receive(data)]), 1)
        with pytest.raises(LinkDown, match="may not move now"):
            await hand.start(lambda: False)
        starting = asyncio.create_task(hand.start(lambda: True))
        while not starting.done():
            await asyncio.sleep(0.1)
            if printed := device.step(0.1):
                link.pieces.put_nowait(printed)
            counts[:] = map(round, device.drives)
        starting.result()
        assert link.written.count(b"HI\r") == 1

    virtual_time.run(main())
    assert (counts, device.looping) == ([0] * 4, [0, 1, 2, 3])


@given(counts=COUNTS, half=st.integers(0, 4), noise=st.binary(max_size=20), random=st.randoms())
def test_the_loop_is_entered_from_any_state_and_read_in_any_pieces(
    wire, chop, counts, half, noise, random
):
    device = homed(counts)

    async def main():
        link = wire(lambda data: chop(b"".join(map(device.receive, chop(data, random))), random))
        hand = Hand(link, 1)
        device.receive(noise)
        for _ in range(2):
            await hand.start(lambda: False)
            assert await hand.exchange(REST) == pytest.approx(counts * RADIANS)
            device.receive(b"C\x7f\x7f\x7f"[:half])  # the cable is pulled within a block

    virtual_time.run(main())


@given(counts=COUNTS, random=st.randoms())
def test_damaged_feedback_is_noticed_or_within_the_hands_range(wire, spoil, counts, random):
    sound = b"*" + b"".join(count.to_bytes(2, signed=True) for count in counts)
    damaged = spoil(sound, random)

    async def main():
        return await Hand(wire(lambda _: [damaged]), 1).exchange(REST)

    try:
        angles = virtual_time.run(main())
    except (Garbled, TimeoutError):
        return
    assert (len(damaged), damaged[:1]) == (9, b"*")
    assert (np.abs(angles - 1.5) < 2.2).all()


def test_an_error_in_the_loop_is_put_into_words(wire):
    async def main():
        await Hand(wire(lambda _: [b"\n\rERR 81", b"94\n\r=> "]), 1).exchange(REST)

    with pytest.raises(LinkDown, match="error 8194: no motor, it is too hot"):
        virtual_time.run(main())


def close(unit, period, lag, obstacle=9.0):
    """Close the fingers to 1.2 rad in 1 s. Gives a finger's path, and the last velocities."""
    fingers, where = Fingers(LIMITS, 150.0, lag + 0.05), np.zeros(4)
    path = collections.deque([where] * (round(lag / period) + 1))
    fingers.follow(Trajectory(np.array([1.0]), np.array([[1.2, 1.2, 1.2, 0, 0]])), 0.0)
    for now in np.arange(0, 3, period):
        fingers.angles = path[-1 - round(lag / period)]
        velocities = fingers.velocities(now)
        path.append(np.minimum(path[-1] + velocities * unit * RADIANS * period, obstacle))
    return np.array(path)[:, 0], velocities


@pytest.mark.parametrize(
    ("unit", "period", "lag"), [(100, 0.045, 0), (150, 0.045, 0), (220, 0.045, 0), (150, 0.1, 0.3)]
)
def test_fingers_arrive_though_readings_lag_or_the_unit_is_wrong(unit, period, lag):
    path, _ = close(unit, period, lag)
    assert path[-1] == pytest.approx(1.2, abs=0.015)
    assert path.max() < 1.21


def test_fingers_stop_pressing_on_a_thing():
    path, velocities = close(150, 0.045, 0, obstacle=0.8)
    assert (path[-1], velocities.tolist()) == (0.8, [0, 0, 0, 0])
