"""Each process is killed while the arm moves in a shared plan. The simulator's truth judges."""

import asyncio
import math
import os
import signal

import pytest
from sensor_msgs.msg import JointState

from tandem_bringup.layout import Layout
from tandem_bringup.rehearsal import Rehearsal
from tandem_bringup.scenario import Deed, Scenario
from tandem_bringup.stack import Stack
from tandem_core import schema
from tandem_core.profile import load_profile
from tandem_ros import qos, session

SCENE = """
things:
  - {id: toy, name: toy, shape: ball, colour: red, at: left}
  - {id: die, name: die, shape: block, colour: green, at: right}
people: [Larry]
"""
PLAN = """
format: 1
kind: program
name: relay
roles: [Larry, Robert]
steps:
  - {who: Larry, do: touch, with: {object: die}}
  - {who: Robert, do: grasp, with: {object: toy}}
  - {who: Robert, do: release, with: {object: toy, destination: middle}}
"""
BERT2 = load_profile("bert2")


@pytest.mark.parametrize("process", BERT2.processes)
def test_motion_stops_the_robot_says_so_and_the_plan_goes_on(process, tmp_path, eventually):
    (tmp_path / "relay.yaml").write_text(PLAN)
    others = {"speech", "console"} - set(BERT2.processes[process])
    layout = Layout(
        BERT2,
        knowledge=tmp_path,
        without=frozenset(others),
        settings={"console.port": 0} if process == "console" else {},
    )
    postures = []

    def has_said(robot, words):
        return any(words in line.text for line in robot.transcript if line.speaker == "robot")

    async def main(running):
        node = running.probe("judge", **layout.parameters("judge"))
        node.create_subscription(
            JointState, "joint_states", lambda joints: postures.append(joints.position), qos.STREAM
        )
        robot = Rehearsal(node, stack)
        await robot.ready()
        await robot.stagehand.set_scene(schema.parse(Scenario, SCENE))
        await robot.say("Let's do relay. I go first.")
        rest = postures[-1]
        touching = asyncio.create_task(robot.stagehand.do(Deed(action="touch", object="die")))
        await eventually(lambda: math.dist(postures[-1], rest) > 0.3, 60)

        os.kill(stack.processes[process].pid, signal.SIGKILL)
        await touching
        await asyncio.sleep(2.5)  # a dead motor's last trajectory runs out
        halted = postures[-1]
        assert list(stack.deaths()) == [process]
        stack.start(process)
        told = "I had to restart" if process == "mind" else f"my {process} process died"
        await eventually(lambda: has_said(robot, told), 60)
        await asyncio.sleep(3)
        assert math.dist(postures[-1], halted) < 0.05
        assert (await robot.stagehand.truth()).things["toy"].place == "left"

        for _ in range(10):  # until the process is back
            said = len(robot.transcript)
            await robot.say("Go on.", wait=False)
            await eventually(lambda n=said: has_ended(robot.transcript[n:]), 120)
            if has_said(robot, "We did it"):
                break
            await asyncio.sleep(2)
        toy = (await robot.stagehand.truth()).things["toy"]
        assert (toy.place, toy.held_by) == ("middle", None), robot.transcript
        assert sum("Your turn" in line.text for line in robot.transcript) == 1

    with session.private_domain() as domain, Stack(layout, domain) as stack:
        session.run(main, domain=domain)


def has_ended(lines):
    return any(words in line.text for line in lines for words in ("We did it", "Sorry"))
