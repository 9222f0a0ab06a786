"""Commands and narration, as people give them while they teach."""

from dataclasses import replace

import pytest

from tandem_core.meaning import UNKNOWN, Vocabulary
from tandem_language import parse


@pytest.mark.parametrize(
    ("text", "acts"),
    [
        ("Grasp the toy", "take object=toy"),
        ("Release toy on left", "release object=toy on=left"),
        ("Put the toy in the centre.", "bring object=toy in=middle"),
        ("move the toy to the left side", "bring object=toy to=left"),
        ("put the toy on the left of the table", "bring object=toy on=left"),
        ("put the ball to the left of the box", "bring object=ball left_of=box"),
        ("put the toy on the left on the right", "bring object=toy[leftmost] on=right"),
        ("move the toy from the left to the right", "bring object=toy source=left to=right"),
        ("touch the toy on the left", "touch object=toy[leftmost]"),
        ("touch the ball that is under the box", "touch object=ball[below](box)"),
        ("grasp the red die", "take object=die[red]"),
        ("pick it up", "take object=it"),
        ("could you show me a cup?", "point object=a cup person=me"),
        ("would you mind picking up the big red ball", "take object=ball[large,red]"),
        ("grasp the red herring", "take object=red herring"),
        ("look at Larry", "look person=Larry"),
        ("reach for the toy", "reach object=toy"),
        ("cover the toy with the box", "cover object=toy instrument=box"),
        (
            "touch, with the blue circle, the red square",
            "touch object=square[red] instrument=circle[blue]",
        ),
        ("give Ann the toy", "bring object=toy person=Ann"),
        ("iCub put the toy on my left please", "bring object=toy on=left(me)"),
        ("grasp the toy and put it on the left", "take object=toy; bring object=toy on=left"),
        (
            "put the toy and the ball in the box",
            "bring object=toy in=box; bring object=ball in=box",
        ),
        (
            "put it on the left and then on the right",
            "bring object=it on=left; bring object=it on=right",
        ),
        (
            "touch the red ball and then the blue one",
            "touch object=ball[red]; touch object=one[blue]",
        ),
        ("the red apple is heavy", "inform object=apple[red] 'heavy'"),
    ],
)
def test_commands(read, text, acts):
    assert read(text) == acts


@pytest.mark.parametrize(
    ("text", "acts"),
    [
        ("Larry covered the toy with the box.", "cover agent=Larry object=toy instrument=box"),
        ("John put the coffee cup", "bring agent=John object=coffee cup"),
        ("Robert releases the box on middle.", "release agent=Robert object=box on=middle"),
        ("robert grasp box", "take agent=robert object=box"),
        ("I touched the ball", "touch agent=me object=ball"),
        ("Now you release it on the middle", "release agent=you object=it on=middle"),
        ("Larry's pushing the ball", "push agent=Larry object=ball"),
        ("Larry placed the toy on the right", "bring agent=Larry object=toy on=right"),
        ("Larry revealed the toy", "unknown agent=Larry object=toy"),
        ("Mark rotates toy", "unknown agent=Mark object=toy"),
        ("Rose has just picked up the toy", "take agent=Rose object=toy"),
        ("Mary Ann will touch the ball", "touch agent=Mary Ann object=ball"),
        ("That was Larry covering the toy", "cover agent=Larry object=toy"),
        ("Larry, grasp the toy", "take agent=Larry object=toy"),
        ("Zoë took the toy and hid it", "take agent=Zoë object=toy; unknown agent=Zoë object=toy"),
    ],
)
def test_statements_name_their_agent(read, text, acts):
    assert read(text) == acts


@pytest.mark.parametrize(
    ("text", "verb", "lemma"),
    [
        ("Larry picked the toy up", "picked up", "pick up"),
        ("put the box down", "put down", "put down"),
        ("let go of the toy", "let go", "let go"),
        ("let the toy go", "let go", "let go"),
        ("look at the toy", "look", "look"),
        ("Larry knocked the box over", "knocked over", "knock over"),
        ("Larry stashed the ball", "stashed", "stash"),
        ("Larry is nudging the ball", "nudging", "nudge"),
        ("Larry tapped the ball", "tapped", "tap"),
    ],
)
def test_a_lemma_has_its_particle_but_no_preposition(table_top, text, verb, lemma):
    (act,) = parse(text, table_top).acts
    assert (act.verb, act.lemma) == (verb, lemma)


@pytest.mark.parametrize("said", ["Zorp", "Ann zorps", "Ann zorped", "Ann is zorping"])
def test_a_new_verb_keeps_its_roles_and_works_once_taught(table_top, said):
    text = f"{said} the toy onto the box with the cup"
    (act,) = parse(text, table_top).acts
    assert (act.action, act.lemma, act.relation) == (UNKNOWN, "zorp", "on")
    assert [entity.name for entity in act.roles().values()] == ["toy", "box", "cup"]
    taught = replace(table_top, verbs=frozenset({"zorp"}))
    assert parse(text, taught).acts == (replace(act, action="zorp"),)


@pytest.mark.parametrize(
    "name",
    ["can", "light", "stop sign", "left sock", "R2-D2", "salt and pepper", "Ann's mug", "7 up",
     "crème brûlée", "Mr. Tickle", "watch", "orange", "block 2", '"; DROP'],
)  # fmt: skip
def test_any_text_can_name_a_thing(read, name):
    words = Vocabulary(things=frozenset({name}))
    assert read(f"Put the {name} on the left.", words) == f"bring object={name} on=left"
    assert read(f"Where is the {name}?", words) == f"where object={name}"


@pytest.mark.parametrize("name", ["Will", "May", "Hope", "An", "O'Brien", "Person 1", "李明"])
def test_any_text_can_name_a_person(read, name):
    words = Vocabulary(people=frozenset({name}))
    assert read(f"{name} takes the toy", words) == f"take agent={name} object=toy"
    assert read(f"give the toy to {name}", words) == f"bring object=toy person={name}"


@pytest.mark.parametrize(
    ("text", "acts"),
    [
        ("grsap teh toy", "take object=toy"),
        ("relase the cofee cup", "release object=coffee cup"),
        ("close the case", "close object=case"),
        ("grasp the hose", "take object=hose"),
        ("Harry grasps the bax", "take agent=Harry object=bax"),
        ("Brin pushed the toy", "push agent=Brin object=toy"),
        ("blick the toy", "unknown object=toy"),
    ],
)
def test_only_sure_typos_are_mended(read, text, acts):
    assert read(text) == acts
