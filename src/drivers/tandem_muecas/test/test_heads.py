import pytest

from tandem_muecas.ros.driver import DynamixelNode, Ssc32Node
from tandem_muecas.ros.emulator import DynamixelEmulator, Ssc32Emulator

HEADS = {"muecas": (DynamixelNode, DynamixelEmulator), "facs_head": (Ssc32Node, Ssc32Emulator)}
each_head = pytest.mark.parametrize("robot", HEADS)


@pytest.fixture
def head(joint_rig):
    def build(session, robot, **parameters):
        wiring = f"../wiring/{robot}.yaml"
        return joint_rig(session, *HEADS[robot], robot, wiring=wiring, **parameters)

    return build


def goal(rig, joint="neck_yaw"):
    return rig.emulator.device.sweeps[rig.emulator.servos[joint].id].end


@each_head
def test_a_head_stays_within_its_limits_and_goes_on_after_a_pulled_cable(ros, head, robot):
    async def main(session):
        rig = await head(session, robot).ready()
        assert rig.reported.keys() == rig.body.joints.keys()
        rig.send("head", 0.1, neck_pitch=3.0)
        for positions in (lambda: rig.truth, lambda: rig.reported):
            await rig.until(lambda at=positions: abs(at()["neck_pitch"] - 0.5) < 0.005)
        assert goal(rig, "neck_pitch") == pytest.approx(0.5, abs=0.005)

        rig.send("head", 200, neck_yaw=1.0)
        await rig.until(lambda: goal(rig) > 0.001)
        await rig.emulator.unplug()
        await rig.until(lambda: "there is no device" in rig.driver.trouble)
        rig.send("head", 0.1, neck_yaw=-1.0)
        await rig.until(lambda: rig.driver.counts["dropped commands"])
        rig.emulator.plug()
        await rig.until(lambda: rig.driver.is_connected)
        await rig.cycles(5)
        assert 0 <= goal(rig) < 0.5
        assert goal(rig, "neck_pitch") == pytest.approx(0.5, abs=0.02)
        rig.send("head", 0.1, neck_roll=-0.2)
        await rig.until(lambda: abs(rig.truth["neck_roll"] + 0.2) < 0.005)

    ros(main)


@each_head
@pytest.mark.parametrize("cause", ["stop", "silence"])
def test_a_head_halts(ros, head, robot, cause):
    async def main(session):
        rig = await head(session, robot, silence=0.25).ready()
        rig.send("head", 20, neck_yaw=1.0)
        await rig.until(lambda: goal(rig) > 0.001)
        await rig.halt(cause)
        await rig.cycles(3)
        halted_at = goal(rig)
        rig.send("head", 0.1, neck_yaw=-1.0)
        await rig.until(lambda: rig.driver.counts["dropped commands"])
        assert rig.driver.diagnosis().message == "halted: " + (
            "the emergency stop is on" if cause == "stop" else "no heartbeat from executive"
        )
        if cause == "stop":
            await rig.resume()
        await rig.cycles(8)
        assert goal(rig) == halted_at

    ros(main)


def test_a_hot_servo_is_named(ros, head):
    async def main(session):
        rig = await head(session, "muecas").ready()
        rig.emulator.device.errors[11] = 0x04
        await rig.until(lambda: rig.driver.trouble == "servo 11 (jaw) is too hot")

    ros(main)


def test_a_board_that_lost_power_stays_limp_until_the_stop_is_released(ros, head):
    async def main(session):
        rig = await head(session, "facs_head").ready()
        await rig.halt("stop")
        rig.emulator.device.sweeps.clear()
        await rig.until(lambda: "stay off for now" in rig.driver.trouble)
        assert not rig.emulator.device.sweeps
        await rig.resume()
        await rig.until(lambda: len(rig.emulator.device.sweeps) == 23)

    ros(main)


@each_head
def test_the_driver_says_why_it_has_no_device(complaints, robot):
    wiring = f"../wiring/{robot}.yaml"
    unset, absent, locked = complaints(HEADS[robot][0], "port", robot=robot, wiring=wiring)
    assert unset.startswith(("set dynamixel.port", "set ssc32.port"))
    assert absent.startswith("there is no device at")
    assert locked.startswith("no permission to open")
