"""A kill is real here: a forked child dies at each step that touches the disk, and at random."""

import errno
import functools
import itertools
import os
import random
import resource
import shutil
import signal
import subprocess

import pytest

from tandem_core.documents import ThingRecord
from tandem_core.errors import Unavailable
from tandem_core.program import Program, Step
from tandem_knowledge.folder import NotSaved

STEPS = ("fsync", "replace", "rename", "unlink", "rmdir")


def program(name, call="grasp"):
    return Program(name=name, steps=[Step(do=call)])


def was_killed(in_child, work, at_step, steps):
    count = itertools.count()

    def fatal(call):
        def step(*arguments, **options):
            if next(count) == at_step:
                os.kill(os.getpid(), signal.SIGKILL)
            return call(*arguments, **options)

        return step

    def doomed():
        for owner, name in steps:
            setattr(owner, name, fatal(getattr(owner, name)))
        work()

    status = os.waitstatus_to_exitcode(os.waitpid(in_child(doomed), 0)[1])
    assert status in (0, -signal.SIGKILL)
    return status != 0


def test_a_kill_at_any_step_leaves_an_edit_whole_or_not_begun(bert, robot_at, in_child):
    bert.edit(program("put"), program("game", "put"), program("round", "put"))
    outcomes = []
    for step in itertools.count():
        robot = robot_at(f"copy{step}")
        shutil.copytree(bert.root, robot.root, dirs_exist_ok=True)
        rename = lambda robot=robot: robot.edit(rename="put", new_name="place")  # noqa: E731
        killed = was_killed(in_child, rename, step, [(os, name) for name in STEPS])
        programs = robot.library.programs
        (name,) = programs.keys() - {"game", "round"}
        assert programs["game"].calls == programs["round"].calls == [name]
        assert (len(robot.files), robot.store.problems) == (3, [])
        outcomes.append(name)
        if not killed:
            break
    assert [name for name, _ in itertools.groupby(outcomes)] == ["put", "place"]


def keep(robot, number, padding=""):
    """Two files in one edit, and then two more in one change of the facts."""
    robot.edit(*(Program(name=name, steps=[Step(do=f"v{number}{padding}")]) for name in "ab"))
    robot.store.refresh()
    old = robot.store.facts.read(lambda fact: fact).get("robot", ())
    new = [(subject, "hasCount", str(number)) for subject in "ab"]
    robot.store.facts.save({"robot": dict.fromkeys(old, False) | dict.fromkeys(new, True)})


def kept(robot):
    """The number in the programs and that in the facts. It fails if either is of two minds."""
    (call,) = {robot.library.programs[name].calls[0] for name in "ab"}
    first, second = sorted(robot.store.facts.read(lambda fact: fact)["robot"])
    assert (first[2], len(robot.files), robot.store.problems) == (second[2], 4, [])
    return int(call[1:]), int(first[2])


def test_200_kills_while_saving_lose_nothing_that_was_acknowledged(
    robot_at, monkeypatch, kill_while_saving
):
    monkeypatch.setattr(os, "fsync", lambda _: None)  # it guards against a power cut, not a kill
    keep(robot_at("robot"), 0)
    rng, acknowledged = random.Random(1), 0

    def save_for_ever(start, pipe):
        robot = robot_at("robot")
        for number in range(start, start + 10_000):
            keep(robot, number)
            os.write(pipe, b".")

    for _ in range(200):
        saving = functools.partial(save_for_ever, acknowledged + 1)
        acknowledged += kill_while_saving(saving, rng.uniform(0, 0.005))
        programs, facts = kept(robot_at("robot"))
        assert acknowledged <= facts <= programs <= acknowledged + 1


def test_a_write_that_the_kernel_cuts_short_changes_nothing(bert, robot_at, in_child):
    keep(bert, 1)

    def on_a_full_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))
        with pytest.raises(NotSaved, match="nothing was saved"):
            keep(bert, 2, padding="0" * 500)
        with pytest.raises(NotSaved, match="nothing was saved"):
            bert.store.facts.save({"robot": {("a", "hasName", "n" * 500): True}})

    assert os.waitpid(in_child(on_a_full_disk), 0)[1] == 0
    assert kept(robot_at("bert2")) == (1, 1)


def test_a_kill_at_any_step_of_an_exchange_loses_nothing(bert, icub, remote, tmp_path, in_child):
    bert.edit(program("old"), program("kept"))
    bert.sync(remote)
    icub.sync(remote)
    bert.edit(program("theirs"), forget="old")
    bert.sync(remote)
    icub.edit(program("ours"))
    saved = {path: tmp_path / f"saved-{path.name}" for path in (icub.root, tmp_path / "remote.git")}
    for path, copy in saved.items():
        shutil.copytree(path, copy)
    for step in itertools.count():
        for path, copy in saved.items():
            shutil.rmtree(path)
            shutil.copytree(copy, path)
        steps = [(subprocess, "Popen"), (os, "replace")]
        killed = was_killed(in_child, lambda: icub.sync(remote), step, steps)
        assert icub.names in (["kept", "old", "ours"], ["kept", "ours", "theirs"])
        (icub.root / ".tandem/history/refs/draft.lock").touch()  # as a killed git leaves
        assert icub.sync(remote).disputes == []
        assert icub.names == ["kept", "ours", "theirs"]
        listing = subprocess.check_output(["git", "-C", remote, "ls-tree", "trunk:programs"])
        assert listing.decode().split()[3::4] == ["kept.yaml", "ours.yaml", "theirs.yaml"]
        if not killed:
            break
    assert step > 10


@pytest.mark.parametrize("writes_that_fit", range(4))
def test_a_full_disk_refuses_the_edit_and_keeps_the_rest(bert, monkeypatch, writes_that_fit):
    bert.edit(program("put"), program("game", "put"))
    before, count = bert.files, itertools.count()

    def fsync(_):
        if next(count) >= writes_that_fit:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as full:
        full.setattr(os, "fsync", fsync)
        with pytest.raises(NotSaved, match="No space left"):
            bert.edit(rename="put", new_name="place")
    assert bert.files == before
    bert.edit(rename="put", new_name="place")
    assert bert.names == ["game", "place"]


def test_two_processes_lose_nothing_of_each_other(robot_at, monkeypatch, in_child):
    monkeypatch.setattr(os, "fsync", lambda _: None)

    def teach(who):
        robot = robot_at("shared")
        for number in range(20):
            robot.edit(program(f"{who}{number}"), ThingRecord(name=f"{who} thing", id="a"))
            robot.store.facts.save({"robot": {("a", "isNear", f"{who}{number}"): True}})

    children = [in_child(lambda who=who: teach(who)) for who in "xy"]
    assert [os.waitpid(child, 0)[1] for child in children] == [0, 0]
    robot = robot_at("shared")
    assert (len(robot.library.programs), len(robot.library.things)) == (40, 1)
    assert len(robot.store.facts.read(lambda fact: fact)["robot"]) == 40


def test_the_wait_for_another_process_is_bounded(bert):
    folder = bert.store.folder
    with folder.opened(), pytest.raises(Unavailable, match="in use"), folder.lock("files", 0.01):
        pass
