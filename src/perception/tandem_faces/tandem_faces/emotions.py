"""The dynamic Bayesian network of the Muecas imitation system: an emotion, and seven variables."""

import math
from collections.abc import Mapping

import numpy as np

from tandem_core.scene import Array

VARIABLES = {
    "eyebrows": ("AU1", "AU4"),
    "cheeks": ("AU6",),
    "lower eyelids": ("AU7",),
    "lip corners": ("AU12", "AU15"),
    "chin boss": ("AU17",),
    "mouth form": ("AU20", "AU23"),
    "mouth aperture": ("AU24", "AU25"),
}
"""Each is one of its units, which exclude each other, or none."""

ALWAYS, OFTEN, SOMETIMES, STRAY = 0.95, 0.45, 0.1, 0.03

SHOWS: dict[str, dict[str, float]] = {
    "neutral": {"AU25": SOMETIMES},  # people talk
    "happy": {"AU6": OFTEN, "AU12": ALWAYS, "AU25": OFTEN},
    "sad": {"AU1": OFTEN, "AU4": OFTEN, "AU15": ALWAYS, "AU17": OFTEN},
    "angry": {"AU4": ALWAYS, "AU7": ALWAYS, "AU17": OFTEN, "AU23": OFTEN, "AU24": OFTEN},
    "afraid": {"AU1": OFTEN, "AU4": OFTEN, "AU20": ALWAYS, "AU25": ALWAYS},
}
"""The chance of each unit, given the emotion. Any other is `STRAY`."""

EMOTIONS = tuple(SHOWS)

THRESHOLD = 0.8
MOST_FRAMES = 5

_SUREST = 30.0


def likelihoods(evidence: Mapping[str, float]) -> Array:
    """Of one frame under each emotion, up to a factor, from each unit's log likelihood ratio."""
    ratios = {unit: math.exp(min(value, _SUREST)) for unit, value in evidence.items()}

    def given(shown: Mapping[str, float], units: tuple[str, ...]) -> float:
        return 1 + sum(shown.get(unit, STRAY) * (ratios.get(unit, 1) - 1) for unit in units)

    return np.array(
        [math.prod(given(shown, units) for units in VARIABLES.values()) for shown in SHOWS.values()]
    )


class Classifier:
    """One face's. Each frame's posterior is the next one's prior, until there is a verdict."""

    def __init__(self) -> None:
        self._even = np.full(len(EMOTIONS), 1 / len(EMOTIONS))
        self._prior, self._frames = self._even, 0
        self._decided = False
        self.beliefs = self._even
        """The posterior at the last verdict or, before the first, so far."""

    @property
    def emotion(self) -> str:
        """Neutral, while nothing speaks for another."""
        return EMOTIONS[int(self.beliefs.argmax())]

    def observe(self, evidence: Mapping[str, float]) -> None:
        joint = self._prior * likelihoods(evidence)
        posterior = joint / joint.sum()
        self._prior, self._frames = posterior, self._frames + 1
        verdict = posterior.max() >= THRESHOLD or self._frames == MOST_FRAMES
        if verdict or not self._decided:
            self.beliefs = posterior
        if verdict:
            self._prior, self._frames, self._decided = self._even, 0, True
