"""How wide a hand is open, and what it holds."""

from dataclasses import dataclass, replace

import numpy as np

from tandem_core.scene import Array, Thing
from tandem_description import Arm
from tandem_motor.kinematics import Goal, Kinematics, attitude, yaw_of
from tandem_motor.solids import Solid


class Jaws:
    """Any hand as one number: its aperture, the gap between the two sides that oppose."""

    def __init__(self, kinematics: Kinematics, arm: Arm) -> None:
        self.joints = kinematics.groups[arm.hand.name]
        self._kinematics = kinematics
        self._hand = arm.hand
        self._postures = np.linspace(arm.hand.closed, arm.hand.open, 9)
        postures = np.tile(kinematics.rest, (len(self._postures), 1))
        postures[:, self.joints] = self._postures
        self._apertures = [self.aperture(posture) for posture in postures]
        self.narrowest, self.widest = self._apertures[0], self._apertures[-1]

    def aperture(self, posture: Array) -> float:
        low, high = self._kinematics.jaws(self._hand, posture)
        return high - low

    def opened(self, posture: Array, aperture: float) -> Array:
        """The posture with the fingers at an aperture, evenly about the hand's centre."""
        result = posture.copy()
        result[self.joints] = self._fingers(aperture)
        return result

    def widened(self, posture: Array, by: float) -> Array:
        """The posture with both sides moved apart alike, from wherever a thing has stopped them."""
        aperture = self.aperture(posture)
        result = posture.copy()
        result[self.joints] += self._fingers(aperture + by) - self._fingers(aperture)
        return np.clip(result, self._kinematics.limits.lower, self._kinematics.limits.upper)

    def _fingers(self, aperture: float) -> Array:
        return np.array([np.interp(aperture, self._apertures, joint) for joint in self._postures.T])


@dataclass(frozen=True, eq=False)
class Held:
    """A thing in a hand."""

    thing: Thing
    origin: Solid
    """Where it stood."""
    offset: Array
    """Its centre, in the frame of the hand's centre."""
    turn: float
    """Its yaw, less the hand's."""
    aperture: float
    contents: tuple[Thing, ...] = ()
    """What is carried along inside it, as it was when this stood at `origin`."""
    lean: float = 0.0
    """The hand's, which it must keep for the thing to stay upright."""

    @property
    def id(self) -> str:
        return self.thing.id

    @property
    def hang(self) -> float:
        """How far its underside is below the hand's centre."""
        return self.origin.size[2] / 2 - float(attitude(0, self.lean)[2] @ self.offset)

    def solid(self, position: Array, rotation: Array) -> Solid:
        """Where it is, with the hand's centre at this pose."""
        x, y, z = position + rotation @ self.offset
        placed = self.origin.at(x, y, z - self.origin.size[2] / 2)
        return replace(placed, yaw=yaw_of(rotation) + self.turn)

    def goal(self, placed: Solid, yaw: float) -> Goal:
        """Where the hand must be, at a yaw, for the thing to have this place."""
        return Goal.leaning(placed.centre - attitude(yaw, self.lean) @ self.offset, yaw, self.lean)
