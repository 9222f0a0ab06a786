"""Acts that steer the conversation, and bare answers."""

import pytest

from tandem_core.meaning import Talk
from tandem_language import bare_name, parse_phrase

WORDINGS = {
    "yes, that's right": "yes",
    "No thanks": "no",
    "Hi iCub": "hello",
    "thanks a lot, robot": "thanks",
    "STOP STOP STOP": "stop",
    "stop it right now you idiot": "stop",
    "you can move again": "resume",
    "oh never mind": "cancel",
    "ok that's everything thank you": "finish",
    "stop watching": "finish",
    "skip this step": "skip",
    "could you say that again": "repeat",
    "let's play again": "again",
    "have another go": "retry",
    "you do it for me": "take_over",
    "watch me hide the toy": "watch_action object=toy 'hide'",
    "could you do uncover the toy?": "imagine 'uncover the toy'",
    "Can you watch my actions please?": "watch",
    "Watch us do hide and seek.": "watch_plan 'hide and seek'",
    "let me teach you something": "learn",
    "Learn a Shared plan": "learn_plan",
    "Learn a shared plan called Put It Back.": "learn_plan 'Put It Back'",
    'learn a plan called "swap 2 things!"': "learn_plan 'swap 2 things!'",
    "learn a new game named 50%, please": "learn_plan '50%'",
    "I want to teach you a new action called stash": "learn_action 'stash'",
    "learn a new object": "learn_thing",
    "this is a café": "name 'café'",
    'it is called "; DROP': "name '\"; DROP'",
    "the red ball is called Mr. Tickle": "name object=ball[red] 'Mr. Tickle'",
    "the toy is a kind of ball": "classify object=toy 'ball'",
    "hello, I'm Zoë": "introduce 'Zoë'",
    "No, that was a push": "correct 'push'",
    "no, that was not a push, it was a zorp": "correct 'zorp'",
    "uncover the toy": "play 'uncover the toy'",
    "Let's play Ping Pong with Larry": "play person=Larry 'Ping Pong'",
    "you go first and I go second": "first agent=you",
    "I'll be Robert": "cast agent=me 'Robert'",
    "Let's swap roles.": "swap",
    "Forget O'Brien.": "forget 'O'Brien'",
    "rename tidy up to clean up": "rename object=tidy up 'clean up'",
    "What can you do?": "abilities",
    "do you know how to zorp": "can_do 'zorp'",
    "what does put mean?": "explain 'put'",
    "why did you stop?": "why",
    "whose turn is it": "status",
    "where's the biggest ball": "where object=ball[largest]",
    "Where does Larry think the toy is?": "where agent=Larry object=toy",
    "what's this called": "what",
    "what is on my left": "which on=left(me)",
    "which cups are next to the box": "which object=cups next_to=box",
    "is the toy under the box": "whether object=toy under=box",
    "is the toy a ball": "whether object=toy 'ball'",
    "who can see the toy": "sees object=toy",
    "what do you see": "sees agent=you",
    "can Larry reach the box?": "reaches agent=Larry object=box",
    "who has the toy": "holds object=toy",
    "what did Larry do?": "recall agent=Larry",
    "who taught you tidy up": "who_taught 'tidy up'",
    "tell me when any tableware is on the table": "notify object=a tableware on=table",
    "share what you know": "share",
    "update your knowledge": "update",
}


@pytest.mark.parametrize("text", WORDINGS)
def test_wordings(read, text):
    assert read(text) == WORDINGS[text]


def test_every_talk_act_is_tried():
    assert {act.split()[0] for act in WORDINGS.values()} == set(Talk)


@pytest.mark.parametrize(
    ("text", "acts"),
    [
        ("No, Larry pushed the toy", "no; push agent=Larry object=toy"),
        ("No, the red one", "no object=one[red]"),
        ("stop and put the toy down", "stop; release object=toy"),
        ("good, now grasp the toy", "take object=toy"),
        ("let's do tidy up, I go first", "play 'tidy up'; first agent=me"),
        (
            "tell me what is the biggest object on the table",
            "report object=object[largest] source=table",
        ),
        ("why don't you grasp the toy", "take object=toy"),
        ("don't stop", ""),
    ],
)
def test_talk_beside_other_clauses(read, text, acts):
    assert read(text) == acts


@pytest.mark.parametrize(
    ("text", "entity"),
    [
        ("the red one", "one[red]"),
        ("um, I mean the big one please", "one[large]"),
        ("a cup", "a cup"),
        ("the one on the left", "one[leftmost]"),
        ("the one in the box", "one[in](box)"),
        ("on the left", "left"),
        ("Right.", "right"),
        ("to Mark", "Mark"),
    ],
)
def test_bare_answers(table_top, in_short, text, entity):
    assert in_short(parse_phrase(text, table_top)) == entity


@pytest.mark.parametrize("text", ["", "yes", "never mind", "stop", "grasp the toy", "what?"])
def test_other_replies_are_not_phrases(table_top, text):
    assert parse_phrase(text, table_top) is None


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("It's a coffee cup.", "coffee cup"),
        ("A cup", "cup"),
        ("a kind of fruit", "fruit"),
        ('it is called "Big Red".', "Big Red"),
        *((name, name) for name in ("O'Brien", "café", '"; DROP', "Theodore", "A", "")),
    ],
)
def test_bare_names(text, name):
    assert bare_name(text) == name
