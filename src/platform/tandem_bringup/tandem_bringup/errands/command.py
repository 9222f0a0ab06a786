"""`tandem errands`."""

import json
import random
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from tandem_bringup.commands.options import Knowledge, Seed, Settings
from tandem_bringup.errands.household import Household, Verdict
from tandem_bringup.errands.setting import Setting, Unstageable
from tandem_bringup.errands.staging import GOAL_VERBS, Staging
from tandem_bringup.layout import Layout, parse_settings
from tandem_bringup.narrator import Narrator
from tandem_bringup.player import headless
from tandem_bringup.rehearsal import Rehearsal, rehearse
from tandem_core.errors import BadInput, Refused
from tandem_core.files import read_text
from tandem_core.meaning import Act
from tandem_core.profile import load_profile
from tandem_core.site import Site
from tandem_floor.furnish import flat_for, furnish
from tandem_language import parse
from tandem_language.arena import Arena, Location, read_arena


@dataclass(frozen=True)
class Shift:
    """Errands to run one after another, on one robot that is started for them."""

    arena: Arena
    layout: Layout
    moved: float = 0.0

    def run(
        self,
        commands: Sequence[str],
        report: Callable[[Verdict, int], None],
        narrator: Narrator | None = None,
    ) -> None:
        """`report` gets each verdict, and the number of Soar's decisions that led to it."""
        words = replace(self.arena.vocabulary(), verbs=GOAL_VERBS)
        meanings = [parse(text, words).acts for text in commands]
        with tempfile.TemporaryDirectory(prefix="tandem-errands-") as folder:
            site = _flat(self.arena, [act for acts in meanings for act in acts], Path(folder))
            knowledge = self.layout.knowledge or Path(folder, "knowledge")
            layout = replace(headless(self.layout), site=str(site.path), knowledge=knowledge)

            async def work(robot: Rehearsal) -> None:
                household, decided = Household(robot), 0
                for text, acts in zip(commands, meanings, strict=True):
                    verdict = await self._errand(household, site, text, acts)
                    before, decided = (
                        decided,
                        int((await robot.operate("reasoner", "decisions"))[0]),
                    )
                    report(verdict, decided - before)

            rehearse(layout, work, (narrator or Narrator(None)).line)

    async def _errand(
        self, household: Household, site: Site, text: str, acts: Sequence[Act]
    ) -> Verdict:
        if not acts:
            return Verdict(text, False, "not understood")
        setting = Setting(site, random.Random(f"{self.layout.seed} {text}"))
        staging = Staging(setting, self.layout.profile.title, self.moved)
        try:
            staging.stage(acts)
            return await household.run(text, staging)
        except (Unstageable, Refused) as error:
            return Verdict(text, False, f"not tried: {error}")


def _flat(arena: Arena, acts: Sequence[Act], folder: Path) -> Site:
    """With a surface in every room, and wherever the commands take things from or to."""
    handled = [act for act in acts if act.object and act.action != "say"]
    used = {
        e.name for act in handled for e in (act.source, act.destination) if e and not act.person
    }
    used |= {act.source.name for act in handled if act.source}
    locations = [replace(at, placement=at.placement or at.name in used) for at in arena.locations]
    plan = flat_for(arena.rooms, locations, arena.categories)
    draft = Site(rooms=plan.rooms)
    furnished = {draft.room_at(place.at.point) for place in plan.places.values() if place.surface}
    locations += [Location(f"{r} table", r, True) for r in plan.rooms if r not in furnished]
    return furnish(arena.rooms, locations, folder, arena.categories, arena.people)


def errands(
    file: Annotated[Path, typer.Argument(metavar="COMMANDS", help="One command a line.")],
    arena: Annotated[Path, typer.Option(metavar="DIR", help="A RoboCup@Home arena.")],
    seed: Seed = 0,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")] = False,
    robot: Annotated[str, typer.Option(help="A robot's name, or its profile.")] = "reem",
    failing: Annotated[
        float, typer.Option(min=0, max=1, help="The share of skills that fail at random.")
    ] = 0.0,
    moved: Annotated[
        float,
        typer.Option(min=0, max=1, help="The share of things that are not where they belong."),
    ] = 0.0,
    verbose: Annotated[bool, typer.Option("--verbose", help="Show what is said.")] = False,
    knowledge: Knowledge = None,
    settings: Settings = None,
) -> None:
    """Carry out service commands in a simulated flat, and judge each by the simulator's truth."""
    commands = [line.strip() for line in read_text(file).split("\n") if line.strip()]
    profile, lists = load_profile(robot), read_arena(arena)
    if "reasoner" not in profile.nodes:
        raise BadInput("has no `reasoner` among its nodes, so it cannot run errands", profile.path)
    given = {"executive.mishaps": failing, "executive.seed": seed, **parse_settings(settings or ())}
    layout = Layout(profile, knowledge=knowledge, seed=seed, settings=given)
    done = []

    def report(verdict: Verdict, decisions: int) -> None:
        done.append(verdict.done)
        if as_json:
            told = {"text": verdict.text, "done": verdict.done, "why": verdict.why}
            line = json.dumps(told | {"seconds": round(verdict.seconds, 1), "decisions": decisions})
        else:
            line = f"{'done  ' if verdict.done else 'FAILED'} {verdict.text[:200]}"
            line += f"\n         {verdict.why}" * (not verdict.done)
        print(line, flush=True)

    if commands:
        narrator = Narrator(Console(stderr=True, highlight=False) if verbose else None)
        Shift(lists, layout, moved).run(commands, report, narrator)
    print(f"{sum(done)} of {len(done)} done.", file=sys.stderr)
