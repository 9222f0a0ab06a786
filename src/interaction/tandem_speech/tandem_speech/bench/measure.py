"""Real voices, chatter and commands, through the code that the node runs."""

import random
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import cycle
from pathlib import Path

import numpy as np

from tandem_core.figures import Figure, public_data
from tandem_core.files import read_bytes, read_text
from tandem_language import parse
from tandem_speech.audio import RATE, Samples, from_wav, resample, trimmed
from tandem_speech.bench.voices import in_a_room, speakers
from tandem_speech.grammar import Grammar, Kind, wordings, written
from tandem_speech.listener import Line, hear_recording
from tandem_speech.recogniser import STOP, Recogniser, Recognition
from tandem_speech.sphinx import FrontEnd, GrammarSearch, words_of
from tandem_speech.table_top import TABLE_TOP
from tandem_speech.voice import synthesise

COMMANDS = 100
ANSWERS = ("yes", "no", "stop")
OWN_LINES = (
    "I am putting the toy on the left.",
    "I saw Larry cover the toy with the box.",
    "Ok. Now I know. What kind of object is it?",
    "It is your turn to grasp the box.",
    "Stop!",
    "Say stop if anything goes wrong.",
    "I had to stop. Shall I go on?",
    "Did you say yes?",
    "Grasp the toy.",
    "What can you do?",
)


@dataclass(frozen=True)
class Trial:
    said: str
    speaker: str
    found: list[Recognition]
    plainly: str
    """What the same grammar hears with nothing to weigh it against."""

    @property
    def understood(self) -> bool:
        return len(self.found) == 1 and self.found[0].sure and self.means(self.found[0].text)

    @property
    def confirmable(self) -> bool:
        return len(self.found) == 1 and self.means(self.found[0].text)

    @property
    def misled(self) -> bool:
        """Whether the robot is sure of anything that was not said, even a mere "hello"."""
        return any(found.sure and not self.means(found.text) for found in self.found)

    @property
    def plainly_misled(self) -> bool:
        return bool(self.plainly) and not self.means(self.plainly)

    def means(self, text: str) -> bool:
        return bool(_gist(text)) and _gist(text) == _gist(self.said)


