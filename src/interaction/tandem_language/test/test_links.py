"""The Token Test's wordings: conditions, order, exceptions and manner."""

import pytest

from tandem_core.meaning import Vocabulary
from tandem_language import parse
from tandem_language.understand import as_data, in_words

WORDS = Vocabulary(verbs=frozenset({"stack"}))
BLACK = "inform(object: any circle [black])"
A, B = "touch(object: ball)", "touch(object: box)"


@pytest.mark.parametrize(
    ("text", "acts"),
    [
        ("If there is a black circle, touch the ball", f"touch(object: ball, if: {BLACK})"),
        ("Touch the ball if there is no black circle", f"touch(object: ball, if: not {BLACK})"),
        ("Unless you see a black circle touch the ball", f"touch(object: ball, if: not {BLACK})"),
        (
            "If there is a black circle touch the ball, otherwise touch the box. Touch the box.",
            f"touch(object: ball, if: {BLACK}); touch(object: box, if: not {BLACK}); {B}",
        ),
        (
            "When I touch the box, touch the ball",
            "touch(object: ball, when: touch(agent: me, object: box))",
        ),
        ("Before touching the box, touch the ball", f"{A}; {B}"),
        ("Touch the ball before touching the box", f"{A}; {B}"),
        ("After touching the ball, touch the box", f"{A}; {B}"),
        ("Touch the box after you touch the ball", f"{A}; {B}"),
        ("Touch the box after the ball", f"{A}; {B}"),
        ("Touch the box, but first touch the ball", f"{A}; {B}"),
        ("Touch the ball, the box and the ball", f"{A}; {B}; {A}"),
        ("While touching the ball, touch the box", f"{A}; touch(object: box, meanwhile)"),
        ("Touch the ball, then the box", f"{A}; {B}"),
        ("Touch the ball and the box at the same time", f"{A}; touch(object: box, meanwhile)"),
        ("Put the ball and the box together", "bring(object: ball, next_to: box)"),
        ("Use the cup to touch the ball", "touch(object: ball, instrument: cup)"),
        ("Make a tower of the blocks", "stack(object: blocks)"),
        ("Is the red apple light?", "whether(object: apple [red], topic: light)"),
        ("Touch the box, I mean the ball", A),
        ("Together with the box, touch the ball", f"{A}; {B}"),
        ("Touch the ball together with the box", f"{A}; {B}"),
        ("Instead of the box, touch the ball", A),
        ("Touch the box \u2014 no! \u2014 the ball.", A),
        ("Touch the ball or the box", "touch(object: ball or box)"),
        ("Except for the green one, touch the balls", "touch(object: balls except ball [green])"),
        (
            "Put all the balls but the red one in the cup",
            "bring(object: balls [all] except ball [red], in: cup)",
        ),
        ("Put the ball before the box", "bring(object: ball, in_front_of: box)"),
        ("Put the ball away from the box", "bring(object: ball, away_from: box)"),
        ("Put the ball between the box and the cup", "bring(object: ball, between: box and cup)"),
        (
            "Touch the balls slowly and the cups quickly",
            "touch(object: balls, slowly); touch(object: cups, quickly)",
        ),
        ("Touch the ball without using your right hand", "touch(object: ball, left_hand)"),
        (
            "Put all the squares, one on top of each other, so that in the end the white one is on "
            "the bottom and the yellow one is on the top.",
            "bring(object: squares [all], stacked, so that: inform(object: square [white], at: "
            "bottom), so that: inform(object: square [yellow], at: top))",
        ),
        (
            "Stack the squares with the red one at the bottom",
            "stack(object: squares, so that: inform(object: square [red], at: bottom))",
        ),
    ],
)
def test_linked_clauses_come_in_the_order_to_be_done(text, acts):
    assert in_words(parse(text, WORDS)) == acts


def test_what_changes_a_command_is_never_hidden_from_its_reader():
    meaning = parse("If there is a cup, touch the red ones except the small one")
    assert not meaning.acts[0].is_plain
    [act] = as_data(meaning)["acts"]
    assert act["condition"]["object"]["name"] == "cup"
    assert act["object"]["plural"]
    assert act["object"]["excepted"][0]["qualities"] == ["small"]


@pytest.mark.parametrize(
    ("name", "plural"), [("cornflakes", False), ("cups", True), ("cup", False)]
)
def test_a_name_that_only_looks_plural_is_one_thing(name, plural):
    words = Vocabulary(things=frozenset({"cornflakes", "cup"}))
    assert parse(f"take the {name}", words).acts[0].object.plural is plural


def test_stop_is_the_emergency_stop_unless_it_is_said_of_an_appliance():
    actions = [parse(f"stop the {what}").acts[0].action for what in ("tap", "wheels", "robot")]
    assert actions == ["switch", "stop", "stop"]
