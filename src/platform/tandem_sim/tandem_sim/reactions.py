"""When the robot really reacted: the times by which its reflex and its corrections are judged."""

from collections.abc import Callable

import mujoco
import numpy as np

from tandem_core.scene import Array
from tandem_sim.contacts import Jolt

BACKING = 0.02
"""In m/s: how fast the part that was hit must be leaving."""

CLEAR = 0.005
"""Metres for which it must then go on leaving, so that neither rebound nor give counts."""

ASTRAY = 0.005
"""Radians by which a joint must be off its old trajectory: about 3 mm at the hand."""

ONE_COLLISION = 0.5
"""Seconds within which further bumps belong to the first."""


class Reactions:
    def __init__(self) -> None:
        self.times: dict[str, float] = {}
        """The latest `bumpedAt` and `heardAt`, and `backedAwayAt` and `changedCourseAt`."""
        self._jolt: Jolt | None = None
        self._leaving = (0.0, 0.0)
        """Since when it has been leaving without a break, and how far it has got."""
        self._courses: list[Callable[[float], float | None]] = []

    def bumped(self, jolt: Jolt, time: float) -> None:
        if time - self.times.get("bumpedAt", -np.inf) > ONE_COLLISION:
            self._jolt, self.times["bumpedAt"] = jolt, time
            self._leaving = (time, 0.0)
            self.times.pop("backedAwayAt", None)

    def heard(self, time: float) -> None:
        self.times["heardAt"] = time
        self.times.pop("changedCourseAt", None)

    def redirected(self, astray: Callable[[float], float | None]) -> None:
        """`astray` tells how far an arm is from the trajectory that it had, until that ends."""
        self._courses.append(astray)

    def watch(self, model: mujoco.MjModel, data: mujoco.MjData, now: float) -> None:
        if self._jolt and now - self.times["bumpedAt"] > ONE_COLLISION:
            self._jolt = None
        if self._jolt:
            speed = float(_velocity(model, data, self._jolt) @ self._jolt.away)
            since, gone = self._leaving
            gone = gone + speed * model.opt.timestep if speed > BACKING else 0.0
            self._leaving = (since if self._leaving[1] else now, gone)
            if gone > CLEAR:
                self._jolt, self.times["backedAwayAt"] = None, self._leaving[0]
        if self._courses:
            errors = {course: course(now) for course in self._courses}
            self._courses = [course for course, error in errors.items() if error is not None]
            if any(error and error > ASTRAY for error in errors.values()):
                self._courses, self.times["changedCourseAt"] = [], now


def _velocity(model: mujoco.MjModel, data: mujoco.MjData, jolt: Jolt) -> Array:
    jacobian = np.zeros((3, model.nv))
    mujoco.mj_jac(model, data, jacobian, None, jolt.point, min(jolt.body, model.nbody - 1))
    velocity: Array = jacobian @ data.qvel
    return velocity
