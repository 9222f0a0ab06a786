"""What "no, the red one" makes of the command that it follows."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tandem_core.meaning import Act, Entity
from tandem_core.referring import ANY_THING, fixed_place
from tandem_schemas.language.discourse import Discourse

_ROLES = ("object", "destination", "instrument")


def corrected(discourse: Discourse, acts: Sequence[Act], index: int, amendment: Act) -> list[Act]:
    """What is left to do, with one phrase replaced. `index` is of the act in hand."""
    said, relation = amendment.object, amendment.relation
    assert said is not None
    numbers = [*range(index, len(acts)), *reversed(range(index))]
    is_place = fixed_place(discourse.mind.beliefs.world, said)
    if relation or is_place:
        for number in numbers:
            if (act := acts[number]).destination or act.action in ("bring", "release"):
                if said.name in ANY_THING and act.destination:
                    kin = replace(said, name=act.destination.name)
                    said = kin if discourse.fitting(kin) else said
                act = replace(act, person=None, destination=said, relation=relation or "to")
                return _replacing(acts, index, number, act)
        # With nothing to be put anywhere, "no, on the left" says which thing.
        said = Entity("one", (said.name,)) if is_place else Entity("one", (relation,), anchor=said)
    choices = [(number, *choice) for number in numbers for choice in _choices(acts[number], said)]
    if not choices:
        return [replace(acts[index], object=said), *acts[index + 1 :]]

    def unlikeliness(choice: tuple[int, str, Entity]) -> tuple[bool, bool]:
        number, role, new = choice
        return (not discourse.fitting(new), new.name != getattr(acts[number], role).name)

    number, role, new = min(choices, key=unlikeliness)
    old = getattr(acts[number], role)
    later = [_swapped(act, old, new) for act in acts]  # a pronoun was replaced by the old phrase
    return _replacing(later, index, number, later[number])


def _choices(act: Act, said: Entity) -> Iterator[tuple[str, Entity]]:
    """In each role, "the red one" is first of all another of the same kind."""
    for role in _ROLES:
        if old := getattr(act, role):
            said = replace(said, opposite=old.opposite)
            if said.name in ANY_THING:
                yield role, replace(said, name=old.name, plural=said.plural or old.plural)
            yield role, said


def _swapped(act: Act, old: Entity, new: Entity) -> Act:
    object, destination, instrument = (
        new if entity == old else entity for entity in (act.object, act.destination, act.instrument)
    )
    return replace(act, object=object, destination=destination, instrument=instrument)


def _replacing(acts: Sequence[Act], index: int, number: int, act: Act) -> list[Act]:
    """A clause that is done already is done again, but not those between it and the one in hand."""
    if number < index:
        return [act, *acts[index:]]
    return [act if n == number else acts[n] for n in range(index, len(acts))]
