"""The node over real DDS, with the executive and a stand-in for the robot's driver."""

import io

import pytest
import soundfile
from sensor_msgs.msg import JointState, Joy
from std_msgs.msg import Bool, ColorRGBA, String, UInt8MultiArray
from trajectory_msgs.msg import JointTrajectory

from tandem_core.errors import Refused
from tandem_dialogue.node import DialogueNode
from tandem_egosphere.node import EgosphereNode
from tandem_executive.node import ExecutiveNode
from tandem_knowledge.node import KnowledgeNode
from tandem_msgs.msg import SessionStatus
from tandem_msgs.srv import Operate
from tandem_ros import qos
from tandem_ros.loop import wall_sleep
from tandem_therapy.buttons import Button
from tandem_therapy.node import TherapyNode

SESSION = """
format: 1
kind: program
name: short
steps:
  - {do: wait_for_button, with: {button: left}}
  - {do: speak, with: {text: Hi.}}
  - parallel:
      - {do: lights, with: {colour: red, part: eyes}}
      - {do: play_sound, with: {sound: beep}}
      - {do: move, with: {motion: glance}}
  - {do: breakpoint}
"""
FILES = {
    "programs/short.yaml": SESSION,
    "private/therapy/sounds/beep.tune": "{format: 1, tempo: 240, parts: [{notes: A4}]}",
    "private/therapy/motions/glance.motion": (
        "{format: 1, keys: [{time: 0.4, joints: {HeadYaw: 0.3}},"
        " {time: 0.8, joints: {HeadYaw: 0}}]}"
    ),
}


def test_a_session_reaches_the_drivers_topics_and_waits_for_the_voice(
    ros, eventually, body, tmp_path
):
    for name, text in FILES.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)

    async def main(running):
        for kind in (KnowledgeNode, EgosphereNode, ExecutiveNode, DialogueNode, TherapyNode):
            therapy = running.add(kind, {"robot": "nao", "knowledge": str(tmp_path)})
        driver = running.probe("driver")

        def record(kind, topic, quality=qos.STREAM):
            driver.create_subscription(kind, topic, (heard := []).append, quality)
            return heard

        head, sound = (
            record(JointTrajectory, "head/joint_trajectory"),
            record(UInt8MultiArray, "sound"),
        )
        eyes = record(ColorRGBA, "lights/eyes", qos.LATCHED)
        said = record(String, "dialogue/said", qos.TRANSCRIPT)
        status = record(SessionStatus, "therapy/status", qos.LATCHED)
        joy = driver.create_publisher(Joy, "joy", qos.EVENTS)
        joints = driver.create_publisher(JointState, "joint_states", qos.STREAM)
        speaking = driver.create_publisher(Bool, "speech/speaking", qos.LATCHED)
        rest = JointState(name=list(body.rest), position=list(map(float, body.rest.values())))
        driver.create_timer(0.05, lambda: joints.publish(rest))
        client = driver.create_client(Operate, "therapy/operate")

        async def operate(command, *arguments):
            return await driver.call(client, Operate.Request(command=command, arguments=arguments))

        def at(state, step):
            return eventually(
                lambda: status and (status[-1].state, status[-1].step) == (state, step)
            )

        await eventually(joy.get_subscription_count)
        await eventually(speaking.get_subscription_count)
        assert "short" in (await operate("list")).answer
        with pytest.raises(Refused, match="did you mean 'short'"):
            await operate("start", "shrot")
        await operate("start", "short")
        await at("waiting", 0)
        assert "joint_states" not in [each.topic for each in therapy.subscriptions]
        speaking.publish(Bool(data=True))  # before the press, so that no delay can make it late
        joy.publish(Joy(buttons=[int(button == Button.LEFT_FOOT) for button in Button]))
        await at("running", 1)
        await wall_sleep(2.0)  # twice as long as the word would take
        assert (status[-1].step, head) == (1, [])
        speaking.publish(Bool(data=False))

        await at("waiting", 3)
        await eventually(lambda: "Hi." in [line.data for line in said])
        (trajectory,) = await eventually(lambda: head)
        assert trajectory.joint_names == ["HeadYaw", "HeadPitch"]
        assert max(point.positions[0] for point in trajectory.points) == pytest.approx(0.3)
        await eventually(lambda: eyes and eyes[-1].r > 0.8 > 0.2 > eyes[-1].g)
        samples, rate = soundfile.read(io.BytesIO(bytes((await eventually(lambda: sound))[0].data)))
        assert len(samples) / rate == 0.5
        await eventually(lambda: status[-1].components == ["session"])
        await eventually(lambda: not joints.get_subscription_count())

    ros(main)
