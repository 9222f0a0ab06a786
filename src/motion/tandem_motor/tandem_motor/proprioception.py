"""What the robot knows of the scene without looking: its hands, its head, and what it holds."""

import math
from dataclasses import replace

import numpy as np
from transforms3d.euler import euler2mat
from transforms3d.quaternions import quat2mat

from tandem_core.facts import Fact, Relation
from tandem_core.names import ROBOT
from tandem_core.scene import Kind, Scene, Thing, Vector
from tandem_description import CAMERA, quaternion
from tandem_motor.kinematics import attitude
from tandem_motor.motor import Motor

WEIGHS = "weighs"

HAND_SIZE: Vector = (0.04, 0.04, 0.04)
HEAD_SIZE: Vector = (0.18, 0.16, 0.2)

MOVED = 1e-4
"""The change in a joint's position that is news."""

REPEAT = 0.9
"""Seconds after which a report is made again, though nothing has moved."""

REPEAT_HELD = 0.2
"""The same while something is held, so that it never counts as unseen."""


class Proprioception:
    def __init__(self, motor: Motor) -> None:
        self._motor = motor
        self._time = -math.inf
        self._posture = motor.kinematics.rest
        self._facts: frozenset[Fact] = frozenset()
        self._found: Thing | None = None

    def facts(self) -> frozenset[Fact]:
        held = self._motor.holding.values()
        weighed = (Fact(thing, WEIGHS, f"{kg:.3f}") for thing, kg in self._motor.masses.items())
        return frozenset([*(Fact(ROBOT, Relation.HOLDS, thing.id) for thing in held), *weighed])

    def touch_report(self) -> Scene | None:
        """What a fingertip has found, for as long as it is on it, and then once nothing."""
        found, before, self._found = self._motor.found, self._found, self._motor.found
        if found is before is None:
            return None
        return Scene.of([found] if found else [], self._motor.drive.time)

    def report(self) -> Scene | None:
        """The scene as it is felt now, or None if the last report still stands."""
        drive, facts = self._motor.drive, self.facts()
        period = REPEAT_HELD if self._motor.holding else REPEAT
        fresh = 0 <= drive.time - self._time < period - 1e-6
        if fresh and facts == self._facts and np.abs(drive.posture - self._posture).max() < MOVED:
            return None
        self._time, self._posture, self._facts = drive.time, drive.posture, facts
        return Scene.of(self._things(), drive.time)

    def _things(self) -> list[Thing]:
        motor = self._motor
        parts = [("head", CAMERA, Kind.HEAD, HEAD_SIZE)]
        parts += [
            (a.hand.name, a.hand.centre, Kind.HAND, HAND_SIZE) for a in motor.body.arms.values()
        ]
        things = []
        for name, site, kind, size in parts:
            position, turn = motor.kinematics.frame(site, motor.drive.posture)
            at = tuple(position.tolist())
            things.append(
                Thing(f"{ROBOT}/{name}", at, size, kind, ROBOT, orientation=quaternion(turn))
            )
        for name, held in motor.holding.items():
            position, turn = motor.pose(motor.body.arms[name])
            as_grasped = quat2mat(np.roll(held.thing.orientation, 1))
            turned = (
                turn
                @ attitude(0, -held.lean)
                @ euler2mat(0, 0, held.turn - held.origin.yaw)
                @ as_grasped
            )
            at = tuple((position + turn @ held.offset).tolist())
            felt = replace(held.thing, visible=True, confidence=1.0, age=0.0)
            things.append(replace(felt, position=at, orientation=quaternion(turned)))
            for inside in held.contents:
                there = np.add(at, inside.position) - held.origin.centre
                things.append(
                    replace(inside, position=tuple(there.tolist()), visible=True, age=0.0)
                )
        return things
