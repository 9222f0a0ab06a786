from dataclasses import replace

import numpy as np
import pytest

from tandem_core.files import read_bytes
from tandem_speech.audio import RATE, from_wav, resample, silence, trimmed
from tandem_speech.bench.voices import american, in_a_room
from tandem_speech.grammar import NAME, YES_OR_NO
from tandem_speech.listener import Line, Listener, hear_recording
from tandem_speech.recogniser import STOP, Recognition
from tandem_speech.table_top import TABLE_TOP
from tandem_speech.voice import synthesise


def knowing(*things):
    vocabulary = replace(TABLE_TOP.vocabulary, things=TABLE_TOP.vocabulary.things | {*things})
    return replace(TABLE_TOP, vocabulary=vocabulary)


@pytest.fixture
def hear(recogniser):
    return lambda text, context=TABLE_TOP: hear_recording(recogniser, american(text), context)


@pytest.mark.parametrize("text", ["Larry uncovered the toy", "stop watching", "put it down"])
def test_a_sentence_is_heard_for_sure(hear, text):
    assert hear(text) == [Recognition(text, sure=True)]


@pytest.mark.parametrize("text", ["stop copying me", "show me an angry face", "who am I"])
def test_a_robot_with_a_face_hears_what_is_said_about_faces(hear, text):
    context = replace(TABLE_TOP, interlocutors=("expression", "faces"))
    assert hear(text, context) == [Recognition(text, sure=True)]


@pytest.mark.parametrize("text", ["The train was late.", "Take the second road.", "Go away."])
def test_chatter_goes_nowhere(hear, text):
    assert hear(text) == []


@pytest.mark.parametrize("text", ["Don't touch the box.", "Touch the stove."])
def test_a_near_miss_is_never_sure(hear, text):
    assert not any(found.sure for found in hear(text))


def test_a_name_in_no_dictionary_is_heard_once_it_is_known_and_keeps_its_spelling(hear):
    name = "Zoë's <blicket>"
    assert hear("Touch Zoe's blicket", knowing(name)) == [Recognition(f"touch {name}", sure=True)]


@pytest.mark.parametrize(
    ("said", "expects", "text"),
    [
        ("lemon juice", NAME, "lemon juice"),
        ("elephant", NAME, "elephant"),
        ("zulu oscar romeo papa", NAME, "zorp"),
        ("It is called musical chairs", "sentence", "it is called musical chairs"),
    ],
)
def test_a_new_name_is_taken_and_left_to_be_confirmed(hear, said, expects, text):
    assert hear(said, replace(TABLE_TOP, expects=expects)) == [Recognition(text, sure=False)]


def test_a_suggested_answer_is_let_off_as_much_as_the_plain_one(hear):
    asked = replace(TABLE_TOP, expects=YES_OR_NO, suggestions=("Yes.", "No."))
    assert [(found.text.lower(), found.sure) for found in hear("No.", asked)] == [("no", True)]


def test_a_stranger_needs_confirming_once(hear):
    assert hear("Susan goes first") != [Recognition("Susan goes first", sure=True)]
    assert hear("I am Susan") == [Recognition("I am Susan", sure=False)]
    hear("Yes")
    assert hear("Susan goes first") == [Recognition("Susan goes first", sure=True)]


def test_a_noisy_stream_is_cut_into_its_utterances(recogniser):
    sound = np.concatenate([silence(1), american("Yes"), silence(1), american("No"), silence(1)])
    sound = 0.2 * sound + np.random.default_rng(0).normal(0, 5e-4, len(sound)).astype("f4")
    listener, chunks = Listener(recogniser), np.array_split(resample(sound, RATE, 44_100), 37)
    found = [each for chunk in chunks for each in listener.hear(chunk, 44_100, TABLE_TOP)]
    assert found == [Recognition("yes", sure=True), Recognition("no", sure=True)]


def test_silence_and_noise_are_nothing(recogniser):
    noise = np.random.default_rng(0).normal(0, 0.1, RATE).astype("f4")
    for sound in (silence(0), silence(1), noise):
        assert hear_recording(recogniser, sound, TABLE_TOP) == []


def test_stop_is_heard_before_the_sentence_ends(recogniser):
    sound = american("Stop before you knock the whole lot onto the floor")
    assert list(Listener(recogniser).hear(sound[: round(1.4 * RATE)], RATE, TABLE_TOP)) == [STOP]


def test_the_robot_does_not_obey_its_own_voice(recogniser):
    line = Line("Stop. Grasp the toy.", synthesise("Stop. Grasp the toy.", "en-US"))
    echo = in_a_room(line.samples, np.random.default_rng(0))
    assert hear_recording(recogniser, echo, TABLE_TOP)[0] == STOP
    assert hear_recording(recogniser, echo, TABLE_TOP, [line]) == []


def test_stop_is_heard_through_the_robots_voice(recogniser):
    line = Line("", synthesise("I am putting the toy on the left."), sounding=True)
    sound, stop = in_a_room(line.samples, np.random.default_rng(1)), american("Stop!")
    sound[RATE // 2 : RATE // 2 + len(stop)] += 0.5 * stop
    assert hear_recording(recogniser, sound, TABLE_TOP, [line]) == [STOP]


def test_an_answer_is_heard_straight_after_the_question(recogniser):
    line = Line("Yes or no?", synthesise("Yes or no?"), sounding=True)
    echo = in_a_room(line.samples, np.random.default_rng(2), ring=0.2)
    sound = np.concatenate([echo, 0.5 * trimmed(american("Yes"))])
    assert hear_recording(recogniser, sound, TABLE_TOP, [line]) == [Recognition("yes", sure=True)]


def test_a_voice_distorted_past_finding_is_known_by_its_words(recogniser):
    line = Line("You can say: touch the box.", silence(1), sounding=True)
    assert hear_recording(recogniser, american("Touch the box"), TABLE_TOP, [line]) == []


def test_real_voices_say_stop(recogniser, public_data):
    rows = (public_data / "speech/transcripts.tsv").read_text().splitlines()
    for name in [row.split()[0] for row in rows if row.endswith("stop")][:4]:
        samples = resample(*from_wav(read_bytes(public_data / "speech" / name), name))
        assert hear_recording(recogniser, samples, TABLE_TOP) == [STOP]
