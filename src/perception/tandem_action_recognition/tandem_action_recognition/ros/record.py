"""`tandem record`."""

import asyncio
import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from tandem_action_recognition.clip import Clip, dump_clip, read_clips
from tandem_action_recognition.history import History
from tandem_core.errors import BadInput, Unavailable
from tandem_core.events import Observation
from tandem_core.files import read_text, update_atomically
from tandem_core.names import ROBOT
from tandem_msgs import msg
from tandem_ros import convert, qos, session
from tandem_ros.loop import wall_timeout
from tandem_ros.node import TandemNode

LONGEST = 120.0


def record(
    file: Annotated[Path, typer.Argument(help="The clip is added to this JSON Lines file.")],
    action: Annotated[
        str, typer.Option(help="What is shown. By default, what it is recognised as.")
    ] = "",
    seconds: Annotated[
        float, typer.Option(min=0, max=LONGEST, help="How long; 0 for the next action.")
    ] = 0.0,
    namespace: Annotated[str, typer.Option(help="The robot's namespace.")] = "",
    patience: Annotated[float, typer.Option(min=0, help="Seconds to wait at most.")] = 300.0,
) -> None:
    """Save a demonstration from a running robot as a clip."""
    file = file.expanduser()
    if file.suffix == ".gz":
        raise BadInput("clips are added as plain text; name the file `.jsonl`", file)
    # A file that is no list of clips is refused before anyone performs.
    taken = {clip.id for clip in read_clips(file)} if file.exists() else set()
    if not all(part.isidentifier() and part.isascii() for part in namespace.split("/") if part):
        raise BadInput(f"{namespace!r} is not a ROS namespace")

    async def main(running: session.Session) -> Clip:
        recorder = Recorder(running.probe("recorder", "/" + namespace.strip("/")))
        return await recorder.record(seconds, patience)

    clip = session.run(main)
    name = next(str(number) for number in range(1, len(taken) + 2) if str(number) not in taken)
    clip = replace(clip, id=name, action=action.strip() or clip.action)

    def with_clip() -> str:
        before = read_text(file).rstrip("\n") if file.exists() else ""
        return f"{before}\n{dump_clip(clip)}\n".lstrip("\n")

    update_atomically(file, with_clip)
    print(f"Saved clip {name} ({clip.action or 'unnamed'}) in {file}.", file=sys.stderr)


class Recorder:
    def __init__(self, node: TandemNode) -> None:
        self._node = node
        self._history = History(LONGEST + 1)
        self._observations: list[Observation] = []
        self._changed = asyncio.Event()
        node.create_subscription(msg.Things, "egosphere/scene", self._see, qos.STREAM)
        node.create_subscription(
            msg.Observation, "recognition/observations", self._note, qos.EVENTS
        )

    async def record(self, seconds: float, patience: float) -> Clip:
        """The next `seconds` or, for 0, the next action that is seen from its start."""
        awaited = f"no scene came on {self._node.resolve_topic_name('egosphere/scene')}"
        try:
            async with wall_timeout(patience + seconds):
                while not self._history.latest:
                    await self._next()
                start, awaited = self._history.latest.time, "nobody did anything"
                print("Recording.", file=sys.stderr)
                while (clip := self._cut(start, seconds)) is None:
                    await self._next()
                return clip
        except TimeoutError:
            raise Unavailable(f"{awaited} in {patience + seconds:g} s") from None

    def _cut(self, start: float, seconds: float) -> Clip | None:
        scene = self._history.latest
        names = [thing.id for thing in scene if thing.agent != ROBOT]
        if seconds:
            over = scene.time >= start + seconds
            return self._history.clip(names, start, start + seconds) if over else None
        for seen in self._observations:
            if start <= seen.start and seen.end <= scene.time + 1e-3:
                clip = self._history.clip(names, seen.start, seen.end)
                return replace(
                    clip, action=seen.action, objects=seen.objects if seen.action else ()
                )
        return None

    async def _next(self) -> None:
        self._changed.clear()
        await self._changed.wait()

    def _see(self, message: msg.Things) -> None:
        self._history.add(convert.scene_from_msg(message))
        self._changed.set()

    def _note(self, message: msg.Observation) -> None:
        self._observations.append(convert.observation_from_msg(message))
        self._changed.set()
