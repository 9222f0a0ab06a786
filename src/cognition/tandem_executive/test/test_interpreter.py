import asyncio

import pytest

from tandem_core import virtual_time
from tandem_core.clock import now
from tandem_core.documents import ThingRecord
from tandem_core.errors import Failure, SkillFailed
from tandem_core.events import Event, Observation
from tandem_core.facts import Condition, Fact
from tandem_core.library import Library, parse_item
from tandem_core.repertoire import Repertoire
from tandem_core.scene import Scene, Thing
from tandem_core.skill import Argument, Request, Resource, Skill, Type
from tandem_core.workspace import Workspace
from tandem_core.world import World
from tandem_executive.arbiter import Arbiter
from tandem_executive.interpreter import Executive
from tandem_executive.witness import Witness


def declare(name, arguments, effects=(), needs=(), resource=Resource.ARM):
    return Skill(
        name,
        arguments=arguments,
        preconditions=tuple(map(Condition.parse, needs)),
        effects=tuple(map(Condition.parse, effects)),
        resources=frozenset({resource}),
    )


OBJECT = Argument("object", Type.THING)
SKILLS = [
    declare("grasp", (OBJECT,), ["$agent holds $object"], ["not ? covers $object"]),
    declare(
        "release",
        (OBJECT, Argument("destination", Type.PLACE, required=False)),
        ["not $agent holds $object", "$object isAt $destination"],
    ),
    declare("touch", (OBJECT,), ["$agent touches $object"]),
    declare("say", (Argument("text", Type.TEXT),), resource=Resource.VOICE),
]
PUT = """
name: put
arguments: [object, destination]
steps:
  - {do: grasp, with: {object: $object}}
  - {do: release, with: {object: $object, destination: $destination}}
"""
GAME = """
name: game
roles: [Robert, Larry]
steps:
  - {who: Robert, do: grasp, with: {object: box}}
  - {who: Larry, do: put, with: {object: toy, destination: left}}
  - {who: Robert, do: release, with: {object: box, destination: middle}}
"""
ROBOT_FIRST = Request("game", cast={"Robert": "robot", "Larry": "Ann"})
PERSON_FIRST = Request("game", cast={"Robert": "Ann", "Larry": "robot"})


class Table:
    """A world whose facts the test sets, and skills that take a second each."""

    def __init__(self, *programs, facts=("a isAt middle", "b isAt right"), failing=None):
        items = [parse_item(f"format: 1\nkind: program\n{text}") for text in (PUT, GAME, *programs)]
        names = [ThingRecord(id="a", name="toy"), ThingRecord(id="b", name="box")]
        self.library = Library(items + names)
        self.facts = set(map(Fact.parse, facts))
        self.failing = failing or {}
        self.done, self.events = [], []
        self.witness = Witness(self.world)
        self.executive = Executive(Arbiter(), self.witness, self.perform)

    def world(self):
        scene = Scene.of([Thing("a", (0.3, 0, 0.7)), Thing("b", (0.3, -0.2, 0.7))])
        workspace = Workspace(table_height=0.7, near=0.2, far=0.4, half_width=0.3)
        return World(workspace, scene, self.library, {"robot": frozenset(self.facts)})

    async def perform(self, request):
        await asyncio.sleep(1)
        if request.name in self.failing:
            raise SkillFailed(self.failing.pop(request.name))
        self.done.append((now(), request.name, *request.arguments.values()))

    async def handles(self, thing, start, then=None, relation="holds"):
        """Ann has a thing in her hand for a second from `start`, and leaves it at `then`."""
        await asyncio.sleep(start - now())
        if relation == "holds":
            self.facts -= {fact for fact in self.facts if fact[:2] == (thing, "isAt")}
        self.facts.add(Fact("Ann", relation, thing))
        self.witness.notice()
        await asyncio.sleep(1)
        if then:
            self.facts.remove(Fact("Ann", relation, thing))
            self.facts.add(Fact(thing, "isAt", then))
            self.witness.notice()
        self.witness.observe(Observation(0, start, now(), "", "Ann", (thing,)))

    def run(self, request, *meanwhile):
        repertoire = Repertoire({skill.name: skill for skill in SKILLS}, self.library.programs)

        async def main():
            tasks = [asyncio.create_task(work) for work in meanwhile]
            await self.executive.run(request, repertoire, lambda p: self.events.append((now(), p)))
            await asyncio.gather(*tasks)

        virtual_time.run(main())

    def times(self, event):
        return [time for time, progress in self.events if progress.event == event]


def test_nested_programs_pass_their_arguments_down():
    table = Table(
        "name: tidy\narguments: [object]\n"
        "steps: [{do: Put, with: {object: $object, destination: box}}]"
    )
    table.run(Request("tidy", {"object": "Toy"}))
    assert table.done == [(1, "grasp", "a"), (2, "release", "a", "b")]


def test_the_robot_goes_on_only_when_it_sees_the_partners_step_done():
    table = Table()
    table.run(ROBOT_FIRST, table.handles("a", 5, then="left"))
    assert table.done == [(1, "grasp", "b"), (7, "release", "b", "middle")]
    turn = next(progress for _, progress in table.events if progress.event == Event.TURN)
    assert (turn.step, turn.who, turn.description) == (1, "Ann", "put the toy on the left")
    assert not table.times(Event.WRONG) + table.times(Event.PROMPT)


def test_with_the_roles_reversed_the_robot_does_the_middle_step():
    table = Table()
    table.run(PERSON_FIRST, table.handles("b", 2), table.handles("b", 6, then="middle"))
    assert table.done == [(3.5, "grasp", "a"), (4.5, "release", "a", "left")]
    assert table.times(Event.ENDED) == [7]


