"""State that is kept in arrays, a row for each thing, while things come and go."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Flags = NDArray[np.bool_]
Rows = NDArray[np.intp]

A = TypeVar("A", bound=NDArray[Any])


def former_rows(ids: tuple[str, ...], before: tuple[str, ...]) -> Rows:
    """Where each of `ids` was in `before`, or -1."""
    index = {name: row for row, name in enumerate(before)}
    return np.array([index.get(name, -1) for name in ids], np.intp)


def carried(values: A, former: Rows, new: float) -> A:
    """`values` in the order that `former_rows` gave, with `new` for the newcomers."""
    spare = np.full((1, *values.shape[1:]), new, values.dtype)
    result: Any = np.concatenate([values, spare])[former]
    return result  # type: ignore[no-any-return]
