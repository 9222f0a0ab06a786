"""The map of the lights, as a file."""

from pathlib import Path
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from tandem_core import schema
from tandem_core.schema import Schema
from tandem_localization.slam.landmarks import NEAR_SIGHTINGS, Landmarks

Coordinate = Annotated[float, Field(gt=-1e6, lt=1e6)]
Spread = Annotated[float, Field(ge=0.001, le=100)]

SUREST = 0.03
"""Metres. No light is saved as surer than this, so that a later run can still move it."""


class Light(Schema):
    at: tuple[Coordinate, Coordinate, Coordinate]
    spread: tuple[Spread, Spread, Spread] = (0.05, 0.05, 0.05)
    """Standard deviations along x, y and z."""
    type: Literal[1, 2] = 1
    seen: int = Field(10, ge=0, le=10**9)


class LightMap(Schema):
    format: Literal[1]
    lights: tuple[Light, ...] = Field(max_length=1000)


def save(landmarks: Landmarks, path: Path) -> None:
    spreads = np.sqrt(landmarks.covariances.diagonal(axis1=1, axis2=2)).clip(SUREST, 100)
    columns = (landmarks.means.round(3), spreads.round(3), 2 - landmarks.trusted, landmarks.counts)
    lights = tuple(
        Light(at=at, spread=spread, type=kind, seen=seen)
        for at, spread, kind, seen in zip(*(column.tolist() for column in columns), strict=True)
    )
    schema.save(LightMap(format=1, lights=lights), path)


def load(path: Path) -> Landmarks:
    """Empty if there is no such file yet."""
    lights = schema.load(LightMap, path).lights if path.exists() else ()
    if not lights:
        return Landmarks()
    return Landmarks(
        np.array([light.at for light in lights]),
        np.array([np.diag(light.spread) ** 2 for light in lights]),
        np.array([light.seen for light in lights], float),
        np.array([NEAR_SIGHTINGS * (light.type == 1) for light in lights], float),
    )
