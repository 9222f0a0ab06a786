"""How a walker gets past others: by veering early, and at the last by a sidestep or a stop."""

import cmath
from collections.abc import Sequence

from tandem_core.names import ROBOT
from tandem_floor.person import Person
from tandem_floor.walkways import GIRTH, Walkways
from tandem_floor.walls import Disc

FORESIGHT = 2.5
"""Seconds for which people look ahead."""

BERTH = 0.15
"""The gap that they like to leave to each other."""

BRUSH = 0.08
"""The least gap that they leave to a robot which they have noticed."""

LANE = 1.0
"""They do not step to where a robot that they have noticed will be within so many seconds."""

# People pass on the right, so that is tried first.
_SIDESTEPS = [cmath.rect(1 - abs(turn) / 4, turn) for turn in (0, -0.5, 0.5, -1, 1, -1.6, 1.6)]


def veered(person: Person, wish: complex, others: Sequence[Disc]) -> complex:
    """The velocity that they wish for, bent away from whoever it would take them too near."""
    bent = wish
    for other in others:
        offset, closing = other.at - person.at, wish - other.velocity
        soon = (offset / closing).real if closing else 0.0
        if 0 < soon < FORESIGHT:
            berth = person.temperament.berth if other.name == ROBOT else BERTH
            miss = closing * soon - offset
            if (lack := GIRTH + other.radius + berth - abs(miss)) > 0:
                away = miss if abs(miss) > 0.02 else -1j * closing
                bent += away / abs(away) * lack / max(soon, 0.5)
    return bent * min(1.0, abs(wish) / abs(bent)) if bent else bent


def stride(person: Person, step: complex, others: Sequence[Disc], walkways: Walkways) -> complex:
    """The step, or else the nearest to it that is open. Zero if none is."""
    for sidestep in _SIDESTEPS:
        there = person.at + step * sidestep
        room = walkways.clearance(there)
        if room < GIRTH and (room <= 0 or room < walkways.clearance(person.at)):
            continue
        if not any(_crowds(person.at, there, other) for other in others):
            return step * sidestep
    return 0j


def _crowds(here: complex, there: complex, other: Disc) -> bool:
    least = GIRTH + other.radius + (BRUSH if other.name == ROBOT else 0)
    if (gap := abs(there - other.at)) < least and gap < abs(here - other.at):
        return True
    if other.name != ROBOT or not other.velocity:
        return False
    return (gap := _from_lane(there, other)) < least and gap < _from_lane(here, other)


def _from_lane(at: complex, robot: Disc) -> float:
    soon = min(max(((at - robot.at) / robot.velocity).real, 0.0), LANE)
    return abs(at - robot.at - robot.velocity * soon)
