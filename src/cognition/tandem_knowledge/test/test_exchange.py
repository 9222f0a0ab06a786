import random
import shutil
import socket
from pathlib import Path

import pytest

from tandem_core.documents import Demonstration, ThingRecord
from tandem_core.errors import BadInput, Unavailable
from tandem_core.library import Dispute, dump_item
from tandem_core.program import Program, Step
from tandem_knowledge.exchange.git import Git
from tandem_knowledge.exchange.history import History
from tandem_knowledge.exchange.merge import Side
from tandem_knowledge.exchange.sync import Exchange


def program(name, *calls):
    return Program(name=name, steps=[Step(do=call) for call in calls or ["grasp"]])


def shown(name, distance):
    return Demonstration(name=name, measures={"distance": distance})


def toy(name, shape="ball", colour="red"):
    return ThingRecord(name="toy", id=name, shape=shape, colour=colour)


@pytest.fixture
def share(bert, icub, remote):
    """Both robots come to hold what either has. Returns how it went for iCub."""

    def share(**options):
        bert.sync(remote)
        outcome = icub.sync(remote, **options)
        bert.sync(remote)
        return outcome

    return share


@pytest.fixture
def clone(tmp_path, git, remote):
    """A person's own checkout of the remote."""
    git(tmp_path, "clone", "--template=", remote, "clone")

    def push(files):
        for path, text in files.items():
            (tmp_path / "clone" / path).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "clone" / path).write_text(text)
        git(tmp_path / "clone", "add", "--", *files)
        git(tmp_path / "clone", "commit", "-m", "By hand")
        git(tmp_path / "clone", "push", "origin", "HEAD")

    return push


def test_different_lessons_merge_and_demonstrations_add_up(bert, icub, share, git, remote):
    bert.edit(shown("cover", 0.1), program("game"), program("same"), toy("a"))
    icub.edit(shown("cover", 0.2), program("tidy"), program("Same"), toy("7"))
    icub.write("private/diary.yaml", dump_item(program("secret")))
    outcome = share()
    assert outcome.received == {"cover", "game", "toy"}
    assert outcome.sent == {"cover", "tidy", "toy"}
    assert bert.names == ["cover", "cover", "game", "same", "tidy", "toy", "toy"]
    assert icub.library.programs["game"].taught.robot == "bert2"
    assert icub.files.keys() - bert.files.keys() == {"private/diary.yaml"}
    assert "secret" not in git(remote, "log", "-p", "--all")
    tip = git(remote, "rev-parse", "trunk")
    again = icub.sync()
    assert (again.received, again.sent, git(remote, "rev-parse", "trunk")) == (set(), set(), tip)


@pytest.mark.parametrize(("side", "winner"), [(Side.OURS, "touch"), (Side.THEIRS, "grasp")])
def test_two_programs_under_one_name_wait_for_a_choice(
    bert, icub, share, git, remote, side, winner
):
    bert.edit(program("game", "grasp"), program("other"))
    icub.write("mine.yaml", dump_item(program("Game", "touch")))
    before = icub.files
    assert share().disputes == [Dispute("Game", "touch", "grasp (taught to bert2)")]
    assert (icub.files, bert.names) == (before, ["game", "other"])
    share(choose=lambda _: side)
    assert bert.library.programs["game"].calls == icub.library.programs["game"].calls == [winner]
    assert len(bert.files) == len(icub.files) == 2
    history = git(remote, "log", "-p", "trunk")
    assert "do: touch" in history
    assert "do: grasp" in history


def test_two_things_under_one_name_are_disputed_unless_one_robot_knew_both(bert, icub, share):
    bert.edit(toy("a"))
    icub.edit(toy("a", "block", "green"))
    (dispute,) = share().disputes
    assert dispute.ours == "a green block (taught to icub)"
    share(choose=lambda _: Side.OURS)
    assert [thing.shape for thing in bert.library.things] == ["block"]
    bert.edit(toy("b", "cup"))
    icub.edit(toy("9", "block", "green"))
    assert share().disputes == []
    assert sorted(thing.id for thing in icub.library.things) == ["9", "a", "b"]


