import pytest

from tandem_core.documents import Demonstration, Provenance, ThingRecord
from tandem_core.errors import BadInput
from tandem_core.library import dump_item
from tandem_core.program import Program, Step

TOY = ThingRecord(name="toy", id="a", shape="ball", colour="red", taught=Provenance(by="Ann"))


def program(name, *calls, thing="cup"):
    return Program(name=name, steps=[Step(do=each, arguments={"object": thing}) for each in calls])


def shown(name, distance):
    return Demonstration(name=name, measures={"distance": distance}, sequence=["moving $object"])


def test_what_is_saved_is_there_after_a_restart_with_its_provenance(bert, robot_at):
    bert.edit(TOY, shown("cover", 0.1), program("tidy", "grasp"))
    again = robot_at("bert2")
    assert again.names == ["cover", "tidy", "toy"]
    taught = Provenance(by="Ann", robot="bert2", where="lab", when="2030-01-01")
    assert again.library.things[0].taught == taught


@pytest.mark.parametrize("name", ["O'Brien", "café", '"; DROP', "../../up", "no", "1.50", "猫"])
def test_any_name_is_just_text(bert, robot_at, tmp_path, name):
    bert.edit(program(name, "grasp"))
    assert robot_at("bert2").names == [name]
    assert [path.name for path in tmp_path.iterdir()] == ["bert2"]


def test_saving_what_is_there_changes_nothing(bert):
    items = (TOY, shown("cover", 0.1), program("tidy", "grasp"))
    bert.edit(*items)
    files, library = bert.files, bert.library
    bert.edit(*items)
    assert bert.files == files
    assert bert.library is library


def test_a_record_replaces_only_one_of_the_same_thing(bert):
    bert.edit(TOY, ThingRecord(name="toy", id="b", shape="ball", colour="red"))
    bert.edit(ThingRecord(name="box", id="a", shape="box"))
    assert bert.names == ["box", "toy", "toy"]
    bert.edit(ThingRecord(name="marble", id="a", shape="ball"))
    assert bert.names == ["box", "marble", "toy"]


def test_demonstrations_add_up_and_a_correction_replaces_one(bert):
    bert.edit(shown("cover", 0.1), shown("cover", 0.2))
    bert.edit(shown("hide", 0.2))
    assert {name: each[0].measures for name, each in bert.library.actions.items()} == {
        "cover": {"distance": 0.1},
        "hide": {"distance": 0.2},
    }
    assert len(bert.files) == 2


def test_a_program_that_would_call_itself_is_refused_with_the_whole_edit(bert):
    bert.edit(program("a", "b"), program("b", "c"))
    with pytest.raises(BadInput, match="c -> a -> b -> c"):
        bert.edit(TOY, program("c", "a"))
    with pytest.raises(BadInput, match="would call itself"):
        bert.edit(rename="a", new_name="c")
    assert bert.names == ["a", "b"]


def test_what_a_program_uses_cannot_be_forgotten(bert):
    bert.edit(TOY, shown("cover", 0.1), shown("touch", 0.2), program("put", "grasp"))
    bert.edit(program("game", "put", "cover", "touch", thing="Toy"))
    for name in ("put", "cover", "toy"):
        with pytest.raises(BadInput, match="is used by 'game'"):
            bert.edit(forget=name)
    bert.edit(forget="touch")  # the step means the skill
    bert.edit(forget="GAME")
    bert.edit(forget="put", kind="program")
    assert bert.names == ["cover", "toy"]
    with pytest.raises(BadInput, match="no program is called 'toy'"):
        bert.edit(forget="toy", kind="program")


def test_renaming_reaches_into_the_programs(bert):
    inner = Step(do="put", arguments={"object": "toy"}, shows=["not toy isOn table"])
    game = Program(name="game", steps=[Step(do="touch", outcomes={"failed": [inner]})])
    bert.edit(TOY, shown("touch", 0.1), program("put", "grasp"), game)
    for old, new in [("put", "place"), ("toy", "red ball"), ("touch", "tap")]:
        bert.edit(rename=old, new_name=new)
    outer = bert.library.programs["game"].steps[0]
    assert outer.do == "touch"
    assert outer.outcomes["failed"][0] == Step(
        do="place", arguments={"object": "red ball"}, shows=['not "red ball" isOn table']
    )
    assert bert.names == ["game", "place", "red ball", "tap"]
    for new, cause in [("game", "already a program"), (" ", "at least 1"), ("a\nb", "line break")]:
        with pytest.raises(BadInput, match=cause):
            bert.edit(rename="place", new_name=new)


def test_a_program_written_by_hand_stays_in_its_file(bert):
    text = dump_item(program("tidy", "grasp")).replace("\n", "\r\n")
    bert.write("mine/Friday.YML", text.encode("utf-16"))
    assert bert.names == ["tidy"]
    bert.edit(program("Tidy", "touch"))
    assert list(bert.files) == ["mine/Friday.YML"]
    assert bert.library.programs["tidy"].calls == ["touch"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("format: 2\nkind: program", "has format 2"), ("format: 1\nsteps: [", "line ")],
)
def test_a_file_that_cannot_be_read_is_skipped_and_left_alone(bert, text, cause):
    bert.write("programs/tidy.yaml", text)
    bert.edit(program("tidy", "grasp"))
    assert bert.names == ["tidy"]
    bert.edit(forget="tidy")
    assert bert.files == {"programs/tidy.yaml": text.encode()}
    (problem,) = bert.store.problems
    assert "programs/tidy.yaml" in problem
    assert cause in problem


def test_files_that_clash_or_call_themselves_are_skipped(bert):
    for path, item in [("1", program("a", "grasp")), ("2", program("A", "touch"))]:
        bert.write(f"{path}.yaml", dump_item(item))
    bert.write("3.yaml", dump_item(program("loop", "loop")))
    assert bert.names == ["a"]
    assert [problem.split(": ")[1] for problem in bert.store.problems] == [
        "1.yaml also holds a program called 'A'",
        "'loop' would call itself",
    ]


def test_what_is_private_stays_so_when_it_changes(bert):
    bert.write("private/mine.yaml", dump_item(TOY))
    bert.edit(TOY.model_copy(update={"type": "marble"}))
    bert.edit(rename="toy", new_name="treasure")
    assert [path.split("/")[:3] for path in bert.files] == [["private", "things", "treasure"]]


def test_a_new_name_that_would_break_a_program_is_refused(bert):
    bert.edit(TOY, program("game", "grasp", thing="toy"))
    with pytest.raises(BadInput, match="not among the arguments"):
        bert.edit(rename="toy", new_name="$5")
    assert bert.names == ["game", "toy"]
