"""The main job with other verbs, names, things, places and seeds: `tandem bench job`."""

import random
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tandem_bringup import player
from tandem_bringup.layout import Layout
from tandem_bringup.narrator import Narrator
from tandem_bringup.player import Outcome
from tandem_bringup.scenario import Scenario
from tandem_core import schema
from tandem_core.colours import COLOURS
from tandem_core.figures import Figure
from tandem_core.profile import load_profile
from tandem_language import past_tense, third_person

TRIALS = 10

_PEOPLE = ("Ann", "Bo", "Chloé", "Dev", "Mary Jane", "O'Neill", "Sam", "Yusuf")
_PRIZES = ("marble", "gem", "rubber duck", "egg", "widget", "key")
_COVERS = ("lid", "hat", "shoe box", "bucket", "dome")
_EXTRAS = ("mug", "book", "salt shaker", "stone", "doohickey")
_PLANS = ("treasure hunt", "free the prisoner", "tidy up", "peekaboo")
_MOVES = ("put", "move", "place", "shift", "stow", "zorp", "transfer")
_WATCHED = {
    "cover": ("cover", "hide", "cap", "blick"),
    "uncover": ("uncover", "reveal", "expose", "dax"),
    "take": ("take", "remove", "steal", "wug"),
    "put": ("put", "return", "deposit", "fep"),
    "touch": ("touch", "tap", "poke", "gorp"),
}

Cue = dict[str, Any]


@dataclass(frozen=True)
class _Setting:
    """One table: the prize `a` at `home`, the cover `b` at `aside`, and `c` at `goal`."""

    things: list[dict[str, str]]
    names: dict[str, str]
    people: list[str]
    home: str
    aside: str
    goal: str


def invent(seed: int, teacher: str, pupil: str) -> Scenario:
    """`teacher` is taught five actions, a command and a plan; `pupil` uses them all."""
    chance = random.Random(seed)
    names = dict(zip("abc", map(chance.choice, (_PRIZES, _COVERS, _EXTRAS)), strict=True))
    verbs = {action: chance.choice(words) for action, words in _WATCHED.items()}
    move, plan = chance.choice(_MOVES), chance.choice(_PLANS)
    places = chance.sample(["left", "middle", "right"], 3)
    first, second = (_setting(chance, names, places) for _ in range(2))
    lesson = _watching(first, verbs, teaching=True) + _telling(first, move, plan)
    exam = _watching(second, verbs, teaching=False) + _playing(second, plan)
    part = {"robot": pupil, "things": second.things, "people": second.people, "steps": exam}
    whole = {"robot": teacher, "things": first.things, "people": first.people, "steps": lesson}
    return schema.validate(Scenario, {**whole, "then": part})


def _setting(chance: random.Random, names: dict[str, str], places: list[str]) -> _Setting:
    shapes = [chance.choice(["ball", "block", "cylinder", "cup"]) for _ in range(2)]
    rows = zip(
        "abc", (shapes[0], "box", shapes[1]), chance.sample(list(COLOURS), 3), places, strict=True
    )
    things = [
        {"id": name, "name": names[name], "shape": shape, "colour": colour, "at": place}
        | {"size": chance.choice(["small", "usual", "large"])}
        for name, shape, colour, place in rows
    ]
    return _Setting(things, names, chance.sample(_PEOPLE, 2), *places)


def _do(who: str, action: str, thing: str, **more: str) -> Cue:
    return {"do": {"who": who, "action": action, "object": thing, **more}}


def _watching(table: _Setting, verbs: dict[str, str], teaching: bool) -> list[Cue]:
    who, names = table.people[0], table.names
    deeds = [
        (_do(who, "take", "c"), f"the {names['c']}"),
        (_do(who, "put", "c", to=table.goal), f"the {names['c']}"),
        (_do(who, "touch", "a"), f"the {names['a']}"),
        (_do(who, "cover", "a", **{"with": "b"}), f"the {names['a']} with the {names['b']}"),
        (_do(who, "uncover", "a"), f"the {names['a']}"),
    ]
    cues: list[Cue] = [{"say": "Watch my actions."}]
    for deed, things in deeds:
        verb = verbs[deed["do"]["action"]]
        if teaching:
            told = {"say": f"{who} {past_tense(verb)} {things}."}
            cues += [deed, {"expect": "need to learn"}, told, {"expect": f'I know "{verb}"'}]
        else:
            cues += [deed, {"expect": f"I saw {who} {verb} {things}"}]
    return [*cues, {"say": "It is finished."}, _do(who, "take", "c")]


def _telling(table: _Setting, move: str, plan: str) -> list[Cue]:
    prize, cover, (one, other) = table.names["a"], table.names["b"], table.people
    return [
        _do(one, "put", "b", to=table.aside),
        {"say": f"{move.capitalize()} the {prize} to the {table.goal}."},
        {"expect": "explain it to me"},
        {"say": f"Grasp the {prize}."},
        {"say": f"Release the {prize} on the {table.goal}."},
        {"say": "It is finished."},
        {"check": {"a": {"place": table.goal, "held_by": None}}},
        {"say": f"Learn a shared plan called {plan}."},
        {"say": f"{one} grasps the {cover}."},
        {"say": f"{other} {third_person(move)} the {prize} to the {table.goal}."},
        {"say": f"{one} releases the {cover} on the {table.home}."},
        {"say": "It is finished."},
        {"expect": "3 steps"},
    ]


def _playing(table: _Setting, plan: str) -> list[Cue]:
    who = table.people[0]
    hide = _do(who, "cover", "a", **{"with": "b"})
    solved = {"a": {"place": table.goal, "covered_by": None}, "b": {"place": table.home}}
    ending: list[Cue] = [{"expect": "we did it"}, {"expect_no": "wrong step"}, {"check": solved}]
    return [
        hide,
        {"say": f"Let's do {plan}."},
        {"say": "You go first."},
        {"check": {"b": {"held_by": "robot"}}},
        _do(who, "put", "a", to=table.goal),
        *ending,
        _do(who, "put", "b", to=table.aside),
        _do(who, "put", "a", to=table.home),
        hide,
        {"say": "Let's swap roles."},
        _do(who, "grasp", "b"),
        _do(who, "release", "b", to=table.home),
        *ending,
    ]


def trial(seed: int, narrator: Narrator | None = None) -> list[Outcome]:
    """The teacher's outcome and the pupil's. The robots change places from seed to seed."""
    robots = ("icub", "bert2") if seed % 2 else ("bert2", "icub")
    with tempfile.TemporaryDirectory(prefix="tandem-knowledge-") as folder:
        outcomes = []
        for part in invent(seed, *robots).parts():
            layout = Layout(load_profile(part.robot), knowledge=Path(folder), seed=seed)
            outcomes.append(player.play(part, player.headless(layout), narrator))
    return outcomes


def figures() -> Iterator[Figure]:
    outcomes: dict[str, list[Outcome]] = {"BERT2": [], "iCub": []}
    whole = 0
    for seed in range(TRIALS):
        parts = trial(seed)
        whole += not any(part.failures for part in parts)
        for title, part in zip(outcomes, parts[::-1] if seed % 2 else parts, strict=True):
            outcomes[title].append(part)
            for failure in part.failures[:1]:
                print(f"seed {seed}, {title}: {failure}", file=sys.stderr)
    yield Figure("Jobs with every check met", f"{whole} of {TRIALS}")
    for title, played in outcomes.items():
        pace = sum(part.simulated for part in played) / sum(part.elapsed for part in played)
        yield Figure(f"Pace of {title}'s scenarios", f"{pace:.1f}x", "1x: real time", "5x")
