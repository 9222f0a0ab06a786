"""The conversation with the real parser, against a robot that only keeps notes."""

import asyncio

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tandem_core import phrasing, virtual_time
from tandem_core.documents import ThingRecord
from tandem_core.errors import Failure, Refused, SkillFailed
from tandem_core.events import Event, Observation, Progress
from tandem_core.facts import Fact
from tandem_core.library import Dispute, Library
from tandem_core.program import Program, Remedy, Step
from tandem_core.repertoire import Repertoire
from tandem_core.scene import Scene, Thing
from tandem_core.skill import Argument, Priority, Request, Skill, Type
from tandem_core.turns import Expects, State
from tandem_core.workspace import Workspace
from tandem_core.world import World
from tandem_dialogue.dialogue import Dialogue
from tandem_dialogue.robot import Exchange

OBJECT = Argument("object", Type.THING)
SKILLS = {
    "grasp": Skill("grasp", doing="Grasping", verbs=("grasp", "pick up"), arguments=(OBJECT,)),
    "release": Skill(
        "release",
        doing="Releasing",
        verbs=("release",),
        arguments=(OBJECT, Argument("destination", Type.PLACE, required=False)),
    ),
    "say": Skill("say", verbs=("say",), arguments=(Argument("text", Type.TEXT),)),
}
THINGS = [
    Thing("a", (0.3, 0.0, 0.7), shape="ball", colour="red"),
    Thing("b", (0.3, -0.2, 0.7), (0.1, 0.1, 0.1), shape="box", colour="blue"),
    Thing("c", (0.3, 0.2, 0.7), shape="block", colour="green"),
    Thing("d", (0.4, -0.1, 0.7), (0.03, 0.03, 0.03), shape="block", colour="green"),
]
GAME = Program(
    name="game",
    roles=("Robert", "Larry"),
    steps=(
        Step(who="Robert", do="grasp", arguments={"object": "box"}),
        Step(who="Larry", do="grasp", arguments={"object": "toy"}),
    ),
)


class Notebook:
    title = "Nemo"

    def __init__(self):
        self.stopped = False
        self.items = [ThingRecord(id="a", name="toy"), ThingRecord(id="b", name="box"), GAME]
        self.facts = {Fact("Larry", "isPresent", "true"), Fact("a", "isAt", "middle")}
        self.requests, self.taught, self.syncs = [], [], []
        self.imagined = []
        self.failure = self.imagined_failure = None

    def world(self):
        workspace = Workspace(table_height=0.7, near=0.2, far=0.4, half_width=0.3)
        beliefs = dict.fromkeys(("robot", "Larry"), frozenset(self.facts))
        return World(workspace, Scene.of(THINGS), Library(self.items), beliefs)

    def keep_place(self, request):
        self.place = request

    def repertoire(self):
        return Repertoire(SKILLS, self.world().library.programs)

    async def run(self, request, report):
        self.requests.append(request)
        self.report = report
        await asyncio.sleep(1)
        if self.stopped or self.failure:
            failure, self.failure = self.failure or SkillFailed(Failure.STOPPED), None
            raise failure
        if request.cast and request.first_step < 2:
            report(Progress(Event.TURN, request.name, 1, "Larry", "grasp the toy"))
            await asyncio.Event().wait()

    async def imagine(self, request, from_mark=False):
        self.imagined.append((request, from_mark))
        await asyncio.sleep(1)
        if self.imagined_failure:
            raise self.imagined_failure

    async def mark(self):
        pass

    async def offer(self, text, speaker):
        return False

    async def stop(self):
        self.stopped = True

    async def resume(self):
        self.stopped = False

    async def teach(self, observation, preposition, teacher):
        if "d" in observation.objects:
            raise Refused("d took no part in it")
        self.taught.append((observation.action, observation.objects, preposition, teacher))

    async def save(self, items):
        for item in items:
            self.items = [old for old in self.items if old.name != item.name] + [item]

    async def forget(self, name, kind=""):
        raise Refused("the disk is full")

    async def rename(self, name, new_name, kind=""):
        self.items = [
            item.model_copy(update={"name": new_name}) if item.name == name else item
            for item in self.items
        ]

    async def query(self, service, terms):
        return []

    async def revise(self, add=(), retract=(), memory=""):
        pass

    async def watch(self, patterns, then):
        return []

    async def sync(self, send, keep_ours, keep_theirs):
        self.syncs.append((send, list(keep_ours), list(keep_theirs)))
        if not keep_ours and not keep_theirs:
            return Exchange(disputes=(Dispute("game", "grasp the box", "wave"),))
        self.items.append(Program(name="fetch", steps=(Step(do="drive"),)))
        return Exchange(received=("game", "fetch"))


