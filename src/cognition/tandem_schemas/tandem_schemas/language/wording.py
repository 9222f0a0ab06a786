"""Putting phrases, commands and schemas into words."""

import itertools
from collections.abc import Callable, Sequence

from tandem_core.facts import TABLE
from tandem_core.meaning import SPEAKER, Act, Entity
from tandem_core.names import listed
from tandem_core.phrasing import indefinite, sentence, whereabouts
from tandem_core.referring import PRONOUNS
from tandem_core.world import World
from tandem_schemas.beliefs.history import TOLD, TRUE, Field
from tandem_schemas.beliefs.schema import ObjectSchema

_PREPOSITIONS = {"left_of": "to the left of", "right_of": "to the right of"}
_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_AIMED = {"point": "point at", "look": "look at", "reach": "reach for"}


def number(count: int) -> str:
    return _NUMBERS[count] if count < len(_NUMBERS) else str(count)


def preposition(relation: str) -> str:
    return _PREPOSITIONS.get(relation, relation.replace("_", " "))


def bare(entity: Entity) -> str:
    """Such as "red block on the box"."""
    placing = entity.qualities[-1:] if entity.anchor else ()
    looks = [word for word in entity.qualities if word not in (*placing, "all")]
    where = [f"{preposition(word)} {phrase(entity.anchor)}" for word in placing if entity.anchor]
    return " ".join([*looks, entity.name, *where])


def phrase(entity: Entity) -> str:
    """Such as "the squares except the yellow square"."""
    if entity.name in (*PRONOUNS, SPEAKER):
        return "you" if entity.name == SPEAKER else entity.name
    words = bare(entity)
    if entity.count:
        words = f"{number(entity.count)} {words}"
    elif entity.plural and not entity.name.endswith("s"):
        words = f"every {words}"
    else:
        words = f"the {words}" if entity.definite or entity.plural else indefinite(words)
    words = listed([words, *map(phrase, entity.alternatives)], "or")
    if entity.excepted:
        words += f" except {listed([phrase(other) for other in entity.excepted])}"
    return f"{words} and {phrase(entity.opposite)}" if entity.opposite else words


def command(act: Act) -> str:
    """Such as "put the white square behind the yellow circle"."""
    verb = "stack" if "stacked" in act.manner else act.lemma or act.action
    words = [_AIMED.get(verb, verb), phrase(act.object) if act.object else ""]
    if words[1] in PRONOUNS and verb.endswith((" up", " down", " back")):
        words = [verb.replace(" ", f" {words[1]} ", 1)]
    if act.instrument:
        joiner = "with" if act.action == "touch" else "and"
        words.append(f"{joiner} {phrase(act.instrument)}")
    if act.destination:
        words.append(f"{preposition(act.relation) if act.object else ''} {phrase(act.destination)}")
    if act.person:
        words.append(f"to {phrase(act.person)}")
    return " ".join(" ".join(words).split())


def commands(acts: Sequence[Act]) -> str:
    words = command(acts[0])
    for before, act in itertools.pairwise(acts):
        if goes_on_listing(before, act):
            words += f",{command(act).removeprefix(act.lemma)}"
        else:
            words += f"{' and meanwhile' if act.meanwhile else ', then'} {command(act)}"
    return words


def goes_on_listing(before: Act, act: Act) -> bool:
    """Whether two acts are the one list of "stack A, B and C"."""
    alone = not (
        before.instrument or before.destination or (before.object and before.object.plural)
    )
    return alone and act.lemma == before.lemma and act.lemma in ("stack", "group")


def claim(act: Act, true: bool = True) -> str:
    """A statement, or its denial: "there is no black circle"."""
    assert act.object is not None
    verb = "are" if act.object.plural else "is"
    said = act.topic
    if act.destination:
        said = f"{preposition(act.relation)} {phrase(act.destination)}"
    if said and act.object.definite:
        return f"{phrase(act.object)} {verb} {'' if true else 'not '}{said}"
    thing = phrase(act.object) if true else f"no {bare(act.object)}"
    return f"there {verb} {thing} {said}".strip()


def looks(schema: ObjectSchema) -> str:
    """Such as "small red ball"."""
    words = (schema.history.word(Field.SIZE), schema.thing.colour, schema.shape or "thing")
    return " ".join(filter(None, words))


def description(schema: ObjectSchema, world: World, liftable: bool | None) -> str:
    record = world.records.get(schema.id)
    subject = f"the {record.name}" if record else "it"
    place = whereabouts(schema.id, world.facts, world).removesuffix(f"on the {TABLE}")
    kind = indefinite(looks(schema))
    sentences = [f"{subject} is {kind}, {place}" if place else f"{subject} is {kind}"]
    if schema.weight:
        sentences.append(weight(schema))
    attributes = schema.history.attributes.items()
    if told := [name for name, known in attributes if (known.source, known.value) == (TOLD, TRUE)]:
        sentences.append(f"I was told that it is {listed(told)}")
    if liftable is not None:
        sentences.append("I can lift it" if liftable else "I don't expect that I can lift it")
    return " ".join(map(sentence, sentences))


def weight(schema: ObjectSchema, subject: str = "it") -> str:
    history = schema.history
    if not schema.weight:
        return f"I could not weigh {subject}"
    if history.attributes[Field.WEIGHT].source == TOLD:
        return f"I was told that {subject} is {schema.weight}"
    mass = history.number(Field.MASS)
    grams = f": about {round(mass * 1000, -1):.0f} grams" if mass and mass >= 0.005 else ""
    return f"{subject} is {schema.weight}{grams}"


def telling_apart(schemas: Sequence[ObjectSchema]) -> list[str]:
    """A phrase for each, by the fewest words that differ. They are given from left to right."""
    ways: tuple[Callable[[ObjectSchema], str], ...] = (
        lambda schema: f"the {schema.thing.colour} one",
        lambda schema: f"the {schema.history.word(Field.SIZE) or 'medium'} one",
        lambda schema: f"the {schema.shape}",
        lambda schema: f"the {schema.label}",
        lambda schema: f"the {looks(schema)}",
    )
    for way in ways:
        if len({way(schema) for schema in schemas}) == len(schemas):
            return [way(schema) for schema in schemas]
    middle = ["the one in the middle"] * (len(schemas) == 3)
    return ["the one on the left", *middle, "the one on the right"]
