"""Where each taught item is filed, what it replaces, and which names it uses."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from tandem_core.documents import Demonstration, Provenance, ThingRecord
from tandem_core.errors import BadInput
from tandem_core.facts import Condition, Fact
from tandem_core.library import Item, dump_item
from tandem_core.names import plain, slug
from tandem_core.net import Net
from tandem_core.program import Program, Step, refuse_recursion


def is_item(path: str) -> bool:
    return path.lower().removesuffix(".gz").endswith((".yaml", ".yml"))


def meaning(item: Item) -> Item:
    """The item, whoever taught it and however they wrote its name."""
    return item.model_copy(update={"taught": Provenance(), "name": plain(item.name)})


def path_of(item: Item) -> str:
    """Two robots write to one path only for what is meant to be one item, so git merges them."""
    if isinstance(item, Program):
        return f"programs/{slug(item.name)}.yaml"
    if isinstance(item, ThingRecord):
        return f"things/{slug(item.name)}/{digest(f'{item.id} {item.shape} {item.colour}')}.yaml"
    return f"actions/{slug(item.name)}/{digest(dump_item(meaning(item)))}.yaml"


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def look_alike(one: ThingRecord, other: ThingRecord) -> bool:
    """Whether nothing that is known of their looks tells them apart."""
    looks = ((one.shape, other.shape), (one.colour, other.colour))
    return all(not first or not second or first == second for first, second in looks)


def replaces(new: Item, old: Item) -> bool:
    match new, old:
        case ThingRecord() as one, ThingRecord() as other:
            return one.id == other.id and look_alike(one, other)
        case Demonstration() as one, Demonstration() as other:
            if not (one.measures or one.sequence):
                return meaning(one) == meaning(other)
            return (one.measures, one.sequence) == (other.measures, other.sequence)
        case Program(), Program():
            return plain(new.name) == plain(old.name)
    return False


def usable(files: Mapping[str, Item]) -> tuple[dict[str, Item], dict[str, str]]:
    """The items that can stand together, and for each of the other files the reason why not."""
    kept: dict[str, Item] = {}
    reasons: dict[str, str] = {}
    programs: dict[str, Program] = {}
    homes: dict[str, str] = {}
    for path, item in sorted(files.items()):
        if not isinstance(item, Program):
            kept[path] = item
        elif (name := plain(item.name)) not in programs:
            programs[name], homes[name] = item, path
        elif meaning(item) != meaning(programs[name]):
            reasons[path] = f"{homes[name]} also holds a program called {item.name!r}"
    for name, program in programs.items():
        try:
            refuse_recursion(program, programs)
            kept[homes[name]] = program
        except BadInput as error:
            reasons[homes[name]] = error.cause
    return kept, reasons


def things_named(program: Program) -> set[str]:
    """The plain form of each name that its steps give as an argument or use in a condition."""
    names: set[str] = set()
    for step in program.walk():
        names.update(step.arguments.values())
        for text in (*step.until, *step.shows):
            fact = Condition.parse(text).fact
            names.update((fact.subject, fact.object))
    return set(map(plain, names))


def reworded(program: Program, do: Callable[[str], str], thing: Callable[[str], str]) -> Program:
    """The program with what each step does, and each thing that it names, put in other words."""

    def condition(text: str) -> str:
        old = Condition.parse(text)
        subject, predicate, to = old.fact
        return str(Condition(Fact(thing(subject), predicate, thing(to)), old.wanted))

    def waiting_for(net: Net) -> Net:
        transitions = {
            name: way.model_copy(update={"until": tuple(map(condition, way.until))})
            for name, way in net.transitions.items()
        }
        return net.model_copy(update={"transitions": transitions})

    def each(steps: Iterable[Step]) -> tuple[Step, ...]:
        return tuple(step.model_copy(update=fields(step)) for step in steps)

    def fields(step: Step) -> dict[str, Any]:
        return {
            "do": do(step.do),
            "arguments": {name: thing(value) for name, value in step.arguments.items()},
            "steps": each(step.steps),
            "parallel": each(step.parallel),
            "net": step.net and waiting_for(step.net),
            "activities": dict(zip(step.activities, each(step.activities.values()), strict=True)),
            "until": tuple(map(condition, step.until)),
            "shows": tuple(map(condition, step.shows)),
            "outcomes": {outcome: each(steps) for outcome, steps in step.outcomes.items()},
        }

    return program.model_copy(update={"steps": each(program.steps)})
