"""A simulated person: their build and habits, and how their hands, head and body move."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tandem_core.scene import Array, Kind, Quaternion, Thing, Vector
from tandem_core.workspace import Workspace
from tandem_sim.strokes import Path, Tremor

HAND_SIZE: Vector = (0.09, 0.08, 0.04)
HEAD_SIZE: Vector = (0.19, 0.16, 0.23)
BODY_SIZE: Vector = (0.24, 0.42, 0.62)

FOREARM = 0.32
"""From the elbow to the wrist, and also from the shoulder to the elbow."""

STATIONS = (0.0, 0.66, -0.66, 1.3, -1.3)
"""The y at which each person stands, in the order in which they come."""

UP = np.array([0.0, 0.0, 1.0])

Pose = tuple[Vector, Quaternion]


@dataclass(frozen=True)
class Style:
    """What differs from one person to the next."""

    height: float
    tempo: float
    """Stretches every duration."""
    lift: float
    """How far above other things a hand or its load passes."""
    curve: float
    """How far a stroke bows sideways, as a share of its length."""
    dwell: float
    tremor: float
    handedness: float
    """Positive for a right-handed person: how far that hand goes over to the other's side."""
    looks: int

    @classmethod
    def draw(cls, rng: np.random.Generator) -> "Style":
        return cls(
            height=rng.uniform(1.58, 1.82),
            tempo=rng.uniform(0.8, 1.25),
            lift=rng.uniform(0.035, 0.085),
            curve=rng.uniform(0.02, 0.1),
            dwell=rng.uniform(0.12, 0.3),
            tremor=rng.uniform(0.0004, 0.0012),
            handedness=rng.uniform(0.05, 0.3) * (1 if rng.random() < 0.85 else -1),
            looks=int(rng.integers(1000)),
        )


@dataclass(eq=False)
class Hand:
    side: str
    sign: float
    """Of y on this hand's side. People face the robot, so their right is its left."""
    rest: Array
    path: Path
    tremor: Tremor
    holding: str = ""
    away: bool = False
    """Whether it has left its rest and has yet to be sent back."""