def test_a_partner_who_acts_early_is_not_asked_again():
    table = Table()
    table.run(PERSON_FIRST, table.handles("b", 2, then="middle"))
    assert table.times(Event.ENDED) == [4.5]


def test_a_silent_partner_is_prompted_ever_less_often_and_then_given_up_on():
    table = Table()
    with pytest.raises(SkillFailed) as failed:
        table.run(ROBOT_FIRST)
    assert (failed.value.failure, failed.value.step) == (Failure.PARTNER_SILENT, 1)
    assert table.times(Event.PROMPT) == [9, 25, 57, 121, 249]


@pytest.mark.parametrize(("thing", "place"), [("a", "right"), ("b", "left")])
def test_a_wrong_step_is_noticed_and_the_right_one_still_counts(thing, place):
    table = Table()
    table.run(ROBOT_FIRST, table.handles(thing, 2, then=place), table.handles("a", 6, then="left"))
    assert [p.subject for _, p in table.events if p.event == Event.WRONG] == [thing]
    assert table.done[-1] == (8, "release", "b", "middle")


def test_picking_up_the_right_thing_is_no_wrong_step():
    table = Table()
    table.run(ROBOT_FIRST, table.handles("a", 2), table.handles("a", 6, then="left"))
    assert not table.times(Event.WRONG)


def test_what_was_true_all_along_counts_only_after_the_partner_has_had_time():
    table = Table(facts=["a isAt left"])
    table.run(ROBOT_FIRST)
    assert table.times(Event.SEEN) == [9]


def test_a_touch_is_told_from_a_lift():
    table = Table("name: tag\nroles: [X]\nsteps: [{who: X, do: touch, with: {object: toy}}]")
    table.run(
        Request("tag", cast={"X": "Ann"}),
        table.handles("a", 1, then="middle"),
        table.handles("a", 5, then="middle", relation="touches"),
    )
    assert (len(table.times(Event.WRONG)), table.times(Event.SEEN)) == (1, [6])


def test_parallel_steps_overlap_unless_they_share_a_resource():
    table = Table("""
name: show
steps:
  - parallel:
      - {do: touch, with: {object: toy}}
      - {do: touch, with: {object: box}}
      - {do: say, with: {text: look}}
  - wait: 3
  - until: [toy isAt left]
  - {do: say, with: {text: there}}
""")
    table.run(Request("show"), table.handles("a", 9, then="left"))
    assert sorted(table.done) == [
        (1, "say", "look"),
        (1, "touch", "a"),
        (2, "touch", "b"),
        (11, "say", "there"),
    ]


@pytest.mark.parametrize(
    ("failing", "said"),
    [({}, "got it"), ({"grasp": Failure.SLIPPED}, "oops"), ({"grasp": Failure.BLOCKED}, "no")],
)
def test_each_outcome_takes_its_branch(failing, said):
    program = """
name: try
steps:
  - do: grasp
    with: {object: toy}
    outcomes:
      done: [{do: say, with: {text: got it}}]
      slipped: [{do: say, with: {text: oops}}]
      failed: [{do: say, with: {text: no}}]
"""
    table = Table(program, failing=failing)
    table.run(Request("try"))
    assert table.done[-1] == (2, "say", said)


def test_a_failure_names_its_skill_and_step_and_the_program_can_go_on_from_there():
    table = Table(failing={"release": Failure.NO_ROOM})
    arguments = {"object": "toy", "destination": "left"}
    with pytest.raises(SkillFailed) as failed:
        table.run(Request("put", arguments))
    assert (failed.value.skill, failed.value.step) == ("release", 1)
    table.run(Request("put", arguments, first_step=failed.value.step))
    assert [entry[1] for entry in table.done] == ["grasp", "release"]


def test_a_step_that_is_gone_on_with_is_not_held_to_its_preconditions():
    text = "name: lift\nsteps: [{wait: 1}, &grasp {do: grasp, with: {object: toy}}, *grasp]"
    table = Table(text, facts=["b covers a"])
    with pytest.raises(SkillFailed) as failed:
        table.run(Request("lift", first_step=1))
    assert (table.done, failed.value.step) == ([(1, "grasp", "a")], 2)


@pytest.mark.parametrize(
    ("request_", "failure", "subject"),
    [
        (Request("juggle"), Failure.UNKNOWN_SKILL, "juggle"),
        (Request("errand"), Failure.UNKNOWN_SKILL, "drive"),
        (Request("loop"), Failure.FAULT, "loop"),
        (Request("stare"), Failure.TIMED_OUT, ""),
        (Request("grasp", {"object": "cat"}), Failure.UNKNOWN_THING, "cat"),
        (Request("grasp", {"object": "thing"}), Failure.AMBIGUOUS, "thing"),
        (Request("grasp", {"object": "toy"}), Failure.COVERED, "a"),
        (Request("release", {"object": "a", "destination": "moon"}), Failure.UNKNOWN_PLACE, "moon"),
        (Request("put", {"object": "toy"}), Failure.BAD_ARGUMENTS, "destination"),
        (Request("game", cast={"Robert": "robot"}), Failure.BAD_ARGUMENTS, "Larry"),
    ],
)
def test_what_cannot_be_done_fails_with_its_cause_before_anything_moves(request_, failure, subject):
    table = Table(
        "name: errand\nsteps: [{do: touch, with: {object: box}}, {do: drive}]",
        "name: loop\nsteps: [{do: loop}]",
        "name: stare\nsteps: [{until: [toy isAt left], timeout: 5}]",
        facts=["b covers a"],
    )
    with pytest.raises(SkillFailed) as failed:
        table.run(request_)
    assert (failed.value.failure, failed.value.subject, table.done) == (failure, subject, [])