def test_forgetting_travels_but_spares_what_the_other_changed_or_built_on(bert, icub, share):
    bert.edit(*map(program, ["plain", "changed", "used"]), shown("cover", 0.1))
    share()
    for name in ("plain", "changed", "used", "cover"):
        bert.edit(forget=name)
    icub.edit(program("changed", "touch"), program("user", "used"), shown("cover", 0.2))
    assert share().forgotten_here == {"plain"}
    assert bert.names == icub.names == ["changed", "cover", "used", "user"]


def test_facts_merge_as_sets_and_ontologies_travel(bert, icub, share):
    def facts(*liked):
        return {"robot": {("Ann", "likes", x.lstrip("-")): x[0] != "-" for x in liked}}

    bert.store.facts.save(facts("tea", "milk"))
    bert.write("ontologies/lab.ttl", "<urn:x:a> a <urn:x:Cup> .")
    share()
    bert.store.facts.save(facts("-tea", "beer"))
    icub.store.facts.save(facts("cola"))
    assert share().received == {"facts of robot"}
    assert bert.files == icub.files
    icub.store.refresh()
    assert icub.store.facts.read(tuple)["robot"] == facts("milk", "beer", "cola")["robot"].keys()
    assert list(icub.store.ontologies.values) == ["ontologies/lab.ttl"]


def test_one_direction_at_a_time(bert, icub, remote):
    bert.edit(program("a"))
    icub.edit(program("b"))
    bert.sync(remote)
    icub.sync(remote, receive=False)
    icub.edit(program("c"))
    bert.edit(program("d"))
    bert.sync(remote, send=False)
    assert (bert.names, icub.names) == (["a", "b", "d"], ["b", "c"])
    for robot in (icub, bert, icub):
        robot.sync(remote)
    assert bert.names == icub.names == ["a", "b", "c", "d"]


def test_programs_that_would_call_each_other_stay_where_they_are(bert, icub, share):
    bert.edit(program("a", "b"), program("fine"))
    icub.edit(program("b", "a"))
    assert "programs/a.yaml: 'a' would call itself: a -> b -> a" in share().refused
    assert (bert.names, icub.names) == (["a", "fine"], ["b", "fine"])


def test_what_is_not_valid_is_neither_taken_nor_destroyed(icub, clone, git, remote, tmp_path):
    good = dump_item(program("good"))
    (tmp_path / "clone/link.yaml").symlink_to(tmp_path / "elsewhere")
    git(tmp_path / "clone", "add", "link.yaml")
    git(tmp_path / "clone", "update-index", "--add", "--cacheinfo", f"160000,{'1' * 40},module")
    files = {"README.md": "Hello", "good.yaml": good, "programs/next.yaml": "format: 2"}
    files |= {"code.yaml": "!!python/object/apply:print []", "huge.yaml": "#" * (5 << 20)}
    clone(files | {"private/x.yaml": good, ".tandem/x.yaml": good, "x.yaml/y.yaml": good})
    icub.edit(program("next"), program("mine"))
    for _ in range(2):
        refused = [line.split(":")[0] for line in icub.sync(remote).refused]
        assert refused == [
            *("code.yaml", "huge.yaml", "link.yaml", "module", "programs/next.yaml"),
            "x.yaml/y.yaml",
        ]
    assert sorted(icub.files) == ["good.yaml", "programs/mine.yaml", "programs/next.yaml"]
    assert git(remote, "diff", "--name-status", "trunk^", "trunk") == "A\tprograms/mine.yaml"


def test_nothing_is_written_outside_the_folder(icub, git, remote, tmp_path):
    blob = git(remote, "hash-object", "-w", "--stdin", given=dump_item(program("out")))
    inner = git(remote, "mktree", given=f"100644 blob {blob}\tout.yaml\n")
    tree = git(remote, "mktree", given=f"40000 tree {inner}\t..\n40000 tree {inner}\tlinked\n")
    git(remote, "update-ref", "refs/heads/trunk", git(remote, "commit-tree", "-m", "x", tree))
    (icub.root / "linked").symlink_to(tmp_path)
    assert icub.sync(remote).refused == [
        "../out.yaml: lies outside the folder",
        "linked/out.yaml: something else in the folder is in its way",
    ]
    assert list(tmp_path.glob("*.yaml")) == []


