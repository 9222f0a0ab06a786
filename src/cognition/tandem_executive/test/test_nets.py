"""Nets, run by the one interpreter on a robot whose skills take a second each."""

import asyncio
import collections
import errno
import os
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tandem_core import virtual_time
from tandem_core.clock import now
from tandem_core.errors import BadInput, Failure, SkillFailed, TandemError
from tandem_core.files import shipped
from tandem_core.library import Library, dump_item, parse_item
from tandem_core.program import Program, Step
from tandem_core.repertoire import Repertoire
from tandem_core.scene import Scene
from tandem_core.skill import Request, Resource, Skill
from tandem_core.workspace import Workspace
from tandem_core.world import World
from tandem_executive.arbiter import Arbiter
from tandem_executive.interpreter import Executive
from tandem_executive.nets import log, pnml
from tandem_executive.nets.outside import Outside
from tandem_executive.witness import Witness

SKILLS = {name: Skill(name) for name in "abcd"} | {
    "wave": Skill("wave", resources=frozenset({Resource.ARM}))
}
OFFER = shipped("config", "nets", "offer.pnml")


class Robot(Outside):
    """`failures` gives, by skill, how its first tries end. A bell rings at each of `bells`."""

    def __init__(self, failures=None, bells=(), stop_at=None):
        self.failures = {name: list(ends) for name, ends in (failures or {}).items()}
        self.bells, self.stop_at = bells, stop_at
        self.did, self.moments, self.busy = [], [], 0

    def expect(self, message):
        assert message.topic == "bell"

    async def hear(self, _):
        await asyncio.sleep(next((t - self.time for t in self.bells if t > self.time), 1e6))

    def show(self, moment):
        self.moments.append((self.time, moment))

    @property
    def time(self):
        return round(now() - self.start, 3)

    async def perform(self, request):
        self.busy += 1
        try:
            await asyncio.sleep(1)
        finally:
            self.busy -= 1
        self.did.append((self.time, request.name))
        if ends := self.failures.get(request.name):
            raise SkillFailed(ends.pop(0))

    def run(self, program):
        """The failure, or None."""
        workspace = Workspace(table_height=0.7, near=0.2, far=0.4, half_width=0.3)
        witness = Witness(lambda: World(workspace, Scene.of(), Library(), {}))
        executive = Executive(Arbiter(), witness, self.perform, outside=self)

        async def main():
            self.start = now()
            if self.stop_at:
                asyncio.get_running_loop().call_later(self.stop_at, executive.arbiter.stop)
            try:
                repertoire = Repertoire(SKILLS, {program.name: program})
                await executive.run(Request(program.name), repertoire, lambda _: None)
            except SkillFailed as failed:
                return failed
            finally:
                assert self.busy == 0
            return None

        return virtual_time.run(main())


def net(places, transitions, activities="{}", more=""):
    return parse_item(
        "format: 1\nkind: program\nname: job\nsteps:\n"
        f"- {{net: {{places: {places}, transitions: {transitions}}},"
        f" activities: {activities}{more}}}"
    )


BELL_OR_TIMER = net(
    "{first: {tokens: 1}, rung: {}, late: {}}",
    "{bell: {takes: {first: 1}, gives: {rung: 1}, outcome: done, message: {topic: bell}},"
    " timer: {takes: {first: 1}, gives: {late: 1}, outcome: done, after: 5}}",
    "{first: {do: a}, rung: {do: b}, late: {do: c}}",
)


@pytest.mark.parametrize(
    ("bells", "then"), [([3], (4, "b")), ([9], (7, "c")), ([0.5], (7, "c")), ([0.5, 2], (3, "b"))]
)
def test_a_transition_waits_for_a_message_or_a_timer_from_when_it_is_enabled(bells, then):
    robot = Robot(bells=bells)
    assert robot.run(BELL_OR_TIMER) is None
    assert robot.did == [(1, "a"), then]


def test_a_trigger_with_no_outcome_interrupts_the_activity():
    robot = Robot(bells=[1.5])
    watched = net(
        "{work: {tokens: 1}, called: {}}",
        "{bell: {takes: {work: 1}, gives: {called: 1}, message: {topic: bell}}}",
        "{work: {steps: [{do: a}, {do: b}, {do: c}]}, called: {do: d}}",
    )
    assert robot.run(watched) is None
    assert robot.did == [(1, "a"), (2.5, "d")]


