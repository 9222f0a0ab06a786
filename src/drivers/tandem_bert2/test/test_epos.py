import collections
import errno
import os

import can
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tandem_bert2.emulation import ENABLED, FAULT, Epos
from tandem_bert2.epos import Drives
from tandem_bert2.ros.driver import EposNode
from tandem_bert2.ros.emulator import EposEmulator
from tandem_bert2.wiring import Axis, Wiring, load_wiring
from tandem_core.errors import BadInput
from tandem_core.profile import load_profile
from tandem_description import body_of
from tandem_device.link import LinkDown

BERT2 = load_profile("bert2")
BODY = body_of(BERT2)
ELBOW = "left_elbow_flexion"


class Bench(can.BusABC):
    """One drive, which answers at once. `spoil` may put other frames in place of each answer."""

    def __init__(self, generation=2):
        super().__init__("bench")
        self.epos, self.sent, self.spoil = Epos(2, generation), [], lambda data: [data]
        self.epos.position = 1500
        axes = {ELBOW: Axis(id=2, counts=1000, zero=500)}
        wiring = Wiring(format=1, generation=generation, axes=axes)
        self.drives = Drives(wiring, BODY, 0.004, collections.Counter())

    def __enter__(self):
        def connect(network, **_):
            network.bus, self.network = self, network

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("canopen.Network.connect", connect)
            self.drives.open("bench:0")
        return self

    def send(self, frame, timeout=None):
        self.sent.append(f"{frame.arbitration_id:03x} {frame.data.hex(' ')}".strip())
        for can_id, data in self.epos.receive(frame.arbitration_id, bytes(frame.data)):
            for piece in self.spoil(data):
                for listener in self.network.listeners:
                    listener(can.Message(arbitration_id=can_id, data=piece))


@pytest.mark.parametrize(("generation", "mode", "target"), [(2, "ff", "62 20"), (4, "08", "7a 60")])
def test_the_frames_are_those_of_cia_301_and_402(generation, mode, target):
    with Bench(generation) as bus:
        assert bus.drives.start(0.02, False) == {ELBOW: 1.0}
        assert bus.drives.exchange({ELBOW: 1.25}) == {ELBOW: 1.0}
    wanted = [
        "602 40 00 10 00 00 00 00 00",  # the device's type
        "000 80 02",  # pre-operational
        f"602 23 00 16 01 20 00 {target}",  # the first RPDO carries the setpoint
        "602 23 00 1a 02 20 00 64 60",  # the first TPDO carries the position
        f"602 23 {target} 00 dc 05 00 00",  # hold where it is
        f"602 2f 60 60 00 {mode} 00 00 00",
        "602 2b 40 60 00 06 00 00 00",  # shutdown
        "602 2b 40 60 00 0f 00 00 00",  # enable operation
        "000 01 02",  # start
        "202 d6 06 00 00",
        "080",  # SYNC
    ]
    assert list(dict.fromkeys(frame for frame in bus.sent if frame in wanted)) == wanted
    assert (bus.epos.state, bus.epos.demand) == (ENABLED, 1750)


@pytest.mark.parametrize(
    ("asked", "answer"),
    [
        ("40 41 60 00 00 00 00 00", "4b 41 60 00 40 81 00 00"),
        ("40 00 10 00 00 00 00 00", "43 00 10 00 92 01 02 00"),
        ("2b 40 60 00 06 00 00 00", "60 40 60 00 00 00 00 00"),
        ("40 34 12 00 00 00 00 00", "80 34 12 00 00 00 02 06"),
        ("23 64 60 00 00 00 00 00", "80 64 60 00 02 00 01 06"),
    ],
)
def test_the_emulator_answers_as_the_standard_says(asked, answer):
    assert Epos(1).receive(0x601, bytes.fromhex(asked)) == [(0x581, bytes.fromhex(answer))]


@pytest.mark.parametrize(
    ("state", "words"),
    [({"homed": False}, "not homed"), ({"position": 9000}, "far past its limits")],
)
def test_a_drive_that_does_not_know_where_it_is_stays_off(state, words):
    with Bench() as bus:
        vars(bus.epos).update(state)
        with pytest.raises(LinkDown, match=rf"node 2 \({ELBOW}\).*{words}"):
            bus.drives.start(0.02, True)
        assert bus.epos.demand is None


@given(st.randoms(use_true_random=False), st.sampled_from(["lost", "split", "joined"]))
def test_a_spoilt_reading_is_asked_for_again(random, how):
    def once(data):
        bus.spoil, cut = lambda data: [data], random.randint(1, 5)
        return {"lost": [], "split": [data[:cut], data[cut:]], "joined": [(2 * data)[:8]]}[how]

    with Bench() as bus:
        bus.drives.start(0.02, False)
        bus.epos.position, bus.spoil = random.randint(600, 2800), once
        assert bus.drives.exchange({}) == {ELBOW: (bus.epos.position - 500) / 1000}


