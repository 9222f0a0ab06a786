import math
import socket

import numpy as np
import pytest
from geometry_msgs.msg import Twist
from sensor_msgs.msg import Joy
from std_msgs.msg import ColorRGBA, String, UInt8MultiArray

from tandem_core.errors import Refused
from tandem_msgs.srv import Operate
from tandem_nao import audio
from tandem_nao.naoqi import explained
from tandem_nao.ros.driver import NaoNode
from tandem_nao.ros.emulator import NaoEmulator
from tandem_ros import qos


@pytest.fixture
def nao(joint_rig):
    async def build(session, **settings):
        rig = joint_rig(session, NaoNode, NaoEmulator, "nao", **settings)
        rig.other = session.probe("other")
        rig.cmd_vel = rig.other.create_publisher(Twist, "cmd_vel", qos.STREAM)
        return await rig.ready()

    return build


async def tell(rig, topic, message, quality=qos.STREAM):
    publisher = rig.other.create_publisher(type(message), topic, quality)
    await rig.until(publisher.get_subscription_count)
    publisher.publish(message)


async def set_off(rig):
    twist, walking = Twist(), rig.emulator.walking
    twist.linear.x = 5.0
    rig.send("head", 200, HeadYaw=2.0)
    await rig.until(lambda: rig.commands["head"])
    await rig.until(lambda: rig.cmd_vel.publish(twist) or walking.linear.x == pytest.approx(0.1))
    return twist


async def stands_still(rig):
    await rig.cycles(10)
    before = len(rig.commands["head"])
    await rig.cycles(5)
    return len(rig.commands["head"]) == before and rig.emulator.walking == Twist()


def test_it_wakes_clamps_lets_a_walk_expire_and_sets_stiffness(ros, nao):
    async def main(session):
        rig = await nao(session)
        motion, controls = rig.emulator.motion, rig.other.create_client(Operate, "nao/operate")

        async def operate(command, *arguments):
            await rig.other.call(controls, Operate.Request(command=command, arguments=arguments))

        assert set(motion.stiffnesses.values()) == {1.0}
        rig.send("left_arm", 0.01, LElbowRoll=-9.0, LHand=0.8)
        wanted = rig.body.rest | {"LElbowRoll": -1.54462, "LHand": 0.8}
        await rig.until(lambda: rig.reported == pytest.approx(wanted, abs=1e-4))
        await set_off(rig)
        await rig.until(lambda: rig.emulator.walking == Twist())

        await operate("stiffness", "LArm", "0.2")
        assert (motion.stiffnesses["LHand"], motion.stiffnesses["RHand"]) == (0.2, 1.0)
        with pytest.raises(Refused, match=r"from 0\.6"):
            await operate("stiffness", "Body", "0.1")
        await operate("rest")
        await rig.halt("stop")
        with pytest.raises(Refused, match="emergency stop"):
            await operate("wake")
        assert set(motion.stiffnesses.values()) == {0.0}

    ros(main)


@pytest.mark.parametrize("cause", ["stop", "silence"])
def test_it_halts_though_commands_keep_coming(ros, nao, cause):
    async def main(session):
        rig = await nao(session, silence=0.25)
        twist = await set_off(rig)
        await rig.halt(cause)
        rig.other.create_timer(0.05, lambda: rig.cmd_vel.publish(twist))
        rig.send("head", 100, HeadYaw=-2.0)
        await rig.until(lambda: rig.driver.counts["dropped commands"] > 3)
        assert await stands_still(rig)
        assert rig.driver.diagnosis().message.startswith("halted")

    ros(main)


def test_sound_speech_lights_buttons_and_the_microphone(ros, nao):
    async def main(session):
        rig, joys, heard = await nao(session, own_voice=True), [], []
        emulator, pcm = rig.emulator, np.arange(-12000, 12000, dtype="<i2")
        await tell(rig, "sound", UInt8MultiArray(data=audio.to_wav(pcm.tobytes(), 48000)))
        await rig.until(lambda: emulator.audio.frames == len(pcm))
        assert b"".join(emulator.audio.played) == pcm.repeat(2).tobytes()
        await tell(rig, "sound", UInt8MultiArray(data=audio.to_wav(b"", 48000)))
        await rig.until(lambda: emulator.audio.flushes)

        await tell(rig, "dialogue/said", String(data="Olé \\vol=100\\"))
        await rig.until(lambda: list(emulator.speech.said) == ["Olé  vol=100 "])
        await tell(rig, "lights/eyes", ColorRGBA(r=2.0, g=0.5, b=math.nan), qos.LATCHED)
        await tell(rig, "lights/ears", ColorRGBA(r=0.2), qos.LATCHED)
        await rig.until(lambda: list(emulator.leds.colours.values())[:2] == [0xFF8000, 0x33])

        rig.other.create_subscription(Joy, "joy", joys.append, qos.EVENTS)
        await rig.until(lambda: emulator.memory.raiseEvent("ChestButtonPressed", 1.0) or bool(joys))
        assert (joys[0].header.frame_id, np.flatnonzero(joys[0].buttons).tolist()) == ("nao", [13])

        rig.other.create_subscription(UInt8MultiArray, "speech/audio", heard.append, qos.STREAM)
        room = rig.other.create_publisher(UInt8MultiArray, "sim/nao/microphone", qos.STREAM)
        sound = pcm[:1365].tobytes()
        await rig.until(lambda: room.publish(UInt8MultiArray(data=sound)) or heard)
        assert bytes(heard[0].data) == audio.to_wav(sound, 16000)

        room.publish(UInt8MultiArray(data=sound[:-1]))
        emulator.memory.raiseEvent("ChestButtonPressed", "noise")
        await rig.until(lambda: rig.driver.counts["garbled frames"] == 2)
        emulator.motion.position = [math.nan]
        await rig.until(lambda: rig.driver.counts["garbled frames"] > 3)
        assert rig.driver.counts["connections"] == 1

    ros(main)


def test_a_walk_is_stopped_on_reconnecting_and_at_the_end(ros, nao):
    async def main(session):
        rig = await nao(session)
        await tell(rig, "lights/chest", ColorRGBA(g=1.0), qos.LATCHED)
        await set_off(rig)
        await rig.emulator.unplug()
        await rig.until(lambda: "is the robot on" in rig.driver.trouble)
        rig.emulator.leds.colours["ChestLeds"], rig.emulator.walking.linear.x = 0, 0.1
        rig.emulator.plug()
        await rig.until(lambda: rig.emulator.leds.colours["ChestLeds"] == 0x00FF00)
        assert await stands_still(rig)

        await set_off(rig)
        await rig.driver.close()
        await rig.until(lambda: rig.emulator.walking == Twist())

    ros(main)


@pytest.mark.parametrize(
    ("url", "words"),
    [("", "set nao.url"), ("nao", "is not tcp://"), ("tcp://127.0.0.1:{}", "has no NAOqi")],
)
def test_it_says_why_it_has_no_robot(ros, eventually, url, words):
    async def main(session):
        node = session.add(NaoNode, {"robot": "nao", "url": url.format(deaf.getsockname()[1])})
        await eventually(lambda: words in node.diagnosis().message)
        assert node.diagnosis().level == node.diagnosis().ERROR

    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        ros(main)


def test_a_robot_that_wants_a_password_is_said_to():
    assert "no permission" in str(explained("Authentication failed"))
