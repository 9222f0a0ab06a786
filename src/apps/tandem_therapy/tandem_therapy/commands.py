"""`tandem import` and `tandem sessions`. Neither needs the robot to be running."""

import contextlib
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from tandem_core.errors import BadInput
from tandem_core.files import read_bytes, read_text, write_atomically
from tandem_core.library import dump_item, parse_item
from tandem_core.names import plain, slug
from tandem_core.profile import Profile, load_profile, robots
from tandem_core.program import Program, refuse_recursion
from tandem_core.repertoire import Repertoire
from tandem_core.schema import LARGEST_FILE
from tandem_core.skill import load_skills
from tandem_core.skill_files import skill_names
from tandem_description import body_of
from tandem_therapy import limits, sessions, store
from tandem_therapy.check import SKILLS, Checker
from tandem_therapy.importing import take_in
from tandem_therapy.journal import Journal
from tandem_therapy.motion import Motion

MOST_BREACHES = 10

Robot = Annotated[str, typer.Option(help="By default, the first robot that gives sessions.")]
Knowledge = Annotated[
    Path | None, typer.Option(metavar="DIR", help="The folder that keeps what the robot learns.")
]


def import_files(
    files: Annotated[list[Path], typer.Argument(help="Sounds, Choregraphe motions and scripts.")],
    fix: Annotated[
        bool, typer.Option("--fix", help="Clamp and slow motions to the robot's limits.")
    ] = False,
    replace: Annotated[
        bool, typer.Option("--replace", help="Overwrite what has the same name.")
    ] = False,
    robot: Robot = "",
    knowledge: Knowledge = None,
) -> None:
    """Add sounds, motions and scripts to a robot's therapy sessions."""
    home, refused, ready, taken = _Home.of(robot, knowledge), False, True, []
    for file in files:
        try:
            imported = take_in(read_bytes(file, store.LARGEST_FILE), str(file), home.store, replace)
            taken += [home.keep(imported.session, replace)] if imported.session else []
        except BadInput as error:
            print(f"tandem: {error}", file=sys.stderr)
            refused = True
            continue
        for name, seconds in imported.sounds.items():
            print(f"sound {name!r}: {seconds:.1f} s")
        for name, motion in imported.motions.items():
            ready &= _report_motion(name, motion, home.store, fix)
        for note in imported.notes:
            print(f"{file}: {note}")
    checker = home.checker()  # only now, since a script may come before its sounds
    ready &= all([_report_session(session, checker, True) for session in taken])  # noqa: C419
    raise typer.Exit(2 if refused else 0 if ready else 1)


def list_sessions(
    name: Annotated[str, typer.Argument(help="A session whose steps to show.")] = "",
    log: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Write the log of every run here.")
    ] = None,
    robot: Robot = "",
    knowledge: Knowledge = None,
) -> None:
    """List and check a robot's therapy sessions, or export their log."""
    home = _Home.of(robot, knowledge)
    if log:
        write_atomically(log, Journal(home.folder).as_csv())
        return
    checker = home.checker()
    programs = checker.repertoire.programs
    chosen = [sessions.find(name, programs)] if name else sessions.catalogue(programs).values()
    verdicts = [_report_session(session, checker, bool(name)) for session in chosen]
    raise typer.Exit(0 if all(verdicts) else 1)


def _report_motion(name: str, motion: Motion, kept: store.Store, fix: bool) -> bool:
    print(f"motion {name!r}: {len(motion.curves)} joints, {motion.duration:.2f} s")
    found = limits.breaches(motion, kept.body)
    for breach in found[:MOST_BREACHES]:
        print(f"  {breach}")
    if len(found) > MOST_BREACHES:
        print(f"  and {len(found) - MOST_BREACHES} more")
    if found and fix:
        print(f"  fixed ({limits.remedies(found)}): it now takes {kept.mend(name).duration:.2f} s")
    elif found:
        print(f"  it cannot be played yet; import it with --fix to {limits.remedies(found)}")
    return fix or not found


def _report_session(session: Program, checker: Checker, in_full: bool) -> bool:
    problems, seconds = checker.problems(session), sum(map(checker.duration, session.steps))
    verdict = "not ready" if problems else f"about {sessions.clock(seconds)}, ready"
    print(f"session {session.name!r}: {len(session.steps)} steps, {verdict}")
    for number, step in enumerate(session.steps if in_full else (), start=1):
        print(f"{number:4}  {sessions.describe(step)}")
    for problem in problems:
        print(f"  {problem}")
    return not problems


@dataclass(frozen=True)
class _Home:
    """A robot's knowledge folder, which a running robot reads again whenever it changes."""

    profile: Profile
    folder: Path
    store: store.Store

    @classmethod
    def of(cls, robot: str, knowledge: Path | None) -> "_Home":
        profiles = map(load_profile, [robot] if robot else robots())
        profile = next((each for each in profiles if "therapy" in each.nodes), None)
        if profile is None:
            raise BadInput(f"the robot {robot!r} has no `therapy` node")
        folder = knowledge.expanduser() if knowledge else profile.folder
        if folder.exists() and not folder.is_dir():
            raise BadInput("is a file, and knowledge is kept in a folder", folder)
        return cls(profile, folder, store.Store(folder, body_of(profile)))

    def checker(self) -> Checker:
        own = load_skills(self.profile.skill_files("therapy", SKILLS))
        others = sorted(skill_names(self.profile))
        programs = {name: program for name, (_, program) in self._programs().items()}
        skills = {name: performer.skill for name, performer in own.items()}
        return Checker(Repertoire(skills, programs), self.store, others)

    def keep(self, session: Program, replace: bool) -> Program:
        known, checker = self._programs(), self.checker()
        for name in store.numbered(session.name):
            file, old = known.get(plain(name), (None, None))
            vacant = old is None or replace or old.steps == session.steps
            if vacant and plain(name) not in (*checker.elsewhere, sessions.PREVIEW):
                break
        session = session.model_copy(update={"name": name})
        refuse_recursion(session, checker.repertoire.programs)
        paths = (self.folder / "programs" / f"{each}.yaml" for each in store.numbered(slug(name)))
        file = file or next(path for path in paths if not path.exists())
        write_atomically(file, dump_item(session))
        return session

    def _programs(self) -> dict[str, tuple[Path, Program]]:
        found = {}
        for file in sorted(self.folder.rglob("*.y*ml*")):
            if not any(part.startswith(".") for part in file.relative_to(self.folder).parts):
                with contextlib.suppress(BadInput):  # the robot reports those when it starts
                    if isinstance(item := parse_item(read_text(file, LARGEST_FILE), file), Program):
                        found[plain(item.name)] = file, item
        return found
