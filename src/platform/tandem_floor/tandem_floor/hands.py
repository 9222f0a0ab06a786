"""A hand that closes on things, carries them, lets go of them, and points."""

import math
import random
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from tandem_core.names import ROBOT
from tandem_core.planar import Pose
from tandem_core.scene import Array, Vector
from tandem_description import Arm, Body
from tandem_description.tree import link_poses
from tandem_floor.joints import Group, posture_of
from tandem_floor.things import Item

FRICTION, GRAVITY = 1.0, 9.81

SLIPS_AFTER = 0.01
"""How far a poor grasp lifts a thing."""

FINGER = 0.01
"""How far past a thing's edge a finger's middle may be, and still catch it."""

AIM = math.radians(8)
"""How far a pointing hand may be off, besides the target's own radius."""

STRETCH = 0.08
"""A hand that is nearer than this to where it rests is not pointing."""


@dataclass(frozen=True)
class _Hold:
    item: Item
    fingers: Array
    width: float
    offset: Array
    """The thing's centre, in the frame of the hand's."""
    turn: float
    slips_above: float
    came_from: tuple[Pose, float]


class Hand:
    def __init__(self, body: Body, arm: Arm, groups: Mapping[str, Group], rng: random.Random):
        self.fingers = groups[arm.hand.name]
        self.arm = [groups[name] for name in arm.controllers]
        self.slip = 0.0
        """The share of grasps that slip."""
        self._hand, self._rng = arm.hand, rng
        self._own = [body.links[name] for name in arm.hand.links]
        self._chain = [body.links[arm.hand.centre]]
        while parent := self._chain[0].parent:
            self._chain.insert(0, body.links[parent])
        self._hold: _Hold | None = None
        self._last_wanted = self.fingers.wanted
        self._frame: Array | None = None
        self._rest = self.frame[:3, 3]
        self._shut = self._aperture(np.array(arm.hand.closed))

    @property
    def frame(self) -> Array:
        """The pose of the hand's centre in `base_link`."""
        if self._frame is None:
            self._frame = link_poses(self._chain, posture_of(self.arm))[self._hand.centre]
        return self._frame

    def step(
        self,
        seconds: float,
        base: Pose,
        items: Iterable[Item],
        let_go: Callable[[Item, Pose, float], None],
    ) -> None:
        """Call this once the arm has moved. `let_go` gets a thing, its pose and its height."""
        if any(group.velocities.any() for group in self.arm):
            self._frame = None
        wanted, hold = self.fingers.wanted, self._hold
        if hold and hold.item.held_by != ROBOT:  # it was taken away
            hold = None
        if hold:
            self._carry(hold, base)
            if self.frame[2, 3] > hold.slips_above:
                let_go(hold.item, *hold.came_from)
                hold = None
            elif wanted is not self._last_wanted and self._aperture(wanted) > hold.width + 1e-3:
                let_go(hold.item, hold.item.pose, hold.item.bottom)
                hold = None
        elif wanted is not self.fingers.positions:
            hold = self._close(base, items)
        self._hold, self._last_wanted = hold, wanted
        self.fingers.settle(hold.fingers if hold else wanted, seconds)

    def aims_at(
        self, base: Pose, targets: Callable[[], Iterable[tuple[str, Vector, float]]]
    ) -> str:
        """What a shut, empty, outstretched and steady hand is best aimed at, if anything."""
        if self._hold or math.dist(self.frame[:3, 3], self._rest) < STRETCH:
            return ""
        if any(np.abs(group.velocities).max() > 0.02 for group in (*self.arm, self.fingers)):
            return ""
        if self._aperture(self.fingers.positions) > self._shut + 0.01:
            return ""
        best, least = "", math.inf
        for name, centre, radius in targets():
            x, y, z = self._local(base, centre)
            off = math.atan2(math.hypot(x, y), -z)
            if off < min(least, AIM + math.atan2(radius, math.hypot(x, y, z))):
                best, least = name, off
        return best

    def _close(self, base: Pose, items: Iterable[Item]) -> _Hold | None:
        """The hold that the fingers get, if this move of theirs meets a thing."""
        near = [i for i in items if i.held_by != ROBOT and base.distance(i.pose.point) < 1.5]
        if not near:
            return None
        start, end = self.fingers.positions, self.fingers.wanted
        wide, narrow = self._aperture(start), self._aperture(end)
        for item in near:
            offset, turn = self._local(base, item.centre), item.pose.theta - base.theta
            along, width, height = self._extents(item, turn)
            between = abs(offset[0]) < along / 2 + FINGER and abs(offset[2]) < height / 2 + FINGER
            if between and narrow < width <= wide + 1e-6 and abs(offset[1]) < wide / 2:
                offset[1] = 0.0  # the fingers push it to their middle
                heavy = item.mass * GRAVITY > 2 * FRICTION * self._hand.force
                poor = self._rng.random() < self.slip or heavy
                came_from, item.held_by, item.on = (item.pose, item.bottom), ROBOT, ""
                return _Hold(
                    item=item,
                    fingers=start + (end - start) * (wide - width) / (wide - narrow),
                    width=width,
                    offset=offset,
                    turn=turn - self._yaw(),
                    slips_above=self.frame[2, 3] + SLIPS_AFTER if poor else math.inf,
                    came_from=came_from,
                )
        return None

    def _carry(self, hold: _Hold, base: Pose) -> None:
        x, y, z = (self.frame[:3, :3] @ hold.offset + self.frame[:3, 3]).tolist()
        hold.item.pose = base.then(Pose(x, y, self._yaw() + hold.turn))
        hold.item.bottom = z - hold.item.size[2] / 2

    def _extents(self, item: Item, turn: float) -> Array:
        """A thing's extents along the hand's axes. Fingers that squeeze a block turn it square."""
        axes = self.frame[:3, :3].T
        if item.shape in ("block", "box"):
            cos, sin = math.cos(turn), math.sin(turn)
            axes = axes @ [[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]]
        return np.asarray(np.take(item.size, np.abs(axes).argmax(axis=1)))

    def _local(self, base: Pose, point: Vector) -> Array:
        x, y, _ = base.to(Pose(point[0], point[1]))
        return np.asarray(((x, y, point[2]) - self.frame[:3, 3]) @ self.frame[:3, :3])

    def _yaw(self) -> float:
        """Of the line along which the fingers close, which stays level however the hand tilts."""
        return math.atan2(self.frame[1, 1], self.frame[0, 1])

    def _aperture(self, fingers: Array) -> float:
        posture = dict(zip(self.fingers.joints, fingers.tolist(), strict=True))
        poses = {self._own[0].name: np.eye(4)}
        for link in self._own[1:]:
            poses[link.name] = poses[link.parent] @ link.in_parent(posture)
        one, other = (
            np.mean([poses[pad.link][1] @ (*pad.at, 1) for pad in side]) for side in self._hand.pads
        )
        return float(abs(one - other))
