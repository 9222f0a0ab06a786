"""Action units of the Facial Action Coding System (FACS), from distances between landmarks.

No picture of the person at rest is needed. Each distance is compared with an adult's usual one, in
steps of how much people differ in it, and a unit is scored by the changes that FACS lists for it.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tandem_core.scene import Array

ACROSS, UP = 1, 2

_EYE_CORNERS = (33, 133, 263, 362)
_LIP_CORNERS = (61, 291)


@dataclass(frozen=True)
class Distance:
    """Along one of the head's axes, from the middle of some landmarks to that of others."""

    axis: int
    start: tuple[int, ...]
    end: tuple[int, ...]
    usual: float
    spread: float

    def departure(self, face: Array) -> float:
        length = face[self.end, self.axis].mean() - face[self.start, self.axis].mean()
        return float(length - self.usual) / self.spread


DISTANCES = {
    "brow height": Distance(UP, _EYE_CORNERS, (55, 107, 285, 336), 0.020, 0.003),
    "brow gap": Distance(ACROSS, (55,), (285,), 0.026, 0.0015),
    "eye opening": Distance(UP, (145, 374), (159, 386), 0.0095, 0.0015),
    "lower lid": Distance(UP, _EYE_CORNERS, (145, 374), -0.0035, 0.0006),
    "cheek": Distance(UP, _EYE_CORNERS, (50, 101, 280, 330), -0.029, 0.0015),
    "mouth width": Distance(ACROSS, (61,), (291,), 0.050, 0.004),
    "lip corners": Distance(UP, (13, 14), _LIP_CORNERS, -0.0015, 0.0015),
    "upper lip": Distance(UP, (13,), (0,), 0.007, 0.0025),
    "lower lip": Distance(UP, (17,), (14,), 0.011, 0.0025),
    "lip gap": Distance(UP, (14,), (13,), 0.0, 0.001),
    "nose to lower lip": Distance(UP, (17,), (2,), 0.034, 0.004),
    "chin": Distance(UP, (152,), (17,), 0.037, 0.005),
}

SIGNS: dict[str, dict[str, int]] = {
    "AU1": {"brow height": +1},
    "AU4": {"brow height": -1, "brow gap": -1},
    "AU6": {"cheek": +1, "lower lid": +1},
    "AU7": {"eye opening": -1, "lower lid": +1},
    "AU12": {"lip corners": +1, "mouth width": +1, "upper lip": -1, "lower lid": +1},
    "AU15": {"lip corners": -1},
    "AU17": {"nose to lower lip": -1, "chin": +1},
    "AU20": {"mouth width": +1, "lip corners": -1},
    "AU23": {"mouth width": -1, "upper lip": -1, "lower lip": -1},
    "AU24": {"upper lip": -1, "lower lip": -1, "lip gap": -1},
    "AU25": {"lip gap": +1},
}
"""Which way each unit moves the distances. A smile also pushes the lower lids up."""

UNITS = tuple(SIGNS)

MIMICKED = ("AU7", "AU17", "AU20", "AU24")
"""A smile alone moves the distances of these, so they count only as far as they outdo it."""

ONSET = 2.0
"""The score at which a unit is as likely there as not. One resting face in forty reaches it."""
SMILE_ONSET = 1.0
"""Lower, because faint smiles are common."""
FULL = 8.0


def scores(face: Array) -> dict[str, float]:
    """Each unit's, in standard deviations of resting faces, for a mesh in the head's own axes."""
    departures = {name: distance.departure(face) for name, distance in DISTANCES.items()}
    scored = {
        unit: sum(sign * departures[name] for name, sign in signs.items()) / math.sqrt(len(signs))
        for unit, signs in SIGNS.items()
    }
    return scored | {unit: scored[unit] - max(scored["AU12"], 0) for unit in MIMICKED}


def evidence(scored: Mapping[str, float]) -> dict[str, float]:
    """For each unit, the logarithm of how much likelier its score is with it than without."""
    return {unit: 3.0 * (score - _onset(unit)) for unit, score in scored.items()}


def intensities(scored: Mapping[str, float]) -> dict[str, float]:
    """From 0 to 1. A unit at its onset is a trace, which FACS calls A."""
    return {
        unit: float(np.interp(score - _onset(unit), (-0.5, 0, FULL - ONSET), (0, 0.1, 1)))
        for unit, score in scored.items()
    }


def _onset(unit: str) -> float:
    return SMILE_ONSET if unit == "AU12" else ONSET
