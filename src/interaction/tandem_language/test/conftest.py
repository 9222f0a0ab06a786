import pytest

from tandem_core.meaning import ROLES, Vocabulary
from tandem_language import parse

TABLE_TOP = Vocabulary(
    things=frozenset({"toy", "box", "ball", "cup", "coffee cup", "red herring"}),
    people=frozenset({"Larry"}),
    places=frozenset({"left", "middle", "right"}),
    verbs=frozenset({"grasp", "release", "look at", "let go of", "reach for", "cover", "push"}),
    plans=frozenset({"uncover the toy", "tidy up"}),
)


def brief(entity):
    """Such as `a cup[red,left_of](box)`."""
    amount = f"{entity.count} " if entity.count else "" if entity.definite else "a "
    qualities = f"[{','.join(entity.qualities)}]" if entity.qualities else ""
    anchor = f"({brief(entity.anchor)})" if entity.anchor else ""
    return amount + entity.name + qualities + anchor


def summary(act):
    """Such as `bring agent=Ann object=toy on=left`. A destination is keyed by its relation."""
    filled = [
        f"{act.relation if role == 'destination' else role}={brief(entity)}"
        for role in ("agent", *ROLES)
        if (entity := getattr(act, role))
    ]
    return " ".join([act.action, *filled, *([f"'{act.topic}'"] if act.topic else [])])


@pytest.fixture
def table_top():
    return TABLE_TOP


@pytest.fixture
def read():
    """An utterance's acts in short, by default with the words of a table top."""
    return lambda text, words=TABLE_TOP: "; ".join(map(summary, parse(text, words).acts))


@pytest.fixture
def in_short():
    return brief
