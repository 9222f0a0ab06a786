"""Whether a word for a thing covers a label: "drinks" covers `cola`, and "object" anything."""

from collections.abc import Iterable, Mapping

from tandem_core.names import plain
from tandem_core.referring import ANY_THING
from tandem_language.inflection import singular

ORDINALS = ("first", "second", "third", "fourth", "fifth")

_ANYONE = frozenset(
    {"person", "someone", "somebody", "anyone", "anybody", "human", "guest"}
    | {"man", "woman", "boy", "girl", "child"}
)


def kind(name: str) -> str:
    """The form in which kinds are compared."""
    return singular(plain(name).replace("_", " "))


def members(name: str, categories: Mapping[str, Iterable[str]]) -> list[str]:
    """What belongs to the category of that name; nothing if it is no category."""
    wanted = kind(name)
    return [thing for key, things in categories.items() if kind(key) == wanted for thing in things]


def covers(name: str, label: str, categories: Mapping[str, Iterable[str]]) -> bool:
    wanted = kind(name)
    return wanted in ANY_THING or kind(label) in (wanted, *map(kind, members(name, categories)))


def is_anyone(name: str) -> bool:
    """Whether it is a word for a person, and no name."""
    return kind(name) in _ANYONE


def is_listed(name: str, categories: Mapping[str, Iterable[str]]) -> bool:
    """Whether it is a category, a thing in one, or a word for anything."""
    names = (each for key, things in categories.items() for each in (key, *things))
    return kind(name) in (*ANY_THING, *map(kind, names))