class Trials:
    def __init__(self) -> None:
        self.heard = self.spent = 0.0
        self._recogniser = Recogniser()
        self._front_end, self._plain = FrontEnd(), GrammarSearch()
        self._automaton = Grammar(TABLE_TOP).automaton

    def run(self, said: str, speaker: str, samples: Samples) -> Trial:
        start = time.process_time()
        found = hear_recording(self._recogniser, samples, TABLE_TOP)
        self.spent += time.process_time() - start
        self.heard += len(samples) / RATE
        plainly = self._plain(self._front_end(trimmed(samples)), self._automaton)
        return Trial(said, speaker, found, written(words_of(plainly)))

    def synthetic(self, sentences: Sequence[str]) -> list[Trial]:
        turns = zip(sentences, cycle(speakers().items()))
        return [self.run(text, name, np.pad(say(text), RATE // 4)) for text, (name, say) in turns]


def real_voices() -> Iterator[Figure]:
    runner = Trials()
    trials = [runner.run(*recording) for recording in _recordings()]
    answers = [trial for trial in trials if trial.said in ANSWERS]
    others = [trial for trial in trials if trial.said not in ANSWERS]
    yield Figure(
        "Real voices: yes, no or stop is understood",
        _share([trial.understood for trial in answers]),
        _plain([trial.means(trial.plainly) for trial in answers]),
        "at least 95%",
    )
    yield Figure(
        "Real voices: another word becomes a command that was not said",
        _share([trial.misled for trial in others]),
        _plain([trial.plainly_misled for trial in others]),
        "at most 5%",
    )


def chatter() -> Iterator[Figure]:
    runner = Trials()
    trials = runner.synthetic(read_text(Path(__file__).with_name("chatter.txt")).splitlines())
    yield Figure(
        f"Chatter in {len(speakers())} synthetic voices becomes a command",
        _share([any(found.sure for found in trial.found) for trial in trials]),
        _plain([bool(trial.plainly) for trial in trials]),
        "at most 5%",
    )
    doubted = [any(not found.sure for found in trial.found) for trial in trials]
    yield Figure('... makes the robot ask "Did you say ...?"', _share(doubted))
    yield Figure("Processor time for each second of it", f"{runner.spent / runner.heard:.2f} s")


def commands() -> Iterator[Figure]:
    trials = Trials().synthetic(sentences(COMMANDS, random.Random(1)))
    for engine in dict.fromkeys(trial.speaker.split()[0] for trial in trials):
        own = [trial for trial in trials if trial.speaker.startswith(engine)]
        yield Figure(
            f"The grammar's sentences in {engine} voices are understood at once",
            _share([trial.understood for trial in own]),
            _plain([trial.means(trial.plainly) for trial in own]),
        )
        yield Figure("... or after a confirmation", _share([trial.confirmable for trial in own]))
        yield Figure(
            "... are taken for another sentence",
            _share([trial.misled for trial in own]),
            _plain([trial.plainly_misled for trial in own]),
        )


def talking_over() -> Iterator[Figure]:
    """The robot's voice comes back through a simulated room, as loud as the person's."""
    recogniser, rng = Recogniser(), np.random.default_rng(0)
    stops = [samples for said, _, samples in _recordings() if said == "stop"]

    def heard(text: str, stop: Samples | None = None) -> tuple[list[Recognition], ...]:
        """With the line known to be the robot's, and without."""
        line = Line(text, synthesise(text), sounding=True)
        sound = np.pad(in_a_room(line.samples, rng), (0, RATE))
        if stop is not None:
            start = round(rng.uniform(0.3, 0.8) * RATE)
            sound[start : start + len(stop)] += stop * (np.abs(sound).max() / np.abs(stop).max())
        return tuple(hear_recording(recogniser, sound, TABLE_TOP, own) for own in ([line], []))

    alone = [heard(text) for text in OWN_LINES]
    yield Figure(
        "The robot takes its own line for a person's",
        _share([bool(ours) for ours, _ in alone]),
        f"no cancelling: {np.mean([bool(raw) for _, raw in alone]):.1%}",
    )
    mixed = [heard(text, stop) for stop, text in zip(stops, cycle(OWN_LINES[:4]))]
    yield Figure(
        'A real voice\'s "stop" is heard while the robot talks',
        _share([STOP in ours for ours, _ in mixed]),
        f"no cancelling: {np.mean([STOP in raw for _, raw in mixed]):.1%}",
    )


def sentences(count: int, rng: random.Random) -> list[str]:
    """Different sentences with no new name, about half of them commands and narrations."""
    grammar = Grammar(TABLE_TOP)
    actions = [*wordings().sentences, *["command", "narration"] * 15]
    found: dict[str, None] = {}
    while len(found) < count:
        words = grammar.sample(rng, rng.choice(actions))
        if all(word.kind in (Kind.KNOWN, Kind.UNTAUGHT) for word in words):
            found[written(words)] = None
    return list(found)


def _recordings() -> Iterator[tuple[str, str, Samples]]:
    for line in read_text(public_data("speech", "transcripts.tsv")).splitlines():
        name, said = line.split("\t")
        file = public_data("speech", name)
        yield said, name, resample(*from_wav(read_bytes(file), file))


def _gist(text: str) -> list[object]:
    """A sentence's meaning, apart from its tense and its articles."""
    return [
        (
            (act.action, act.lemma, act.agent, act.relation, act.topic),
            {role: replace(entity, definite=True) for role, entity in act.roles().items()},
        )
        for act in parse(text, TABLE_TOP.vocabulary).acts
    ]


def _share(outcomes: Sequence[bool]) -> str:
    return f"{np.mean(outcomes):.1%} ({sum(outcomes)} of {len(outcomes)})"


def _plain(outcomes: Sequence[bool]) -> str:
    return f"plain grammar: {np.mean(outcomes):.1%}"