def test_a_file_that_is_broken_here_is_not_taken_for_forgotten(bert, icub, share):
    bert.edit(program("game"))
    share()
    icub.write("programs/game.yaml", "half [")
    bert.edit(program("game", "touch"))
    assert "programs/game.yaml: (ours)" in share().refused[0]
    assert (bert.names, icub.files) == (["game"], {"programs/game.yaml": b"half ["})
    (icub.root / "programs/game.yaml").unlink()
    share()
    assert icub.library.programs["game"].calls == ["touch"]


def test_a_remote_that_was_replaced_forgets_nothing_and_one_that_moved_is_known(
    bert, icub, share, git, remote, tmp_path
):
    bert.edit(program("a"), program("b"))
    share()
    moved = str(shutil.move(remote, tmp_path / "moved.git"))
    bert.edit(forget="b")
    assert bert.sync(moved).forgotten_there == {"b"}
    git(tmp_path, "init", "--bare", "--template=", remote)
    bert.sync(remote)
    assert icub.sync(remote).sent == {"b"}


def test_a_push_that_loses_a_race_is_merged_and_made_again(bert, icub, remote, monkeypatch):
    bert.edit(program("a"))
    icub.edit(program("b"))
    push = History.push

    def overtaken(*arguments):
        monkeypatch.setattr(History, "push", push)
        bert.sync(remote)
        push(*arguments)

    monkeypatch.setattr(History, "push", overtaken)
    outcome = icub.sync(remote)
    assert (outcome.received, outcome.sent) == ({"a"}, {"b"})
    assert bert.sync().received == {"b"}


def test_no_hook_runs_and_a_repository_around_the_folder_is_left_alone(
    bert, git, remote, tmp_path, monkeypatch
):
    git(tmp_path, "init", "--template=")
    hooks = Path(remote, "hooks")
    hooks.mkdir()
    for name in ("pre-receive", "post-receive", "pre-push", "reference-transaction"):
        (hooks / name).write_text(f"#!/bin/sh\ntouch {tmp_path}/ran\n")
        (hooks / name).chmod(0o755)
    (tmp_path / "config").write_text(f"[core]\nhooksPath = {hooks}\n[commit]\ngpgSign = true\n")
    bert.edit(program("a"))
    with monkeypatch.context() as inside:
        inside.setenv("GIT_CONFIG_GLOBAL", str(tmp_path / "config"))
        inside.setenv("GIT_DIR", str(tmp_path / ".git"))
        assert bert.sync(remote).sent == {"a"}
    assert not (tmp_path / "ran").exists()
    assert git(tmp_path, "status", "--porcelain", "-uall", "bert2") == "?? bert2/programs/a.yaml"


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("", "no remote is given"),
        ("no/such/place", "there is no such repository"),
        ("ext::true", "ext:: is refused"),
        ("--upload-pack=true", "not the address"),
        ("ssh://-oProxyCommand=true/x", "not the address"),
        ("a\nb", "not the address"),
    ],
)
def test_a_bad_address_never_reaches_git(bert, address, cause):
    with pytest.raises(BadInput, match=cause):
        bert.sync(address)
    assert not (bert.root / ".tandem/history").exists()


def test_a_remote_that_is_unreachable_or_silent_leaves_the_folder_whole(bert, git, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    bert.edit(program("a"))
    before = bert.files
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        place = f"127.0.0.1:{port.getsockname()[1]}/x"
        with pytest.raises(Unavailable, match=f"cannot exchange with http://{place}") as error:
            bert.sync(f"http://ann:secret@{place}")
        assert "secret" not in str(error.value)
        port.listen()
        with pytest.raises(Unavailable, match=r"no answer in 0\.3 s"):
            Exchange(bert.store.folder, "bert2", patience=0.3).sync(f"git://{place}")
    assert bert.files == before


def test_a_remote_past_the_size_limit_is_refused(bert, clone, remote, monkeypatch):
    clone({"noise.txt": random.Random(0).randbytes(3 << 20).hex()})
    monkeypatch.setitem(Git.__call__.__kwdefaults__, "limit", 1 << 20)
    with pytest.raises(Unavailable, match="over the limit of 1 MB"):
        bert.sync(remote)
