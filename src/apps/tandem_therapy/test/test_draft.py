import pytest

from tandem_core.errors import BadInput, Refused
from tandem_core.program import Step
from tandem_therapy.draft import Desk, Draft
from tandem_therapy.sessions import describe
from tandem_therapy.views.forms import KINDS, fields, filled

ABC = Draft(name="abc", steps=tuple(Step(do=name) for name in "abc"))


def words(draft):
    return list(map(describe, draft.steps))


def test_grouping_reordering_and_deleting():
    grouped = ABC.join(1).join(1)
    assert (words(grouped), grouped.selected) == (["A + B + C"], (0, 2))
    assert words(grouped.shift((0, 2), -1)) == ["A + C + B"]
    assert words(grouped.split((0, 0))) == ["B + C", "A"]
    assert grouped.delete((0, 0)).delete((0, 0)).steps == (Step(do="c"),)
    assert words(ABC.join(2).shift((1,), -1).duplicate((0, 1))) == ["B + C", "C", "A"]
    assert words(ABC.select((0,)).add(Step(wait=2))) == ["A", "Wait 2 s", "B", "C"]


@pytest.mark.parametrize(
    "edit",
    [
        lambda: ABC.shift((0,), -1),
        lambda: ABC.shift((2,), 1),
        lambda: ABC.delete(()),
        lambda: ABC.delete((0, 0)),
        lambda: ABC.join(0),
        lambda: ABC.split((1,)),
        lambda: Draft(name="empty").program(),
    ],
)
def test_an_edit_that_makes_no_sense_is_refused(edit):
    with pytest.raises(Refused):
        edit()


def test_typing_is_undone_as_one_and_the_draft_outlasts_a_restart(tmp_path):
    desk = Desk(file := tmp_path / "session.draft")
    desk.edit(ABC)
    desk.edit(desk.draft.select((1,)))
    for name in ("x", "xy"):
        desk.edit(desk.draft.change((1,), Step(do=name)), typing=(1,))
    desk.edit(Draft())
    desk.undo()
    assert words(Desk(file).draft) == ["A", "Xy", "C"]
    desk.undo()
    assert words(desk.draft) == ["A", "B", "C"]
    desk.redo()
    assert words(desk.draft) == ["A", "Xy", "C"]
    file.write_text("steps: [")
    assert "could not be read" in Desk(file).notice


@pytest.mark.parametrize(
    ("kind", "form", "described"),
    [
        ("speak", {"text": " $5 buys\ntwo. "}, "Say “\uff045 buys two.”"),
        ("lights", {"colour": "red", "part": "eyes", "seconds": "0"}, "Eyes red"),
        ("walk", {"way": "back", "distance": "0.5"}, "Walk 0.5 m back"),
        ("turn", {"way": "right", "degrees": "360"}, "Turn 360° to the right"),
        ("wait", {"seconds": "2.5"}, "Wait 2.5 s"),
    ],
)
def test_forms_make_steps_that_can_be_saved(kind, form, described):
    session = Draft(name="one", steps=(filled(KINDS[kind].new, form),)).program()
    assert describe(session.steps[0]) == described


def test_each_kind_of_step_has_a_form_and_one_that_was_written_by_hand_has_none():
    assert all(fields(kind.new, [], []) for kind in KINDS.values())
    assert not any(fields(Step(do=skill), [], []) for skill in ("wait", "grasp"))


def test_a_number_out_of_range_is_refused():
    with pytest.raises(BadInput, match="from 0 to 1800 seconds"):
        filled(KINDS["wait"].new, {"seconds": "-1"})