class Doubtful(str):
    pass


class Hasty(str):
    """Said without waiting for the robot."""


def converse(*turns, robot=None):
    """The robot, and all that it said after each turn."""
    robot = robot or Notebook()
    replies = []

    async def main():
        said, statuses = [], []
        dialogue = Dialogue(robot, said.append, statuses.append)
        running = asyncio.create_task(dialogue.run())
        await asyncio.sleep(0.1)
        for turn in turns:
            said.clear()
            if isinstance(turn, Observation):
                dialogue.observe(turn)
            elif isinstance(turn, Fact):
                robot.facts.add(turn)
                dialogue.facts_changed()
            elif isinstance(turn, dict):  # facts that give way to others
                robot.facts -= {Fact.parse(old) for old in turn}
                robot.facts |= {Fact.parse(new) for new in turn.values()}
                dialogue.facts_changed()
            elif isinstance(turn, Event):
                robot.report(Progress(turn, "game", 1, "Larry", "grasp the toy"))
            elif dialogue.hear(turn, isinstance(turn, Doubtful)):
                await robot.stop()
            await asyncio.sleep(0.1 if isinstance(turn, Hasty) else 10)
            replies.append(" ".join(said))
        assert not running.done()
        robot.status = statuses[-1]

    virtual_time.run(main())
    return robot, replies


def seen(*objects, action=""):
    return Observation(1, 0.0, 1.0, action, "Larry", objects)


def test_the_papers_dialogue_makes_a_program_with_arguments():
    robot, replies = converse(
        "Put the toy on the left.", "Grasp the toy.", "Release toy on left.", "It is finished."
    )
    assert replies[0] == 'Sorry, I don\'t know what "put" means. Explain it to me.'
    assert replies[-1] == 'Ok, I know what "put" means. What should I do now?'
    put = robot.items[-1]
    assert (put.arguments, put.taught.by) == (("object", "destination"), "Larry")
    assert [step.arguments for step in put.steps] == [
        {"object": "$object"},
        {"object": "$object", "destination": "$destination"},
    ]


def test_a_step_that_fails_is_left_out_and_other_things_are_kept_by_name():
    robot = Notebook()
    robot.failure = SkillFailed(Failure.OUT_OF_REACH, "a")
    _, replies = converse("Zorp the toy", "Grasp it", "Grasp the box", "That's all", robot=robot)
    assert "cannot grasp the toy because it is out of my reach" in replies[1]
    assert robot.items[-1].steps == (Step(do="grasp", arguments={"object": "box"}),)


def test_a_missing_argument_is_asked_for():
    robot = Notebook()
    robot.items.append(
        Program(name="put", arguments=("object", "destination"), steps=(Step(wait=1),))
    )
    _, replies = converse("Put the box.", "On the left.", robot=robot)
    assert replies[0] == "Where to?"
    assert robot.requests == [Request("put", {"object": "b", "destination": "left"})]


@pytest.mark.parametrize(
    ("answer", "meant"), [("The one on the left.", "c"), ("the small one", "d"), ("right", "d")]
)
def test_a_phrase_that_fits_two_things_is_asked_about(answer, meant):
    robot = Notebook()
    robot.facts |= {Fact("c", "isAt", "left"), Fact("d", "isAt", "right")}
    _, replies = converse("Pick up the green block.", answer, robot=robot)
    assert replies[0] == "Which block: the one on the left or the one on the right?"
    assert robot.requests == [Request("grasp", {"object": meant})]


def test_household_readings_of_a_verb_give_way_to_the_tables():
    robot, replies = converse(
        "What colour is the toy?", "Grasp up the box.", seen("b", "a"), "I revealed the toy."
    )
    assert replies[0] == "This is the toy, a red ball."
    assert robot.requests == [Request("grasp", {"object": "b"})]
    assert robot.taught == [("reveal", ("a",), "", "Larry")]


def test_the_rest_of_a_sentence_is_dropped_when_its_first_part_fails():
    robot, _ = converse("Grasp the unicorn and then grasp the toy.")
    assert robot.requests == []


def test_a_command_given_too_early_waits_its_turn():
    robot, _ = converse(Hasty("Grasp the toy."), "Grasp the box.")
    assert [request.arguments["object"] for request in robot.requests] == ["a", "b"]


