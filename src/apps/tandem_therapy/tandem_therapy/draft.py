"""A session that is being built, the edits that the builder allows, and their undoing."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Literal

from tandem_core import schema
from tandem_core.errors import BadInput, Refused
from tandem_core.files import write_atomically
from tandem_core.program import Program, Step
from tandem_core.schema import Schema

Place = tuple[int, ...]
"""A step's index, and then its index in each group on the way down."""

MOST_UNDONE = 200
MOST_STEPS = 1000


def parts(step: Step) -> tuple[Step, ...]:
    return step.parallel or step.steps


class Draft(Schema):
    format: Literal[1] = 1
    name: str = ""
    origin: str = ""
    """The name of the session that it was opened from, and that saving may therefore replace."""
    steps: tuple[Step, ...] = ()
    selected: Place = ()

    @classmethod
    def of(cls, session: Program, origin: str = "") -> "Draft":
        return cls(name=session.name, origin=origin, steps=session.steps)

    def program(self, name: str = "") -> Program:
        if not self.steps:
            raise Refused("add a step first")
        if not (name or self.name):
            raise Refused("give the session a name first")
        return schema.validate(Program, {"name": name or self.name, "steps": self.steps})

    def at(self, place: Place) -> Step:
        steps, found = self.steps, None
        for index in place:
            found = steps[index] if 0 <= index < len(steps) else None
            steps = parts(found) if found else ()
        if found is None:
            raise Refused("that step is no longer there")
        return found

    def siblings(self, place: Place) -> tuple[Step, ...]:
        return parts(self.at(place[:-1])) if len(place) > 1 else self.steps

    def select(self, place: Place) -> "Draft":
        return self.model_copy(update={"selected": place})

    def add(self, step: Step) -> "Draft":
        """After the selected step, or else at the end."""
        if len(self.steps) >= MOST_STEPS:
            raise Refused(f"a session may have at most {MOST_STEPS} steps")
        index = min(self.selected[0] + 1, len(self.steps)) if self.selected else len(self.steps)
        steps = (*self.steps[:index], step, *self.steps[index:])
        return self.model_copy(update={"steps": steps, "selected": (index,)})

    def change(self, place: Place, step: Step) -> "Draft":
        return self._splice(place, lambda _: [step])

    def delete(self, place: Place) -> "Draft":
        return self._splice(place, lambda _: []).select(())

    def duplicate(self, place: Place) -> "Draft":
        return self.select(place).add(self.at(place))

    def shift(self, place: Place, way: int) -> "Draft":
        """Swap a step with the one above it (-1) or below it (1)."""
        other = (*place[:-1], place[-1] + way) if place else ()
        one, two = self.at(place), self.at(other)
        return self.change(place, two).change(other, one).select(other)

    def join(self, index: int) -> "Draft":
        """Have a step happen at the same time as the one above it."""
        above, step = self.at((index - 1,)), self.at((index,))
        members = [
            m for each in (above, step) for m in (_is_bare(each) and each.parallel) or [each]
        ]
        joined = self.delete((index,)).change((index - 1,), Step(parallel=tuple(members)))
        return joined.select((index - 1, len(members) - 1))

    def split(self, place: Place) -> "Draft":
        """Take a step out of its group, to come after that."""
        if len(place) < 2 or len(self.siblings(place)) < 2:
            raise Refused("that step is in no group with others")
        return self.delete(place).select(place[:1]).add(self.at(place))

    def _splice(self, place: Place, swap: Callable[[Step], Sequence[Step]]) -> "Draft":
        self.at(place)
        return self.model_copy(update={"steps": _spliced(self.steps, place, swap)})


def _is_bare(step: Step) -> bool:
    return not (step.outcomes or step.says)


def _spliced(
    steps: Sequence[Step], place: Place, swap: Callable[[Step], Sequence[Step]]
) -> tuple[Step, ...]:
    """A group that is left with one step becomes that step."""
    index, step = place[0], steps[place[0]]
    if len(place) == 1:
        new = swap(step)
    elif len(new := _spliced(parts(step), place[1:], swap)) > _is_bare(step):
        new = [step.model_copy(update={"parallel" if step.parallel else "steps": new})]
    return (*steps[:index], *new, *steps[index + 1 :])


class Desk:
    """The draft and its history. The draft is on disk after every edit, and outlasts a restart."""

    def __init__(self, file: Path) -> None:
        self.draft = Draft()
        self.past: list[Draft] = []
        self.future: list[Draft] = []
        self.redrawn = 0
        """Counts the changes that were not typed, after each of which the fields are refilled."""
        self.notice = ""
        self._file = file
        self._typing: object = None
        try:
            self.draft = schema.load(Draft, file).select(()) if file.exists() else self.draft
        except BadInput as error:
            self.notice = f"The last draft could not be read: {error}."

    def edit(self, draft: Draft, typing: object = None) -> None:
        """Edits that are `typing` in the same place are undone as one."""
        if draft.select(()) != self.draft.select(()):
            if typing is None or typing != self._typing:
                self.past = [*self.past[-MOST_UNDONE:], self.draft]
            self.future = []
        elif typing is not None:
            return
        self._become(draft, typing)

    def undo(self) -> None:
        if self.past:
            self.future.append(self.draft)
            self._become(self.past.pop())

    def redo(self) -> None:
        if self.future:
            self.past.append(self.draft)
            self._become(self.future.pop())

    def saved(self, name: str) -> None:
        """That is no edit, and each earlier state of this draft may now replace that session."""
        origin, update = (self.draft.origin, self.draft.name), {"origin": name}
        self.past = [
            d.model_copy(update=update) if (d.origin, d.name) == origin else d for d in self.past
        ]
        self._become(self.draft.model_copy(update=update))

    def _become(self, draft: Draft, typing: object = None) -> None:
        changed = draft.select(()) != self.draft.select(())
        self.draft, self._typing, self.notice = draft, typing, ""
        self.redrawn += typing is None
        if changed:
            write_atomically(self._file, schema.dump(draft.select(()), always=["format"]))
