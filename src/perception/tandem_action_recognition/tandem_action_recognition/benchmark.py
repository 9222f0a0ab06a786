"""`tandem bench actions.clips`: few-shot recognition on public recordings of real people."""

import difflib
import random
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from statistics import mean

import numpy as np

from tandem_action_recognition.clip import Clip, read_clips
from tandem_action_recognition.episode import episode_of
from tandem_action_recognition.lesson import demonstration
from tandem_action_recognition.recogniser import Recogniser
from tandem_core.figures import Figure, public_data
from tandem_core.library import Library
from tandem_core.scene import Scene, Thing
from tandem_primitives.detector import Detector

SHOWINGS, DRAWS = 3, 50

Learner = Callable[[Sequence[int]], Callable[[int], str]]
"""Given the numbers of the clips that are shown, it names any other clip by its number."""


def clips() -> Iterator[Figure]:
    for file in sorted(public_data("clips").glob("*.jsonl*")):
        name, recorded = file.name.split(".")[0], list(read_clips(file))
        learners = (learner(recorded), _nearest_string(recorded))
        actors = {_actor(clip) for clip in recorded}
        cases = {f"{name}, {SHOWINGS} showings": {"shots": SHOWINGS}}
        if len(actors) > 1:
            cases[f"{name}, shown by another person"] = {"shots": SHOWINGS, "strangers": True}
        cases[f"{name}, 1 showing"] = {"shots": 1}
        for case, options in cases.items():
            ours, theirs = (recall(recorded, one, **options) for one in learners)
            target = "85%" if options == {"shots": SHOWINGS} else ""
            yield Figure(case, f"{ours:.1%}", f"{theirs:.1%} nearest string of primitives", target)


def recall(recorded: Sequence[Clip], learn: Learner, shots: int, strangers: int = False) -> float:
    """The mean over actions and draws. "Unknown" is wrong."""
    actors = sorted({_actor(clip) for clip in recorded})
    hits = defaultdict(list)
    for draw in range(DRAWS):
        chance, teacher = random.Random(draw), actors[draw % len(actors)]
        pools = defaultdict(list)
        for number, clip in enumerate(recorded):
            if not strangers or _actor(clip) == teacher:
                pools[clip.action].append(number)
        shown = [
            number for action in sorted(pools) for number in chance.sample(pools[action], shots)
        ]
        name = learn(shown)
        for number, clip in enumerate(recorded):
            if _actor(clip) != teacher if strangers else number not in shown:
                hits[clip.action].append(name(number) == clip.action)
    return float(mean(map(mean, hits.values())))


def _actor(clip: Clip) -> str:
    return next((track.agent for track in clip.tracks if track.agent), "")


def learner(recorded: Sequence[Clip]) -> Learner:
    episodes = {number: seen for number, clip in enumerate(recorded) if (seen := episode_of(clip))}

    def learn(shown: Sequence[int]) -> Callable[[int], str]:
        library = Library(demonstration(episodes[n], recorded[n].action) for n in shown)
        recogniser = Recogniser(library.actions)
        return lambda number: recogniser.recognise(episodes[number]).action

    return learn


def _nearest_string(recorded: Sequence[Clip]) -> Learner:
    strings = [list(_primitives(clip)) for clip in recorded]

    def learn(shown: Sequence[int]) -> Callable[[int], str]:
        matchers = {n: difflib.SequenceMatcher(b=strings[n], autojunk=False) for n in shown}

        def likeness(number: int, showing: int) -> float:
            matchers[showing].set_seq1(strings[number])
            return matchers[showing].ratio()

        return lambda number: recorded[max(shown, key=lambda n: likeness(number, n))].action

    return learn


def _primitives(clip: Clip) -> Iterator[str]:
    """With kinds in place of ids, so that they carry over to other things."""
    detector, kinds = Detector(), {"": ""} | {track.id: track.kind for track in clip.tracks}
    for frame in range(len(clip.tracks[0].positions)):
        things = (
            Thing(
                t.id, tuple(t.positions[frame]), t.size, visible=not np.isnan(t.positions[frame, 0])
            )
            for t in clip.tracks
        )
        for event in detector.update(Scene.of(things, frame / clip.fps)):
            first, second = sorted((kinds[event.subject], kinds[event.other]))
            if frame:
                yield f"{event.kind} {event.value} {first} {second}"