def test_weights_count_tokens_and_a_timer_starts_afresh_for_each():
    robot = Robot()
    counted = net(
        "{due: {tokens: 3}, work: {}, end: {}}",
        "{tick: {takes: {due: 1}, gives: {work: 1}, after: 2},"
        " all: {takes: {work: 3}, gives: {end: 1}}}",
        "{work: {do: a}, end: {do: b}}",
    )
    assert robot.run(counted) is None
    assert robot.did == [(3, "a"), (5, "a"), (7, "a"), (8, "b")]


def test_two_locks_taken_in_opposite_orders_are_refused_before_anything_moves():
    robot = Robot()
    philosophers = net(
        "{x: {tokens: 1, spare: true}, y: {tokens: 1, spare: true},"
        " ann: {tokens: 1}, bob: {tokens: 1}, ann_has_x: {}, bob_has_y: {}}",
        "{ax: {takes: {ann: 1, x: 1}, gives: {ann_has_x: 1}},"
        " ay: {takes: {ann_has_x: 1, y: 1}, gives: {x: 1, y: 1}},"
        " by: {takes: {bob: 1, y: 1}, gives: {bob_has_y: 1}},"
        " bx: {takes: {bob_has_y: 1, x: 1}, gives: {x: 1, y: 1}}}",
        "{ann: {do: a}}",
    )
    failed = robot.run(philosophers)
    assert failed.failure == Failure.DEADLOCK
    assert failed.detail in {
        f"after {route}, a token stays in ann_has_x and bob_has_y"
        for route in ("ax, then by", "by, then ax")
    }
    assert not robot.did
    assert not robot.moments


def test_a_net_whose_tokens_grow_without_end_is_refused(monkeypatch):
    monkeypatch.setattr("tandem_executive.nets.deadlock.MOST_MARKINGS", 30)
    growing = net("{p: {tokens: 1}, q: {}}", "{t: {takes: {p: 1}, gives: {p: 1, q: 1}, after: 1}}")
    assert "over 30 markings" in Robot().run(growing).detail


def test_every_wait_and_every_empty_loop_has_a_bound():
    waiting = net(
        "{p: {tokens: 1}}", "{t: {takes: {p: 1}, until: [a holds ?]}}", more=", timeout: 7"
    )
    silent = net(
        "{p: {tokens: 1}}", "{t: {takes: {p: 1}, message: {topic: bell}}}", more=", timeout: 7"
    )
    robot = Robot()
    assert robot.run(silent).failure == Failure.TIMED_OUT
    assert robot.moments[-1][0] == 7
    assert Robot().run(waiting).failure == Failure.TIMED_OUT
    spinning = net("{p: {tokens: 1}}", "{t: {takes: {p: 1}, gives: {p: 1}}}")
    assert "t fires over 200 times a second" in Robot().run(spinning).detail


def test_the_stop_ends_a_net_that_would_go_on_for_ever():
    robot = Robot(stop_at=3.5)
    waving = net("{p: {tokens: 1}}", "{t: {takes: {p: 1}, gives: {p: 1}}}", "{p: {do: wave}}")
    assert robot.run(waving).failure == Failure.STOPPED
    assert [time for time, _ in robot.did] == [1, 2, 3]


FAILURES = [Failure.SLIPPED, Failure.BLOCKED]


def steps(at_once):
    def grow(inner):
        some = st.lists(inner, min_size=1, max_size=3).map(tuple)
        ending = st.sampled_from([(), (Step(retry=1),), (Step(retry=2),)])
        branch = st.builds(lambda a, b: (*a, *b), st.lists(inner, max_size=2), ending)
        outcomes = st.fixed_dictionaries(
            {}, optional={"done": some, "slipped": branch, "failed": branch}
        )
        forms = [some.map(lambda parts: Step(steps=parts))]
        forms += [some.map(lambda parts: Step(parallel=parts))] * at_once
        with_outcomes = st.builds(
            lambda s, o: s.model_copy(update={"outcomes": o}), inner, outcomes
        )
        return st.one_of(*forms, with_outcomes)

    leaves = st.sampled_from([*(Step(do=name) for name in "abc"), Step(wait=0.25)])
    return st.lists(st.recursive(leaves, grow, max_leaves=8), min_size=1, max_size=3)


