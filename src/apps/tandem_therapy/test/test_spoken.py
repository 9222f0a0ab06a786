import pytest

from tandem_core.meaning import Talk, Vocabulary
from tandem_language import parse
from tandem_therapy import spoken
from tandem_therapy.sessions import sentences, speaking_time

SESSIONS = ["music session", "Tuesday's group (B)"]


def heard(text):
    order = spoken.order_in(spoken.bare(text, "Nao"), SESSIONS)
    return " ".join([order.command, *order.arguments]) if order else None


@pytest.mark.parametrize(
    ("meant", "wordings"),
    [
        ("pause", "Pause the session, Nao.|Let's take a break|Please pause this session"),
        ("continue", "Go on.|OK, carry on|Continue the session|We\u2019re ready"),
        ("repeat", "Repeat that.|Again!|Could you say that again?|One more time, please"),
        ("skip", "Skip this step.|Next|Next question|Move on|Skip it"),
        ("back", "Go back.|Previous step|Go back one step|Back"),
        ("end", "End the session.|That's all for today"),
        ("jump 12", "Go to step 12"),
        ("start music session", "Start the music session.|Let's have some music|Music session"),
        (
            "start Tuesday's group (B)",
            "Start the Tuesday's group (B) session.|run tuesday's group b",
        ),
        ("approach", "Come here.|Walk towards the patient"),
        ("walk 0.25", "Walk forwards.|Come forward a little|Take a step forward"),
        ("walk 0.5", "Walk forward two steps|Go ahead 0.5 metres.|Walk half a meter"),
        ("walk -0.25", "Step back|Walk backwards|Move back a bit"),
        ("turn 1.5708", "Turn left.|Turn to your left"),
        ("turn -0.5236", "Turn a little to the right|Turn right by 30 degrees"),
        ("turn 3.1416", "Turn around"),
        (None, "I used to skip to school|Next Tuesday|My back|Music|Turn left at the church"),
        (None, "Go back two steps|Go|Take two steps|Turn left two metres|Please|"),
    ],
)
def test_plain_words(meant, wordings):
    assert {text: heard(text) for text in wordings.split("|")} == dict.fromkeys(
        wordings.split("|"), meant
    )


def test_every_suggestion_is_an_order_that_the_dialogue_does_not_take_for_the_stop(rig):
    async def script(rig):
        suggested = set(rig.host.stance.suggestions)
        for order in (["start", "music"], ["pause"]):
            await rig.do(*order, then=1)
            suggested |= set(rig.host.stance.suggestions)
        return suggested

    for text in rig(script):
        assert heard(text), text
        assert Talk.STOP not in [act.action for act in parse(text, Vocabulary()).acts], text


def test_text_is_said_a_sentence_at_a_time():
    text = "Good morning, Mrs. Lee!  Is it 2.30?\nYes\x00 it is\n"
    assert sentences(text) == ["Good morning, Mrs. Lee!", "Is it 2.30?", "Yes it is"]


def test_the_time_given_to_a_sentence_is_about_what_the_voice_takes():
    voice = pytest.importorskip("tandem_speech.voice")
    for sentence in (
        "Thank you.",
        "What did you like to do on a Saturday?",
        "Far out at sea, the gull was resting on a mast.",
    ):
        real = len(voice.synthesise(sentence)) / voice.RATE
        assert speaking_time(sentence) == pytest.approx(real, rel=0.25)
