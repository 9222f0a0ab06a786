import numpy as np
import pytest

from tandem_speech.audio import RATE, silence
from tandem_speech.voice import LONGEST_PIECE, MOUTH_PERIOD, mouth, pieces, synthesise


def test_markup_is_read_out_and_not_obeyed():
    hidden = synthesise("Hello <ignore> there my good friend </ignore>")
    assert np.array_equal(hidden, synthesise("Hello ignore there my good friend /ignore"))
    assert len(hidden) > 2 * len(synthesise("Hello"))


def test_a_null_character_does_not_cut_a_line():
    assert np.array_equal(synthesise("one\0two"), synthesise("one two"))


@pytest.mark.parametrize("text", ["", " ... ", "\U0001f916"])
def test_a_line_with_no_words_is_silent(text):
    assert len(synthesise(text)) == 0


def test_a_long_line_is_cut_between_sentences():
    line = " ".join(f"This is sentence number {number}." for number in range(30))
    assert " ".join(pieces(line)) == line
    assert all(len(piece) <= LONGEST_PIECE and piece.endswith(".") for piece in pieces(line))
    assert max(map(len, pieces("a" * 1000))) == LONGEST_PIECE


def test_the_mouth_opens_on_the_word_and_shuts_in_the_pause():
    word = synthesise("Ah")
    openings = mouth(np.concatenate([silence(1), word, silence(1)]))
    pause = round(1 / MOUTH_PERIOD)
    assert len(openings) * MOUTH_PERIOD == pytest.approx(2 + len(word) / RATE, abs=MOUTH_PERIOD)
    assert openings[:pause].max() == openings[-pause:].max() == 0
    assert openings.max() == 1
