"""The position manager: one pose for the whole stack, from sources of any rate and delay."""

import bisect
import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tandem_core.planar import Pose, wrapped
from tandem_localization.estimate import Drift, Estimate, difference

HISTORY = 30.0
"""Seconds by which a fix may be late."""

GATE = 16.3
"""Two honest sources differ by more than this chi-square once in a thousand times."""


class Moment(NamedTuple):
    time: float
    pose: Pose
    driven: float
    turned: float
    """Metres and radians in all, since error grows with the way and not with where it ends."""


class Trail:
    """The odometry of the last half minute."""

    def __init__(self) -> None:
        self._moments: list[Moment] = []

    @property
    def latest(self) -> Moment | None:
        return self._moments[-1] if self._moments else None

    def add(self, time: float, pose: Pose) -> bool:
        """Returns False for what is out of order. A clock that was set back begins a new trail."""
        last = self.latest or Moment(-math.inf, pose, 0.0, 0.0)
        if time < last.time - 1.0:
            self._moments.clear()
        elif time <= last.time:
            return False
        driven = last.driven + pose.distance(last.pose.point)
        turned = last.turned + abs(wrapped(pose.theta - last.pose.theta))
        self._moments.append(Moment(time, pose, driven, turned))
        if self._moments[0].time < time - 2 * HISTORY:
            del self._moments[: self._after(time - HISTORY) - 1]
        return True

    def at(self, time: float) -> Moment | None:
        """None if that is before the trail begins, or after it ends."""
        index = self._after(time - 1e-6)
        if index == len(self._moments):
            return None
        after = self._moments[index]
        if after.time - time <= 1e-6:
            return after
        if not index:
            return None
        before = self._moments[index - 1]
        share = (time - before.time) / (after.time - before.time)
        return Moment(
            time,
            Pose(*(before.pose + share * difference(after.pose, before.pose)).tolist()),
            before.driven + share * (after.driven - before.driven),
            before.turned + share * (after.turned - before.turned),
        )

    def _after(self, time: float) -> int:
        return bisect.bisect_left(self._moments, time, key=lambda moment: moment.time)


@dataclass
class Fusion:
    """Each source's last fix is carried by odometry from when it was true to the present.

    Sources are filters themselves, so their earlier fixes add nothing. An old fix needs no
    time-out: it grows vague as the robot drives, and stays right as long as it stands.
    """

    drift: Drift = Drift()  # noqa: RUF009 - it is frozen
    blend: bool = True
    """Whether to weigh the sources by their information, or to follow the surest alone."""
    dissenters: tuple[str, ...] = ()
    """The sources that the last `estimate` left out, for disagreeing with the surest."""
    _fixes: dict[str, tuple[Moment, Estimate]] = field(default_factory=dict)

    def fix(self, source: str, estimate: Estimate, moment: Moment) -> None:
        last, _ = self._fixes.get(source, (moment, None))
        if (moment.driven, moment.turned) >= (last.driven, last.turned):
            self._fixes[source] = (moment, estimate)

    def withdraw(self, source: str) -> None:
        self._fixes.pop(source, None)

    def clear(self) -> None:
        self._fixes.clear()

    def estimate(self, now: Moment) -> Estimate | None:
        carried = {
            source: estimate.then(
                then.pose.to(now.pose),
                self.drift.variances(abs(now.driven - then.driven), now.turned - then.turned),
            )
            for source, (then, estimate) in self._fixes.items()
        }
        self.dissenters = ()
        if not carried:
            return None
        surest, *others = sorted(carried, key=lambda source: carried[source].spread)
        fused = carried[surest]
        for source in others:
            apart = difference(carried[source].pose, fused.pose)
            surprise = np.linalg.inv(fused.covariance + carried[source].covariance)
            if apart @ surprise @ apart > GATE:
                self.dissenters += (source,)
            elif self.blend:
                gain = fused.covariance @ surprise
                x, y, theta = (fused.pose + gain @ apart).tolist()
                covariance = fused.covariance - gain @ fused.covariance
                fused = Estimate(Pose(x, y, wrapped(theta)), covariance)
        return fused
