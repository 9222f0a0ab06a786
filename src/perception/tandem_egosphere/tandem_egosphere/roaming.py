"""The egosphere of a robot that drives: things stay where they are, and the robot moves on."""

import cmath
import math
from collections import deque
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from tandem_core.errors import BadInput
from tandem_core.names import ROBOT
from tandem_core.planar import Pose
from tandem_core.scene import Kind, Scene
from tandem_egosphere.egosphere import Egosphere, Memory, select

HISTORY = 300
"""Readings of odometry that are kept, for reports that come late."""

FORESIGHT = 0.3
"""Seconds for which the base is taken to go on as it did, when a report is ahead of odometry."""

GONE_AFTER = 1.2
"""Seconds for which a thing must be missing from plain view before it is forgotten."""


@dataclass(frozen=True)
class PlainView:
    """The space before the robot in which it would see any object that was there."""

    reach: float = 0.0
    angle: float = 1.5


class RoamingEgosphere(Egosphere):
    """Reports and scenes are in `base_link` as it was at their time. Memory is in `odom`."""

    def __init__(self, memory: Memory, view: PlainView) -> None:
        super().__init__(memory)
        self._view = view
        self._track: deque[tuple[float, Pose]] = deque(maxlen=HISTORY)
        self._velocity = (0.0, 0.0)
        self._odom_in_map: Pose | None = None
        self._aboard: dict[str, tuple[Scene, Pose]] = {}
        """Reports of the robot's own body and its load, each with where the base last took it."""
        self._missed_since: dict[str, float] = {}

    def move(self, time: float, odometry: Pose, speed: float, turn_rate: float) -> None:
        if not math.isfinite(speed + turn_rate):
            raise BadInput("its velocity is not a finite number", "odom")
        if not self._track:  # until now the base was taken to be at the origin
            self._carry(odometry, np.ones(len(self._known), bool))
            self._reports = {
                source: replace(report, scene=_placed(report.scene, odometry))
                for source, report in self._reports.items()
            }
        while self._track and self._track[-1][0] >= time:  # the clock was reset
            self._track.pop()
        self._track.append((time, odometry))
        self._velocity = (speed, turn_rate)

    def correct(self, time: float, pose: Pose) -> None:
        """Take the robot's pose in `map`. What is only remembered keeps its place on the map."""
        if not self._track:
            return
        before, self._odom_in_map = self._odom_in_map, pose.then(self._base(time).inverse())
        if before is not None:
            remembered = self._measured < self.time - self._memory.silence
            self._carry(self._odom_in_map.to(before), remembered)

    def report(self, source: str, seen: Scene) -> list[str]:
        base = self._base(seen.time)
        self._aboard.pop(source, None)
        if ROBOT in seen.agents:
            self._aboard[source] = (seen, base)
        return super().report(source, _placed(seen, base))

    def scene(self, now: float) -> Scene:
        base = self._base(max(now, self.time))
        for source, (felt, where) in self._aboard.items():
            if where != base and source in self._reports:
                self._aboard[source] = (felt, base)
                super().report(source, _placed(felt, base))
        return self._without_the_gone(_placed(super().scene(now), base.inverse()))

    def _without_the_gone(self, scene: Scene) -> Scene:
        """A robot that comes back to a table must not find there what has been taken from it."""
        x, y, _ = scene.positions.T
        missed = ~scene.visible & (np.hypot(x, y) < self._view.reach)
        missed &= np.abs(np.arctan2(y, x)) < self._view.angle / 2
        # Time is that of the last report, so that it stands still while the sensors are silent.
        self._missed_since = {
            scene.ids[row]: self._missed_since.get(scene.ids[row], self.time)
            for row in np.flatnonzero(missed)
            if scene.kinds[row] == Kind.OBJECT
        }
        gone = [name for name, time in self._missed_since.items() if self.time - time > GONE_AFTER]
        if not gone:
            return scene
        kept = ~np.isin(scene.ids, gone)
        self._keep(kept)
        return select(scene, kept)

    def _carry(self, by: Pose, rows: NDArray[np.bool_]) -> None:
        known, moved = self._known, _placed(self._known, by)
        known.positions[rows] = moved.positions[rows]
        known.orientations[rows] = moved.orientations[rows]

    def _base(self, time: float) -> Pose:
        """Where odometry has the base at a time."""
        if not self._track:
            return Pose()
        later, after = self._track[-1]
        if time >= later:
            distance, turn = (rate * min(time - later, FORESIGHT) for rate in self._velocity)
            step = cmath.rect(distance, turn / 2)
            return after.then(Pose(step.real, step.imag, turn)) if distance or turn else after
        for earlier, before in reversed(self._track):
            if earlier <= time:
                share = (time - earlier) / (later - earlier)
                return before.then(Pose(*(part * share for part in before.to(after))))
            later, after = earlier, before
        return after


def _placed(scene: Scene, frame: Pose) -> Scene:
    """A scene that is given in `frame`, in the frame that `frame` is given in."""
    positions = scene.positions.copy()
    cos, sin = math.cos(frame.theta / 2), math.sin(frame.theta / 2)
    turn = [[cos, sin, 0, 0], [-sin, cos, 0, 0], [0, 0, cos, -sin], [0, 0, sin, cos]]
    with np.errstate(invalid="ignore"):  # what is not finite is refused later
        positions[:, :2] = frame.outward(positions[:, :2])
        return replace(scene, positions=positions, orientations=scene.orientations @ turn)
