"""Ways for a hand to go: straight up, across above everything, and straight down."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tandem_core.errors import Failure, SkillFailed
from tandem_core.scene import Array
from tandem_description import CAMERA, Arm
from tandem_motor.clearance import AMPLE, Room
from tandem_motor.kinematics import Goal, Kinematics, yaw_of
from tandem_motor.solids import Solid
from tandem_motor.trajectory import Trajectory, timed

HEADROOM = 0.035
"""Metres by which a hand, or its load, passes over things."""

LEAST_LIFT = 0.06
SWEEP = 0.1
"""A thing whose outline is this near to a hand's way is passed over."""

TIGHT = 0.002
"""The least room with which a motion is still made."""

MOST_TRIES = 40

_STYLES = ((0.0, 0.4), (0.0, 0.2), (0.06, 0.0))  # extra height, and how much corners are rounded


@dataclass(frozen=True, eq=False)
class Route:
    arm: Arm
    trajectory: Trajectory
    room: Room


def roomiest(routes: Iterable[Route], subject: str) -> Route:
    """The first route that has ample room, or else the one that has most."""
    best = None
    for route in itertools.islice(routes, MOST_TRIES):
        if route.room.gap >= AMPLE:
            return route
        if best is None or route.room.gap > best.room.gap + 5e-4:
            best = route
    if best is None:
        raise SkillFailed(Failure.OUT_OF_REACH, subject)
    if best.room.gap < TIGHT:
        raise SkillFailed(Failure.BLOCKED, subject, best.room.to)
    return best


