import pytest

from tandem_core.errors import Refused
from tandem_core.skill import Type, skill
from tandem_msgs import msg, srv
from tandem_reasoner.errand import GOALS
from tandem_reasoner.ros.node import ReasonerNode
from tandem_ros import qos
from tandem_ros.interlocutor import TURNS
from tandem_ros.skills import offer_skills

PROFILE = """
format: 1
name: gardener
title: Gardener
site: flat
skills: {executive: [go_to, sprinkle]}
processes: {mind: [reasoner]}
"""

GOAL = "{format: 1, goals: [{verbs: [refresh], state: [$destination is wet]}]}"


@skill(arguments={"destination": Type.PLACE}, effects=["$agent isAt $destination"])
async def go_to(log, destination):
    log.append(f"go to {destination}")


@skill(
    arguments={"source": Type.PLACE},
    preconditions=["$agent isAt $source"],
    effects=["$source is wet"],
)
async def sprinkle(log, source):
    log.append(f"sprinkle {source}")


def test_a_robot_with_skills_and_goals_of_its_own(ros, eventually, tmp_path):
    (tmp_path / "gardener.yaml").write_text(PROFILE)
    (tmp_path / "goals").mkdir()
    (tmp_path / "goals/own.yaml").write_text(GOAL)

    async def main(session):
        robot = {"robot": str(tmp_path / "gardener.yaml"), "knowledge": str(tmp_path)}
        session.add(ReasonerNode, robot)
        probe, log, turns, outlines = session.probe("executive"), [], [], []
        offer_skills(probe, {"go_to": go_to, "sprinkle": sprinkle}, log)
        probe.create_subscription(msg.Turn, TURNS, turns.append, qos.TRANSCRIPT)
        probe.create_subscription(msg.Outline, GOALS, outlines.append, qos.LATCHED)
        hear = probe.create_client(srv.Hear, "reasoner/hear")
        operate = probe.create_client(srv.Operate, "reasoner/operate")

        async def answer(command):
            return (await probe.call(operate, srv.Operate.Request(command=command))).answer

        assert not (await probe.call(hear, srv.Hear.Request(text="Hello"))).taken
        totals = [0]
        for errands in (1, 2):
            assert (await probe.call(hear, srv.Hear.Request(text="Refresh in the office"))).taken
            await eventually(lambda n=errands: [t.text for t in turns].count("Done.") == n)
            totals.append(int((await answer("decisions"))[0]))
        assert log == ["go to office", "sprinkle office"] * 2
        assert totals[2] - totals[1] < totals[1]
        assert all(chunk.startswith("sp {chunk") for chunk in await answer("chunks"))
        await eventually(lambda: outlines and list(outlines[-1].states) == ["done", "done"])
        with pytest.raises(Refused, match="did you mean 'decisions'"):
            await answer("decision")

    ros(main)
