"""Other nodes in the conversation, over DDS."""

import yaml

from tandem_core.turns import ASKING, BUSY, IDLE, Stance, State
from tandem_dialogue.floor import together
from tandem_dialogue.ros.interlocutors import Interlocutors
from tandem_ros.interlocutor import Interlocutor


def test_whoever_is_busy_holds_the_floor_and_idle_speakers_pool_their_suggestions():
    assert together(ASKING, BUSY, IDLE) == BUSY
    assert together(IDLE, ASKING) == ASKING
    own, other = (Stance(State.IDLE, suggestions=(idea, "Help.")) for idea in ("Hi.", "Smile."))
    assert together(own, other).suggestions == ("Smile.", "Help.", "Hi.")


def test_an_utterance_goes_to_the_first_that_takes_it_and_an_answer_to_whoever_asked(
    ros, eventually, tmp_path
):
    profile = {"format": 1, "name": "nemo", "title": "Nemo", "skills": {}, "processes": {}}
    (file := tmp_path / "nemo.yaml").write_text(
        yaml.safe_dump(profile | {"interlocutors": ["guide", "waiter", "absent"]})
    )
    heard, lines, stances = [], [], []

    async def main(session):
        def guide_hears(text, speaker):
            heard.append(("guide", text, speaker))
            return text == "Tea."

        def waiter_hears(text, speaker):
            heard.append(("waiter", text, speaker))
            if text != "Sing.":
                waiter.take(BUSY)
            return text != "Sing."

        Interlocutor(session.probe("guide"), guide_hears)
        waiter = Interlocutor(session.probe("waiter"), waiter_hears)
        others = Interlocutors(session.probe(robot=str(file), without=["absent"]))
        others.on_line = lambda *line: lines.append(line)
        others.on_stance = stances.append
        await eventually(lambda: not others.missing())

        assert not await others.offer("Sing.", "")
        assert stances[-1] == IDLE
        assert await others.offer("A drink.", "Ann")
        assert stances[-1] == BUSY
        waiter.say("Which?", "There are two.")
        waiter.take(ASKING)
        await eventually(lambda: stances[-1] == ASKING)
        assert await others.offer("Tea.", "Ann")

    ros(main)
    assert lines == [("Which?", "There are two.")]
    assert [who for who, *_ in heard] == ["guide", "waiter", "guide", "waiter", "waiter"]
    assert heard[-1] == ("waiter", "Tea.", "Ann")
