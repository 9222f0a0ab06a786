"""Branches that try again, and remedies: the branches that a person has told the robot."""

import asyncio

import pytest

from tandem_core import virtual_time
from tandem_core.errors import BadInput, Failure, SkillFailed
from tandem_core.events import Event
from tandem_core.library import Library, parse_item
from tandem_core.repertoire import Repertoire
from tandem_core.scene import Scene, Thing
from tandem_core.skill import Argument, Priority, Request, Resource, Skill, Type
from tandem_core.workspace import Workspace
from tandem_core.world import World
from tandem_executive.arbiter import Arbiter
from tandem_executive.interpreter import Executive
from tandem_executive.witness import Witness

SKILLS = {
    "enter": Skill("enter", resources=frozenset({Resource.BASE})),
    "knock": Skill("knock", resources=frozenset({Resource.ARM})),
    "open": Skill(
        "open", arguments=(Argument("object", Type.THING),), resources=frozenset({Resource.ARM})
    ),
}
OPEN_IT = """
name: enter when blocked
arguments: [obstacle]
remedy: {skill: enter, failure: blocked}
steps: [{do: open, with: {object: $obstacle}}]
"""


def program(text):
    return parse_item(f"format: 1\nkind: program\n{text}")


class Corridor:
    """A door that is in the way until it has been opened, or knocked at often enough."""

    def __init__(self, *programs, knocks=99, locked=False):
        self.library = Library(map(program, programs))
        self.knocks, self.locked = knocks, locked
        self.tried, self.events = [], []
        self.executive = Executive(Arbiter(), Witness(self.world), self.perform)

    def world(self):
        workspace = Workspace(table_height=0.7, near=0.2, far=0.4, half_width=0.3)
        return World(workspace, Scene.of([Thing("door", (1, 0, 1))]), self.library, {})

    async def perform(self, request):
        await asyncio.sleep(1)
        self.tried.append(request.name)
        opened = "open" in self.tried and not self.locked
        if request.name == "enter" and not opened and self.tried.count("knock") < self.knocks:
            raise SkillFailed(Failure.BLOCKED, "", "door")

    async def start(self, request):
        await self.executive.run(
            request, Repertoire(SKILLS, self.library.programs), self.events.append
        )

    def run(self, name):
        """The failure, or None."""
        try:
            virtual_time.run(self.start(Request(name)))
        except SkillFailed as failed:
            return failed.failure
        return None


@pytest.mark.parametrize(("knocks", "failure"), [(1, None), (2, None), (3, Failure.BLOCKED)])
def test_a_branch_tries_its_step_again_only_as_often_as_it_says(knocks, failure):
    visit = "name: visit\nsteps: [{do: enter, outcomes: {blocked: [{do: knock}, {retry: 2}]}}]"
    corridor = Corridor(visit, knocks=knocks)
    assert corridor.run("visit") == failure
    assert corridor.tried == ["enter", *["knock", "enter"] * min(knocks, 2)]


@pytest.mark.parametrize(
    "steps",
    [
        "[{retry: 1}]",
        "[{steps: [{retry: 1}]}]",
        "[{do: enter, outcomes: {done: [{retry: 1}]}}]",
        "[{do: enter, outcomes: {failed: [{retry: 1}, {do: knock}]}}]",
    ],
)
def test_a_retry_anywhere_else_is_refused(steps):
    with pytest.raises(BadInput, match="last step of a failure's branch"):
        program(f"name: x\nsteps: {steps}")


@pytest.mark.parametrize("name", ["enter", "visit"])
def test_a_remedy_serves_a_skill_wherever_it_is_called(name):
    corridor = Corridor(OPEN_IT, "name: visit\nsteps: [{steps: [{do: enter}]}]")
    assert corridor.run(name) is None
    assert corridor.tried == ["enter", "open", "enter"]
    (told,) = (progress for progress in corridor.events if progress.event == Event.REMEDY)
    assert told.description.endswith("and try again")


def test_a_remedy_that_does_not_help_is_tried_once():
    corridor = Corridor(OPEN_IT, locked=True)
    assert corridor.run("enter") == Failure.BLOCKED
    assert corridor.tried == ["enter", "open", "enter"]


def test_a_programs_own_branch_comes_before_a_remedy():
    visit = "name: visit\nsteps: [{steps: [{do: enter}], outcomes: {failed: [{do: knock}]}}]"
    corridor = Corridor(OPEN_IT, visit)
    assert corridor.run("visit") is None
    assert corridor.tried == ["enter", "knock"]


def test_a_remedy_may_stand_in_for_the_skill():
    corridor = Corridor(
        "name: x\nremedy: {skill: enter, failure: blocked, then: go_on}\nsteps: [{do: knock}]"
    )
    assert corridor.run("enter") is None
    assert corridor.tried == ["enter", "knock"]


def test_a_remedy_from_a_robot_with_another_body_is_left_alone():
    corridor = Corridor("name: x\nremedy: {skill: enter, failure: blocked}\nsteps: [{do: fly}]")
    assert corridor.run("enter") == Failure.BLOCKED
    assert corridor.tried == ["enter"]


def test_a_task_holds_the_resources_of_its_remedies():
    corridor = Corridor(OPEN_IT)

    async def main():
        entering = asyncio.create_task(corridor.start(Request("enter")))
        await asyncio.sleep(1.5)  # it is opening the door
        await corridor.start(Request("knock", priority=Priority.URGENT))
        await entering

    virtual_time.run(main())
    assert corridor.tried == ["enter", "knock", "open", "enter"]
