import io

import pytest

from tandem_core.errors import BadInput, Refused
from tandem_core.files import knowledge_folders
from tandem_core.program import Program, Step
from tandem_knowledge.exchange.command import sync
from tandem_knowledge.exchange.merge import Side


def program(name, call):
    return Program(name=name, steps=[Step(do=call)])


def test_it_finds_the_one_robot_and_says_what_its_body_cannot_do(bert, remote, capsys):
    bert.edit(program("fetch", "walk"), program("errand", "fetch"), program("lift", "grasp"))
    bert.sync(remote)
    with pytest.raises(BadInput, match="no robot has a knowledge folder yet"):
        sync(remote)
    (knowledge_folders() / "icub").mkdir(parents=True)
    sync(remote)
    assert capsys.readouterr().out.splitlines() == [
        "Received: errand, fetch, lift",
        "iCub cannot perform 'errand': it cannot walk.",
        "iCub cannot perform 'fetch': it cannot walk.",
    ]
    (knowledge_folders() / "bert2").mkdir()
    with pytest.raises(BadInput, match="holds the knowledge of bert2 and icub"):
        sync(remote)
    sync(robot="icub")
    assert capsys.readouterr().out == "Nothing to exchange.\n"


@pytest.mark.parametrize("on_a_terminal", [False, True])
def test_a_dispute_is_asked_about_or_else_reported(
    bert, icub, remote, capsys, monkeypatch, on_a_terminal
):
    bert.edit(program("game", "grasp"))
    bert.sync(remote)
    icub.edit(program("game", "touch"))
    typed = io.StringIO("maybe\nTheirs\n")
    typed.isatty = lambda: on_a_terminal
    monkeypatch.setattr("sys.stdin", typed)
    if not on_a_terminal:
        with pytest.raises(Refused, match="nothing was changed"):
            sync(remote, icub.root)
        assert icub.library.programs["game"].calls == ["touch"]
    sync(remote, icub.root, keep=None if on_a_terminal else Side.THEIRS)
    assert "'game' has two meanings.\n  ours:   touch (taught to icub)" in capsys.readouterr().out
    assert icub.library.programs["game"].calls == ["grasp"]
