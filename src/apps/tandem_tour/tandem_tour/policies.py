"""A mission's state, and the two policies over it: one moves the robot, and the other talks.

They share nothing but the state, so the robot can speak while it moves, and drive without a word.
"""

from dataclasses import dataclass
from enum import StrEnum, auto


class Move(StrEnum):
    NOTHING = auto()
    BEGIN = auto()
    MOVING = auto()
    BLOCKED = auto()
    ERROR = auto()
    STOPPING = auto()
    STOP = auto()
    ENDED = auto()


class Trajectory(StrEnum):
    UNAVAILABLE = auto()
    AVAILABLE = auto()
    ERROR = auto()


class Localisation(StrEnum):
    GOOD = auto()
    AVERAGE = auto()
    BAD = auto()


class Way(StrEnum):
    """The path in front of the robot, and whether that is getting better or worse."""

    FREE = auto()
    BLOCKING = auto()
    BLOCKED = auto()
    FREEING = auto()


class Face(StrEnum):
    SEEN = auto()
    BEHIND = auto()
    UNSEEN = auto()
    SEEN_AGAIN = auto()


@dataclass(frozen=True)
class Situation:
    move: Move = Move.NOTHING
    trajectory: Trajectory = Trajectory.UNAVAILABLE
    localisation: Localisation = Localisation.GOOD
    way: Way = Way.FREE
    face: Face = Face.SEEN


class Manoeuvre(StrEnum):
    PLAN = auto()
    FOLLOW = auto()
    STOP = auto()
    RELOCALISE = auto()
    WAIT = auto()
    END = auto()
    ERROR = auto()


class Remark(StrEnum):
    NONE = ""
    PLANNING = "Let me find the way."
    FOLLOW_ME = "Follow me!"
    LOST = "I am lost. I must stop for a moment."
    STAND_CLEAR = "Please stand clear, so that I can see where I am."
    LET_ME_PASS = "Excuse me, please let me through."
    BLOCKED = "We are blocked. I will wait, and look for another way."
    FREE_AGAIN = "We can pass again."
    KEEP_UP = "I will wait for you. Come this way!"
    WHERE_ARE_YOU = "Where are you?"
    HERE_YOU_ARE = "Here you are again!"


def navigation(state: Situation) -> Manoeuvre:
    """It reads neither `way` nor `face`: the skill that it runs slows and waits by itself."""
    lost = state.localisation == Localisation.BAD
    match state.move, state.trajectory:
        case Move.ENDED, _:
            return Manoeuvre.END
        case (Move.ERROR, _) | (_, Trajectory.ERROR):
            return Manoeuvre.ERROR
        case Move.NOTHING | Move.STOP, Trajectory.UNAVAILABLE if lost:
            return Manoeuvre.RELOCALISE
        case Move.NOTHING, Trajectory.UNAVAILABLE:
            return Manoeuvre.PLAN
        case Move.NOTHING, Trajectory.AVAILABLE:
            return Manoeuvre.FOLLOW
        case Move.BLOCKED, _:
            return Manoeuvre.STOP
        case Move.BEGIN | Move.MOVING, _ if lost:
            return Manoeuvre.STOP
    return Manoeuvre.WAIT


_OF_FACE = {
    Face.BEHIND: Remark.KEEP_UP,
    Face.UNSEEN: Remark.WHERE_ARE_YOU,
    Face.SEEN_AGAIN: Remark.HERE_YOU_ARE,
}
_OF_WAY = {
    Way.BLOCKING: Remark.LET_ME_PASS,
    Way.BLOCKED: Remark.BLOCKED,
    Way.FREEING: Remark.FREE_AGAIN,
}


def interaction(state: Situation) -> Remark:
    if state.move in (Move.ENDED, Move.ERROR) or state.trajectory == Trajectory.ERROR:
        return Remark.NONE
    if state.localisation == Localisation.BAD:
        return Remark.STAND_CLEAR if state.move in (Move.STOP, Move.NOTHING) else Remark.LOST
    match state.move, state.trajectory:
        case Move.NOTHING, Trajectory.UNAVAILABLE:
            return Remark.PLANNING
        case Move.BEGIN, _:
            return Remark.FOLLOW_ME
        case Move.BLOCKED, _:
            return Remark.BLOCKED
    return _OF_FACE.get(state.face) or _OF_WAY.get(state.way, Remark.NONE)
