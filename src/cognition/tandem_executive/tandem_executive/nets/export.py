"""Any program as a net that does the same."""

from collections.abc import Sequence
from typing import Any

from tandem_core.net import Net, Place, Transition
from tandem_core.outcomes import DONE
from tandem_core.program import Program, Step


def as_net(program: Program) -> Program:
    """The same program, whose one step is a net."""
    if len(program.steps) == 1 and program.steps[0].net and not program.steps[0].outcomes:
        return program
    return program.model_copy(update={"steps": (_net_of(program.steps),)})


def _net_of(steps: Sequence[Step]) -> Step:
    builder = _Builder()
    builder.link([builder.chain(steps, builder.place("start", tokens=1))], [builder.place("end")])
    net = Net(places=builder.places, transitions=builder.transitions)
    return Step(net=net, activities=builder.activities)


def _is_plain_group(step: Step) -> bool:
    """A group with a role or with signs of its own is one turn, and must stay whole."""
    return bool(step.steps or step.parallel) and not (step.who or step.shows)


def _activity(step: Step) -> Step:
    """A step that one place can hold, with a net within it where it has parts or branches."""
    return _net_of([step]) if step.outcomes or _is_plain_group(step) else step


class _Builder:
    """Each method adds what comes after the place `last`, and returns the new last place."""

    def __init__(self) -> None:
        self.places: dict[str, Place] = {}
        self.transitions: dict[str, Transition] = {}
        self.activities: dict[str, Step] = {}

    def place(self, label: str = "", activity: Step | None = None, **fields: Any) -> str:
        name = f"p{len(self.places)}"
        self.places[name] = Place(label=label or (activity.do if activity else ""), **fields)
        if activity:
            self.activities[name] = activity
        return name

    def link(self, takes: Sequence[str], gives: Sequence[str], outcome: str | None = None) -> None:
        self.transitions[f"t{len(self.transitions)}"] = Transition(
            takes=dict.fromkeys(takes, 1), gives=dict.fromkeys(gives, 1), outcome=outcome
        )

    def chain(self, steps: Sequence[Step], last: str) -> str:
        for step in steps:
            last = self._branching(step, last) if step.outcomes else self._straight(step, last)
        return last

    def _straight(self, step: Step, last: str) -> str:
        if not _is_plain_group(step):
            return self._then(step, last)
        if step.steps:
            return self.chain(step.steps, last)
        parts = [self.place(activity=_activity(part)) for part in step.parallel]
        self.link([last], parts)
        self.link(parts, [joined := self.place()])
        return joined

    def _then(self, activity: Step, last: str) -> str:
        self.link([last], [place := self.place(activity=activity)])
        return place

    def _branching(self, step: Step, last: str) -> str:
        trying = self._then(_activity(step.model_copy(update={"outcomes": {}})), last)
        after = self.place()
        for outcome, branch in ({DONE: ()} | step.outcomes).items():
            retries = step.retries(outcome)
            budget = [self.place("tries left", tokens=retries, spare=True)] if retries else []
            self.link([trying, *budget], [last := self.place(outcome)], outcome)
            # Each is a place of its own, so that any tries within it are counted afresh.
            for follower in branch[: -1 if retries else None]:
                who = {"who": follower.who or step.who}
                last = self._then(_activity(follower.model_copy(update=who)), last)
            self.link([last], [trying if retries else after])
        return after