def assert_same_as_its_net(parts, failures):
    program, robots = Program(name="job", steps=tuple(parts)), [Robot(failures), Robot(failures)]
    exported = pnml.parse(pnml.write(program))
    assert exported.steps[0].net
    ends = [robot.run(each) for robot, each in zip(robots, [program, exported], strict=True)]
    assert collections.Counter(robots[0].did) == collections.Counter(robots[1].did)
    assert len({end and end.failure for end in ends}) == 1
    assert parse_item(dump_item(exported)) == exported


@settings(max_examples=60, deadline=None, derandomize=True)
@given(steps(False), st.dictionaries(st.sampled_from("abc"), st.lists(st.sampled_from(FAILURES))))
def test_an_exported_program_meets_failures_as_the_program_does(parts, failures):
    assert_same_as_its_net(parts, failures)


@settings(max_examples=30, deadline=None, derandomize=True)
@given(steps(True))
def test_an_exported_program_does_things_at_the_same_times(parts):
    assert_same_as_its_net(parts, {})


def test_a_file_keeps_its_inner_nets_and_triggers_through_export():
    program = pnml.parse(pnml.write(pnml.read(OFFER)))
    assert (program.name, program.arguments) == ("offer", ("object",))
    assert program.calls == ["point", "grasp", "release", "say"]
    ways = {way.label: way for way in program.steps[0].net.transitions.values()}
    assert (ways["late"].after, ways["rung"].message.where) == (60, {"data": True})


AS_PIPE_WRITES = """<?xml version="1.0" encoding="UTF-16"?>
<pnml><net id="n">
<place id="P0"><name><value>{do: a}</value></name>
  <initialMarking><value>Default,2</value></initialMarking></place>
<page id="other"><referencePlace id="R" ref="P0"/>
<place id="P1"><name><value>{Do: b}</value></name></place></page>
<transition id="T0"><name><value>{after: 2, outcome: Done}</value></name></transition>
<arc id="x" source="R" target="T0"><inscription><value>Default,2</value></inscription>
  <type value="normal"/></arc>
<arc id="y" source="T0" target="P1"/>
</net></pnml>"""


def test_an_editor_that_knows_nothing_of_tandem_can_write_a_net(tmp_path):
    (file := tmp_path / "job.pnml").write_bytes(
        AS_PIPE_WRITES.replace("\n", "\r\n").encode("utf-16")
    )
    robot = Robot()
    assert robot.run(pnml.read(file)) is None
    assert robot.did == [(1, "a"), (1, "a"), (4, "b")]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('value="normal"', 'value="inhibitor"', "arc x: only plain arcs"),
        ('target="P1"', 'target="P9"', "'T0' and 'P9' are not a place and a transition"),
        ("{do: a}", "{net: n}", "would run itself"),
        ("{do: a}", "{net: m}", "no net has the id 'm'"),
        ("{do: a}", "{does: a}", "does"),
        ("Default,2</value></initialM", "two</value></initialM", "'two' is not a number"),
        ("Default,2</value></initialM", "0</value></initialM", "no place has a token"),
        ('id="P1"', 'id="P0"', "needs an id of its own"),
        ("Done", "slippd", "slipped"),
    ],
)
def test_a_wrong_file_is_refused_with_its_cause(old, new, cause):
    with pytest.raises(BadInput, match=cause):
        pnml.parse(AS_PIPE_WRITES.replace(old, new).partition("\n")[2], "job.pnml")


@pytest.fixture
def moments():
    robot = Robot()
    parts = (Step(parallel=(Step(steps=(Step(do="a"), Step(do="b"))), Step(do="c"))),)
    robot.run(pnml.parse(pnml.write(Program(name="job", steps=parts))))
    assert {moment.name for _, moment in robot.moments} == {"job", "job/p1"}
    return robot.moments


def test_each_run_has_a_log_that_replays_it_and_old_ones_make_way(tmp_path, moments, monkeypatch):
    monkeypatch.setattr(log, "KEPT", 2)
    kept = log.Log(tmp_path)
    for time, moment in moments * 3:
        kept.add(time, moment)
    assert [list(log.read(path)) for path in tmp_path.iterdir()] == [moments, moments]


def test_after_a_line_is_lost_the_log_goes_on_in_a_file_that_stands_alone(tmp_path, moments):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    kept = log.Log(tmp_path)
    kept.add(*moments[0])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Path, "open", full)
        with pytest.raises(TandemError, match=r"space|full"):
            kept.add(*moments[1])
    for time, moment in moments[2:]:
        kept.add(time, moment)
    assert [list(log.read(path)) for path in sorted(tmp_path.iterdir())] == [
        moments[:1],
        moments[2:],
    ]
