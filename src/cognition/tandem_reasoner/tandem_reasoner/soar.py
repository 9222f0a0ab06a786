"""The Soar kernel, and what crosses its input and output links."""

import functools
import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any

from tandem_core.errors import Failure, TandemError
from tandem_core.facts import ANYTHING, Condition
from tandem_reasoner.operators import Action, Problem

RULES = Path(__file__).with_name("rules.soar")

MOST_DECISIONS = 5000
"""For one choice. The rules always end sooner; this bounds a fault in them."""

_AGENTS = itertools.count(1)


class Verdict(StrEnum):
    RUN = "run"
    WAIT = "wait"
    DOUBT = "doubt"
    """Stop believing the preconditions of the action that failed."""
    FINISH = "finish"
    GIVE_UP = "give-up"


@dataclass(frozen=True)
class Subgoal:
    desired: Condition
    by: Action


@dataclass(frozen=True)
class Choice:
    verdict: Verdict
    stack: tuple[Subgoal, ...] = ()
    """From the goal inwards. The last one's action is the one to run."""


class Soar:
    """One agent, whose chunks last as long as it does. The kernel loads on first use."""

    def __init__(self, learning: bool = True) -> None:
        self._learning = learning
        self._agent: Any = None
        self._situation: Any = None
        self._number = 0

    @property
    def decisions(self) -> int:
        return int(self._agent.GetDecisionCycleCounter()) if self._agent else 0

    @property
    def chunks(self) -> list[str]:
        """Each rule that it has learned, as Soar prints it."""
        text = self.command("print --chunks --full") if self._agent else ""
        return [rule.strip() for rule in text.split("\n\n") if rule.strip().startswith("sp ")]

    def command(self, line: str) -> str:
        return str(self._agent.ExecuteCommandLine(line))

    def choose(
        self,
        problem: Problem,
        failures: Mapping[Action, Mapping[Failure, int]],
        mishap: Failure | None = None,
    ) -> Choice:
        if self._agent is None:
            self._start()
        conditions = problem.conditions
        self._number += 1
        self._describe(problem, conditions, failures, mishap)
        for _ in range(MOST_DECISIONS):
            self._agent.RunSelf(1)
            if (command := self._answer()) is not None:
                stack = []
                frame = _child(command, "stack")
                while frame is not None:
                    desired, by = (int(frame.GetParameterValue(a)) for a in ("condition", "action"))
                    stack.append(Subgoal(conditions[desired], problem.actions[by]))
                    frame = _child(frame, "parent")
                return Choice(Verdict(command.GetParameterValue("name")), tuple(reversed(stack)))
        raise TandemError(f"Soar made no choice in {MOST_DECISIONS} decisions")

    def close(self) -> None:
        if self._agent is not None:
            _kernel().DestroyAgent(self._agent)
        self._agent = self._situation = None

    def _start(self) -> None:
        self._agent = _kernel().CreateAgent(f"reasoner-{next(_AGENTS)}")
        self._agent.SetOutputLinkChangeTracking(False)
        settings = ("trace 0", "soar stop-phase input", "soar timers off")
        for line in (*settings, f"chunk {'always' if self._learning else 'never'}"):
            self.command(line)
        if not self._agent.LoadProductions(str(RULES)):
            raise TandemError(f"{RULES}: {self._agent.GetLastErrorDescription()}")

    def _describe(
        self,
        problem: Problem,
        conditions: Sequence[Condition],
        failures: Mapping[Action, Mapping[Failure, int]],
        mishap: Failure | None,
    ) -> None:
        if self._situation is not None:
            self._situation.DestroyWME()
        now = self._situation = _add(self._agent.GetInputLink(), "situation", number=self._number)
        if mishap:
            now.CreateStringWME("mishap", mishap.value)
        ids = {condition: index for index, condition in enumerate(conditions)}
        for condition, index in ids.items():
            wanted = "yes" if condition.wanted else "no"
            _add(now, "condition", id=index, wanted=wanted, **condition.fact._asdict())
        predicates = {condition.fact.predicate for condition in conditions}
        for fact in sorted(fact for fact in problem.facts if fact.predicate in predicates):
            element = _add(now, "fact", **fact._asdict())
            element.CreateStringWME("subject", ANYTHING)
            element.CreateStringWME("object", ANYTHING)

        def demand(needy: Any, needs: Sequence[Condition]) -> None:
            for order, need in enumerate(needs):
                _add(needy, "need", condition=ids[need], order=order)

        demand(_add(now, "goal"), problem.goal)
        for index, action in enumerate(problem.actions):
            element = _add(now, "action", id=index, rank=index, skill=action.skill.name)
            demand(element, problem.needs[action])
            for served in problem.serves[action]:
                element.CreateIntWME("gives", ids[served])
            for cause, times in failures.get(action, {}).items():
                _add(element, "failed", cause=cause.value, times=times)
        self._agent.Commit()

    def _answer(self) -> Any:
        link = self._agent.GetOutputLink()
        for index in range(link.GetNumberChildren() if link else 0):
            command = link.GetChild(index).ConvertToIdentifier()
            if command.GetParameterValue("number") == str(self._number):
                return command
        return None


@functools.cache
def _kernel() -> Any:
    """A process has one, as two would share Soar's globals and crash. It opens no port."""
    import soar_sml as sml

    kernel = sml.Kernel.CreateKernelInCurrentThread(True, sml.Kernel.kSuppressListener)
    kernel.SetAutoCommit(False)
    return kernel


def _add(parent: Any, attribute: str, **values: str | int) -> Any:
    """Text becomes a symbol's value. It never passes through Soar's parser."""
    element = parent.CreateIdWME(attribute)
    for name, value in values.items():
        if isinstance(value, int):
            element.CreateIntWME(name, value)
        else:
            element.CreateStringWME(name, str(value).encode(errors="replace").decode())
    return element


def _child(element: Any, attribute: str) -> Any:
    found = element.FindByAttribute(attribute, 0)
    return found.ConvertToIdentifier() if found else None
