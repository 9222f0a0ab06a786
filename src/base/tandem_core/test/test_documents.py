import pytest
from hypothesis import given
from hypothesis import strategies as st

from tandem_core.documents import ThingRecord
from tandem_core.errors import BadInput
from tandem_core.facts import Condition, Fact
from tandem_core.library import dump_item, parse_item
from tandem_core.names import plain, slug
from tandem_core.program import Program, Step, refuse_recursion
from tandem_core.schema import parse_yaml

HEAD = "format: 1\nkind: program\nname: p\n"
AWKWARD = st.sampled_from(
    ["no", "null", "1e3", "007", "12:30", "<<", "~", '"; DROP', "../x", "=", "- a"]
)
NAMES = AWKWARD | st.text(min_size=1, max_size=20).map(str.strip).filter(
    lambda s: s and s.isprintable()
)


@given(NAMES)
def test_any_name_survives_being_stored(name):
    record = ThingRecord(id=name, name=name, type=name)
    assert parse_item(dump_item(record)) == record


@given(NAMES, NAMES)
def test_file_names_are_safe_and_differ_when_names_do(first, second):
    assert slug(first).replace("-", "").replace("_", "").isalnum()
    assert (slug(first) == slug(second)) == (plain(first) == plain(second))


@given(st.text(), st.text(), st.text(), st.booleans())
def test_any_terms_survive_as_a_condition(subject, predicate, thing, wanted):
    condition = Condition(Fact(subject, predicate, thing), wanted)
    assert Condition.parse(str(condition)) == condition


def test_a_document_may_be_written_loosely():
    name = "family \U0001f468\u200d\U0001f467 no\u00a0break"
    item = parse_item(f'format: "1"\nkind: Thing\nid: a\nname: {name}')
    assert item == ThingRecord(id="a", name=name.replace("\u00a0", " "))


def test_yes_no_and_times_are_text():
    assert parse_yaml("[yes, No, on, 12:30, 2026-01-01, true, 1.5, 010]") == [
        *["yes", "No", "on", "12:30", "2026-01-01"],
        *[True, 1.5, "010"],
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "starts with `format: 1`"),
        ("format: 2\nkind: thing", "has format 2"),
        (HEAD + "steps:\n  - {do: a}\n  - {doo: a}", r"line 6, steps\[1\].doo: no such key"),
        (HEAD + "steps:\n  - {do: a, wait: 1}", r"line 5, steps\[0\]: a step needs exactly one"),
        (HEAD + "steps: [{wait: .nan}]", "finite"),
        (HEAD + "steps: [{do: a, with: {object: $x}}]", r"\$x is not among the arguments"),
        (HEAD + "steps: [{do: a, who: Ann}]", "'Ann' is not among the roles"),
        (HEAD + "steps: [{do: a, outcomes: {sliped: []}}]", "did you mean 'slipped'"),
        (HEAD + "steps: [{until: [toy left]}]", "subject predicate object"),
        (HEAD + "name: q", "line 4, column 1: the key 'name' appears twice"),
        (HEAD + "steps:\n\t- x", "line 5.*tab"),
        (HEAD + "roles:\u00a0[A]\nsteps: []", "no-break space"),
        (HEAD + "steps: &x [*x]", "values long"),
        (HEAD + "steps: " + "[" * 500, "levels deep"),
        (HEAD + "steps: !!python/object/apply:os.getcwd []", "constructor"),
    ],
)
def test_a_broken_document_is_refused_with_its_place_and_cause(text, message):
    with pytest.raises(BadInput, match=f"^p.yaml: .*{message}"):
        parse_item(text, "p.yaml")


def test_a_program_that_would_call_itself_is_refused_with_the_route():
    def program(name, *calls):
        return Program(name=name, steps=tuple(Step(do=call) for call in calls))

    others = {"b": program("b", "grasp", "c"), "c": program("c", "A")}
    refuse_recursion(program("d", "b", "c"), others)
    with pytest.raises(BadInput, match="a -> b -> c -> a"):
        refuse_recursion(program("a", "b"), others)
