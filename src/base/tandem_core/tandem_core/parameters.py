"""What a node says of each of its parameters, and the values that this allows."""

from dataclasses import dataclass
from typing import Any

from tandem_core.errors import BadInput
from tandem_core.schema import did_you_mean


@dataclass(frozen=True)
class Declaration:
    node: str
    name: str
    default: Any
    """Its type is the parameter's."""
    description: str
    within: tuple[float, float] | None = None
    choices: tuple[str, ...] = ()
    """What a text, or each text of a list, may be. Empty if it may be anything."""

    def accept(self, value: Any) -> Any:
        """The value in the declared type, where 2 may stand for 2.0; or else `BadInput`."""
        wanted = type(self.default)
        if wanted is float and type(value) is int:
            value = float(value)
        if wanted is list and not isinstance(value, str | int | float):
            value = list(value or [])
        if type(value) is not wanted or not self._in_range(value):
            limits = f" within {self.within}" if self.within else ""
            raise self.refusal(f"must be {wanted.__name__}{limits}, not {value!r}")
        for item in value if wanted is list else [value]:
            self._check_item(item)
        return value

    def refusal(self, cause: str) -> BadInput:
        return BadInput(cause, self.node, f"parameter {self.name}")

    def _in_range(self, value: Any) -> bool:
        return not self.within or bool(self.within[0] <= value <= self.within[1])

    def _check_item(self, item: Any) -> None:
        if self.choices and item not in self.choices:
            raise self.refusal(f"cannot be {item!r}; {did_you_mean(str(item), self.choices)}")
        if isinstance(self.default, list) and self.default:
            texts = isinstance(self.default[0], str)
            if isinstance(item, str) != texts:
                raise self.refusal(f"must list {'texts' if texts else 'numbers'}, not {item!r}")
