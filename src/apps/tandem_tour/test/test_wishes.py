"""What visitors say, in model-written sentences."""

import pytest

from tandem_core.meaning import Vocabulary
from tandem_core.site import load_site, site_file
from tandem_language import parse
from tandem_tour.wishes import wish_in

MUSEUM = load_site(site_file("museum"))


def wish(text, engaged=True):
    meaning = parse(text, Vocabulary(places=frozenset(MUSEUM.names)))
    found = wish_in(meaning, MUSEUM, engaged)
    return found and " ".join([found.want.name.lower(), ", ".join(found.places)]).strip()


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("Take me to the telescope.", "lead telescope"),
        ("Could you bring us to the Moon Rover, please?", "lead moon rover"),
        ("I'd like to see the space suits", "lead space suit"),
        ("Hello, where is the way out?", "lead exit"),
        ("How do I get to the greenhouse?", "lead greenhouse"),
        ("What is the way to the greenhouse?", "lead greenhouse"),
        ("The meteorite, please.", "lead meteorite"),
        ("Let's visit the life gallery.", "lead life gallery"),
        ("Let's go to the telescope instead.", "lead telescope"),
        ("Show me the telescope in the life gallery.", "lead telescope"),
        ("Not the telescope, the greenhouse.", "lead greenhouse"),
        ("The telescope, no, the greenhouse.", "lead greenhouse"),
        ("Guide me to the greenhouse instead of the telescope.", "lead greenhouse"),
        ("Lead me to the exit after the meteorite.", "lead meteorite, exit"),
        ("Take me to the meteorite and then to the exit.", "lead meteorite, exit"),
        ("Give me a tour.", "tour"),
        ("Can you show us around?", "tour"),
        ("Tell me about the rocket engine.", "about rocket engine"),
        ("What is there to see?", "choices"),
        ("Where can you take me?", "choices"),
        ("Take me to the toilets.", "unknown_place toilets"),
        ("How far is it?", "progress"),
        ("Wait for me.", "pause"),
        ("Go on.", "go_on"),
        ("Never mind.", "cancel"),
        ("Cancel the tour.", "cancel"),
        ("Stop the tour.", "cancel"),
        ("I don't want to see the telescope any more.", "leave_out telescope"),
        ("Skip the greenhouse.", "leave_out greenhouse"),
        ("Next, please.", "next"),
        ("Yes, please.", "yes"),
        ("No, thanks.", "no"),
        ("Hello.", None),
        ("What can you do?", None),
        ("Follow me to the exit.", None),
        ("Learn a new action called tour.", None),
        ("Polish the telescope.", None),
    ],
)
def test_wishes(text, meant):
    assert wish(text) == meant


def test_a_bare_order_to_go_is_the_guides_only_while_it_has_a_visitor():
    assert wish("Go to the exit.", engaged=True) == "lead exit"
    assert wish("Go to the exit.", engaged=False) is None
