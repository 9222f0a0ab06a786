"""The node and its panel over real DDS, beside a stand-in for the rest of the stack."""

from types import SimpleNamespace

import pytest
from std_msgs.msg import Bool

from tandem_console.ros.attention import Attention
from tandem_core.errors import BadInput, Refused
from tandem_core.scene import Scene, Thing
from tandem_core.skill import Argument, Skill, Type
from tandem_msgs import msg, srv
from tandem_ros import convert, qos
from tandem_ros.loop import wall_sleep
from tandem_ros.skills import EXECUTIVE, RequestServer
from tandem_schemas.ros.node import SchemasNode
from tandem_schemas.ros.outlines import rows_from_msg
from tandem_schemas.ros.panel import SchemasPanel

SCENE = Scene.of(
    [
        Thing("a", (0.45, 0.2, 0.7725), (0.045,) * 3, shape="block", colour="red"),
        Thing("b", (0.45, -0.2, 0.7725), (0.045,) * 3, shape="block", colour="blue"),
        Thing("robot/hand", (0.3, -0.5, 0.95), kind="hand", agent="robot"),
    ]
)


class Stack:
    """Its skills run until they are cancelled."""

    def __init__(self, session):
        self.node = node = session.probe(robot="trisk")
        self.requests, self.ended, self.revisions, self.turns = [], [], [], []
        node.create_publisher(msg.Library, "knowledge/library", qos.LATCHED).publish(msg.Library())
        touch = Skill("touch", verbs=("touch",), arguments=(Argument("object", Type.THING),))
        for provider, skills in (
            ("motor/run", [convert.skill_to_msg(touch)]),
            ("dialogue/run", []),
        ):
            declared = msg.Skills(provider=provider, skills=skills)
            node.create_publisher(msg.Skills, "skills", qos.LATCHED).publish(declared)
        self.stopped = node.create_publisher(Bool, "stopped", qos.LATCHED)
        RequestServer(node, EXECUTIVE, self._run)
        node.serve(srv.Query, "kb/query", lambda *_: None)
        node.serve(srv.Revise, "kb/revise", lambda request, _: self.revisions.append(request))
        node.create_subscription(msg.Turn, "dialogue/turns", self.turns.append, qos.TRANSCRIPT)
        self._hear = node.create_client(srv.Hear, "schemas/hear")
        node.spawn(self._see())

    async def say(self, text):
        return (await self.node.call(self._hear, srv.Hear.Request(text=text), 120)).taken

    async def _see(self):
        scenes = self.node.create_publisher(msg.Things, "egosphere/scene", qos.STREAM)
        while True:
            scenes.publish(convert.scene_to_msg(SCENE, "egosphere"))
            await wall_sleep(0.1)

    async def _run(self, request, _):
        self.requests.append(request.arguments["object"])
        try:
            await wall_sleep(600)
        finally:
            self.ended.append(request.arguments["object"])


def test_it_obeys_is_corrected_remembers_and_shows_its_plan(ros, eventually):
    async def main(session):
        stack, node = Stack(session), session.add(SchemasNode, {"robot": "trisk"})
        console = SimpleNamespace(node=stack.node, watched=Attention(stack.node))
        panel = SchemasPanel(console)
        console.watched.pay(True)
        await eventually(lambda: node.model.beliefs.objects, 120)

        assert await stack.say("What can you do?") == 0
        assert await stack.say("Touch the red square.") == 1
        await eventually(lambda: stack.requests == ["a"], 120)
        assert await stack.say("No, the blue one.") == 2
        await eventually(lambda: (stack.requests, stack.ended) == (["a", "b"], ["a"]), 120)
        await stack.say("The red square is heavy.")
        (revision,) = await eventually(lambda: stack.revisions, 120)
        assert (revision.add, revision.memory) == (['"red block" isSaidToBe heavy'], "long_term")

        await eventually(lambda: "touch(blue block)" in panel.view().text, 120)
        assert "Social 0.65" in panel.view().text
        panel.show("red block")
        await eventually(lambda: "weight heavy told" in panel.view().text, 120)

        stack.stopped.publish(Bool(data=True))
        await eventually(lambda: stack.ended == ["a", "b"] and stack.turns[-1].state == "idle", 120)
        await panel.curiosity(on=True)
        assert node.model.curiosity.on
        operate = stack.node.create_client(srv.Operate, "schemas/operate")
        with pytest.raises(Refused, match="`on` or `off`"):
            await stack.node.call(operate, srv.Operate.Request(command="curiosity"), 120)

    ros(main)


@pytest.mark.parametrize(
    ("parameters", "message"),
    [({"viewpoint": "mine"}, "must be robot or speaker"), ({"small": 0.1}, "not be greater")],
)
def test_bad_parameters(ros, parameters, message):
    async def main(session):
        with pytest.raises(BadInput, match=message):
            session.add(SchemasNode, {"robot": "trisk", **parameters})

    ros(main)


def test_a_malformed_outline_is_bad_input():
    with pytest.raises(BadInput):
        rows_from_msg(msg.Outline(parents=[0], labels=["a"]))
