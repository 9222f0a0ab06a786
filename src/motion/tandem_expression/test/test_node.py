import pytest
from sensor_msgs.msg import JointState
from std_msgs.msg import Bool, Float32, String
from trajectory_msgs.msg import JointTrajectory

from tandem_core.errors import BadInput
from tandem_core.skill import Request
from tandem_expression.node import ExpressionNode
from tandem_expression.ros import messages
from tandem_msgs import msg
from tandem_ros import qos
from tandem_ros.loop import wall_sleep
from tandem_ros.skills import RequestClient

CALM = {"robot": "muecas", "blinks": False, "idle_motion": False}


def watch(probe):
    """Gives a function for the level of a channel, in what was last shown."""
    looks = [{}]

    def note(shown):
        looks.append(messages.look_from_msg(shown))

    probe.create_subscription(msg.Expression, "expression", note, qos.STREAM)
    return lambda channel: looks[-1].get(channel, 0)


def test_it_drives_the_servos_shows_what_they_report_and_halts(ros, eventually, servos_of):
    async def main(session):
        node = session.add(ExpressionNode, CALM | {"head": "../heads/muecas.yaml"})
        probe, sent = session.probe(), []
        joints = dict.fromkeys(servos_of("muecas").names, 0.0)
        level = watch(probe)
        probe.create_subscription(
            JointTrajectory, "mouth/joint_trajectory", sent.append, qos.STREAM
        )
        states = probe.create_publisher(JointState, "joint_states", qos.STREAM)
        stopped = probe.create_publisher(Bool, "stopped", qos.LATCHED)

        async def report():
            while True:
                states.publish(JointState(name=list(joints), position=list(joints.values())))
                await wall_sleep(0.05)

        def corners():
            return [point.positions[1] for point in sent[-1].points] if sent else []

        smile = Request("express", {"expression": "happy", "seconds": "600"})
        probe.spawn(RequestClient(probe, "expression/run").run(smile))
        await eventually(lambda: level("AU12L") > 0.9)  # with no head, the drawing stands in
        assert ("joint_states" in node.trouble, sent) == (True, [])

        joints["lip_corners"] = 0.15  # and there it sticks
        probe.spawn(report())
        await eventually(lambda: corners()[-1:] == pytest.approx([0.289], abs=0.001))
        await eventually(lambda: level("AU12L") == pytest.approx(0.5, abs=0.02))
        assert sent[-1].joint_names == ["jaw", "lip_corners"]

        stopped.publish(Bool(data=True))
        await eventually(lambda: corners() == [0.15])
        count = len(sent)
        await wall_sleep(0.3)
        assert len(sent) == count
        stopped.publish(Bool(data=False))
        await eventually(lambda: corners()[-1:] == pytest.approx([0], abs=0.001))

    ros(main)


def test_a_talking_head_follows_text_or_voice_and_only_while_watched(ros, eventually):
    async def main(session):
        node, probe = session.add(ExpressionNode, CALM), session.probe()
        await wall_sleep(0.1)
        assert not any(each.topic_name == "/speech/mouth" for each in node.subscriptions)
        level, said = watch(probe), probe.create_publisher(String, "dialogue/said", qos.EVENTS)
        await eventually(lambda: said.publish(String(data="a" * 400)) or level("AU26L") > 0.59)
        mouth = probe.create_publisher(Float32, "speech/mouth", qos.STREAM)
        half = pytest.approx(0.3, abs=0.001)
        await eventually(lambda: mouth.publish(Float32(data=0.5)) or level("AU26L") == half)

    ros(main)


def test_the_nearest_face_is_taken_and_a_malformed_message_is_refused():
    faces = msg.Faces(ids=["a", "b"], emotions=["sad", "happy"], positions=[3, 0, 1, 1, 1, 1.5])
    person = messages.nearest_person(faces)
    assert (person.id, person.position, person.emotions) == ("b", (1, 1, 1.5), {"happy": 1})
    faces.angles = [0.0]
    with pytest.raises(BadInput):
        messages.nearest_person(faces)
