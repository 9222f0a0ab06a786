"""A stack on two hosts: network namespaces that are joined to each other, and to nothing else."""

import contextlib
import json
import math
import os
import shutil
import signal
import subprocess
import sys
import time
import uuid
from pathlib import Path

import pytest
import yaml

from tandem_core import schema
from tandem_core.files import shipped
from tandem_ros import session

IP = shutil.which("ip") or shutil.which("/usr/sbin/ip")
TANDEM = [sys.executable, "-P", "-m", "tandem_bringup"]
ADDRESSES = {"desk": "192.0.2.1", "body": "192.0.2.2"}
QUIET = ("--without", "speech", "--without", "console")
PATIENCE = 120
OWN_MEMORY = ("sh", "-c", 'mount -t tmpfs tmpfs /dev/shm && exec "$@"', "sh")
"""Within `ip netns exec`, whose mounts are its own: shared memory apart, as on another machine."""


def ip(*words):
    done = subprocess.run([IP, *words], capture_output=True, text=True, timeout=60, check=True)
    return done.stdout


class Network:
    def __init__(self, folder):
        self._folder = folder
        self.spaces = {host: f"tandem-{host}-{uuid.uuid4().hex[:12]}" for host in ADDRESSES}

    def join(self):
        """Both ends are made inside the namespaces, so the machine never has either."""
        desk, body = self.spaces.values()
        ip("-n", desk, "link", "add", "wire", "type", "veth", "peer", "name", "wire", "netns", body)
        for host, space in self.spaces.items():
            ip("-n", space, "address", "add", f"{ADDRESSES[host]}/24", "dev", "wire")
            ip("-n", space, "link", "set", "lo", "up")
            ip("-n", space, "link", "set", "wire", "up")
        deadline = time.monotonic() + PATIENCE  # DDS passes over a link that has no carrier yet
        while not all("state UP" in ip("-n", s, "link", "show", "wire") for s in (desk, body)):
            assert time.monotonic() < deadline
            time.sleep(0.05)

    def set_link(self, state):
        """At the desk's end. What the body sends is then lost, as when a switch fails."""
        ip("-n", self.spaces["desk"], "link", "set", "wire", state)

    def on(self, host):
        return [IP, "netns", "exec", self.spaces[host]]

    def pids(self, host):
        return [int(pid) for pid in ip("netns", "pids", self.spaces[host]).split()]

    def processes(self, host):
        """The names of the stack's processes there."""
        names = set()
        for pid in self.pids(host):
            with contextlib.suppress(OSError, ValueError):
                words = Path(f"/proc/{pid}/cmdline").read_text().split("\0")
                names.add(words[words.index("tandem_ros.process") + 1])
        return names

    def listening_on(self, host):
        sockets = ip("netns", "exec", self.spaces[host], "ss", "-Hlntu").splitlines()
        return {row.split()[4].rpartition(":")[0] for row in sockets}

    def profile(self, robot, run=True):
        """The robot, with its motor and its simulated body away from its senses and its mind."""
        profile = schema.parse_yaml(shipped("config", "robots", f"{robot}.yaml").read_text())
        body = {"address": ADDRESSES["body"], "processes": ["motion", "simulator"]}
        if run:
            body["run"] = " ".join(self.on("body"))
        profile["hosts"] = {"desk": {"address": ADDRESSES["desk"]}, "body": body}
        profile["link_timeout"] = 1.0
        (file := self._folder / f"{robot}.yaml").write_text(
            yaml.safe_dump(profile, sort_keys=False)
        )
        return str(file)


@pytest.fixture
def network(tmp_path):
    if not IP:
        pytest.skip("network namespaces need iproute2")
    made = Network(tmp_path)

    def remove(host):
        for pid in made.pids(host):
            with contextlib.suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        ip("netns", "delete", made.spaces[host])

    with contextlib.ExitStack() as undo:
        try:
            for host, space in made.spaces.items():
                ip("netns", "add", space)
                undo.callback(remove, host)
            made.join()
        except subprocess.CalledProcessError as error:
            pytest.skip(f"network namespaces cannot be made here: {error.stderr.strip()}")
        yield made


@pytest.fixture
def start(network, background):
    """`start(host, *arguments)` runs the command line there."""
    # Namespaces share the machine's shared memory, in which another test may have a stack.
    with session.private_domain() as domain:

        def run(host, *arguments, command=TANDEM, **environment):
            command = [*network.on(host), *command]
            return background(*arguments, command=command, ROS_DOMAIN_ID=domain, **environment)

        yield run


def until(check, process):
    deadline = time.monotonic() + PATIENCE
    while not (value := check()):
        assert process.poll() is None, process.log.read_text()
        assert time.monotonic() < deadline, process.log.read_text()[-3000:]
        time.sleep(0.05)
    return value


def ask(up, text):
    """The robot's first words after `text`."""
    before = len(up.log.read_text())
    print(text, file=up.stdin, flush=True)
    return until(lambda: up.log.read_text()[before:].partition("BERT2: ")[2], up)


