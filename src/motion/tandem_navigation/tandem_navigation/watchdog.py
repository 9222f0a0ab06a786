"""When the base must stand still: stale commands, stale sensors, or no idea where it is."""

import math
from dataclasses import dataclass, field
from enum import StrEnum

from tandem_core.errors import Failure, SkillFailed

ODOMETRY, POSE = "odom", "pose"


class Quality(StrEnum):
    GOOD = "good"
    AVERAGE = "average"
    BAD = "bad"


@dataclass
class Watchdog:
    stale_after: float = 0.6
    stopped: bool = False
    quality: Quality = Quality.GOOD
    """Until the localisation says otherwise, since not every one does."""

    _heard: dict[str, tuple[float, float]] = field(default_factory=dict)
    """Each input's last stamp, and when that arrived."""
    _commanded: float = math.inf
    """When the base was last told to move, unless it has been told to halt since."""

    def hear(self, source: str, stamp: float, now: float) -> None:
        """A driver that has hung may well repeat its last message, which is no sign of life."""
        if source not in self._heard or stamp != self._heard[source][0]:
            self._heard[source] = (stamp, now)

    def commanded(self, moving: bool, now: float) -> None:
        self._commanded = now if moving else math.inf

    def runaway(self, now: float) -> bool:
        """Whether the base was left moving by someone who has fallen silent."""
        return now - self._commanded > self.stale_after

    def unheard(self, on_the_map: bool) -> list[str]:
        """The inputs that are needed, and have never arrived."""
        names = [name for name in (ODOMETRY, POSE)[: 1 + on_the_map] if name not in self._heard]
        return names + ["scan or sonar"] * (not self._heard.keys() - {ODOMETRY, POSE})

    def objection(self, now: float, on_the_map: bool) -> SkillFailed | None:
        """Why the base may not move. Only a move `on_the_map` needs the localisation."""
        if self.stopped:
            return SkillFailed(Failure.STOPPED)
        for name, (_, arrived) in self._heard.items():
            allowed = self.stale_after if name != POSE else 4 * self.stale_after
            if now - arrived > allowed and (on_the_map or name != POSE):
                if name == POSE and self.quality == Quality.BAD:
                    continue
                return SkillFailed(Failure.UNAVAILABLE, detail=f"{name} has fallen silent")
        if on_the_map and (self.quality == Quality.BAD or POSE not in self._heard):
            return SkillFailed(Failure.LOST, detail="I do not know where I am")
        return None
