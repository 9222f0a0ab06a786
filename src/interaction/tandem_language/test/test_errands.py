"""Commands to a service robot."""

import pytest

from tandem_core.meaning import Vocabulary

FLAT = Vocabulary(
    things=frozenset({"lemonade", "pear", "snack", "plate"}),
    people=frozenset({"Ines", "Gabriëlle"}),
    places=frozenset({"hallway", "sitting room", "hat stand", "piano"}),
)


@pytest.mark.parametrize(
    ("text", "acts"),
    [
        ("take the pear from the piano", "take object=pear source=piano"),
        ("take the pear to the piano", "bring object=pear to=piano"),
        ("take Ines from the piano to the hallway", "guide person=Ines source=piano to=hallway"),
        ("get me a plate", "bring object=a plate person=me"),
        ("fetch the pear", "bring object=pear person=me"),
        (
            "fetch a pear and put it on the piano",
            "take object=a pear; bring object=a pear on=piano",
        ),
        ("search the hallway for my umbrella", "find object=umbrella source=hallway"),
        ("turn the radio off", "switch object=radio"),
        ("turn left by about 45 degrees", "turn to=left '45 degrees'"),
        ("go close to the piano", "go next_to=piano"),
        ("come with me", "follow person=me"),
        ("go behind the piano", "go behind=piano"),
        ("move the chair next to the piano", "bring object=chair next_to=piano"),
        ("turn on your left", "turn to=left(you)"),
        ("open the top left drawer", "open object=top left drawer"),
        ("keep following me", "follow person=me"),
        ("find where the pear is", "find object=pear"),
        ("check that the gate is shut", "inspect object=gate 'the gate is shut'"),
        ("help Ines find the hat stand", "guide person=Ines to=hat stand"),
        ("put some rice in the pan", "pour object=a rice in=pan"),
        ("check whether the gate is locked", "inspect object=gate 'the gate is locked'"),
        ("give gabrielle a snack", "bring object=a snack person=Gabriëlle"),
    ],
)
def test_a_verb_takes_the_sense_that_its_phrases_call_for(read, text, acts):
    assert read(text, FLAT) == acts


@pytest.mark.parametrize(
    ("text", "acts"),
    [
        ("bring me what's under the plate", "bring object=thing[below](plate) person=me"),
        (
            "find the lady in the hallway who is seated",
            "find person=lady[female,sitting] source=hallway",
        ),
        ("greet the person wearing a green coat", "greet person=person[green coat]"),
        ("follow someone who is waving", "follow person=a person[waving]"),
        ("hand me the item furthest to the left", "bring object=item[leftmost] person=me"),
        ("take the pear to the right of the plate", "take object=pear[right_of](plate)"),
        ("go to the piano in the sitting toom", "go to=piano[in](sitting room)"),
    ],
)
def test_descriptions(read, text, acts):
    assert read(text, FLAT) == acts


@pytest.mark.parametrize(
    ("text", "acts"),
    [
        ("how many people in the hallway are men", "count person=people[male] source=hallway"),
        ("count the pears on the piano and tell me the total", "count object=pears source=piano"),
        (
            "On the piano, which two snacks weigh the most?",
            "report object=2 snacks[heaviest] source=piano",
        ),
        ("let me know who is at the piano", "report person=a person source=piano 'name'"),
        ("is there lemonade in the hallway", "find object=lemonade source=hallway"),
        ("tell Ines what day it is", "say person=Ines 'what day it is'"),
        ("say that lunch is ready", "say 'lunch is ready'"),
        ("tell me a joke", "say person=me 'a joke'"),
        ("answer Ines's question", "answer person=Ines 'Ines's question'"),
    ],
)
def test_questions_and_speech(read, text, acts):
    assert read(text, FLAT) == acts


@pytest.mark.parametrize(
    ("text", "acts"),
    [
        (
            "go to the hallway find a pear take it",
            "go to=hallway; find object=a pear; take object=a pear",
        ),
        ("meet Ines and take them to the piano", "find person=Ines; guide person=Ines to=piano"),
        ("find a boy and say hello", "find person=a boy[male]; greet person=a boy[male]"),
        ("it's cold close the window", "close object=window"),
        ("this is a hall with two doors", "inform object=a hall 'a hall with two doors'"),
        ("follow Ines, she's at the piano", "follow person=Ines source=piano"),
        ("I'm thirsty could you bring me a lemonade", "bring object=a lemonade person=me"),
        ("I lost my pen in the hallway, please find it", "find object=pen source=hallway"),
        ("the plate, could you pass it to Ines", "bring object=plate person=Ines"),
        ("find the pear that is on the piano", "find object=pear source=piano"),
        (
            "open the tin that is on the piano",
            "open object=tin source=piano; inform object=tin on=piano",
        ),
    ],
)
def test_clauses_in_the_light_of_each_other(read, text, acts):
    assert read(text, FLAT) == acts
