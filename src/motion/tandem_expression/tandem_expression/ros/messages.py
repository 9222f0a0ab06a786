"""The person from `faces`; and what the robot shows and feels, for whoever watches."""

from collections.abc import Mapping

import numpy as np

from tandem_core.errors import BadInput
from tandem_expression import facs
from tandem_expression.actor import Person
from tandem_expression.expressions import EMOTIONS, likeliest
from tandem_expression.facs import Look
from tandem_msgs import msg
from tandem_ros import convert

SHOWN = "expression"
FELT = "expression/emotions"

Model = Mapping[str, float]
"""An emotional state: the probability of each emotion."""


def nearest_person(faces: msg.Faces) -> Person | None:
    """Positions are taken to be in `base_link`. A source may leave out angles and beliefs."""
    count = len(faces.ids)
    if not count:
        return None
    positions, angles = np.array(faces.positions), np.array(faces.angles or [0] * 3 * count)
    sound = len(positions) == len(angles) == 3 * count
    if not (sound and np.isfinite([*positions, *angles]).all()):
        raise BadInput("each face needs three numbers for its position and for its angles", "faces")
    row = int(np.hypot(positions[0::3], positions[1::3]).argmin())
    own = slice(3 * row, 3 * row + 3)
    model = models_from_msg(faces).get(faces.ids[row]) or dict.fromkeys(
        faces.emotions[row:][:1], 1.0
    )
    return Person(
        faces.ids[row], tuple(positions[own].tolist()), tuple(angles[own].tolist()), model
    )


def models_from_msg(faces: msg.Faces) -> dict[str, Model]:
    """By id. Empty if the beliefs are not probabilities, one for each face and emotion."""
    beliefs, shape = np.array(faces.beliefs), (len(faces.ids), len(faces.emotion_names))
    if beliefs.size != shape[0] * shape[1] or not ((beliefs >= 0) & (beliefs <= 1)).all():
        return {}
    rows = beliefs.reshape(shape).tolist()
    return {
        who: dict(zip(faces.emotion_names, row, strict=True))
        for who, row in zip(faces.ids, rows, strict=True)
    }


def models_to_msg(models: Mapping[str, Model], time: float) -> msg.Faces:
    message = msg.Faces(ids=list(models), emotion_names=list(EMOTIONS))
    message.header.stamp = convert.stamp(time)
    message.emotions = [likeliest(model) for model in models.values()]
    message.beliefs = convert.floats([[m.get(e, 0) for e in EMOTIONS] for m in models.values()])
    return message


def look_to_msg(look: Look, felt: Model, time: float) -> msg.Expression:
    units = facs.units_of(look)
    message = msg.Expression(emotion=likeliest(felt), units=list(units))
    message.header.stamp = convert.stamp(time)
    message.intensities = convert.floats(list(units.values()))
    message.gaze = np.array([look.get(angle, 0) for angle in facs.EYES], np.float32)
    message.head = np.array([look.get(angle, 0) for angle in facs.HEAD], np.float32)
    return message


def look_from_msg(message: msg.Expression) -> Look:
    levels: dict[str, float] = dict(zip(message.units, message.intensities, strict=False))
    levels |= zip((*facs.HEAD, *facs.EYES), [*message.head, *message.gaze], strict=True)
    both = {channel: levels.get(channel, levels.get(channel[:-1], 0)) for channel in facs.CHANNELS}
    return {channel: float(level) for channel, level in both.items() if 0 < abs(level) < np.pi}
