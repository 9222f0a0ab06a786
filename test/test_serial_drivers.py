"""Whole robots, through their drivers and the emulators at the far end of each cable."""

import asyncio
import signal
import time

import numpy as np
import pytest
import serial
from sensor_msgs.msg import JointState, Joy

from tandem_bringup import player
from tandem_bringup.layout import Layout
from tandem_bringup.rehearsal import rehearse
from tandem_bringup.scenario import Direction
from tandem_core.profile import load_profile
from tandem_msgs.msg import Blobs, Landmarks
from tandem_ros import qos, session
from tandem_ros.convert import seconds


def emulated(robot, folder, **options):
    return player.headless(Layout(load_profile(robot), "emulator", knowledge=folder, **options))


def listen(robot, kind, topic):
    heard = []
    robot.node.create_subscription(kind, topic, heard.append, qos.EVENTS)
    return heard


async def until(check, longest=30):
    """By the simulated clock, which waits for every process."""
    async with asyncio.timeout(longest):
        while not check():
            await asyncio.sleep(0.05)


@pytest.mark.parametrize(("robot", "driver"), [("muecas", "dynamixel"), ("facs_head", "ssc32")])
def test_a_head_turns_and_stops_after_a_pulled_cable(tmp_path, robot, driver):
    async def main(robot):
        truth = listen(robot, JointState, "sim/joint_states")

        def true(joint):
            return truth[-1].position[truth[-1].name.index(joint)]

        await until(lambda: truth)
        await robot.operate(f"{driver}_emulator", "unplug")
        await asyncio.sleep(0.5)
        await robot.operate(f"{driver}_emulator", "plug")
        await asyncio.sleep(1)
        await robot.say("Look to your left.", wait=False)
        await until(lambda: true("neck_yaw") > 0.2)
        await robot.settled()
        await robot.say("Look surprised.", wait=False)
        await until(lambda: true("jaw") > 0.1)
        await robot.say("Stop!")
        await asyncio.sleep(1)
        before = list(truth[-1].position)
        await asyncio.sleep(1)
        assert list(truth[-1].position) == before
        assert true("jaw") > 0.05

    rehearse(emulated(robot, tmp_path), main)


def test_trisk_moves_a_block_and_keeps_hold_of_it_while_its_hands_cable_is_out(play):
    def cable(command):
        return {"operate": {"node": "trisk_emulator", "command": command}}

    steps = [{"say": "Pick up the red block."}, cable("unplug"), {"wait": 0.5}, cable("plug")]
    steps += [{"wait": 1}, {"check": {"a": {"held_by": "robot"}}}]
    steps += [{"say": "Put the red block on the left."}]
    steps += [{"check": {"a": {"held_by": None, "place": "left"}}}]
    things = [{"id": "a", "shape": "block", "colour": "red", "at": "middle"}]
    tracker = "--set=simulator.sensors=../sensors/trisk_tracker.yaml"
    play({"robot": "trisk", "things": things, "steps": steps}, "--sim=emulator", tracker)


def landmarks(message):
    return dict(zip(message.ids, np.reshape(message.poses, (-1, 4))[:, [0, 1, 3]], strict=True))


def same_landmarks(given, true):
    given, true = landmarks(given), landmarks(true)
    alike = (code in true and np.allclose(given[code], true[code], atol=1e-3) for code in given)
    return bool(given) == bool(true) and all(alike)


def same_blobs(given, true):
    return given.pixels == true.pixels


SENSORS = {
    "stargazer": (Landmarks, "stargazer/landmarks", same_landmarks),
    "wiimote": (Blobs, "wiimote/blobs", same_blobs),
}


@pytest.mark.parametrize(("robot", "several"), [("rackham", False), ("pioneer", True)])
def test_a_robot_drives_by_what_its_drivers_see_of_the_ceiling(tmp_path, robot, several):
    sensors = load_profile(robot).drivers

    async def main(robot):
        heard = {
            name: (listen(robot, kind, topic), listen(robot, kind, f"sim/{topic}"), same)
            for name, (kind, topic, same) in SENSORS.items()
            if name in sensors
        }
        joys = listen(robot, Joy, "joy")
        await until(lambda: all(given for given, _, _ in heard.values()))
        await robot.say("Go to the kitchen.")
        assert ("robot", "isIn", "kitchen") in (await robot.stagehand.look()).facts
        for given, true, same in heard.values():
            at = {seconds(message.header.stamp): message for message in true}
            times = [seconds(message.header.stamp) for message in given]
            agreeing = sum(t in at and same(m, at[t]) for t, m in zip(times, given, strict=True))
            assert agreeing > 0.9 * len(given) > 50
        seen = [len(message.ids) for message in heard["stargazer"][0]]
        assert min(seen) == 0 < max(seen), "the way leads through dead zones"
        if "wiimote" in sensors:
            await robot.stage(Direction(action="press", object="4"))
            await until(lambda: [joy.buttons[4] for joy in joys] == [1, 0])

    settings = {"stargazer_emulator.several": several}
    rehearse(emulated(robot, tmp_path, site="flat", settings=settings), main)


def test_a_user_can_start_an_emulator_by_itself(background, tmp_path):
    port = tmp_path / "head"
    with session.private_domain() as domain:
        arguments = ("--robot=facs_head", f"--set=ssc32_emulator.port={port}")
        emulator = background("emulate", *arguments, ROS_DOMAIN_ID=domain)
        deadline = time.monotonic() + 120
        while f"ssc32 is at {port}" not in emulator.log.read_text():
            assert emulator.poll() is None, emulator.log.read_text()
            assert time.monotonic() < deadline
            time.sleep(0.05)
        with serial.Serial(str(port), 115200, timeout=60) as board:
            board.write(b"#5P1500S750\rQP5\r")
            assert board.read() == bytes([150])
        emulator.send_signal(signal.SIGINT)
        assert emulator.wait(60) == 0
