"""`tandem bench speed.growth`: start-up and replies, with ten times as much known."""

import itertools
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import median

from tandem_bringup import player
from tandem_bringup.benchmarks.speed.live import live, table
from tandem_bringup.layout import Layout
from tandem_bringup.rehearsal import Rehearsal, rehearse
from tandem_bringup.scenario import Deed
from tandem_core.figures import Figure
from tandem_core.files import read_text, write_atomically
from tandem_core.library import Item, dump_item, parse_item
from tandem_core.profile import load_profile
from tandem_core.program import Program, Step

FEW = 100
FACTS_EACH = 10
QUESTIONS = ("Where is the toy?", "Who can reach the die?", "What can you do?")


def figures() -> Iterator[Figure]:
    layout = player.headless(Layout(load_profile("bert2")))
    shown = _an_action(layout)
    few, many = (_measure(layout, shown, count) for count in (FEW, 10 * FEW))
    known = f"{10 * FEW:,} actions, {10 * FEW:,} plans and {10 * FEW * FACTS_EACH:,} facts"
    for case, before, after in zip(("start-up", "a reply"), few, many, strict=True):
        measured = f"{1000 * after:.0f} ms, {after / before:.1f}x"
        yield Figure(
            f"With {known}: {case}", measured, f"{1000 * before:.0f} ms with a tenth", "10x"
        )


def _an_action(layout: Layout) -> Item:
    async def teach(robot: Rehearsal) -> None:
        await robot.stagehand.set_scene(table())
        await robot.say("Watch my actions.")
        await robot.do(Deed(action="touch", object="toy"))
        await robot.say("Larry tapped the toy.")

    with tempfile.TemporaryDirectory(prefix="tandem-knowledge-") as folder:
        rehearse(replace(layout, knowledge=Path(folder)), teach)
        return parse_item(read_text(next(Path(folder).glob("actions/*/*.yaml"))))


def _measure(layout: Layout, action: Item, count: int) -> tuple[float, float]:
    async def ask(robot: Rehearsal) -> tuple[float, float]:
        ready, delays = time.perf_counter() - start, []
        await robot.stagehand.set_scene(table())
        answered: list[float] = []
        robot.on_line = lambda _: answered.append(time.perf_counter())
        for question in QUESTIONS * 7:
            answered.clear()
            await robot.say(question)
            delays.append(answered[1] - answered[0])
        return ready, median(delays)

    with tempfile.TemporaryDirectory(prefix="tandem-knowledge-") as folder:
        _fill(Path(folder), action, count)
        start = time.perf_counter()
        return live(replace(layout, knowledge=Path(folder)), ask)


def _fill(folder: Path, action: Item, count: int) -> None:
    syllables = [consonant + vowel for consonant in "bdgkvz" for vowel in "aiu"]
    words = ["".join(parts) for parts in itertools.product(syllables, repeat=3)][:count]
    steps = (Step(who="A", do="touch", arguments={"object": "toy"}), Step(who="B", wait=1))
    for word in words:
        plan = Program(name=f"{word} game", roles=("A", "B"), steps=steps)
        write_atomically(folder / "programs" / f"{word}.yaml", dump_item(plan))
        shown = action.model_copy(update={"name": word})
        write_atomically(folder / "actions" / word / "shown.yaml", dump_item(shown))
    pairs = itertools.product(words, range(FACTS_EACH))
    facts = "".join(f"<urn:{word}{n}> a <urn:{word}> .\n" for word, n in pairs)
    write_atomically(folder / "ontologies" / "many.ttl", facts)
