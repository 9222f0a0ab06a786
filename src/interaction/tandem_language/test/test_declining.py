"""What must not become an act."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tandem_core.meaning import Talk, Vocabulary
from tandem_language import bare_name, parse, parse_phrase
from tandem_language.lexicon import lexicon


@pytest.mark.parametrize(
    "text",
    [
        *("", "  \n", "???", "1234", "asdf qwer", "blah blah blah", "the", "coffee cup"),
        *("Bring mir die Tasse", "Apporte-moi la tasse", "Trae la taza", "把杯子给我"),
        *("the weather is lovely today", "I love this song", "my sister is on holiday"),
        *("take care", "give me a break", "we watched a film last night", "I need a holiday"),
        *("i am tired", "that is a good idea", "what time is it", "how are you"),
    ],
)
def test_chatter_has_no_acts(read, text):
    assert read(text) == ""


@pytest.mark.parametrize(
    "text",
    [
        "don't touch the box",
        "never put the toy on the left",
        "I don't want you to grasp the toy",
        "Larry didn't take the toy",
        "he said put the toy on the left",
        "I never said take the toy",
        "I saw the man take the toy",
        "I watched Larry put the toy down",
        "I can 't find the toy",
        "grasp the toy, not the box",
        "if there is a black circle",
        "if it rains, pick up the red square",
        "pick up the square except the red one",
        "touch the ball before I grasp the toy",
        "otherwise touch the ball",
        "grasp the toy and then the the the",
    ],
)
def test_a_sentence_is_not_half_obeyed(read, text):
    assert read(text) == ""


def test_a_megabyte_is_declined_unless_it_cries_stop():
    assert parse("grasp the toy " * 80_000).acts == ()
    assert [act.action for act in parse("Stop! " * 200_000).acts] == [Talk.STOP]


PIECES = sorted(lexicon().known) + 40 * [",", ".", '"', "'s", "the", "and", "it", "toy", "Ann"]
utterances = st.text() | st.lists(st.sampled_from(PIECES), max_size=14).map(" ".join)
names = st.frozensets(utterances, max_size=3)


@given(utterances, st.builds(Vocabulary, names, names, names, names, names))
def test_nothing_raises(text, vocabulary):
    assert parse(text, vocabulary).text == text
    parse_phrase(text, vocabulary)
    assert len(bare_name(text)) <= len(text)
