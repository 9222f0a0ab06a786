"""Messages to values and back."""

import array
import math
from collections.abc import Mapping, Sequence, Set
from typing import Any

import numpy as np
from builtin_interfaces.msg import Time

from tandem_core.errors import BadInput
from tandem_core.events import Event, Observation, Primitive, PrimitiveKind, Progress
from tandem_core.facts import Condition, Fact
from tandem_core.scene import UPRIGHT, USUAL_SIZE, Array, Kind, Scene
from tandem_core.skill import Argument, Resource, Skill, Type
from tandem_msgs import msg

FRAME = "base_link"


def stamp(seconds: float) -> Time:
    whole, nanoseconds = divmod(round(seconds * 1e9), 10**9)
    return Time(sec=whole, nanosec=nanoseconds)


def seconds(time: Time) -> float:
    return float(time.sec + time.nanosec / 1e9)


def floats(values: Any) -> "array.array[float]":
    """A `float32[]` field, without a Python object for each number."""
    return array.array("f", np.asarray(values, np.float32).tobytes())


def scene_to_msg(scene: Scene, source: str, frame: str = FRAME) -> msg.Things:
    message = msg.Things(source=source)
    message.header.stamp = stamp(scene.time)
    message.header.frame_id = frame
    message.ids = list(scene.ids)
    message.kinds = list(scene.kinds)
    message.agents = list(scene.agents)
    message.shapes = list(scene.shapes)
    message.colours = list(scene.colours)
    message.positions = floats(scene.positions)
    message.orientations = floats(scene.orientations)
    message.sizes = floats(scene.sizes)
    message.confidences = floats(scene.confidences)
    message.spherical = floats(scene.spherical)
    message.visible = array.array("B", scene.visible.tobytes())
    message.ages = floats(scene.ages)
    return message


def scene_from_msg(message: msg.Things) -> Scene:
    """An empty array gets its usual value. One of the wrong length is an error."""
    count = len(message.ids)

    def checked(field: str, width: int) -> Any:
        values = getattr(message, field)
        if len(values) != count * width and (len(values) or field == "positions"):
            cause = f"has {len(values)} entries, and {count} ids need {count * width}"
            raise BadInput(cause, f"things from {message.source!r}", field)
        return values

    def texts(field: str, usual: str = "") -> tuple[str, ...]:
        return tuple(checked(field, 1)) or (usual,) * count

    def numbers(field: str, usual: Sequence[float]) -> Array:
        values = checked(field, len(usual))
        if not len(values):
            return np.tile(usual, (count, 1))
        return np.asarray(values).astype(float).reshape(count, len(usual))

    return Scene(
        time=seconds(message.header.stamp),
        ids=tuple(message.ids),
        kinds=texts("kinds", Kind.OBJECT.value),
        agents=texts("agents"),
        shapes=texts("shapes"),
        colours=texts("colours"),
        positions=numbers("positions", (math.nan,) * 3),
        orientations=numbers("orientations", UPRIGHT),
        sizes=numbers("sizes", USUAL_SIZE),
        confidences=numbers("confidences", (1.0,))[:, 0],
        visible=numbers("visible", (1.0,))[:, 0] > 0,
        ages=numbers("ages", (0.0,))[:, 0],
    )


def primitive_to_msg(primitive: Primitive) -> msg.Primitive:
    return msg.Primitive(
        stamp=stamp(primitive.time),
        kind=primitive.kind.value,
        subject=primitive.subject,
        other=primitive.other,
        value=bool(primitive.value),
    )


def primitive_from_msg(message: msg.Primitive) -> Primitive:
    kind = PrimitiveKind(message.kind)
    return Primitive(seconds(message.stamp), kind, message.subject, message.value, message.other)


def observation_to_msg(observation: Observation) -> msg.Observation:
    return msg.Observation(
        id=observation.id,
        start=stamp(observation.start),
        end=stamp(observation.end),
        action=observation.action,
        agent=observation.agent,
        objects=list(observation.objects),
        positions=floats(observation.positions),
        confidence=float(observation.confidence),
        reason=observation.reason,
    )


