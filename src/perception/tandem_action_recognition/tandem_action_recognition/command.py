"""`tandem recognize`."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

from tandem_action_recognition.bags import is_bag, read_bag
from tandem_action_recognition.clip import Clip, read_clips
from tandem_action_recognition.episode import episode_of
from tandem_action_recognition.lesson import demonstration
from tandem_action_recognition.recogniser import Recogniser, Verdict
from tandem_core.documents import Demonstration
from tandem_core.errors import BadInput, TandemError
from tandem_core.library import Library

NOTHING_SEEN = "no object is ever seen in it"


def recognize(
    recordings: Annotated[list[Path], typer.Argument(help="Clips, bags, or folders of them.")],
    teach: Annotated[
        list[Path], typer.Option(help="Recordings with their actions named. May be repeated.")
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print a JSON line a clip.")] = False,
) -> None:
    """Learn actions from recordings, and name the action in others."""
    showings = [_showing(clip, file) for file, clip in _clips(teach)]
    if not showings:
        raise BadInput("holds no clip to learn from", teach[0])
    recogniser = Recogniser(Library(showings).actions)
    for _, clip in _clips(recordings):
        episode = episode_of(clip)
        verdict = recogniser.recognise(episode) if episode else Verdict("", (), 0.0, NOTHING_SEEN)
        agent = episode.agent if episode else ""
        if as_json:
            answer = {"id": clip.id, "action": verdict.action or None, "agent": agent or None}
            details = {"objects": verdict.objects, "confidence": verdict.confidence}
            print(json.dumps(answer | details | {"reason": verdict.reason}))
        else:
            named = f"{verdict.action} ({verdict.confidence:.0%})" if verdict.action else "unknown"
            parts = ", ".join(filter(None, (agent, *verdict.objects)))
            print(f"{clip.id}: {named}{parts and f' [{parts}]'}: {verdict.reason}")


def _clips(paths: Iterable[Path]) -> list[tuple[Path, Clip]]:
    """All are read before any is answered, so that a bad file gives no half of an answer."""
    found = []
    for path in map(Path.expanduser, paths):
        if is_bag(path):
            found.append((path, read_bag(path)))
        elif path.is_dir():
            inside = [one for one in path.iterdir() if is_bag(one) or ".jsonl" in one.suffixes]
            if not inside:
                raise BadInput("has no `metadata.yaml`, and holds no clips or bags", path)
            found += _clips(sorted(inside))
        else:
            found += [(path, clip) for clip in read_clips(path)]
    return found


def _showing(clip: Clip, file: Path) -> Demonstration:
    place = f"clip {clip.id}"
    if not clip.action:
        raise BadInput("has no `action`, so nothing can be learned from it", file, place)
    episode = episode_of(clip)
    if episode and not set(clip.objects) <= set(episode.things):
        episode = episode_of(clip, clip.objects[0]) or episode
    if episode is None:
        raise BadInput(NOTHING_SEEN, file, place)
    try:
        return demonstration(episode, clip.action, clip.objects)
    except TandemError as error:
        raise BadInput(str(error), file, place) from error
