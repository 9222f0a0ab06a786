"""What a robot learns, as the documents that it stores. Programs are in `program.py`."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from tandem_core.errors import BadInput
from tandem_core.facts import Condition
from tandem_core.names import composed, is_one_line
from tandem_core.schema import Schema


def _printable(name: str) -> str:
    if not is_one_line(name):
        raise ValueError("a name cannot hold a line break or a control character")
    return composed(name)


def _condition(text: str) -> str:
    try:
        return str(Condition.parse(text))
    except BadInput as error:
        raise ValueError(error.cause) from error


Name = Annotated[str, Field(min_length=1, max_length=200), AfterValidator(_printable)]
ConditionText = Annotated[str, AfterValidator(_condition)]


class Provenance(Schema):
    """Who taught something, to which robot, where and when. Knowledge fills in all but `by`."""

    by: str = ""
    robot: str = ""
    where: str = ""
    when: str = ""


class Document(Schema):
    format: Literal[1] = 1
    name: Name
    taught: Provenance = Provenance()


class ThingRecord(Document):
    """A thing's names and type. Its looks let a robot with other ids know it again."""

    kind: Literal["thing"] = "thing"
    id: Name
    other_names: tuple[Name, ...] = ()
    type: str = ""
    shape: str = ""
    colour: str = ""

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name, *self.other_names)


class Demonstration(Document):
    """One showing of an action. All those with one name make up its definition.

    States and primitives speak of `$agent`, `$object` and `$other`, never of particular things.
    """

    kind: Literal["action"] = "action"
    objects: int = Field(1, ge=0, le=2)
    preposition: str = ""
    """What comes before the second object in a sentence, such as "with"."""
    enabling: tuple[ConditionText, ...] = ()
    sequence: tuple[str, ...] = ()
    resulting: tuple[ConditionText, ...] = ()
    measures: dict[str, float | tuple[float, ...]] = Field(default_factory=dict)
    """How the relations between hand, things and body changed. Recognition defines them."""
