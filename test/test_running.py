"""Robots that run until interrupted: `tandem up` and the launch file."""

import importlib.util
import os
import shutil
import signal
import socket
import time
from pathlib import Path

import pytest
from std_msgs.msg import String
from std_srvs.srv import Trigger

from tandem_ros import qos, session

QUIET = ("--without", "speech", "--without", "console")
PATIENCE = 180


@pytest.fixture
def domain():
    with session.private_domain() as number:
        yield number


def until(check):
    deadline = time.monotonic() + PATIENCE
    while not (value := check()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.1)
    return value


def children(process):
    """The stack's processes by name."""
    tasks = Path(f"/proc/{process.pid}/task").iterdir()
    pids = [int(pid) for task in tasks for pid in (task / "children").read_text().split()]
    commands = {pid: Path(f"/proc/{pid}/cmdline").read_text().split("\0") for pid in pids}
    return {
        words[at + 1]: pid
        for pid, words in commands.items()
        for at, word in enumerate(words)
        if word.endswith(("tandem_ros.process", "tandem_ros/process"))
    }


def alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def listening_on(pid):
    """The addresses of a process's IPv4 sockets."""
    owned = {
        os.path.realpath(link).rpartition("[")[2][:-1] for link in Path(f"/proc/{pid}/fd").iterdir()
    }
    tables = (Path("/proc/net", kind).read_text().splitlines()[1:] for kind in ("udp", "tcp"))
    rows = (line.split() for table in tables for line in table)
    return {socket.inet_ntoa(bytes.fromhex(row[1][:8])[::-1]) for row in rows if row[9] in owned}


class Listener:
    def __init__(self, running, namespace, eventually):
        self.node = running.probe("listener", namespace)
        self.said = []
        self._eventually = eventually
        self._heard = self.node.create_publisher(String, "dialogue/heard", qos.EVENTS)
        self.node.create_subscription(
            String, "dialogue/said", lambda line: self.said.append(line.data), qos.TRANSCRIPT
        )

    async def ask(self, text):
        await self._eventually(lambda: self.said and self._heard.get_subscription_count(), PATIENCE)
        before = len(self.said)
        self._heard.publish(String(data=text))
        return (await self._eventually(lambda: self.said[before:], PATIENCE))[0]

    async def ask_until(self, text, wanted):
        """For what takes the robot a moment to find out."""
        deadline = time.monotonic() + PATIENCE
        while wanted not in (answer := await self.ask(text)):
            assert time.monotonic() < deadline, answer
        return answer

    async def trigger(self, service):
        client = self.node.create_client(Trigger, service)
        assert (await self.node.call(client, Trigger.Request(), PATIENCE)).success


def test_up_talks_reports_a_death_and_leaves_nothing_behind(background, domain):
    up = background("up", "--robot", "bert2", *QUIET, ROS_DOMAIN_ID=domain)

    def answers(text, wanted):
        print(text, file=up.stdin, flush=True)
        time.sleep(0.5)
        return wanted in up.log.read_text()

    until(lambda: "What's next?" in up.log.read_text())
    until(lambda: answers("Where is the toy?", "BERT2: The toy is in the middle."))
    print("/put toy left", file=up.stdin, flush=True)
    until(lambda: answers("Where is the toy?", "BERT2: The toy is on the left."))

    first = children(up)
    os.kill(first["motion"], signal.SIGKILL)
    until(lambda: "the motion process (motor) died of SIGKILL" in up.log.read_text())
    until(lambda: children(up).get("motion") not in (None, first["motion"]))

    pids = children(up).values()
    os.killpg(up.pid, signal.SIGINT)
    assert up.wait(PATIENCE) == 0
    assert not [pid for pid in pids if alive(pid)]
    assert "Traceback" not in up.log.read_text()


def test_the_stack_keeps_to_loopback_and_ends_when_up_is_killed_outright(background, domain):
    up = background("up", "--robot", "bert2", *QUIET, ROS_DOMAIN_ID=domain)
    until(lambda: "What's next?" in up.log.read_text())
    pids = list(children(up).values())
    assert set().union(*map(listening_on, [up.pid, *pids])) == {"127.0.0.1"}
    up.kill()
    assert len(pids) == 4
    until(lambda: not any(map(alive, pids)))


def test_two_robots_keep_apart_and_answer_for_each_other_only_if_asked_to(
    background, domain, eventually, tmp_path
):
    (tmp_path / "bare.yaml").write_text("people: [Ann]")
    sharing = (*QUIET, "--set", "peers.share=true")
    bare = ("--scene", tmp_path / "bare.yaml")
    background("up", "--robot", "icub", "--namespace", "one", *bare, *sharing, ROS_DOMAIN_ID=domain)
    background("up", "--robot", "bert2", "--namespace", "two", *sharing, ROS_DOMAIN_ID=domain)

    async def main(running):
        icub, bert2 = (Listener(running, name, eventually) for name in ("one", "two"))
        assert "BERT2" in await bert2.ask("Hello")
        assert await icub.ask_until("Where is the toy?", "BERT2 can") == (
            "I cannot see the toy, but BERT2 can. It is in the middle, at BERT2's table."
        )
        await icub.trigger("stop")
        await eventually(lambda: "I have stopped" in icub.said[-1], PATIENCE)
        assert await bert2.ask("What are you doing?") == "I am listening to you."
        assert "I am stopped" in await icub.ask("What are you doing?")
        await icub.trigger("resume")
        await icub.ask_until("What are you doing?", "listening")
        return bert2.said, running.nodes[0].get_topic_names_and_types()

    said, topics = session.run(main, domain=domain)
    assert len(said) == 3
    common = {
        name for name, _ in topics if not name.startswith(("/one/", "/two/", "/tandem/peers"))
    }
    assert common <= {"/rosout", "/parameter_events"}


@pytest.mark.skipif(
    not importlib.util.find_spec("launch_ros") or not shutil.which("ros2"),
    reason="launch_ros and ros2cli come only with a ROS 2 install",
)
def test_the_launch_file_runs_a_robot_in_a_namespace(background, domain, eventually, tmp_path):
    launch = background(
        *("tandem_bringup", "tandem.launch.py", "robot:=bert2", "sim:=builtin", "namespace:=lab"),
        *(f"knowledge:={tmp_path / 'learned'}", "without:=speech console"),
        command=["ros2", "launch"],
        ROS_DOMAIN_ID=domain,
    )

    async def main(running):
        robot = Listener(running, "lab", eventually)
        await robot.ask_until("Where is the toy?", "The toy is in the middle.")

    session.run(main, domain=domain)
    assert list((tmp_path / "learned").glob("things/*"))
    pids = children(launch).values()
    os.killpg(launch.pid, signal.SIGINT)
    assert launch.wait(PATIENCE) == 0
    assert (len(pids), [pid for pid in pids if alive(pid)]) == (4, [])
