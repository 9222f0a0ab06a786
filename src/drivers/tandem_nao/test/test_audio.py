import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tandem_core.errors import BadInput
from tandem_nao import audio
from tandem_nao.naoqi import Garbled, numbers

TONE = (8000 * np.sin(np.arange(1600) * 2 * np.pi * 440 / 16000)).astype("<i2")
WAV = audio.to_wav(TONE.tobytes(), 16000)


def left_of(stereo):
    return np.frombuffer(stereo, "<i2")[::2]


def test_a_voice_keeps_its_pitch_at_the_loudspeakers_rate():
    samples = audio.from_wav(WAV, "voice")
    assert (len(samples), np.abs(np.fft.rfft(samples)).argmax()) == (4800, 44)
    assert len(audio.from_wav(audio.to_wav(b"", 16000), "voice")) == 0


def test_sources_are_mixed_without_wrapping_and_sent_only_a_little_ahead():
    mixer = audio.Mixer()
    mixer.add("sound", np.full(48000, 20000, np.int16))
    mixer.add("voice", np.full(10, 20000, np.int16))
    first = left_of(mixer.take(0.0))
    assert (len(first), first[9], first[10]) == (14400, 32767, 20000)
    assert (len(mixer.take(0.0)), len(left_of(mixer.take(0.1)))) == (0, 4800)
    assert (mixer.hush("voice"), mixer.hush("sound"), mixer.take(0.2)) == (False, True, b"")


@given(st.randoms(use_true_random=False))
def test_pieces_of_any_length_play_as_one(random):
    whole, mixer = np.arange(30000, dtype=np.int16), audio.Mixer()
    for piece in np.split(whole, sorted(random.randrange(30000) for _ in range(5))):
        mixer.add("sound", piece)
    buffers = [left_of(mixer.take(now)) for now in np.cumsum([random.random() + 0.1] * 9)]
    assert max(map(len, buffers)) <= 16384
    assert np.array_equal(np.concatenate(buffers), whole)


@given(st.randoms(use_true_random=False))
def test_a_cut_joined_or_corrupt_file_is_played_or_refused(spoil, random):
    spoilt = [spoil(WAV[:44], random) + WAV[44:] for _ in range(10)]
    for data in (WAV[: random.randrange(99)], 2 * WAV, *spoilt):
        with contextlib.suppress(BadInput):
            assert len(audio.from_wav(data, "sound")) <= 12 * 2 * len(TONE)


@given(st.recursive(st.none() | st.floats() | st.text(max_size=1), st.lists, max_leaves=4))
def test_an_answer_is_two_finite_numbers_or_garbled(answer):
    is_pair = isinstance(answer, list) and [type(x) for x in answer] == [float, float]
    if is_pair and np.isfinite(answer).all():
        assert numbers(answer, 2) == answer
    else:
        with pytest.raises(Garbled):
            numbers(answer, 2)
