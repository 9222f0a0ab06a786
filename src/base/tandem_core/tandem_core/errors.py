"""What can go wrong, typed by cause."""

from enum import StrEnum
from pathlib import Path


class TandemError(Exception):
    """An error whose message is fit to show to a user as it is."""


class BadInput(TandemError):
    """Input that cannot be used. The message names the source, the place in it, and the cause."""

    def __init__(self, cause: str, source: str | Path = "", place: str = "") -> None:
        super().__init__(": ".join(part for part in (str(source), place, cause) if part))
        self.cause = cause


class Unavailable(TandemError):
    """Another node did not answer in time."""


class Refused(TandemError):
    """Another node understood a request, and would not carry it out."""


class Failure(StrEnum):
    """Why a skill did not succeed. Dialogue has words for each, and programs can branch on each."""

    UNKNOWN_SKILL = "unknown_skill"
    BAD_ARGUMENTS = "bad_arguments"
    UNKNOWN_THING = "unknown_thing"
    UNKNOWN_PLACE = "unknown_place"
    AMBIGUOUS = "ambiguous"
    NOT_SEEN = "not_seen"
    COVERED = "covered"
    HELD_BY_OTHER = "held_by_other"
    OUT_OF_REACH = "out_of_reach"
    TOO_LARGE = "too_large"
    HANDS_FULL = "hands_full"
    NOT_HOLDING = "not_holding"
    SLIPPED = "slipped"
    NO_ROOM = "no_room"
    BLOCKED = "blocked"
    COLLIDED = "collided"
    NO_PATH = "no_path"
    LOST = "lost"
    NOBODY_THERE = "nobody_there"
    PERSON_LOST = "person_lost"
    GAVE_UP = "gave_up"
    PRECONDITION = "precondition"
    PARTNER_SILENT = "partner_silent"
    TIMED_OUT = "timed_out"
    DEADLOCK = "deadlock"
    STOPPED = "stopped"
    CANCELLED = "cancelled"
    UNAVAILABLE = "unavailable"
    FAULT = "fault"


class SkillFailed(TandemError):
    """A skill failed. `subject` is what the failure is about: a thing's id, a name or a place."""

    def __init__(self, failure: Failure, subject: str = "", detail: str = "") -> None:
        super().__init__(": ".join(part for part in (failure.value, subject, detail) if part))
        self.failure = failure
        self.subject = subject
        self.detail = detail
        self.skill = ""
        self.arguments: dict[str, str] = {}
        """The skill's, as the step gave them."""
        self.step = 0
