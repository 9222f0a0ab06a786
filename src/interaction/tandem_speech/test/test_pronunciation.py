import difflib
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tandem_speech.pronunciation import Dictionary, cmu_dictionary


@pytest.mark.parametrize(
    ("written", "phones"),
    [
        ("Zoë", "Z OW IY"),
        ("O\u2019Brien", "OW B R AY IH N"),
        ("R2D2", "AA R T UW D IY T UW"),
        ("<toy|box>;", "T OY B AA K S"),
        ("BLT", "B IY EH L T IY"),
        ("blicket", "B L IH K AH T"),
        ("zorp", "Z AO R P"),
    ],
)
def test_a_name_sounds_as_it_is_written(written, phones):
    assert phones in cmu_dictionary().pronounce(written)


@given(st.text(max_size=12))
def test_any_text_gives_phones_or_nothing(text):
    for way in cmu_dictionary().pronounce(text):
        assert way
        assert all(phone.isupper() and len(phone) <= 2 for phone in way.split(" "))


def test_words_taken_out_of_the_dictionary_are_mostly_guessed_right():
    entries = dict(cmu_dictionary().entries)
    words = random.Random(0).sample([word for word in entries if word.isalpha()], 60)
    truths = [entries.pop(word)[0].split() for word in words]
    rest = Dictionary(entries)
    guesses = [rest.by_analogy(word).split() for word in words]
    pairs = zip(truths, guesses, strict=True)
    assert np.mean([difflib.SequenceMatcher(None, *pair).ratio() for pair in pairs]) > 0.85
