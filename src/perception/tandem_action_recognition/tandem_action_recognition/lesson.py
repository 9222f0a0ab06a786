"""An episode and a sentence about it, made into a demonstration."""

from collections.abc import Iterable, Sequence

from tandem_action_recognition.episode import Episode
from tandem_core import schema
from tandem_core.documents import Demonstration
from tandem_core.errors import Refused
from tandem_core.events import Primitive, PrimitiveKind
from tandem_core.facts import TABLE, Relation
from tandem_core.names import listed

ARGUMENTS = ("$object", "$other")

LONGEST_SEQUENCE = 16


def demonstration(
    episode: Episode,
    action: str,
    objects: Sequence[str] = (),
    primitives: Iterable[Primitive] = (),
    preposition: str = "",
    teacher: str = "",
) -> Demonstration:
    """`objects` are in the order of the sentence. Raises `Refused` if one took no part."""
    named = list(objects or episode.things)
    for name in named:
        if name not in episode.things:
            raise Refused(f"{name} took no part in it; I saw only {listed(episode.things)}")
    if len(set(named)) < len(named):
        raise Refused("one thing cannot play two parts")
    unnamed = [name for name in episode.things if name not in named]
    terms = dict(zip(named + unnamed, ARGUMENTS, strict=False))
    enabling, resulting = _states(episode, *(terms[name] for name in episode.things))
    roles = tuple(float(episode.things.index(name)) for name in named)
    fields = {
        "name": action,
        "taught": {"by": teacher},
        "objects": len(named),
        "preposition": preposition if len(named) > 1 else "",
        "enabling": enabling,
        "sequence": sequence(primitives, terms | {episode.hand: "$agent"}),
        "resulting": resulting,
        "measures": {"roles": roles} | episode.measures,
    }
    return schema.validate(Demonstration, fields, "the action")


def roles_of(showing: Demonstration) -> tuple[int, ...]:
    """For each object of the sentence: 0 if it is the handled thing, and 1 if it is the other."""
    roles = showing.measures.get("roles")
    return tuple(int(role > 0) for role in roles) if isinstance(roles, tuple) else (0,)


def sequence(primitives: Iterable[Primitive], terms: dict[str, str]) -> list[str]:
    """The primitives among those who took part. The hand is always moving, so that is left out."""
    found = []
    for primitive in primitives:
        parts = [primitive.subject, *([primitive.other] if primitive.other else [])]
        if not all(part in terms for part in parts):
            continue
        names = sorted(terms[part] for part in parts)
        if names != ["$agent"] or primitive.kind == PrimitiveKind.CONTACT:
            found.append(" ".join([*([] if primitive.value else ["not"]), primitive.kind, *names]))
    half = LONGEST_SEQUENCE // 2
    return found if len(found) <= LONGEST_SEQUENCE else found[:half] + found[-half:]


def _states(episode: Episode, thing: str, other: str = "") -> tuple[list[str], list[str]]:
    """The enabling and the resulting state, each with its most telling condition first."""
    result = episode.outcome
    holds, with_agent = f"$agent {Relation.HOLDS} {thing}", f"{thing} {Relation.IS_WITH} $agent"
    covers, on_table = f"{thing} {Relation.COVERS} {other}", f"{thing} {Relation.IS_ON} {TABLE}"
    shows = f"{other} isVisible true"
    enabling, resulting = [], []
    if "hid" in result:
        enabling, resulting = [f"not {covers}", shows], [covers, f"not {shows}"]
    elif "revealed" in result:
        enabling, resulting = [covers, f"not {shows}"], [f"not {covers}", shows]
    if "held_before" in result:
        enabling.append(holds)
    else:
        enabling.append(with_agent if result.fetched else on_table)
    if "moved" not in result:
        resulting += [f"$agent {Relation.TOUCHES} {thing}"] if episode.hand else []
    elif "held_after" in result:
        resulting.append(holds)
    elif "kept" in result:
        resulting.append(with_agent)
    elif "stacked" in result and not resulting:
        resulting.append(f"{thing} {Relation.IS_ON} {other}")
    elif not resulting:
        resulting.append(on_table)
    if "held_before" in result and "held_after" not in result:
        resulting.append(f"not {holds}")
    if "moved" in result:
        resulting.append(f"{thing} hasMoved true")
    return enabling, resulting
