"""Profiles that place processes on hosts. Nothing here sends a packet."""

import json
import os
import shlex
import sys

import pytest

from tandem_bringup import remote
from tandem_bringup.layout import Layout
from tandem_bringup.stack import Stack
from tandem_core.errors import BadInput
from tandem_core.hosts import Host
from tandem_core.profile import load_profile

PROFILE = """\
format: 1
name: split
title: Split
skills: {}
processes: {mind: [dialogue], motion: [motor]}
hosts:
"""
DESK = "  desk: {address: 192.0.2.1}\n"
BODY = "  body: {address: 192.0.2.2, processes: [motion, simulator], %s}\n"


@pytest.fixture
def placed(tmp_path):
    def load(hosts):
        (file := tmp_path / "split.yaml").write_text(PROFILE + hosts)
        return load_profile(str(file))

    return load


def test_a_process_runs_on_the_host_that_lists_it_and_otherwise_on_the_first(placed):
    profile = placed(DESK + BODY % "run: ssh pc2")
    assert list(Layout(profile, host="desk").commands()) == ["mind", "motion", "simulator"]
    assert list(Layout(profile, host="desk", alone=True).commands()) == ["mind"]
    from_the_body = Layout(profile, host="body")
    assert list(from_the_body.commands()) == ["motion", "simulator"]
    assert from_the_body.hosts_left() == ["desk"]
    assert "--host=body" in from_the_body.commands()["motion"]
    assert from_the_body.environment["TANDEM_ADDRESS"] == "192.0.2.2"


def test_a_path_is_given_to_each_host_by_its_name_there(placed, tmp_path):
    profile = placed(DESK + BODY % f"run: ssh pc2, paths: {{/: /mnt, '{tmp_path}': /opt/robot}}")
    commands = Layout(profile, host="desk").commands()
    assert '--set=motor.robot="/opt/robot/split.yaml"' in commands["motion"]
    assert f'--set=dialogue.robot="{tmp_path}/split.yaml"' in commands["mind"]


@pytest.mark.parametrize(
    ("hosts", "message"),
    [
        ("  desk: {address: pc2}", "line 7.*IPv4 address"),
        ("  desk: {address: 0.0.0.0}", "not the address of one machine"),
        ("  my desk: {address: 192.0.2.1}", "one word"),
        (DESK + "  body: {address: 127.0.0.1}", "line 8.*cannot reach 127.0.0.1"),
        (DESK + "  body: {address: 192.0.2.2, processes: [moton]}", "line 8.*mean 'motion'"),
        (BODY % "" + "  arm: {address: 192.0.2.3, processes: [motion]}", "already runs on body"),
        (DESK + BODY % 'run: "ssh \'pc2"', "line 8.*quotation"),
        (DESK + BODY % "paths: {here: /there}", "should start with /"),
    ],
)
def test_a_wrong_placement_is_refused_at_its_line(placed, hosts, message):
    with pytest.raises(BadInput, match=message):
        placed(hosts)


def test_a_machine_knows_which_host_it_is_by_its_address(placed, monkeypatch):
    profile = placed(DESK + BODY % "")
    monkeypatch.setattr(Host, "is_here", property(lambda host: host.address == "192.0.2.2"))
    assert profile.own_host() == "body"
    with pytest.raises(BadInput, match=r"does not have the address 192.0.2.1 \(desk\)"):
        profile.own_host("desk")
    with pytest.raises(BadInput, match="did you mean 'body'"):
        profile.own_host("bodi")


def test_a_run_command_that_is_missing_is_named(placed):
    stack = Stack(Layout(placed(DESK + BODY % "run: no-such-program pc2"), host="desk"))
    with pytest.raises(BadInput, match=r"line 8.*cannot run no-such-program"):
        stack.start("motion")


AS_SSH_DOES = shlex.join(["sh", "-c", 'exec env -i PATH="$PATH" sh -c "$*"', "ssh"])


@pytest.mark.parametrize("run", ["env", AS_SSH_DOES])
def test_text_stays_text_on_its_way_to_another_host_and_the_process_ends_with_its_input(run):
    text = 'it\'s "$HOME"; `true`\n* é'
    program = (
        "import json, os, sys, time; from tandem_ros import lifeline;"
        "print(json.dumps([sys.argv[1], os.environ['GIVEN']]), flush=True);"
        "lifeline.end_with_input(); time.sleep(300)"
    )
    host = Host(address="127.0.0.1", run=run)
    reading, writing = os.pipe()
    process = remote.start(
        host, remote.script(host, ["-c", program, text], {"GIVEN": text}), writing
    )
    os.close(writing)
    try:
        with os.fdopen(reading) as output:
            assert json.loads(output.readline()) == [text, text]
            assert process.poll() is None
            process.stdin.close()
            assert process.wait(120) != 0
    finally:
        process.kill()


def test_a_host_with_its_own_python_gets_none_of_this_machines_paths():
    line = remote.script(Host(address="192.0.2.2", python="~/tandem/tandem shell python"), [], {})
    assert line.rstrip().endswith(" ~/tandem/tandem shell python")
    assert "PATH" not in line
    assert sys.executable not in line
