"""What a person does with their head alone: nodding, shaking it, and looking away."""

import numpy as np

from tandem_core.scene import Array
from tandem_sim.handling import Script
from tandem_sim.person import UP, Person

SWINGS = 6
SWING = 0.3
"""Radians to each side."""

SIDEWAYS = np.array([0.0, 1.0, 0.0])


def nod(person: Person) -> Script[None]:
    return _swing(person, UP)


def decline(person: Person) -> Script[None]:
    return _swing(person, SIDEWAYS)


def daydream(person: Person) -> Script[None]:
    """They gaze over their shoulder, until they attend again or reach for something."""
    side = 1.0 if person.station >= 0 else -1.0
    yield person.look(person.stand + np.array([1.5, 3.0 * side, 0.9 * person.style.height]))


def attend(person: Person) -> Script[None]:
    yield person.look(person.table_middle)


def _swing(person: Person, way: Array) -> Script[None]:
    """A sign is made facing the robot."""
    before, robot = person.gaze.goal, (person.workspace.table_height + 0.45) * UP
    yield person.look(robot)
    span = SWING * float(np.linalg.norm(person.stand[:2]))
    for number in range(SWINGS):
        aim = robot + (-1) ** number * person.vary(span) * way
        yield person.gaze.move(aim, person.time, person.vary(0.33 * person.style.tempo))
    yield person.look(before)
