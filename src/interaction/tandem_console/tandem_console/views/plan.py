"""The running plan: its steps, whose turn it is, and why."""

from dataclasses import dataclass, field

from tandem_console.markup import Element, icon, sentence, tag
from tandem_core.events import Event, Progress
from tandem_core.names import ROBOT, plain
from tandem_core.program import Program
from tandem_core.repertoire import Repertoire, noun
from tandem_core.world import World


@dataclass
class Run:
    latest: Progress
    who: str = ROBOT
    descriptions: dict[int, str] = field(default_factory=dict)
    """As the executive gave them, with the program's arguments filled in."""
    seen: Progress | None = None
    """The partner's step that was last seen to be done."""

    @property
    def ended(self) -> bool:
        return self.latest.event == Event.ENDED


class Runs:
    def __init__(self) -> None:
        self._runs: dict[str, Run] = {}

    @property
    def current(self) -> Run | None:
        """The last to make progress, unless that is over and another is not."""
        newest_first = list(reversed(self._runs.values()))
        return next((run for run in newest_first if not run.ended), next(iter(newest_first), None))

    def note(self, progress: Progress) -> None:
        self._runs = {name: run for name, run in self._runs.items() if not run.ended}
        run = self._runs.pop(progress.program, None) or Run(progress)
        self._runs[progress.program] = run
        run.latest, run.who = progress, progress.who or run.who
        if progress.description:
            run.descriptions[progress.step] = progress.description
        if progress.event == Event.SEEN:
            run.seen = progress


def view(run: Run | None, robot: str, repertoire: Repertoire, world: World) -> Element:
    if run is None:
        hint = "Nothing is running. Give a command"
        hint += ", or say “Learn a shared plan”." if world.workspace.places else "."
        return tag(".plan", tag("header", tag("h2", "Plan")), tag("p.empty", hint))
    latest, cast = run.latest, dict(run.latest.cast)
    program = None
    if plain(latest.program) not in repertoire.skills:
        program = repertoire.programs.get(plain(latest.program))
    steps = [(run.who, latest.program)]
    if program:
        steps = [(cast.get(s.who, ROBOT), repertoire.describe(s, world)) for s in program.steps]
    finished = run.ended and not latest.subject
    rows = (
        _step(
            number,
            "done" if finished or number < latest.step else _standing(number, run),
            robot if who == ROBOT else who,
            who == ROBOT,
            run.descriptions.get(number, description),
        )
        for number, (who, description) in enumerate(steps)
    )
    tone, verdict = _verdict(run, robot)
    return tag(
        ".plan",
        tag(
            "header",
            tag("h2", sentence(latest.program)),
            tag(f"span.pill.{tone}", verdict, role="status"),
        ),
        tag("ol.steps", rows),
        tag("p.why", _why(run, robot, program, world)),
    )


def _standing(number: int, run: Run) -> str:
    if number > run.latest.step:
        return "coming"
    if run.ended:
        return "halted"
    return "done" if run.latest.event == Event.SEEN else "current"


def _step(number: int, standing: str, player: str, is_robot: bool, description: str) -> Element:
    marks = {"done": icon("check"), "halted": icon("close")}
    return tag(
        f"li.{standing}.{'robot' if is_robot else 'person'}",
        tag("span.mark", marks.get(standing, str(number + 1))),
        tag("span.what", sentence(description)),
        tag("span.who", player),
        aria_current="step" if standing == "current" else None,
    )


def _verdict(run: Run, robot: str) -> tuple[str, str]:
    if run.ended:
        failure = run.latest.subject.replace("_", " ")
        return ("bad", sentence(failure)) if failure else ("good", "Done")
    if run.latest.event == Event.SUSPENDED:
        return "quiet", "Paused"
    return ("robot", f"{robot}'s turn") if run.who == ROBOT else ("person", f"{run.who}'s turn")


def _why(run: Run, robot: str, program: Program | None, world: World) -> str:
    latest, number = run.latest, run.latest.step + 1
    match latest.event:
        case Event.ENDED if latest.subject:
            return f"It ended in step {number}. Ask “Why?”, or say “Go on”."
        case Event.ENDED:
            return "Every step was done."
        case Event.SUSPENDED:
            return f"Something more urgent needs {robot}. It will come back to this step."
        case Event.WRONG:
            handled = f"handle {noun(latest.subject, world)}" if latest.subject else "act"
            return f"{robot} saw {run.who} {handled}, but that did not do step {number}."
        case Event.PROMPT:
            return f"{robot} has not seen step {number} done yet, and has reminded {run.who}."
        case Event.SEEN:
            return f"{robot} saw {run.who} {latest.description}."
    steps = program.steps if program else ()
    role = steps[latest.step].who if latest.step < len(steps) and latest.cast else ""
    player = robot if run.who == ROBOT else run.who
    casting = f"Step {number} is {role}'s" if role else ""
    casting += f", and {player} plays {role}." if role and role != player else "." * bool(role)
    if run.who != ROBOT:
        return f"{casting} {robot} goes on when it sees it done.".strip()
    if run.seen and run.seen.step == latest.step - 1:
        return f"{robot} saw {run.seen.who} {run.seen.description}. {casting}".strip()
    return casting or f"{robot} was asked to, and needs no partner for it."