@dataclass(frozen=True, eq=False)
class Router:
    """Routes for one arm from one posture. The head keeps its gaze on the table throughout."""

    kinematics: Kinematics
    arm: Arm
    start: Array
    solids: Sequence[Solid]
    table_height: float
    hang: float
    """How far the fingertips, or the load, reach below the hand's centre."""
    measure: Callable[[Array], Room]
    pace: float = 1.0
    lean: float = 0.0
    """How far the hand is to be tilted from the vertical, about the axis along which it closes."""

    def for_arm(self, arm: Arm) -> "Router":
        """For another arm that is loaded alike."""
        return replace(self, arm=arm)

    def alone(self) -> "Router":
        """With the torso kept still, as it must be while another arm is out."""
        return replace(self, arm=replace(self.arm, controllers=self.arm.controllers[-1:]))

    def leaning(self, by: float, position: Array) -> "Router":
        """For a hand that comes from the shoulder's side, with the lesser turn of its wrist."""
        facing = math.cos(self._easiest(position) - self._heading(position)) > 0
        return replace(self, lean=-by if facing else by)

    def yaws(self, position: Array, square_with: float | None) -> list[float]:
        """The yaws worth trying at a position, easiest first: square with a given yaw, or any."""
        easiest = self._leaning_yaw(position) if self.lean else self._easiest(position)
        if square_with is None:
            return [easiest + math.radians(by) for by in (0, 30, -30, 60, -60, 90, -90)]
        turns = [
            math.remainder(square_with + n * math.pi / 2 - easiest, math.tau) for n in range(4)
        ]
        return [easiest + turn for turn in sorted(turns, key=abs)[:3]]

    def down_to(self, goal: Goal, fingers: Array, then: Array | None = None) -> Iterator[Route]:
        """Routes that end with a vertical descent.

        The hand gets there as it is in the posture `fingers`, and has room to become as in `then`.
        """
        kinematics = self.kinematics
        seed = self._resting(fingers)
        height = max(self._safe_height(goal.position), goal.position[2] + LEAST_LIFT)
        halfway = _at_height(goal, min((height + goal.position[2]) / 2, goal.position[2] + 0.07))
        seed = kinematics.reach(self.arm, replace(halfway, yaw=None), seed).posture
        seed = kinematics.reach(self.arm, halfway, seed).posture
        low = kinematics.reach(self.arm, goal, seed, relax=False)
        if not low.exact:
            return
        end, hand = low.posture.copy(), kinematics.groups[self.arm.hand.name]
        end[hand] = (fingers if then is None else then)[hand]
        descent = self._rising(self.gazing(low.posture), height, goal)[::-1]
        if len(descent) == 1:
            return
        # No way of getting there is roomier than being there.
        there = self.measure(np.array([self.start, end])).gap
        for route in self._routes(descent[0], [descent], end):
            yield route
            if route.room.gap > there - 1e-3:
                return

    def to(self, posture: Array) -> Iterator[Route]:
        """Routes that end at a posture, in mid-air."""
        return self._routes(self.gazing(posture), [])

    def home(self, fingers: Array) -> Iterator[Route]:
        """A hand that leans goes to where it rests upright, and goes on leaning."""
        posture = self._resting(fingers)
        if self.lean:
            position = self._pose(posture)[0]
            goal = Goal.leaning(position, self._leaning_yaw(position), self.lean)
            found = self.kinematics.reach(self.arm, goal, posture)
            if found.error > 0.01:
                return iter(())
            posture = self.gazing(found.posture)
        return self._routes(posture, [])

    def lowering(self, depth: float) -> Array:
        """A stroke straight down from the start, with no check for collisions."""
        return self._rising(self.start, self._pose(self.start)[0][2] - depth)

    def _easiest(self, position: Array) -> float:
        free = self.kinematics.reach(self.arm, Goal(position), self.kinematics.rest)
        return yaw_of(self._pose(free.posture)[1])

    def _heading(self, position: Array) -> float:
        x, y, _ = position - self.kinematics.shoulder(self.arm)
        return math.atan2(y, x)

    def _leaning_yaw(self, position: Array) -> float:
        return self._heading(position) + math.pi * (self.lean > 0)

    def _routes(self, above: Array, last: list[Array], *after: Array) -> Iterator[Route]:
        here = self._pose(self.start)[0]
        height = self._safe_height(self._pose(above)[0])
        for extra, blend in _STYLES:
            first = self.start[None]
            if here[2] < height + extra - 0.02 and not self._is_home():
                first = self._rising(self.start, height + extra)
            across = self._across(first[-1], above, extra)
            trajectory = timed([first, across, *last], self.kinematics.limits, blend, self.pace)
            room = self.measure(np.vstack([trajectory.positions, *after]))
            yield Route(self.arm, trajectory, room)

    def _rising(self, posture: Array, height: float, goal: Goal | None = None) -> Array:
        """A stroke straight up. Where the arm runs out of reach, it stops short."""
        if goal is None:
            position, turn = self._pose(posture)
            goal = Goal(position, yaw_of(turn), turn[:, 2])
        for top in np.linspace(height, goal.position[2], 6)[:-1]:
            stroke, errors = [posture], []
            for level in np.linspace(goal.position[2], top, 5)[1:]:
                step = self.kinematics.reach(
                    self.arm, _at_height(goal, level), stroke[-1], relax=False
                )
                stroke.append(step.posture)
                errors.append(step.error)
            if max(errors[:2]) < 0.001 and max(errors) < 0.01:
                return self._with_gaze(np.array(stroke))
        return posture[None]

    def _across(self, start: Array, end: Array, extra: float) -> Array:
        """A stroke whose middle is upright and no lower than its ends, however the joints swing."""
        (here, turn), (there, final) = self._pose(start), self._pose(end)
        middle = (start + end) / 2
        if math.dist(here, there) > 0.02:
            position, up = self._pose(middle)[0], turn[:, 2] + final[:, 2]
            position[2] = max(position[2], (here[2] + there[2]) / 2 + extra)
            goal = Goal(position, up=up / np.linalg.norm(up))
            middle = self.kinematics.reach(self.arm, goal, middle, relax=False).posture
        # The fingers have done most of their moving by half way.
        fingers = self.kinematics.groups[self.arm.hand.name]
        middle[fingers] = (start[fingers] + 2 * end[fingers]) / 3
        return np.array([start, middle, end])

    def _safe_height(self, there: Array) -> float:
        """For the hand's centre, on its way to a point."""
        way = np.linspace(self._pose(self.start)[0][:2], there[:2], 12)
        tops = [
            solid.top
            for solid in self.solids
            if np.hypot(*(way - (solid.x, solid.y)).T).min() < solid.width / 2 + SWEEP
        ]
        return max([self.table_height + LEAST_LIFT - HEADROOM, *tops]) + HEADROOM + self.hang

    def _resting(self, fingers: Array) -> Array:
        """This arm at rest, with these fingers, and the rest of the body as it is."""
        kinematics, posture = self.kinematics, self.start.copy()
        moved = kinematics.indices([*self.arm.controllers, kinematics.body.head])
        hand = kinematics.groups[self.arm.hand.name]
        posture[moved], posture[hand] = kinematics.rest[moved], fingers[hand]
        return posture

    def _is_home(self) -> bool:
        return self.kinematics.is_at_rest(self.start, self.arm.controllers)

    def gazing(self, posture: Array) -> Array:
        """With the head turned to where it looks at rest, however the torso has moved."""
        eye, turn = self.kinematics.frame(CAMERA, self.kinematics.rest)
        distance = (eye[2] - self.table_height) / max(-turn[2, 0], 0.1)
        return self.kinematics.look(eye + distance * turn[:, 0], posture).posture

    def _with_gaze(self, stroke: Array) -> Array:
        """The head moves with the stroke only if it was on the table to begin with."""
        head = self.kinematics.groups[self.kinematics.body.head]
        change = self.gazing(stroke[-1])[head] - self.gazing(stroke[0])[head]
        stroke[:, head] += np.linspace(0 * change, change, len(stroke))
        return stroke

    def _pose(self, posture: Array) -> tuple[Array, Array]:
        return self.kinematics.frame(self.arm.hand.centre, posture)


def _at_height(goal: Goal, height: float) -> Goal:
    return replace(goal, position=np.array([*goal.position[:2], height]))
