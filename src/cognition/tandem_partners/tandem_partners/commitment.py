"""The probability that a partner still wants the goal: a two-state hidden Markov filter."""

import math
from enum import Enum

LOSING = 1 / 300
REGAINING = 1 / 120
"""How often, per second, a person drops a goal or takes it up again."""
GLANCE = 3.0
"""Seconds of watching that count as one independent observation."""
CONFIRMED = 0.98
DOUBTFUL = 0.4


class Bearing(Enum):
    """How likely each is in someone who is committed, and in someone who is not."""

    ACTING = (0.15, 0.03)
    ATTENDING = (0.75, 0.35)
    LOOKING_AWAY = (0.08, 0.32)
    ABSENT = (0.02, 0.30)
    UNSEEN = (1.0, 1.0)


def updated(commitment: float, bearing: Bearing, seconds: float) -> float:
    settled = REGAINING / (LOSING + REGAINING)
    expected = settled + (commitment - settled) * math.exp(-(LOSING + REGAINING) * seconds)
    if_so, if_not = bearing.value
    weighted = expected * math.pow(if_so / if_not, min(seconds / GLANCE, 10))
    return weighted / (weighted + 1 - expected)
