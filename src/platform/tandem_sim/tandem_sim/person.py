"""A simulated person: their build and habits, and how their hands, head and body move."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tandem_core.scene import Array, Kind, Quaternion, Thing, Vector
from tandem_core.workspace import Workspace
from tandem_sim.strokes import Path, Tremor

HAND_SIZE: Vector = (0.09, 0.08, 0.04)

MARKERS: dict[str, tuple[Kind, Vector]] = {
    "right_hand": (Kind.HAND, HAND_SIZE),
    "left_hand": (Kind.HAND, HAND_SIZE),
    "head": (Kind.HEAD, (0.19, 0.16, 0.23)),
    "body": (Kind.BODY, (0.24, 0.42, 0.62)),
}

FOREARM = 0.32
"""From the elbow to the wrist, and also from the shoulder to the elbow."""

STATIONS = (0.0, 0.7, -0.7, 1.4, -1.4)
"""The y at which each person stands, in the order in which they come."""

TRUNK = 0.5
"""From the hips to the shoulders."""

ARM = 2 * FOREARM + 0.08
"""From the shoulder to the palm, with the shoulder put forward."""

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


@dataclass(frozen=True, eq=False)
class Posture:
    time: float
    poses: dict[str, Pose]
    """Of each of `MARKERS`."""
    hips: Array
    neck: Array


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
        self.stand = np.array([area.far_edge + rng.uniform(0.22, 0.27), self.station, 0.0])
        self.hands = [self._hand("right", 1.0), self._hand("left", -1.0)]
        self.table_middle = np.array(area.point((0.0, 0.5)))
        self.gaze = Path(self.table_middle)
        self.walk = Path((0.0, 0.0, 0.0))
        """How far they are from their station. Hands and possessions go along."""
        self._sway = Tremor(0.004, rng)
        self._posed: Posture | None = None

    def _hand(self, side: str, sign: float) -> Hand:
        area = self.workspace
        back, out, up = self.rng.uniform((0.04, 0.1, 0.025), (0.09, 0.16, 0.07))
        rest = np.array([area.far_edge - back, self.station + sign * out, area.table_height + up])
        return Hand(side, sign, rest, Path(rest), Tremor(self.style.tremor, self.rng))

    def vary(self, value: float, spread: float = 0.1) -> float:
        """Nobody does anything twice in just the same way."""
        return value * math.exp(self.rng.uniform(-1.7, 1.7) * spread)

    def look(self, at: ArrayLike) -> float:
        """Returns when their gaze will be there."""
        return self.gaze.move(at, self.time, self.vary(0.45 * self.style.tempo))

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
        poses = self._posture().poses
        return [
            Thing(f"{self.name}/{part}", at, size, kind, self.name, orientation=turn)
            for part, (kind, size) in MARKERS.items()
            for at, turn in [poses[part]]
        ]

    def figure(self) -> dict[str, Pose]:
        """The pose of every part that is drawn. A limb runs along its own x axis."""
        posture = self._posture()
        poses, hips, neck = dict(posture.poses), posture.hips, posture.neck
        turn = poses["body"][1]
        heading = 2 * math.atan2(turn[2], turn[3])
        poses["body"] = (poses["body"][0], _leaning(neck - hips, heading))
        poses["legs"] = ((hips[0], hips[1], 0.0), turn)
        for hand in self.hands:
            out = hand.sign * np.array([math.sin(heading), -math.cos(heading), 0.0])
            shoulder, wrist = neck + 0.19 * out, np.array(poses[f"{hand.side}_hand"][0])
            wrist[:2] -= 0.04 * _unit(wrist[:2] - shoulder[:2])
            span = math.dist(shoulder, wrist)
            along, hang = (shoulder - wrist) / span, 0.6 * out - UP
            bend = math.sqrt(max(0.0, FOREARM**2 - span**2 / 4))
            elbow = wrist + min(span / 2, FOREARM) * along
            elbow += bend * _unit(hang - along * (hang @ along))
            # The upper arm is drawn from both of its ends, so that it can stretch.
            limbs = {
                "upper_arm": (shoulder, elbow),
                "sleeve": (elbow, shoulder),
                "forearm": (wrist, elbow),
            }
            for limb, (start, end) in limbs.items():
                poses[f"{hand.side}_{limb}"] = (tuple(start.tolist()), _towards(end - start))
        return poses

    def _posture(self) -> Posture:
        """They lean, and step along the table, after the hand that is furthest out."""
        if self._posed and self._posed.time == self.time:
            return self._posed
        feet = self.stand + self.walk.at(self.time) + self._sway.at(self.time)
        upright = feet + 0.82 * self.style.height * UP
        hands = [self.hand_at(hand) for hand in self.hands]
        arms = [
            at - upright - (0, 0.19 * h.sign, 0) for h, at in zip(self.hands, hands, strict=True)
        ]
        leans = [arm * max(0.0, 1 - ARM / math.hypot(*arm)) for arm in arms]
        weights = [lean @ lean + 1e-9 for lean in leans]
        lean = (leans[0] * weights[0] + leans[1] * weights[1]) / sum(weights)
        neck = upright + lean
        hips = upright - TRUNK * UP + lean * (0.2, 0.6, 0.0)
        body = neck + 0.22 * _unit(hips - neck)
        head = neck + 0.115 * self.style.height * _unit(_unit(neck - hips) + UP)
        turns = {
            "body": (body, (self.table_middle - body) * (1, 0.6, 0)),
            "head": (head, self.gaze.at(self.time) - head),
        }
        for hand, at, arm in zip(self.hands, hands, arms, strict=True):
            turns[f"{hand.side}_hand"] = (at, (arm - lean) * (1, 1, 0) - (0.05, 0, 0))
        poses = {part: (tuple(at.tolist()), _towards(way)) for part, (at, way) in turns.items()}
        self._posed = Posture(self.time, poses, hips, neck)
        return self._posed


def _unit(vector: Array) -> Array:
    return vector / max(math.hypot(*vector), 1e-9)


def _leaning(spine: Array, heading: float) -> Quaternion:
    """Turned to a heading, and then tipped so that its z axis runs along the spine."""
    x, y, z = _unit(spine).tolist()
    norm = math.sqrt(2 * (1 + z))
    i, j, w = -y / norm, x / norm, (1 + z) / norm
    sin, cos = math.sin(heading / 2), math.cos(heading / 2)
    return (i * cos + j * sin, j * cos - i * sin, w * sin, w * cos)


def _towards(direction: Array | Vector) -> Quaternion:
    """The orientation, without roll, whose x axis points in a direction."""
    x, y, z = map(float, direction)
    yaw, pitch = math.atan2(y, x) / 2, math.atan2(-z, math.hypot(x, y)) / 2
    sin, cos = math.sin(pitch), math.cos(pitch)
    return (-math.sin(yaw) * sin, math.cos(yaw) * sin, math.sin(yaw) * cos, math.cos(yaw) * cos)
