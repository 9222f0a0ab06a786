"""From the steps of one showing to those that bring about its effects, on any things."""

import re
from collections.abc import Mapping, Sequence

from tandem_core.facts import Condition, Fact, Relation
from tandem_core.program import Step
from tandem_core.world import World


def to_effects(shown: Sequence[Step], before: World) -> list[Step]:
    """Without who did them, and without the detours that left nothing behind.

    A thing that is moved twice running goes straight to where it ended up. A stop on the way is
    kept if another step came in between, since that step may have needed the room.
    """
    steps: list[Step] = []
    for step in shown:
        if (
            (moved := _moved(step))
            and steps
            and (last := _moved(steps[-1]))
            and last[0] == moved[0]
        ):
            steps.pop()
        untouched = moved and not any(_handles(earlier, moved[0]) for earlier in steps)
        if not (moved and untouched and _was_at(*moved, before)):
            steps.append(step.model_copy(update={"who": ""}))
    return steps


def with_arguments(step: Step, named: Mapping[str, str]) -> Step:
    """With `$role` wherever it names what the command gave for that role."""
    roles = {name: f"${role}" for role, name in named.items()}

    def condition(text: str) -> str:
        old = Condition.parse(text)
        return str(Condition(Fact(*(roles.get(term, term) for term in old.fact)), old.wanted))

    worded = any(re.search(rf"\b{re.escape(name)}\b", step.says) for name in roles)
    changes = {
        "arguments": {key: roles.get(value, value) for key, value in step.arguments.items()},
        "steps": tuple(with_arguments(part, named) for part in step.steps),
        "shows": tuple(map(condition, step.shows)),
        "says": "" if worded else step.says,
    }
    return step.model_copy(update=changes)


def _moved(step: Step) -> tuple[str, str] | None:
    """The thing that a step picks up and puts down, and where."""
    release = step.steps[-1].arguments if step.steps else {}
    return (release["object"], release["destination"]) if "destination" in release else None


def _handles(step: Step, name: str) -> bool:
    return any(part.arguments.get("object") == name for part in step.walk())


def _was_at(name: str, place: str, world: World) -> bool:
    return any(Fact(t.id, Relation.IS_AT, place) in world.facts for t in world.candidates(name))