@given(st.randoms(use_true_random=False))
def test_corrupt_answers_end_in_plain_words_or_a_position_near_the_limits(spoil, random):
    with Bench() as bus:
        bus.spoil = lambda data: [spoil(data, random)[:8] if random.random() < 0.05 else data]
        try:
            bus.drives.start(0.02, False)
            assert all(-0.2 < bus.drives.exchange({})[ELBOW] < 2.6 for _ in range(20))
        except LinkDown as error:
            assert f"node 2 ({ELBOW})" in str(error)  # noqa: PT017


@given(st.lists(st.tuples(st.sampled_from([0, 0x80, 0x201, 0x601]), st.binary(max_size=8))))
def test_the_emulator_takes_any_frames(frames):
    epos = Epos(1)
    assert all(len(data) <= 8 for frame in frames for _, data in epos.receive(*frame))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("{id: 2,", "{id: 1,", "line 8.*hip_rotation has the id 1 too"),
        ("hip_flexion", "hip_flex", "line 8.*hip_flexion"),
        ("counts: 31831", "counts: 0", "must not be zero"),
        ("  hip_flexion", "# hip_flexion", "lacks hip_flexion"),
    ],
)
def test_bad_wiring_is_refused(tmp_path, old, new, words):
    text = BERT2.file("../wiring/bert2.yaml").read_text()
    (path := tmp_path / "wiring.yaml").write_text(text.replace(old, new))
    with pytest.raises(BadInput, match=words):
        load_wiring(path, BODY)


@pytest.fixture
def bert2(joint_rig):
    return lambda session, **settings: joint_rig(
        session, EposNode, EposEmulator, "bert2", period=0.04, **settings
    )


async def set_off(rig):
    before = rig.emulator.drives[ELBOW].demand
    rig.send("left_arm", 200, **{ELBOW: 0.2})
    await rig.until(lambda: rig.emulator.drives[ELBOW].demand != before)


async def stands_still(rig):
    await rig.cycles(10)
    before = rig.emulator.drives[ELBOW].demand
    await rig.cycles(5)
    return rig.emulator.drives[ELBOW].demand == before


@pytest.mark.parametrize("cause", ["stop", "silence"])
def test_it_clamps_and_halts(ros, bert2, cause):
    async def main(session):
        rig = await bert2(session, silence=0.25).ready()
        rig.send("right_arm", 0.01, right_elbow_flexion=9.0)
        wanted = pytest.approx(BODY.rest | {"right_elbow_flexion": 2.3}, abs=1e-4)
        await rig.until(lambda: rig.reported == wanted)
        await set_off(rig)
        await rig.halt(cause)
        rig.send("left_arm", 1, **{ELBOW: 1.0})
        await rig.until(lambda: rig.driver.counts["dropped commands"])
        assert await stands_still(rig)
        assert rig.driver.diagnosis().message.startswith("halted")

    ros(main)


def test_a_grip_outlasts_a_pulled_cable_and_a_fault_waits_for_a_person(ros, bert2):
    async def main(session):
        rig = await bert2(session).ready()
        driver, drives = rig.driver, rig.emulator.drives
        rig.send("left_hand", 0.01, left_hand_thumb=0.01)
        await rig.until(lambda: rig.reported["left_hand_thumb"] == pytest.approx(0.01))
        await set_off(rig)
        await rig.emulator.unplug()
        await rig.until(lambda: "does not answer" in driver.trouble)
        rig.truth["left_hand_thumb"] = 0.03  # as if on a thing
        await rig.until(lambda: drives["left_hand_thumb"].position == 30_000)
        rig.emulator.plug()
        await rig.until(lambda: driver.is_connected)
        assert await stands_still(rig)
        assert drives["left_hand_thumb"].demand == 10_000

        drives[ELBOW].fail(0x8611)
        await rig.until(lambda: "a following error (0x8611) on node 8" in driver.trouble)
        await rig.halt("stop")
        assert drives[ELBOW].state == FAULT
        await rig.resume()
        await rig.until(lambda: driver.is_connected)
        assert drives[ELBOW].state == ENABLED

    ros(main)


@pytest.mark.parametrize(
    ("bus", "code", "words"),
    [
        ("", 0, "set epos.bus"),
        ("can0", 0, "is not INTERFACE:CHANNEL"),
        ("virtual:empty", 0, "no answer from node 1 (hip_rotation)"),
        ("virtual:absent", errno.ENODEV, "there is no device at"),
        ("virtual:locked", errno.EPERM, "no permission to open"),
    ],
)
def test_it_says_why_it_has_no_robot(ros, eventually, monkeypatch, bus, code, words):
    def refuse(**_):
        raise OSError(code, os.strerror(code))

    async def main(session):
        node = session.add(EposNode, {"robot": "bert2", "bus": bus, "patience": 0.05})
        await eventually(lambda: words in node.diagnosis().message)
        assert node.diagnosis().level == node.diagnosis().ERROR

    if code:
        monkeypatch.setattr(can, "Bus", refuse)
    ros(main)
