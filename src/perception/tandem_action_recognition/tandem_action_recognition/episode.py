"""A clip boiled down to what recognition compares."""

from dataclasses import dataclass

import numpy as np

from tandem_action_recognition.clip import Clip
from tandem_action_recognition.manner import manner
from tandem_action_recognition.outcome import Outcome, outcome
from tandem_action_recognition.roles import readings

DECISIVENESS = 3
"""A reading counts as this power of its involvement, so only a close rival has a say."""


@dataclass(frozen=True)
class Episode:
    agent: str
    hand: str
    thing: str
    outcome: Outcome
    manner: dict[str, float]

    @property
    def things(self) -> tuple[str, ...]:
        """The handled thing, and then any that it hid, revealed or ended on."""
        return (self.thing, self.outcome.other) if self.outcome.other else (self.thing,)

    @property
    def measures(self) -> dict[str, float]:
        """To two places, as they are stored."""
        measures = self.outcome.measures | self.manner
        return {name: round(float(value), 2) + 0.0 for name, value in measures.items()}


def episode_of(
    clip: Clip, thing: str = "", hand: str = "", far_edge: float | None = None
) -> Episode | None:
    """None if no object is ever seen. The other arguments are given where they are known."""
    found = readings(clip, thing, hand)
    if not found:
        return None
    best = found[0]
    rivals = [
        (manner(reading), (reading.involvement + 1e-9) ** DECISIVENESS)
        for reading in found
        if reading.involvement >= 0.3 * best.involvement
    ]
    blend = {}
    for name in rivals[0][0]:
        values, weights = zip(*((m[name], w) for m, w in rivals if name in m), strict=True)
        blend[name] = float(np.average(values, weights=weights))
    result = outcome(best, far_edge)
    by = best.hand.track if best.hand and "by_hand" in result else None
    return Episode(by.agent if by else "", by.id if by else "", best.thing.track.id, result, blend)
