import contextlib
import math
import socket

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tandem_core import virtual_time
from tandem_core.errors import BadInput
from tandem_core.profile import load_profile
from tandem_description import body_of
from tandem_device.link import Link, LinkDown
from tandem_muecas import dynamixel, ssc32
from tandem_muecas.dynamixel import SPEED_STEP, STEP, Chain
from tandem_muecas.emulation import Dynamixels, Ssc32
from tandem_muecas.ssc32 import MICROSECONDS, Board
from tandem_muecas.wiring import load_wiring

hexes = bytes.fromhex

# As printed in Robotis's manual.
PING, PONG = hexes("FF FF 01 02 01 FB"), hexes("FF FF 01 02 00 FC")
READ_TEMPERATURE, TEMPERATURE = hexes("FF FF 01 04 02 2B 01 CC"), hexes("FF FF 01 03 00 20 DB")
SYNC_WRITE = hexes("FF FF FE 0E 83 1E 04 00 10 00 50 01 01 20 02 60 03 67")


class Bus(Link):
    """Each packet is answered as it is sent, in the pieces that `answer` gives."""

    def __init__(self, near, far, answer):
        super().__init__(near.fileno())
        self.far, self.answer, self.written = far, answer, []

    def write(self, data):
        self.written.append(data)
        for piece in self.answer(data):
            self.far.sendall(piece)


@contextlib.contextmanager
def chained(answer, patience=60.0):
    near, far = socket.socketpair()
    with near, far:
        bus = Bus(near, far, answer)
        yield Chain(bus, patience), bus


def servos(angle=0.0):
    return Dynamixels([0, 1], lambda _: angle)


def test_dynamixel_packets_are_those_of_the_manual():
    with chained(lambda data: [TEMPERATURE] * (data == READ_TEMPERATURE)) as (chain, bus):
        assert chain.read(1, 0x2B, 1) == b"\x20"
        goals = {0: (0x010, 0x150), 1: (0x220, 0x360)}
        chain.move({n: ((at - 512) * STEP, pace * SPEED_STEP) for n, (at, pace) in goals.items()})
    assert bus.written == [READ_TEMPERATURE, SYNC_WRITE]


@given(random=st.randoms())
def test_emulated_servos_answer_as_in_the_manual_however_packets_are_split(chop, random):
    device = servos()
    pieces = chop(b"\0\xff" + PING + SYNC_WRITE + READ_TEMPERATURE, random)
    assert b"".join(device.receive(piece, 0) for piece in pieces) == PONG + TEMPERATURE
    assert math.degrees(device.sweeps[1].end) == pytest.approx(32 * 0.293, abs=0.01)


@given(random=st.randoms(), noise=st.binary(max_size=40))
def test_emulated_servos_ignore_a_damaged_packet_and_recover(random, noise):
    device, damaged = servos(), bytearray(SYNC_WRITE)
    damaged[random.randrange(4, len(damaged))] ^= random.randint(1, 255)
    device.receive(bytes(damaged), 0)
    assert not device.sweeps
    device.receive(noise, 1)
    assert device.receive(PING, 2) == PONG


@given(angle=st.floats(-2.6, 2.6), random=st.randoms())
def test_a_damaged_status_is_never_believed(spoil, chop, angle, random):
    device, damage = servos(angle), [True]

    def answer(data):
        status = device.receive(data, 0)
        if damage and damage.pop():  # more follows, so that a lost byte costs no waiting
            return [*chop(spoil(status, random), random), 40 * status]
        return chop(status, random)

    with chained(answer) as (chain, _):
        assert chain.angle(1) == pytest.approx(angle, abs=STEP / 2 + 1e-9)


def test_a_speed_is_never_zero_and_a_goal_never_off_the_scale():
    device = servos()
    with chained(lambda data: [device.receive(data, 0)]) as (chain, _):
        chain.move({0: (9.0, 0.0), 1: (-9.0, 99.0)})
    assert [bytes(device.tables[n][30:34]) for n in (0, 1)] == [
        hexes("ff03 0100"),
        hexes("0000 ff03"),
    ]


def test_a_missing_servo_is_named():
    with chained(lambda _: [], 0.01) as (chain, _), pytest.raises(LinkDown, match="from servo 7"):
        chain.angle(7)


def test_a_group_move_is_that_of_the_guide(wire):
    link = wire(lambda _: [])
    Board(link, 1).move({5: 100 / MICROSECONDS, 10: -750 / MICROSECONDS}, 2.5)
    Board(link, 1).move({0: 9.0, 1: -9.0})
    assert link.written == [b"#5 P1600 #10 P750 T2500\r", b"#0 P2500 #1 P500\r"]


@given(random=st.randoms(), noise=st.binary(max_size=40))
def test_the_emulated_board_moves_as_the_guide_says(chop, random, noise):
    device = Ssc32()
    device.receive(noise + b"\x1b#5P1500#17p2250 #2P1500\r", -99)
    for piece in chop(b"#5 P1600 #17 P750 S500 #2 P2250 T2000 \r", random):
        device.receive(piece, 0)
    assert device.receive(b"QP17\rQ\r", 1.5) == bytes([150]) + b"+"
    assert device.receive(b"Q\rQP5 QP17 QP2\r", 3) == b"." + bytes([160, 75, 225])


@given(random=st.randoms(), noise=st.binary(max_size=20))
def test_the_boards_pulses_are_read_right_though_one_answer_is_damaged(wire, chop, random, noise):
    device, count = Ssc32(), iter(range(99))
    device.receive(b"#3 P2000\r#4 P", 0)
    damaged = random.randint(1, 2)

    def answer(data):
        reply, number = device.receive(data, 0), next(count)
        if number == damaged:
            reply = bytes([reply[0] ^ random.randint(1, 255)]) + reply[1:]
        return chop(reply if number else noise + reply, random)

    async def main():
        board = Board(wire(answer), 1)
        assert (await board.greet()).endswith("SSC32-V2.50USB")
        return await board.angles([3, 4])

    assert virtual_time.run(main()) == [pytest.approx(math.pi / 4), None]


@pytest.mark.parametrize(
    ("servo", "message"),
    [
        ("jow: {id: 2}", "line 4, servos.jow: the body has no such joint; did you mean 'jaw'"),
        ("jaw: {id: 1}", "neck_yaw has the id 1 too"),
        ("jaw: {id: 32}", "ids end at 31"),
        ("jaw: {id: 2, ratio: 0}", "must not be zero"),
        ("jaw: {id: 2, zero: 90}", "past its 1.57 rad"),
    ],
)
def test_bad_wiring_is_refused(tmp_path, servo, message):
    (file := tmp_path / "w.yaml").write_text(
        f"format: 1\nservos:\n  neck_yaw: {{id: 1}}\n  {servo}"
    )
    with pytest.raises(BadInput, match=message):
        load_wiring(file, body_of(load_profile("muecas")), ssc32.MAKE)


def test_wiring_turns_and_gears_a_joint(tmp_path):
    (file := tmp_path / "w.yaml").write_text(
        "format: 1\nservos: {jaw: {id: 2, zero: 1, ratio: -3}}"
    )
    jaw = load_wiring(file, body_of(load_profile("muecas")), dynamixel.MAKE)["jaw"]
    assert (jaw.angle(0.25), jaw.position(0.25), jaw.position(1)) == (0.25, 0.25, 0)