def until_it_sees_the_toy(up):
    until(lambda: "What's next?" in up.log.read_text(), up)
    until(lambda: "The toy is in the middle." in ask(up, "Where is the toy?"), up)


MAIN_JOB = """
things: &table
  - {id: toy, name: toy, shape: ball, colour: red, at: middle}
  - {id: box, name: box, shape: box, colour: blue, at: right}
people: [Larry]
steps:
  - say: Watch my actions.
  - do: {action: touch, object: toy}
  - say: Larry touched the toy.
  - say: It is finished.
  - say: Learn a shared plan called fetch the box.
  - say: Larry touches the toy.
  - say: Robert grasps the box.
  - say: It is finished.
  - expect: I know .*fetch the box
then:
  things: *table
  people: [Ann]
  steps:
    - say: Let's do fetch the box. I go first.
    - expect: your turn.*touch the toy
    - check: {box: {held_by: null}}
    - do: {action: touch, object: toy}
    - expect: we did it
"""


def test_a_robot_on_two_hosts_is_taught_and_another_plays_the_plan(network, start, tmp_path):
    scenario = yaml.safe_load(MAIN_JOB) | {"robot": network.profile("bert2")}
    scenario["then"]["robot"] = network.profile("icub")
    (file := tmp_path / "scenario.yaml").write_text(yaml.safe_dump(scenario))
    play = start("desk", "play", file, "--json")
    until(lambda: network.processes("body") == {"motion", "simulator"}, play)
    until(lambda: network.processes("desk") >= {"perception", "mind"}, play)

    assert play.wait(540) == 0, play.log.read_text()
    (outcome,) = (json.loads(line) for line in play.log.read_text().splitlines() if line[:1] == "{")
    assert outcome["things"]["box"]["held_by"] == "robot"
    assert {"action": "touch", "agent": "Ann", "objects": ["toy"]} in outcome["recognized"]
    assert network.pids("body") == network.pids("desk") == []


def test_a_cut_link_halts_the_arm_and_the_robot_says_so_and_goes_on_later(network, start):
    slowly = ("--set", "simulator.speed=0.5")  # so that the arm is far from done at the cut
    up = start("desk", "up", "--robot", network.profile("bert2"), *QUIET, *slowly)
    bystander = start(
        *("body", Path(__file__).with_name("bystander.py")),
        command=[sys.executable, "-P"],
        TANDEM_ADDRESS=ADDRESSES["body"],
    )

    def seen():
        lines = bystander.log.read_text().split("\n")[:-1]
        return [json.loads(line) for line in lines if line.startswith("{")]

    def has_rested_since(start):
        now = seen()[-1]
        earlier = [then for then in seen() if start <= then["time"] <= now["time"] - 1.0]
        return earlier and math.dist(earlier[-1]["posture"], now["posture"]) < 0.01

    until_it_sees_the_toy(up)
    until(lambda: seen() and has_rested_since(0), bystander)
    for host, address in ADDRESSES.items():
        assert network.listening_on(host) == {address}
    assert "Whoever can reach 192.0.2.1 can command the robot" in up.log.read_text()

    rest = seen()[-1]["posture"]
    print("Grasp the toy.", file=up.stdin, flush=True)
    until(lambda: math.dist(seen()[-1]["posture"], rest) > 0.05, up)
    network.set_link("down")
    cut = seen()[-1]["time"]
    until(lambda: "I lost the link to body" in up.log.read_text(), up)
    until(lambda: has_rested_since(cut), bystander)
    assert not seen()[-1]["holding"]
    halted = seen()[-1]

    network.set_link("up")
    until(lambda: "the link to body is back" in up.log.read_text(), up)
    back = seen()[-1]["time"]
    until(lambda: seen()[-1]["time"] > back + 0.5, bystander)
    assert math.dist(seen()[-1]["posture"], halted["posture"]) < 0.05  # nothing restarts by itself
    print("Go on.", file=up.stdin, flush=True)
    until(lambda: seen()[-1]["holding"], up)

    assert "Traceback" not in up.log.read_text()
    up.kill()
    until(lambda: not network.processes("body") | network.processes("desk"), bystander)


def test_hosts_that_are_started_apart_meet_with_no_setting_of_any_middleware(network, start):
    """Peers of the user's own switch Tandem's settings off, and leave what any RMW would get."""
    arguments = ("up", "--robot", network.profile("bert2", run=False), *QUIET, "--host")
    desk, body = (
        start(host, *arguments, host, command=[*OWN_MEMORY, *TANDEM], ROS_STATIC_PEERS=address)
        for host, address in ADDRESSES.items()
    )
    until_it_sees_the_toy(desk)
    until(lambda: "The toy is in the middle." in body.log.read_text(), body)
    assert "On body, run the same command with --host body." in desk.log.read_text()
    assert network.processes("body") == {"motion", "simulator"}
    assert network.processes("desk") == {"perception", "mind"}
    assert "0.0.0.0" in network.listening_on("body")  # which Tandem's settings would have ruled out
