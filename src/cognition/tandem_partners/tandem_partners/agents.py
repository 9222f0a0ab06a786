"""The robot's interaction agents: what it makes of each person, and of a group."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from tandem_core.clock import now
from tandem_core.names import listed
from tandem_core.world import World
from tandem_partners import commitment, signs
from tandem_partners.acquaintances import Means
from tandem_partners.commitment import Bearing

GONE_FOR_GOOD = 30.0
"""Seconds out of the room."""


class GoalState(StrEnum):
    PROPOSED = "proposed"
    ACCEPTED = "accepted"
    REFUSED = "refused"
    ACHIEVED = "achieved"
    IMPOSSIBLE = "impossible"
    UNWANTED = "unwanted"


class Agent:
    def __init__(self, name: str) -> None:
        self.name = name
        self.goal = ""
        self.state: GoalState | None = None
        self.commitment = math.nan
        self.bearing = Bearing.UNSEEN
        self._watched = self._present = now()

    @property
    def is_engaged(self) -> bool:
        return self.state in (GoalState.PROPOSED, GoalState.ACCEPTED)

    @property
    def standing(self) -> str:
        """Their commitment in a word. There is no point in doubting aloud someone who is out."""
        if self.bearing == Bearing.ABSENT:
            return "lost" if self._watched - self._present >= GONE_FOR_GOOD else "firm"
        return "doubtful" if self.commitment < commitment.DOUBTFUL else "firm"

    def engage(self, goal: str, state: GoalState, chance: float = commitment.CONFIRMED) -> None:
        self.goal, self.state, self.commitment = goal, state, chance
        self._watched = self._present = now()

    def confirm(self) -> None:
        """They have said so, or done their part."""
        if self.is_engaged:
            self.commitment = commitment.CONFIRMED

    def end(self, state: GoalState) -> None:
        self.state, self.commitment = state, math.nan

    def watch(self, world: World) -> None:
        before, self.bearing = self.bearing, signs.bearing(self.name, world)
        if self.is_engaged:
            self.commitment = commitment.updated(
                self.commitment, self.bearing, now() - self._watched
            )
        self._watched = now()
        if self.bearing != Bearing.ABSENT:
            self._present = now()
            if before == Bearing.ABSENT:  # they came back for it
                self.confirm()


@dataclass(frozen=True)
class Summary:
    """One row of tandem_msgs/Partners."""

    name: str
    members: tuple[str, ...]
    known: bool
    means: Means
    trust: float
    commitment: float
    goal: str
    state: str


def group(members: Sequence[Summary]) -> Summary:
    """Those who share a goal. It needs them all, so it is as weak as its weakest member."""
    names, means = tuple(each.name for each in members), {each.means for each in members}
    return Summary(
        name=listed(names),
        members=names,
        known=all(each.known for each in members),
        means=max(means, key=list(Means).index),
        trust=min(each.trust for each in members),
        commitment=math.prod(each.commitment for each in members),
        goal=members[0].goal,
        state=members[0].state,
    )
