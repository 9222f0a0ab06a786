"""Names an episode after the showing that it is most like, or declines to.

The outcome says which actions it can be, and the manner chooses among those. How much either may
differ is learned from how much the showings of one action differ from each other.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from tandem_action_recognition import manner, outcome
from tandem_action_recognition.episode import Episode
from tandem_action_recognition.lesson import roles_of
from tandem_core.documents import Demonstration
from tandem_core.names import listed
from tandem_core.scene import Array

WORDS = outcome.WORDS | manner.WORDS
NAMES = tuple(WORDS)
_OUTCOME, _MANNER = slice(0, len(outcome.WORDS)), slice(len(outcome.WORDS), None)

LEAST_SPREAD = 0.07
"""Of a measure of manner, since a few showings may agree by chance."""

SINGLE_SPREAD = 0.25
"""What is assumed until some action has been shown twice."""

PULL = 0.4
"""How far each showing is drawn towards the mean of its action, which evens out its accidents."""

LEEWAY = 0.55
"""The outcome may differ by this much whatever was shown: by a doubt, but not a yes for a no."""

LENIENCE = 15.0
"""It may differ further by this many times as much as showings of one action do."""

OUTCOME_WEIGHT = 0.25
"""Where outcomes are too varied to rule an action out, they are also poor evidence."""

STRANGEST = 1.0
"""The mean cost of a measure of manner beyond which an episode is like nothing that was shown."""

UNMEASURED = 0.5
"""The cost of a measure that a showing lacks: that of an ordinary difference."""


@dataclass(frozen=True)
class Verdict:
    action: str
    """Empty for none that is known."""
    objects: tuple[str, ...]
    confidence: float
    reason: str


class Recogniser:
    def __init__(self, actions: Mapping[str, Sequence[Demonstration]]) -> None:
        # In a fixed order, so that it does not matter what was taught or merged first.
        groups = [sorted(filter(_is_measured, actions[name]), key=repr) for name in sorted(actions)]
        groups = [group for group in groups if group]
        self._showings = [showing for group in groups for showing in group]
        self._action = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
        tables = [np.array([_vector(showing.measures) for showing in group]) for group in groups]
        nothing = np.zeros((0, len(NAMES)))
        self._shown = np.vstack([nothing, *tables])
        means = np.vstack([nothing, *(_mean(table)[None] for table in tables)])[self._action]
        self._centres = np.where(np.isnan(self._shown), means, self._shown)
        self._centres += PULL * (means - self._centres)
        scatter = np.nansum((self._shown - means) ** 2, axis=0)
        freedom = sum((np.isfinite(table).sum(axis=0) - 1).clip(0) for table in [nothing, *tables])
        self._variance = (scatter + SINGLE_SPREAD**2) / (freedom + 1) + LEAST_SPREAD**2
        self._leeway = LEEWAY + LENIENCE * _disagreement(tables)

    def recognise(self, episode: Episode) -> Verdict:
        if not self._showings:
            return Verdict("", episode.things, 0.0, f"{_account(episode)}; no action is known yet")
        seen = _vector(episode.measures)
        unlike = np.nan_to_num(np.abs(self._shown - seen)[:, _OUTCOME])
        costs = np.log1p((self._centres - seen) ** 2 / (2 * self._variance))
        costs = np.where(np.isnan(seen), 0.0, np.nan_to_num(costs, nan=UNMEASURED))
        strangeness = costs[:, _MANNER].sum(axis=1) / np.isfinite(seen[_MANNER]).sum()
        totals = costs[:, _MANNER].sum(axis=1) + OUTCOME_WEIGHT * costs[:, _OUTCOME].sum(axis=1)
        alike = unlike.max(axis=1) <= self._leeway
        possible = alike & (strangeness <= STRANGEST)
        if not possible.any():
            row = int(np.lexsort([totals, unlike.sum(axis=1).round()])[0])
            among = _MANNER if alike[row] else _OUTCOME
            differences = self._differences(seen, row, costs[row], among)
            nearest = f"the nearest is {self._showings[row].name}, but {differences}"
            return Verdict("", episode.things, 0.0, f"{_account(episode)}; {nearest}")
        row = int(np.where(possible, totals, np.inf).argmin())
        best = np.full(self._action[-1] + 1, np.inf)
        np.minimum.at(best, self._action[possible], totals[possible])
        share = 1 / np.exp(totals[row] - best).sum()
        showing = self._showings[row]
        reason = f"{_account(episode)}, as when {showing.name} was shown"
        if len(rivals := np.flatnonzero(self._action != self._action[row])):
            rival = int(rivals[np.lexsort([totals[rivals], ~possible[rivals]])[0]])
            among = slice(None) if alike[rival] else _OUTCOME
            differences = self._differences(seen, rival, costs[rival] - costs[row], among)
            reason += f"; not {self._showings[rival].name}, since {differences}"
        things = episode.things
        objects = tuple(things[role] for role in roles_of(showing) if role < len(things))
        fit = 1 - 0.5 * (strangeness[row] / STRANGEST) ** 4
        return Verdict(showing.name, objects or things, round(float(share * fit), 3), reason)

    def _differences(self, seen: Array, row: int, weights: Array, among: slice) -> str:
        """The one or two ways in which an episode differs most from a showing."""
        ranked = sorted(range(len(NAMES))[among], key=lambda column: -weights[column])
        telling = ranked[: 1 + (weights[ranked[1]] > weights[ranked[0]] / 2)]
        more = seen > self._centres[row]
        return listed([WORDS[NAMES[column]][int(more[column])] for column in telling])


def _is_measured(showing: Demonstration) -> bool:
    """One that was written by hand, with states alone, cannot be recognised."""
    return all(isinstance(showing.measures.get(name), float) for name in outcome.WORDS)


def _vector(measures: Mapping[str, object]) -> Array:
    values = (measures.get(name) for name in NAMES)
    return np.array([value if isinstance(value, float) else np.nan for value in values]).clip(-9, 9)


def _mean(table: Array) -> Array:
    counts = np.isfinite(table).sum(axis=0)
    return np.where(counts, np.nansum(table, axis=0) / counts.clip(1), np.nan)


def _disagreement(tables: Sequence[Array]) -> float:
    """How much the outcomes of two showings of an action differ, on average.

    The action that varies most is left out, so that it cannot loosen all the others.
    """
    found = []
    for table in tables:
        apart = np.nan_to_num(np.abs(table[:, None] - table)[..., _OUTCOME]).max(axis=2)
        found.append(apart.sum() / max(len(table) * (len(table) - 1), 1))
    return float(np.mean(sorted(found)[:-1] or found)) if found else 0.0


def _account(episode: Episode) -> str:
    """What happened, in a few words."""
    told = [name for name in outcome.WORDS if name in episode.outcome and name != "by_hand"]
    if "lifted" in told:
        told.remove("moved")
    words = [outcome.WORDS[name][1] for name in told] or [outcome.WORDS["moved"][0]]
    if "lifted" not in told and told:
        words[0] = "it slid"
    return listed([*([] if episode.hand else [outcome.WORDS["by_hand"][0]]), *words])
