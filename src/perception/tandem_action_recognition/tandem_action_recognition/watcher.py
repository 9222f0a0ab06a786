"""Says what people do in a stream of scenes, and keeps each episode a while, to be named."""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tandem_action_recognition.clip import Clip
from tandem_action_recognition.episode import Episode, episode_of
from tandem_action_recognition.grip import Bout
from tandem_action_recognition.history import History
from tandem_action_recognition.lesson import demonstration
from tandem_action_recognition.recogniser import Recogniser
from tandem_action_recognition.segmenter import Segmenter
from tandem_core.documents import Demonstration
from tandem_core.errors import Refused
from tandem_core.events import Observation, Primitive
from tandem_core.scene import Kind, Scene
from tandem_core.workspace import Workspace
from tandem_primitives.noise import lengths

REMEMBERED = 50
"""Observations that can still be taught."""

LONGEST = 25.0
"""Seconds. Of a longer bout, only the end is kept."""

WALKS = 0.3
"""Metres that a person goes with their own things before it is a walk, and not an action."""

SHORTEST_PERIOD = 0.015
"""Seconds. People do nothing that needs scenes closer together."""

CLOCK_JUMP = 2.0
"""Seconds between two scenes, either way, across which nothing is one action."""

BYSTANDERS = 6
"""How many things near each end of the handled thing's way are looked at with it."""


@dataclass(frozen=True)
class _Seen:
    observation: Observation
    episode: Episode
    primitives: list[Primitive]


class Watcher:
    def __init__(self, workspace: Workspace, first_id: int = 1) -> None:
        self.recogniser = Recogniser({})
        self._workspace = workspace
        self._next_id = first_id
        self._seen: deque[_Seen] = deque(maxlen=REMEMBERED)
        self._primitives: deque[Primitive] = deque(maxlen=5000)
        self._start_afresh()

    def see(self, scene: Scene) -> list[Observation]:
        passed = scene.time - self._history.latest.time
        if abs(passed) > CLOCK_JUMP:
            self._start_afresh()
        elif passed < SHORTEST_PERIOD:
            return []
        self._history.add(scene)
        return [seen for bout in self._segmenter.update(scene) if (seen := self._observe(bout))]

    def note(self, primitive: Primitive) -> None:
        self._primitives.append(primitive)
        # Primitives travel beside the scenes, so the last of a bout may come after its end.
        for seen in list(self._seen)[-4:]:
            if seen.observation.start <= primitive.time <= seen.observation.end:
                seen.primitives.append(primitive)

    def lesson(
        self,
        observation: int,
        action: str,
        objects: Sequence[str] = (),
        preposition: str = "",
        teacher: str = "",
    ) -> Demonstration:
        """What a recent observation shows of an action. Raises `Refused`."""
        seen = next((seen for seen in self._seen if seen.observation.id == observation), None)
        if seen is None:
            raise Refused(f"observation {observation} is not among the last {REMEMBERED}")
        named = objects or seen.observation.objects
        return demonstration(seen.episode, action, named, seen.primitives, preposition, teacher)

    def _start_afresh(self) -> None:
        self._history = History(LONGEST)
        self._segmenter = Segmenter(self._workspace.table_height)
        self._primitives.clear()

    def _observe(self, bout: Bout) -> Observation | None:
        scene = self._history.latest
        bout = replace(bout, start=max(bout.start, bout.end - LONGEST))
        clip = self._clip(bout)
        episode = episode_of(clip, bout.thing, bout.hand, self._workspace.far_edge)
        if episode is None or not (bout.hand or "moved" in episode.outcome):
            return None
        if episode.outcome.fetched and "kept" in episode.outcome and _walked(clip):
            return None
        places = {name: scene[name].position for name in episode.things}
        if bout.landing is not None:
            places[bout.thing] = tuple(bout.landing.tolist())
        verdict = self.recogniser.recognise(episode)
        observation = Observation(
            id=self._next_id,
            start=bout.start,
            end=bout.end,
            action=verdict.action,
            agent=episode.agent,
            objects=verdict.objects,
            positions=tuple(places[name] for name in verdict.objects),
            confidence=verdict.confidence,
            reason=verdict.reason,
        )
        self._next_id += 1
        during = [one for one in self._primitives if bout.start <= one.time <= bout.end]
        self._seen.append(_Seen(observation, episode, during))
        return observation

    def _clip(self, bout: Bout) -> Clip:
        clip = self._history.clip(self._involved(bout), bout.start, bout.end)
        way = next(track.positions for track in clip.tracks if track.id == bout.thing)
        for ends, believed in ((way[:2], bout.origin), (way[-2:], bout.landing)):
            if believed is not None and np.isnan(ends).all():
                ends[:] = believed
        return clip

    def _involved(self, bout: Bout) -> list[str]:
        """The agent, the thing and its neighbours, so that a crowded scene costs no more."""
        scene = self._history.latest
        agent = scene[bout.hand].agent if bout.hand else None
        is_object = np.array(scene.kinds) == Kind.OBJECT
        rows = {row for row in np.flatnonzero(~is_object) if scene.agents[row] == agent}
        way = self._history.samples(bout.thing, bout.start, bout.end).track.positions
        for end in (*way[:1], *way[-1:]):
            apart = np.where(is_object, lengths(scene.positions - end), np.inf)
            rows |= {row for row in np.argsort(apart)[:BYSTANDERS] if is_object[row]}
        return sorted({bout.thing, *(scene.ids[row] for row in rows)})


def _walked(clip: Clip) -> bool:
    ways = (t.positions[~np.isnan(t.positions[:, 0])] for t in clip.tracks if t.kind != Kind.OBJECT)
    return all(len(way) and math.dist(way[0], way[-1]) > WALKS for way in ways)
