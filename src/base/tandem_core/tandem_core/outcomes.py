"""How a step can end: done, or with one of the named failures."""

from collections.abc import Container
from typing import Annotated

from pydantic import AfterValidator

from tandem_core.errors import Failure
from tandem_core.names import plain
from tandem_core.schema import did_you_mean

DONE = "done"
FAILED = "failed"
"""The branch for every failure that has none of its own."""


def _known(written: str) -> str:
    known = {DONE, FAILED, *(failure.value for failure in Failure)}
    if plain(written) not in known:
        raise ValueError(f"no outcome is called {written!r}; {did_you_mean(written, known)}")
    return plain(written)


Outcome = Annotated[str, AfterValidator(_known)]


def branch_for(failure: Failure, branches: Container[str]) -> str:
    return failure.value if failure.value in branches else FAILED
