"""What was learned, as a JSON file."""

import json
from pathlib import Path
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from tandem_core import schema
from tandem_core.errors import BadInput
from tandem_core.files import MEGABYTE, read_text, write_atomically
from tandem_core.schema import Schema
from tandem_feedback.ensemble import Ensemble
from tandem_feedback.policies import MOST_STATES, Pool
from tandem_feedback.view import SECTORS

Share = Annotated[float, Field(ge=0, le=1)]


class State(Schema):
    prototype: tuple[Share, ...] = Field(min_length=SECTORS, max_length=SECTORS)
    interval: tuple[float, float]
    value: float = Field(ge=-1, le=0)


class Policy(Schema):
    vigilance: Share
    states: tuple[State, ...] = Field(max_length=MOST_STATES)


class Learned(Schema):
    format: Literal[1]
    punishments: int = Field(ge=0)
    deciding: tuple[Policy, ...] = Field(min_length=1, max_length=1000)
    observing: tuple[Policy, ...] = Field(min_length=1, max_length=1000)


def save(ensemble: Ensemble, path: Path) -> None:
    pools = {"deciding": _listed(ensemble.deciding), "observing": _listed(ensemble.observing)}
    write_atomically(path, json.dumps({"format": 1, "punishments": ensemble.punishments, **pools}))


def load(path: Path, rng: np.random.Generator) -> Ensemble:
    """An ensemble that knows nothing, if there is no such file."""
    ensemble = Ensemble(SECTORS, rng)
    if path.exists():
        try:
            data = json.loads(read_text(path, 64 * MEGABYTE))
        except (json.JSONDecodeError, RecursionError) as error:
            raise BadInput(f"is damaged ({error}); move it away to start afresh", path) from None
        learned = schema.validate(Learned, data, path)
        ensemble.punishments = learned.punishments
        ensemble.deciding = _pool(learned.deciding, rng)
        ensemble.observing = _pool(learned.observing, rng)
    return ensemble


def _listed(pool: Pool) -> list[object]:
    columns = (pool.prototypes, pool.intervals, pool.values)
    return [
        {
            "vigilance": float(pool.vigilance[row]),
            "states": [
                dict(zip(State.model_fields, state, strict=True))
                for state in zip(
                    *(column[row, :count].astype(float).round(4).tolist() for column in columns),
                    strict=True,
                )
            ],
        }
        for row, count in enumerate(pool.counts)
    ]


def _pool(policies: tuple[Policy, ...], rng: np.random.Generator) -> Pool:
    pool = Pool.fresh(len(policies), SECTORS, rng)
    for row, policy in enumerate(policies):
        pool.vigilance[row], pool.counts[row] = policy.vigilance, len(policy.states)
        for column, state in enumerate(policy.states):
            pool.prototypes[row, column] = state.prototype
            pool.intervals[row, column], pool.values[row, column] = state.interval, state.value
    return pool
