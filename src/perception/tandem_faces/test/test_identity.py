"""The gallery, and the conversation about it."""

import asyncio

import numpy as np
import pytest

from tandem_core import virtual_time
from tandem_core.errors import BadInput
from tandem_core.turns import Expects, State
from tandem_faces.conversation import Introductions
from tandem_faces.gallery import MOST_VIEWS, Gallery
from tandem_faces.watcher import Watcher

ANN, BOB = np.eye(128)[:2]


def files_in(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


def test_a_face_is_kept_privately_and_known_after_a_restart(tmp_path):
    Gallery(tmp_path).enrol("../Ann", ANN)
    gallery = Gallery(tmp_path)
    assert (gallery.matches(ANN + 0.02), gallery.matches(BOB)) == (["../Ann"], [])
    assert [file.parent for file in files_in(tmp_path)] == [tmp_path / "private" / "faces"]
    assert gallery.folder.stat().st_mode & 0o077 == 0


def test_views_are_added_up_to_a_limit_and_another_face_replaces_them(tmp_path):
    gallery = Gallery(tmp_path)
    for step in range(MOST_VIEWS + 1):
        gallery.enrol("Ann", ANN + 0.4 * step * BOB)
    known = [bool(gallery.matches(ANN + step * BOB)) for step in (-0.1, 0.1, 2.1)]
    assert known == [False, True, True]
    gallery.enrol("ANN", -ANN)
    assert (gallery.names, gallery.matches(ANN + BOB)) == (["ANN"], [])


def test_forgetting_leaves_no_copy_and_no_remains_of_a_crash(tmp_path):
    gallery = Gallery(tmp_path)
    gallery.enrol("Ann", ANN)
    for name in ("ann (copy).face", ".half-written.tmp"):
        (gallery.folder / name).write_bytes((gallery.folder / "ann.face").read_bytes())
    assert gallery.forget(" ann ")
    assert (files_in(tmp_path), gallery.matches(ANN), gallery.forget("Ann")) == ([], [], False)


def test_a_damaged_file_is_reported_costs_nobody_else_and_can_be_erased(tmp_path):
    gallery = Gallery(tmp_path)
    gallery.enrol("Bob", BOB)
    (gallery.folder / "ann.face").write_text("format: 2\nname: Ann\nviews: [[1]]\n")
    assert gallery.names == ["Bob"]
    assert "ann.face: has format 2" in gallery.problems[0]
    assert gallery.forget("Ann")


@pytest.mark.parametrize("name", ["", "  ", "Ann\nBob", "x" * 201])
def test_a_name_that_cannot_be_kept_is_refused(tmp_path, name):
    with pytest.raises(BadInput, match="name"):
        Gallery(tmp_path).enrol(name, ANN)
    assert not files_in(tmp_path)


class Meeting:
    """The robot's voice, with a way to talk to it and to stand before its camera."""

    def __init__(self, watcher, photograph):
        self.watcher, self.photograph, self.lines, self.time = watcher, photograph, [], 0
        self.talk = Introductions(watcher, self, asyncio.ensure_future, verbs=lambda: {"smile"})

    def say(self, text, because=""):
        self.lines.append(text)

    def take(self, stance):
        self.stance = stance

    def show(self, name):
        self.time += 10
        return [face.name for face in self.watcher.see(self.photograph(name), self.time)]

    def tell(self, text):
        """The replies, or None if the words are declined."""

        async def converse():
            self.lines = []
            taken = self.talk.hear(text)
            while self.stance.state == State.BUSY:
                await asyncio.sleep(0.1)
            return " ".join(self.lines) if taken else None

        return virtual_time.run(converse())


@pytest.fixture
def meeting(tmp_path, landmarker, photograph):
    return Meeting(Watcher(Gallery(tmp_path), landmarker), photograph)


def test_a_person_is_remembered_known_again_and_erased(meeting, tmp_path):
    meeting.show("120_neutral")
    assert "do not know your face" in meeting.tell("Who am I?")
    assert not files_in(tmp_path)
    assert "know you again, Ann" in meeting.tell("Remember my face, I am Ann.")
    assert meeting.show("009_happy") == [""]
    assert "another face as Ann" in meeting.tell("I am Ann, remember me")
    assert "Under which name" in meeting.tell("Forget me.")
    assert meeting.tell("Never mind") == "Ok, never mind."
    assert meeting.show("120_happy") == ["Ann"]
    assert meeting.tell("Do you recognise me?") == "You are Ann."
    assert meeting.tell("How do I look?") == "You look happy."
    assert "Annie" in meeting.tell("Remember me as Annie")
    assert meeting.tell("Please forget me!") == "I have erased the face of Annie and Ann."
    assert (files_in(tmp_path), meeting.watcher.faces[0].name) == ([], "")


@pytest.mark.parametrize(
    "words",
    [
        ["Hello, my name is Zoë. Please remember my face."],
        ["Can you memorize my face? I\u2019m Zoë"],
        ["I am Zoë and I want you to remember me"],
        ["remember my face", "Zoë"],
        ["Learn what I look like, please.", "It's Zoë."],
    ],
)
def test_ways_to_be_introduced(meeting, words):
    meeting.show("120_neutral")
    for text in words[:-1]:
        meeting.tell(text)
        assert meeting.stance.expects == Expects.NAME
    assert "again, Zoë." in meeting.tell(words[-1])
    assert meeting.tell("Whose faces do you know?") == "I know Zoë by sight."


@pytest.mark.parametrize("name", ["Mark", "Pat", "Will", "May", "Mary Jane", "李雷"])
def test_a_name_may_also_be_a_word(meeting, name):
    meeting.show("120_neutral")
    meeting.tell("Remember me.")
    assert f"again, {name}." in meeting.tell(name)


def test_nothing_else_enrols_or_is_taken(meeting, tmp_path):
    meeting.show("120_neutral")
    others = (
        "I am Ann.",
        "Don't remember my face.",
        "Never, ever, remember me",
        "Remember my face if I smile",
        "Forget the toy.",
        "Hello",
        "",
    )
    assert [meeting.tell(text) for text in others] == [None] * len(others)
    for change_of_subject in ("What can you do?", "Smile!", "How do you feel?"):
        meeting.tell("Remember my face.")
        assert meeting.tell(change_of_subject) is None
        assert meeting.stance.state == State.IDLE
    assert not files_in(tmp_path)


def test_someone_who_has_left_can_be_erased_by_name(meeting, tmp_path):
    meeting.show("120_neutral")
    meeting.tell("Remember me as Ann")
    meeting.watcher.look_away()
    assert meeting.tell("Who am I?") == "Please look at me. Sorry, I cannot see your face."
    assert meeting.tell("Forget Bob's face") == "I keep no face under the name Bob."
    meeting.tell("Forget me")
    assert meeting.tell("Ann") == "I have erased the face of Ann."
    assert not files_in(tmp_path)
