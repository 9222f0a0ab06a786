"""`tandem bench language`: how much of what real people say is understood, and how quickly."""

import re
import statistics
import time
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from tandem_core.figures import Figure, public_data
from tandem_core.files import read_json_lines, read_text
from tandem_core.meaning import Act, Entity, Vocabulary
from tandem_language.arena import read_arena
from tandem_language.lexicon import lexicon
from tandem_language.phrases import LONGEST_NAME
from tandem_language.tokens import words_of
from tandem_language.understand import understood

Labels = dict[str, Any]
Reader = Callable[[str], Sequence[Act]]

_PRONOUNS = "it them him her one that this here there you yourself"
_LABELLED = (
    "largest smallest heaviest lightest thinnest leftmost rightmost left_of right_of above below "
    "behind male female sitting standing lying"
)


def language() -> Iterator[Figure]:
    league = read_arena(public_data("arenas", "2018")).vocabulary()
    huric, crowd = (
        [row for _, row in read_json_lines(public_data("commands", file))]
        for file in ("huric.jsonl", "gpsr_crowd.jsonl")
    )
    unread = [row for row in crowd if is_held_out(row["text"])]
    yield _labelled("HuRIC", huric, Vocabulary(), "90% right, at most 5% misread")
    yield _labelled("Crowd paraphrases", crowd, league, "85% right")
    yield _labelled("Crowd paraphrases, held out", unread, league, "85% right")

    vocabulary = read_arena(public_data("arenas", "2024")).vocabulary()
    commands = read_text(public_data("commands", "gpsr_2024.txt")).splitlines()
    count = sum(bool(understood(command, vocabulary).acts) for command in commands)
    yield Figure("GPSR 2024 commands understood", f"{count} of {len(commands)}", target="all")
    changing = (replace(vocabulary, verbs=frozenset([f"verb{n}"])) for n in range(len(commands)))
    for case, vocabularies in (("", [vocabulary] * len(commands)), (", new vocabulary", changing)):
        median = statistics.median(_cpu_times(commands, vocabularies)) * 1000
        yield Figure(f"Median CPU time a sentence{case}", f"{median:.1f} ms", target="under 5 ms")


def is_held_out(text: str) -> bool:
    """The sixth of the paraphrases that is not to be read by whoever works on the grammar."""
    return zlib.crc32(text.encode()) % 12 in (0, 3)


def agrees(labels: Labels, acts: Sequence[Act]) -> bool:
    """HuRIC labels every act and its head words. The crowd's labels give only the outcome."""
    if "acts" in labels:
        wanted = labels["acts"]
        return len(acts) == len(wanted) and all(map(_frame_agrees, wanted, acts))
    named = [e for act in acts for role, e in act.roles().items() if role != "instrument"]
    named += [entity.anchor for entity in named if entity.anchor]
    qualities = {quality for entity in named for quality in entity.qualities}
    return (
        bool(acts)
        and acts[-1].action in labels["final"]
        and qualities & set(_LABELLED.split()) == set(labels["qualities"])
        and all(any(_names(entity, word) for entity in named) for word in labels["mentions"])
    )


def _labelled(title: str, rows: Sequence[Labels], vocabulary: Vocabulary, target: str) -> Figure:
    measured = _score(rows, lambda text: understood(text, vocabulary).acts)
    return Figure(
        f"{title} ({len(rows)})", measured, f"keywords: {_score(rows, _by_keywords)}", target
    )


def _score(rows: Sequence[Labels], read: Reader) -> str:
    readings = [(row, read(row["text"])) for row in rows]
    right = sum(agrees(row, acts) for row, acts in readings)
    misread = sum(bool(acts) for _, acts in readings) - right
    return f"{right / len(rows):.1%} right, {misread / len(rows):.1%} misread"


def _by_keywords(text: str) -> list[Act]:
    """No grammar: each verb in its last sense, with the words up to the next as its roles."""
    words, known = words_of(text), lexicon()
    verbs = [
        (n, found) for n in range(len(words)) if (found := known.senses.at(words, n, len(words)))
    ]
    acts = []
    for (_, (senses, start)), (end, _) in zip(
        verbs, [*verbs[1:], (len(words), None)], strict=False
    ):
        content = [word for word in words[start:end] if word not in known.function_words]
        qualities = tuple(filter(None, map(known.qualities.get, content)))
        thing, goal = Entity(" ".join(content[:2]), qualities), Entity(" ".join(content[-2:]))
        acts.append(Act(senses[-1].action, object=thing, destination=goal))
    return acts


def _frame_agrees(wanted: Labels, act: Act) -> bool:
    return act.action in wanted["actions"] and all(
        head["head"] in _PRONOUNS.split()
        or any(_names(getattr(act, role), head["head"]) for role in head["roles"])
        for head in wanted["heads"]
    )


def _names(entity: Entity | None, head: str) -> bool:
    words = re.findall(r"\w+", entity.name.lower() if entity else "")
    wanted = head.split()[-1]
    return len(words) <= LONGEST_NAME and any(
        wanted + ending == word or word + ending == wanted
        for word in words
        for ending in ("", "s", "es")
    )


def _cpu_times(texts: Iterable[str], vocabularies: Iterable[Vocabulary]) -> Iterator[float]:
    for text, vocabulary in zip(texts, vocabularies, strict=True):
        start = time.process_time()
        understood(text, vocabulary)
        yield time.process_time() - start