def test_a_stop_drops_what_was_waiting_and_only_go_on_releases_it():
    turns = Hasty("Grasp the toy."), Hasty("Grasp the box."), "Stop!", "Grasp the box.", "Go on."
    robot, replies = converse(*turns)
    assert replies[2].count("I have stopped") == 1
    assert "because I am stopped" in replies[3]
    assert [request.arguments["object"] for request in robot.requests] == ["a", "a"]


def test_doubtful_speech_moves_nothing_until_it_is_confirmed():
    words = Doubtful("grasp the toy")
    robot, replies = converse(words, "No.", words, Doubtful("yes"))
    assert replies[0] == replies[3] == "Did you say grasp the toy?"
    assert (robot.requests, robot.status.stance.expects) == ([], Expects.YES_OR_NO)
    robot, _ = converse(words, "Yes.")
    assert robot.requests == [Request("grasp", {"object": "a"})]


def test_a_doubtful_stop_is_obeyed_without_a_question():
    robot, replies = converse(Doubtful("stop"))
    assert robot.stopped
    assert "Did you say" not in replies[0]


@pytest.mark.parametrize(
    "name", ["coffee cup", "watch", "O'Brien", '"; DROP', "toy box", "open", "Winnie the Pooh"]
)
def test_a_typed_name_is_taken_as_it_is(name):
    robot, replies = converse(seen("c"), name, "Yes", "A gadget.")
    assert replies[0] == "I do not know this object. What is it called?"
    assert (robot.items[-1].id, robot.items[-1].name, robot.items[-1].type) == ("c", name, "gadget")


def test_a_question_does_not_end_a_dialogue_but_a_command_does():
    robot, replies = converse(seen("c"), "Where is the toy?", "Grasp the toy.")
    assert replies[1] == "The toy is in the middle."
    assert (len(robot.items), len(robot.requests)) == (3, 1)


@pytest.mark.parametrize("order", ["Could you show me a cup?", "Put the mug on the right."])
def test_an_order_about_something_unknown_is_not_taken_for_a_name(order):
    robot, _ = converse(seen("c"), order)
    assert robot.world().name("c") == "green block"


def test_holding_up_a_nameless_thing_asks_for_its_name():
    _, replies = converse(Fact("Larry", "holds", "a"), Fact("Larry", "holds", "c"))
    assert replies == ["", "I do not know this object. What is it called?"]


def test_a_plan_may_explain_a_verb_with_a_thing_that_is_out_of_sight():
    robot = Notebook()
    robot.items.append(ThingRecord(id="z", name="key"))
    turns = (
        "Learn a shared plan called x.",
        "Ann zorps the key.",
        "Grasp the key.",
        "Done.",
        "Done.",
    )
    converse(*turns, robot=robot)
    zorp, plan = robot.items[-2:]
    assert (zorp.steps[0].arguments, robot.requests) == ({"object": "$object"}, [])
    assert plan.steps == (Step(who="Ann", do="zorp", arguments={"object": "key"}),)


def test_a_sentence_orders_the_things_of_an_action_and_may_name_one():
    robot, replies = converse("Watch me.", seen("b", "c"), "Larry covered the cube with the box.")
    assert "need to learn this one" in replies[1]
    assert robot.taught == [("cover", ("c", "b"), "with", "Larry")]
    assert robot.world().name("c") == "cube"


def test_a_sentence_about_another_thing_is_turned_down_by_name():
    _, replies = converse(seen("a"), "Larry touched the small block.")
    assert replies[1].endswith("the green block took no part; I saw only the toy.")


@pytest.mark.parametrize(
    ("turns", "robots_role"),
    [
        (["Let's do game.", "You go first."], "Robert"),
        (["Let's do the game.", "Me."], "Larry"),
        (["Let's do game.", "I am Robert."], None),
        (["Let's do game.", "You are Larry."], "Larry"),
        (["Let's do game. I go first.", "Let's swap roles."], "Robert"),
    ],
)
def test_casting(turns, robots_role):
    robot, _ = converse(*turns)
    cast = robot.requests[-1].cast if robot.requests else {}
    assert next((role for role, who in cast.items() if who == "robot"), None) == robots_role


def test_a_partners_step_is_skipped_only_on_request():
    robot, replies = converse("Let's do game.", "You go first.", "Done.", "Skip this step.")
    assert "I have not seen you grasp the toy" in replies[2]
    assert "We did it" in replies[3]
    assert [request.first_step for request in robot.requests] == [0, 2]


def test_a_plan_is_kept_even_if_it_is_never_given_a_name():
    robot, _ = converse("Learn a shared plan.", "Ann grasps the toy.", "Done.", "Never mind.")
    assert (robot.items[-1].name, robot.items[-1].roles) == ("plan 1", ("Ann",))


