"""`tandem bench errands`: the league's commands, carried out by REEM in the simulated flat."""

import os
import random
from collections.abc import Iterator, Sequence

from tandem_bringup.errands.command import Shift
from tandem_bringup.errands.household import Verdict
from tandem_bringup.layout import Layout
from tandem_core.figures import Figure, public_data
from tandem_core.files import read_text
from tandem_core.profile import load_profile
from tandem_language.arena import read_arena

REPEATED = 20


def figures() -> Iterator[Figure]:
    commands = read_text(public_data("commands", "gpsr_2024.txt")).splitlines()
    count = min(len(commands), int(os.environ.get("TANDEM_ERRANDS", 100)))
    commands = random.Random(0).sample(commands, count)

    verdicts, _ = _run(commands)
    yield Figure(f"Errands done, of {count}", _share(verdicts), target="95%")

    verdicts, _ = _run(commands, failing=0.2, moved=0.5)
    yield Figure("With one skill in five failing, and things moved", _share(verdicts), target="90%")
    silent = sum(not verdict.explained for verdict in verdicts)
    yield Figure("Of those, not done and with no spoken reason", str(silent), target="0")
    yield Figure("Of those, hung", str(sum(verdict.hung for verdict in verdicts)), target="0")

    few = commands[:REPEATED]
    _, decisions = _run(few + few)
    first, second = sum(decisions[: len(few)]), sum(decisions[len(few) :])
    case = f"Soar's decisions in a second run of {len(few)} errands"
    yield Figure(case, str(second), f"the first run: {first}", "fewer")


def _run(
    commands: Sequence[str], failing: float = 0.0, moved: float = 0.0
) -> tuple[list[Verdict], list[int]]:
    results: list[tuple[Verdict, int]] = []
    layout = Layout(load_profile("reem"), settings={"executive.mishaps": failing})
    shift = Shift(read_arena(public_data("arenas", "2024")), layout, moved)
    shift.run(commands, lambda *result: results.append(result))
    return [verdict for verdict, _ in results], [decisions for _, decisions in results]


def _share(verdicts: Sequence[Verdict]) -> str:
    return f"{sum(verdict.done for verdict in verdicts) / len(verdicts):.1%}"
