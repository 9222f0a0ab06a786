"""The check before a session starts, so that nothing is found missing half-way."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from tandem_core.errors import BadInput, SkillFailed
from tandem_core.names import listed, plain
from tandem_core.program import Program, Step, fill
from tandem_core.repertoire import Repertoire
from tandem_core.schema import did_you_mean
from tandem_core.skill import Skill
from tandem_therapy import limits, sessions
from tandem_therapy.store import Store

SKILLS = Path(__file__).parent / "skills"
MOST_CALLS = 10_000

_OWN = frozenset(file.stem for file in SKILLS.glob("[!_]*.py"))


@dataclass(frozen=True)
class Problem:
    step: int
    """The index among the session's own steps."""
    cause: str
    motion: str = ""
    """The motion that `Store.mend` would put right, if that is all that it takes."""
    remedy: str = ""

    def __str__(self) -> str:
        return f"step {self.step + 1}: {self.cause}"


@dataclass(frozen=True)
class Checker:
    repertoire: Repertoire
    store: Store
    elsewhere: Collection[str] = ()
    """Skills that the robot has, and whose declarations are not at hand."""

    def problems(self, session: Program) -> list[Problem]:
        found = (
            problem
            for index, step in enumerate(session.steps)
            for call in self._calls(step, plain(session.name))
            for problem in self._judge(index, call)
        )
        return list(dict.fromkeys(found))

    def duration(self, step: Step) -> float:
        """Roughly, in seconds, without the waits for a button and the walking."""
        if step.parallel or step.steps:
            parts = [self.duration(part) for part in step.parallel or step.steps]
            return max(parts) if step.parallel else sum(parts)
        try:
            match plain(step.do), step.arguments:
                case "speak", {"text": text}:
                    return sum(map(sessions.speaking_time, sessions.sentences(text)))
                case "play_sound", {"sound": sound}:
                    return self.store.sound(sound).duration
                case "move", {"motion": motion}:
                    return self.store.motion(motion).duration
                case "lights", {"seconds": seconds}:
                    return sessions.within("seconds", seconds)
        except (BadInput, SkillFailed):
            return 0.0
        return step.wait or 0.0

    def _calls(self, step: Step, session: str) -> Iterator[Step]:
        """Its calls, and those of the programs that it calls, with their arguments filled in."""
        calls = [part for part in step.walk() if part.do]
        for call in calls:  # grows as it is read
            yield call
            name = plain(call.do)
            program = self.repertoire.programs.get(name)
            if (
                program
                and name not in (session, *self.repertoire.skills)
                and len(calls) < MOST_CALLS
            ):
                calls += [
                    Step(do=part.do, arguments=fill(part.arguments, call.arguments))
                    for part in program.walk()
                    if part.do
                ]

    def _judge(self, index: int, call: Step) -> Iterator[Problem]:
        name, skills, programs = plain(call.do), self.repertoire.skills, self.repertoire.programs
        try:
            if name in skills:
                yield from self._judge_skill(index, skills[name], call)
            elif name in programs:
                if set(wanted := programs[name].arguments) != call.arguments.keys():
                    yield Problem(index, f"{name!r} takes {listed(wanted) or 'no arguments'}")
            elif name not in self.elsewhere:
                hint = did_you_mean(name, [*skills, *programs, *self.elsewhere])
                yield Problem(index, f"the robot cannot {call.do!r}; {hint}")
        except SkillFailed as failed:
            yield Problem(index, failed.detail)
        except BadInput as error:
            yield Problem(index, str(error))

    def _judge_skill(self, index: int, skill: Skill, call: Step) -> Iterator[Problem]:
        skill.check(call.arguments)
        for argument, value in call.arguments.items() if skill.name in _OWN else ():
            if argument in sessions.CHOICES:
                sessions.one_of(argument, value)
            elif argument in sessions.RANGES:
                sessions.within(argument, value)
            elif argument == "text" and not any(map(str.isalnum, value)):
                yield Problem(index, "there are no words to say")
            elif argument == "sound":
                self.store.sound(value)
            elif argument == "motion":
                yield from self._judge_motion(index, value)

    def _judge_motion(self, index: int, name: str) -> Iterator[Problem]:
        if found := limits.breaches(self.store.motion(name), self.store.body):
            cause = f"in {name!r}, {limits.summary(found)}"
            yield Problem(index, cause, name, limits.remedies(found))