def test_two_meanings_are_settled_by_asking_and_what_the_body_cannot_do_is_said():
    robot, replies = converse("Update your knowledge.", "Keep the other one.")
    assert "Mine is: grasp the box. The other is: wave." in replies[0]
    assert robot.syncs[-1] == (False, [], ["game"])
    assert 'cannot perform "fetch" because my body has no skill for "drive"' in replies[1]


def test_a_refusal_from_another_node_is_passed_on():
    assert converse("Forget the toy.")[1] == ["Sorry, I could not do that: the disk is full."]


def thwarted(failure=Failure.COVERED):
    """A robot whose first grasp of the toy fails because of the box."""
    robot = Notebook()
    robot.failure = SkillFailed(failure, "a", "b")
    robot.failure.skill, robot.failure.arguments = "grasp", {"object": "a"}
    return robot


def done_by(robot):
    return [" ".join((request.name, *request.arguments.values())) for request in robot.requests]


@pytest.mark.parametrize(
    "answer",
    [["Grasp the box and try again."], ["Pick up the box.", "Why?", "Now have another go."]],
)
def test_the_answer_to_a_failure_is_carried_out_and_kept_for_any_obstacle(answer):
    robot, replies = converse("Grasp the toy.", *answer, robot=thwarted())
    assert replies[0].endswith("What should I do?")
    assert done_by(robot) == ["grasp a", "grasp b", "grasp a"]
    remedy = robot.items[-1]
    assert remedy.remedy == Remedy(skill="grasp", failure=Failure.COVERED)
    assert remedy.steps == (Step(do="grasp", arguments={"object": "$obstacle"}),)


def test_an_answer_may_use_a_word_that_has_to_be_explained_first():
    turns = "Grasp the toy.", "Open the box and try again.", "Grasp the box.", "It is finished."
    robot, _ = converse(*turns, robot=thwarted())
    assert done_by(robot) == ["grasp a", "grasp b", "grasp a"]
    assert robot.items[-1].steps == (Step(do="open", arguments={"object": "$obstacle"}),)


def test_an_answer_with_instead_takes_the_place_of_the_skill():
    robot, _ = converse("Grasp the toy.", "Grasp the box instead.", robot=thwarted())
    assert robot.items[-1].remedy.then == "go_on"
    assert [request.first_step for request in robot.requests] == [0, 0, 1]


@pytest.mark.parametrize(
    "turns",
    [["Grasp the box."], ["Never mind.", "Grasp the box.", "Try again."]],
    ids=["moving on", "waving it aside"],
)
def test_what_is_no_answer_is_not_kept(turns):
    robot, _ = converse("Grasp the toy.", *turns, robot=thwarted())
    assert robot.items == Notebook().items


def test_an_answer_that_does_not_help_is_not_kept():
    robot = thwarted()
    failure = robot.failure

    async def run(request, report):
        if request.arguments["object"] == "a":
            raise failure

    robot.run = run
    _, replies = converse("Grasp the toy.", "Grasp the box and try again.", robot=robot)
    assert replies[1].endswith("What should I do?")
    assert robot.items == Notebook().items


def test_it_does_not_ask_about_a_failure_that_no_action_can_mend():
    _, replies = converse("Grasp the toy.", robot=thwarted(Failure.FAULT))
    assert "What should I do" not in replies[0]


@pytest.mark.parametrize("words", ["Quick, grasp the box!", "Grasp the box, it is urgent."])
def test_an_urgent_command_does_not_wait_its_turn(words):
    robot, _ = converse(Hasty("Grasp the toy."), words)
    assert [request.priority for request in robot.requests] == [Priority.COMMAND, Priority.URGENT]


GAME_ON = ("Let's do game.", "You go first.")


def test_a_stalled_partner_is_offered_help_and_the_plan_goes_on_after_it():
    robot, replies = converse(*GAME_ON, Event.PROMPT, Event.PROMPT, "Yes.")
    assert "Shall I" not in replies[2]
    assert "Shall I grasp the toy for you?" in replies[3]
    assert robot.requests[1].program.steps == GAME.steps[1:]
    assert "We did it" in replies[4]


def test_help_that_is_turned_down_is_not_given():
    robot, replies = converse(*GAME_ON, Event.PROMPT, Event.PROMPT, "No.")
    assert replies[-1] == "Ok, I will wait for you to grasp the toy."
    assert len(robot.requests) == 1