@dataclass(eq=False)
class Person:
    name: str
    workspace: Workspace
    station: float
    rng: np.random.Generator
    present: bool = True
    time: float = 0.0

    def __post_init__(self) -> None:
        area, rng = self.workspace, self.rng
        self.style = Style.draw(rng)
        self.stand = np.array([area.far_edge + rng.uniform(0.26, 0.32), self.station, 0.0])
        self.hands = [self._hand("right", 1.0), self._hand("left", -1.0)]
        self.table_middle = np.array(area.point((0.0, 0.5)))
        self.gaze = Path(self.table_middle)
        self.walk = Path((0.0, 0.0, 0.0))
        """How far they are from their station. Hands and possessions go along."""
        self._sway = Tremor(0.004, rng)

    def _hand(self, side: str, sign: float) -> Hand:
        area = self.workspace
        back, out, up = self.rng.uniform((0.05, 0.13, 0.025), (0.11, 0.22, 0.08))
        rest = np.array([area.far_edge - back, self.station + sign * out, area.table_height + up])
        return Hand(side, sign, rest, Path(rest), Tremor(self.style.tremor, self.rng))

    def vary(self, value: float, spread: float = 0.1) -> float:
        """Nobody does anything twice in just the same way."""
        return value * math.exp(self.rng.uniform(-1.7, 1.7) * spread)

    def look(self, at: ArrayLike) -> None:
        self.gaze.move(at, self.time, self.vary(0.45 * self.style.tempo))

    def travel(
        self,
        hand: Hand,
        goal: ArrayLike,
        above: float = 0.0,
        steep: tuple[bool, bool] = (False,) * 2,
    ) -> float:
        """Rise to the height `above`, cross, and come down, all blended. Returns when it ends.

        At a `steep` start or end the hand moves upright, as it must with a box round a thing.
        """
        path, start, end = hand.path, hand.path.goal, np.asarray(goal, float)
        cruise = max(start[2], end[2], above)
        rise, fall, level = cruise - start[2], cruise - end[2], (end - start) * (1, 1, 0)
        now, hand.away = self.time, True
        risen = path.move(start + rise * UP, now, self.pace(rise))
        begin = now + (risen - now) * (0.75 if steep[0] else 0.3) * min(1.0, rise / 0.02)
        bow = np.cross(UP, level) * self.vary(self.style.curve, 0.3) * -hand.sign
        crossing = self.pace(float(np.linalg.norm(level)))
        crossed = path.move(path.goal + level, begin, crossing, bow)
        falling = self.pace(fall)
        lowering = crossed - falling * (0.25 if steep[1] else 0.7)
        return max(risen, path.move(end, max(lowering, begin), falling))

    def pace(self, distance: float) -> float:
        """How long a stroke takes: longer ones are faster, too."""
        return self.vary((0.25 + 0.95 * math.sqrt(distance)) * self.style.tempo)

    def hand_at(self, hand: Hand, shake: float = 1.0) -> Array:
        time = self.time
        return hand.path.at(time) + self.walk.at(time) + shake * hand.tremor.at(time)

    def markers(self) -> list[Thing]:
        """Their hands, head and body, as a perfect sensor would give them."""
        poses = self._posture()
        parts = [(f"{hand.side}_hand", Kind.HAND, HAND_SIZE) for hand in self.hands]
        parts += [("head", Kind.HEAD, HEAD_SIZE), ("body", Kind.BODY, BODY_SIZE)]
        return [
            Thing(
                f"{self.name}/{part}", poses[part][0], size, kind, self.name, "", "", poses[part][1]
            )
            for part, kind, size in parts
        ]

    def figure(self) -> dict[str, Pose]:
        """The pose of every part that is drawn. A limb runs along its own x axis."""
        poses = self._posture()
        (x, y, z), turn = poses["body"]
        heading = 2 * math.atan2(turn[2], turn[3])
        feet = self.stand + self.walk.at(self.time)
        poses["legs"] = (((x + feet[0]) / 2, (y + feet[1]) / 2, 0.0), turn)
        for hand in self.hands:
            out = hand.sign * np.array([math.sin(heading), -math.cos(heading), 0.0])
            shoulder = np.array([x, y, z + 0.22]) + 0.19 * out
            wrist = np.array(poses[f"{hand.side}_hand"][0])
            wrist[:2] -= 0.04 * _unit(wrist[:2] - shoulder[:2])
            span = math.dist(shoulder, wrist)
            bend = math.sqrt(max(0.0, FOREARM**2 - span**2 / 4))
            along, hang = (wrist - shoulder) / span, 0.6 * out - UP
            elbow = (shoulder + wrist) / 2 + bend * _unit(hang - along * (hang @ along))
            upper, lower = _towards(elbow - shoulder), _towards(elbow - wrist)
            poses[f"{hand.side}_upper_arm"] = (tuple(shoulder.tolist()), upper)
            poses[f"{hand.side}_forearm"] = (tuple(wrist.tolist()), lower)
        return poses

    def _posture(self) -> dict[str, Pose]:
        """The trunk leans after whichever hand is further out than an arm is long."""
        hands = [self.hand_at(hand).tolist() for hand in self.hands]
        x, y, _ = (self.stand + self.walk.at(self.time) + self._sway.at(self.time)).tolist()
        shoulders = 0.82 * self.style.height
        lean = np.zeros(3)
        for hand, at in zip(self.hands, hands, strict=True):
            arm = np.subtract(at, (x, y + 0.19 * hand.sign, shoulders)) - lean
            lean += arm * max(0.0, 1 - (2 * FOREARM + 0.04) / math.hypot(*arm))
        dx, dy, dz = lean.tolist()
        body = (x + dx, y + dy, shoulders - 0.22 + dz)
        head = (x + 1.15 * dx - 0.03, y + 1.1 * dy, 0.935 * self.style.height + dz)
        heading = _towards((self.table_middle - body) * (1, 0.6, 0))
        poses = {"body": (body, heading), "head": (head, _towards(self.gaze.at(self.time) - head))}
        for hand, at in zip(self.hands, hands, strict=True):
            pointing = (at[0] - x, at[1] - y - 0.19 * hand.sign, 0.0)
            poses[f"{hand.side}_hand"] = (tuple(at), _towards(pointing))
        return poses


def _unit(vector: Array) -> Array:
    return vector / max(math.hypot(*vector), 1e-9)


def _towards(direction: Array | Vector) -> Quaternion:
    """The orientation, without roll, whose x axis points in a direction."""
    x, y, z = map(float, direction)
    yaw, pitch = math.atan2(y, x) / 2, math.atan2(-z, math.hypot(x, y)) / 2
    sin, cos = math.sin(pitch), math.cos(pitch)
    return (-math.sin(yaw) * sin, math.cos(yaw) * sin, math.sin(yaw) * cos, math.cos(yaw) * cos)