def observation_from_msg(message: msg.Observation) -> Observation:
    return Observation(
        id=message.id,
        start=seconds(message.start),
        end=seconds(message.end),
        action=message.action,
        agent=message.agent,
        objects=tuple(message.objects),
        positions=tuple(map(tuple, np.reshape(message.positions, (-1, 3)).tolist())),
        confidence=message.confidence,
        reason=message.reason,
    )


def beliefs_to_msg(beliefs: Mapping[str, Set[Fact]], source: str, time: float) -> msg.Facts:
    rows = [(believer, *fact) for believer, facts in beliefs.items() for fact in sorted(facts)]
    message = msg.Facts(source=source)
    message.header.stamp = stamp(time)
    columns = ([str(row[column]) for row in rows] for column in range(4))
    message.believers, message.subjects, message.predicates, message.objects = columns
    return message


def beliefs_from_msg(message: msg.Facts) -> dict[str, frozenset[Fact]]:
    columns = (message.believers, message.subjects, message.predicates, message.objects)
    if len(set(map(len, columns))) != 1:
        raise BadInput("its four arrays differ in length", f"facts from {message.source!r}")
    beliefs: dict[str, set[Fact]] = {}
    for believer, *terms in zip(*columns, strict=True):
        beliefs.setdefault(believer, set()).add(Fact(*terms))
    return {believer: frozenset(facts) for believer, facts in beliefs.items()}


def answer_to_msg(
    variables: Sequence[str], rows: Sequence[Sequence[str]], name: str = ""
) -> msg.Answer:
    values = [value for row in rows for value in row]
    return msg.Answer(name=name, variables=list(variables), values=values, rows=len(rows))


def answer_from_msg(message: msg.Answer) -> list[dict[str, str]]:
    """Each row, keyed by variable name."""
    width = len(message.variables)
    return [
        dict(zip(message.variables, message.values[row * width : (row + 1) * width], strict=True))
        for row in range(message.rows)
    ]


def skill_to_msg(skill: Skill) -> msg.Skill:
    return msg.Skill(
        name=skill.name,
        summary=skill.summary,
        doing=skill.doing,
        verbs=list(skill.verbs),
        argument_names=[argument.name for argument in skill.arguments],
        argument_types=[argument.type.value for argument in skill.arguments],
        argument_required=[int(argument.required) for argument in skill.arguments],
        preconditions=list(map(str, skill.preconditions)),
        effects=list(map(str, skill.effects)),
        resources=sorted(resource.value for resource in skill.resources),
    )


def skill_from_msg(message: msg.Skill) -> Skill:
    columns = (message.argument_names, message.argument_types, message.argument_required)
    try:
        return Skill(
            name=message.name,
            summary=message.summary,
            doing=message.doing,
            verbs=tuple(message.verbs),
            arguments=tuple(
                Argument(name, Type(kind), bool(required))
                for name, kind, required in zip(*columns, strict=True)
            ),
            preconditions=tuple(map(Condition.parse, message.preconditions)),
            effects=tuple(map(Condition.parse, message.effects)),
            resources=frozenset(map(Resource, message.resources)),
        )
    except ValueError as error:
        raise BadInput(str(error), f"the declaration of skill {message.name!r}") from error


def progress_to_msg(progress: Progress) -> msg.Progress:
    return msg.Progress(
        event=progress.event.value,
        program=progress.program,
        step=progress.step,
        who=progress.who,
        description=progress.description,
        subject=progress.subject,
        roles=[role for role, _ in progress.cast],
        players=[player for _, player in progress.cast],
    )


def progress_from_msg(message: msg.Progress) -> Progress:
    return Progress(
        event=Event(message.event),
        program=message.program,
        step=message.step,
        who=message.who,
        description=message.description,
        subject=message.subject,
        cast=tuple(zip(message.roles, message.players, strict=False)),
    )