def test_no_help_is_offered_that_failed_in_the_inner_model():
    robot = Notebook()
    robot.imagined_failure = SkillFailed(Failure.OUT_OF_REACH, "a")
    _, replies = converse(*GAME_ON, Event.PROMPT, Event.PROMPT, robot=robot)
    assert len(robot.imagined) == 1
    assert "Shall I" not in replies[-1]


@pytest.mark.parametrize(
    ("then", "words"),
    [
        ("Yes.", "I will wait for you"),
        ("No.", '"game" is off'),
        ({"Larry isCommitted doubtful": "Larry isCommitted lost"}, "You have gone"),
    ],
)
def test_a_partner_who_seems_to_have_lost_interest_is_asked(then, words):
    _, replies = converse(*GAME_ON, Fact("Larry", "isCommitted", "doubtful"), then)
    assert replies[2].startswith("Are you still with me, Larry?")
    assert words in replies[3]


@pytest.mark.parametrize(
    "question",
    [
        "Would you be able to grasp the toy?",
        "Could you do grasp the toy?",
        "Imagine picking up the toy.",
        "What would happen if you tried to pick up the toy?",
    ],
)
def test_a_question_of_ability_is_tried_in_the_inner_model_and_moves_nothing(question):
    robot, replies = converse(question)
    assert replies[0].startswith("Yes, I could grasp the toy")
    assert (robot.imagined, robot.requests) == ([(Request("grasp", {"object": "a"}), False)], [])


def test_a_no_from_the_inner_model_comes_with_its_cause():
    robot = Notebook()
    robot.imagined_failure = SkillFailed(Failure.OUT_OF_REACH, "a")
    _, replies = converse("Could you do game?", robot=robot)
    assert replies[0].startswith("No.")
    assert "out of my reach" in replies[0]


@pytest.mark.parametrize(("answer", "kept"), [("Yes.", True), ("No.", False)])
def test_one_showing_becomes_a_program_once_it_is_tried_and_confirmed(answer, kept):
    showing = {"a isAt middle": "Larry holds a"}, {"Larry holds a": "a isOn b"}
    robot, replies = converse("Watch me stow the toy.", *showing, "It is finished.", answer)
    assert replies[-2].endswith("it works. Shall I keep it?")
    ((tried, from_mark),) = robot.imagined
    assert from_mark
    assert [step.arguments for step in tried.program.steps[0].steps] == [
        {"object": "$object"},
        {"object": "$object", "destination": "box"},
    ]
    assert (tried.program in robot.items) == kept


@pytest.mark.parametrize("failure", list(Failure))
def test_every_failure_has_words(failure):
    words = phrasing.apology(SkillFailed(failure, "a", "b"), "grasp the toy", Notebook().world())
    assert "cannot" in words
    assert failure.value not in words or "_" not in failure.value


SENTENCES = """Yes|No|Stop!|Go on|Never mind|It is finished|Why?|Watch my actions|Watch us do it
Learn a shared plan|Let me teach you something|Learn a new action|Let's do game|You go first
Swap roles|Skip|Grasp the block|Grasp it|Zorp the toy to the left|Larry zorped the toy
Say good morning|Do it again
What is this?|Where is the cat?|Who can see the toy?|What do you see?|Is the toy on the left?
What is under the box?|What did Larry do?|What did you do?|This is a cube|Rename toy to ball|Hello
No, that was a push|Tell me when the toy is on the left|What does game mean?|Can you do game?
%$#@|Who has the box?|Is a cup a toy?|Put the toy next to the box
Share what you know|The toy is a ball|Try again|You do it|Grasp the box urgently
Watch me zorp the toy|Could you do game?|Are you able to grasp the toy?|Grasp the box instead"""


@given(
    st.lists(
        st.sampled_from(
            [*SENTENCES.replace("\n", "|").split("|"), seen("c"), seen("a", action="x")]
        ),
        min_size=1,
        max_size=10,
    )
)
def test_whatever_is_said_in_whatever_order_gets_an_answer_and_no_fault(turns):
    robot, replies = converse(*turns)
    assert not [reply for reply in replies if "went wrong" in reply]
    assert all(reply for turn, reply in zip(turns, replies, strict=True) if isinstance(turn, str))
    assert robot.status.stance.state != State.BUSY


def test_taking_someone_somewhere_is_guiding_them_if_the_robot_can(monkeypatch):
    guide = Skill("guide", verbs=("guide",), arguments=(Argument("destination", Type.PLACE),))
    monkeypatch.setitem(SKILLS, "guide", guide)
    robot, _ = converse("Take me to the middle.")
    assert robot.requests == [Request("guide", {"destination": "middle"})]
