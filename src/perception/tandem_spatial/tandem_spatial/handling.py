"""What happens to things: being lifted, carried, put down and pushed."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from tandem_core.names import ROBOT
from tandem_core.scene import Array, Thing
from tandem_core.workspace import Workspace
from tandem_spatial.hands import GRIP, Hands
from tandem_spatial.layout import FIT, Layout, Placement, moved
from tandem_spatial.relations import is_over_table
from tandem_spatial.tracks import DROPOUT, SIGMAS, Tracks

LIFT = 0.01
"""Metres, noise aside, by which a thing must clear what is beneath it to be aloft."""

REST, LONG_REST = 0.18, 0.9
"""Seconds of stillness that make a rest: usually, and where there is reason for doubt."""

STEP = 0.03
"""A carried thing's placement follows it in steps of this many metres."""


@dataclass
class _Slide:
    since: float
    position: Array


class Handling:
    """Compares what is measured with a layout, and tells how the layout must change."""

    def __init__(self, workspace: Workspace, tracks: Tracks, hands: Hands, layout: Layout) -> None:
        self._workspace, self._tracks, self._hands, self._layout = workspace, tracks, hands, layout
        self.slides: dict[str, _Slide] = {}
        self.guessed: set[str] = set()
        """Things that have not been seen since they came to rest."""
        self.people: Mapping[str, Array] = {}
        """Where each person is who is present."""

    def changes(self, row: int, *, robot_holds: bool, missed: bool) -> Iterator[Placement]:
        """The new placements of one thing, each of which is to be applied before the next.

        It is `missed` if it would be seen where it rested, and is not.
        """
        tracks = self._tracks
        thing, seen = tracks.thing(row), tracks.steady[row]
        known = self._layout.placements.get(thing.id)
        if robot_holds:
            yield from self._in_robots_hand(row, thing, known)
        elif known is None:
            yield from self._appeared(row, thing) if seen else ()
        elif known.aloft:
            yield from self._aloft(row, thing, known) if seen else self._hidden_aloft(row, known)
        else:
            yield from (
                self._disturbed(row, thing, known) if seen else self._gone(row, known, missed)
            )

    def at_rest(self, thing: Thing, last_holder: str = "") -> Placement:
        """Off the table a thing is with whoever had it last, or else with whoever is nearest."""
        self.slides.pop(thing.id, None)
        self.guessed.discard(thing.id)
        if grip := self._hands.grips.get(thing.id):
            grip.rise, grip.under_way, grip.felt = 0.0, False, self._tracks.scene.time
        if is_over_table(thing.position, self._workspace):
            return Placement(thing)
        if last_holder not in ("", ROBOT):
            return Placement(thing, agent=last_holder)
        apart = {name: math.dist(at[:2], thing.position[:2]) for name, at in self.people.items()}
        return Placement(thing, agent=min(apart, key=apart.__getitem__, default=""))

    def _appeared(self, row: int, thing: Thing) -> Iterator[Placement]:
        pause, agent = self._tracks.pause(row), self._take(row, thing, "")
        if agent and (self._clearance(thing) > FIT + LIFT or not self._over_table(thing)):
            yield from self._carried(thing, None, agent)
        elif pause.seconds >= REST:
            yield self.at_rest(moved(thing, pause.position))

    def _disturbed(self, row: int, thing: Thing, known: Placement) -> Iterator[Placement]:
        """It is seen, and perhaps not where it rested."""
        tracks = self._tracks
        pause, noise = tracks.pause(row), tracks.noise[row]
        distance = math.dist(thing.position, known.thing.position)
        lower = moved(thing, min(tracks.positions[row], tracks.latest(row), key=lambda at: at[2]))
        if distance > GRIP and (agent := self._lifted_unseen(thing.id)):
            yield from self._carried(thing, known, agent)
            return
        if self._is_lifted(lower, known, LIFT + 2 * noise):
            agent = self._take(row, thing, "")
            if agent or (pause.seconds < REST and not known.agent):
                yield from self._carried(thing, known, agent)
                return
        elif not known.agent and distance > max(SIGMAS * noise, FIT):
            # A slow push looks like a rest for longer than a quick one does.
            speed = distance / (tracks.scene.time - self._slide(thing, known).since + REST)
            doubt = min(2.5 * SIGMAS * noise / speed, LONG_REST)
            if self._take(row, thing, "") and pause.seconds < doubt:
                return
        if pause.seconds >= REST:
            nudged = distance < FIT and thing.id not in self.guessed
            yield replace(self.at_rest(moved(thing, pause.position), known.agent), nudged=nudged)

    def _gone(self, row: int, known: Placement, missed: bool) -> Iterator[Placement]:
        """It was last known at rest, and is hidden. A hand may have made off with it."""
        tracks, name, start = self._tracks, known.thing.id, known.thing.position
        hand, thing = self._hands.gripping(name), self._in_hand(known.thing)
        slide = self.slides.get(name)
        if hand is None or thing is None or tracks.scene.agents[hand] == ROBOT:
            if slide and tracks.unseen[row] > LONG_REST:
                yield self._laid(row, moved(known.thing, slide.position), "")
            return
        grip, way = self._hands.grips[name], np.subtract(thing.position, start)
        if slide and math.dist(slide.position, start) > STEP:
            self._slide(thing, known)
            if way[2] > 2 * FIT or tracks.pause(hand).seconds > DROPOUT:
                yield self._laid(row, moved(thing, slide.position), "")
            return
        if not grip.under_way:
            grip.rise, grip.under_way = max(grip.rise, way[2]), math.hypot(*way[:2]) > GRIP
        # Off the table, a thing that was never seen may well lie where no sensor looks.
        missed = missed and (not known.agent or tracks.counts[row] > 0)
        if agent := self._lifted_unseen(name):
            if math.hypot(*way) > GRIP and (missed or self._glimpsed(row, known.thing, hand)):
                yield from self._carried(thing, known, agent)
        elif grip.under_way and not known.agent and (missed or way[:2] @ grip.offset[:2] > 0):
            self._slide(thing, known)  # it is gone, or the hand came from behind it

    def _lifted_unseen(self, name: str) -> str:
        """Whose hand rose from a thing that was hidden meanwhile."""
        hand, grip = self._hands.gripping(name), self._hands.grips.get(name)
        if hand is None or grip is None or grip.rise < FIT + self._tracks.noise[hand]:
            return ""
        agent = self._tracks.scene.agents[hand]
        return "" if agent == ROBOT else agent

    def _aloft(self, row: int, thing: Thing, known: Placement) -> Iterator[Placement]:
        tracks = self._tracks
        holder = "" if known.agent == ROBOT else known.agent
        pause, agent = tracks.pause(row), self._take(row, thing, holder)
        if pause.seconds >= REST:
            still = moved(thing, pause.position)
            hand = self._hands.gripping(thing.id)
            hidden = hand is not None and tracks.unseen[hand] >= DROPOUT
            # Above the table, a hand that is merely hidden has not let go.
            hidden = hidden and known.agent in self.people and self._over_table(still)
            let_go = not agent and not hidden
            supported = self._clearance(still) < LIFT + tracks.noise[row]
            if supported or (let_go and pause.seconds >= 2 * REST):
                yield self.at_rest(still, known.agent)
                return
        yield from self._carried(thing, known, agent or holder)

    def _hidden_aloft(self, row: int, known: Placement) -> Iterator[Placement]:
        """It is in the hand that had it, until that hand puts it down or takes it off the table."""
        tracks, agent = self._tracks, known.agent
        hand, thing = self._hands.gripping(known.thing.id), self._in_hand(known.thing)
        if agent == ROBOT:
            thing = thing or known.thing
            taker = self._take(row, thing, "") if self._clearance(thing) > FIT else ""
            yield Placement(thing, True, taker) if taker else self._laid(row, thing, "")
        elif agent in self.people and hand is not None and thing is not None:
            pause = tracks.pause(hand)
            still = moved(thing, pause.position + self._hands.grips[thing.id].offset)
            low = self._clearance(still) < FIT
            down = low or not self._over_table(still)
            if down and pause.seconds >= (REST / 2 if low else REST):
                yield self._laid(row, still, agent)
                return
            yield from self._carried(thing, known, agent)
        elif tracks.unseen[row] > LONG_REST:
            if not agent:
                yield self._laid(row, known.thing, "")
            elif agent not in self.people or not self._workspace.place_at(known.thing.position):
                yield Placement(known.thing, agent=agent)

    def _in_robots_hand(
        self, row: int, thing: Thing, known: Placement | None
    ) -> Iterator[Placement]:
        if known and not self._tracks.steady[row]:
            thing = (known.agent == ROBOT and self._in_hand(known.thing)) or known.thing
        if self._tracks.steady[row] or not (known and known.agent == ROBOT):
            self._take(row, thing, ROBOT)
        yield from self._carried(thing, known, ROBOT)

    def _carried(self, thing: Thing, known: Placement | None, agent: str) -> Iterator[Placement]:
        slide = self.slides.pop(thing.id, None)
        if known and slide and math.dist(slide.position, known.thing.position) > 2 * STEP:
            yield replace(known, thing=moved(known.thing, slide.position))
        same = known and known.aloft and known.agent == agent
        if not (known and same and math.dist(thing.position, known.thing.position) < STEP):
            yield Placement(thing, aloft=True, agent=agent)

    def _slide(self, thing: Thing, known: Placement) -> _Slide:
        """Follow a thing for as long as it stays level."""
        start = _Slide(self._tracks.scene.time, np.array(known.thing.position))
        slide = self.slides.setdefault(thing.id, start)
        if thing.position[2] < known.thing.position[2] + LIFT:
            slide.position = np.array([*thing.position[:2], known.thing.position[2]])
        return slide

    def _laid(self, row: int, thing: Thing, last_holder: str) -> Placement:
        """At rest, by the word of the hand alone."""
        self._tracks.restart(row)
        if self._over_table(thing):
            thing = moved(thing, thing.position - np.array([0, 0, self._clearance(thing)]))
        placement = self.at_rest(thing, last_holder)
        self.guessed.add(thing.id)
        return placement

    def _take(self, row: int, thing: Thing, favoured: str) -> str:
        """Whose hand is at a moving thing, if any."""
        tracks, position = self._tracks, np.array(thing.position)
        hand = self._hands.holding(row, position, favoured)
        if hand is None:
            return ""
        still = min(tracks.pause(row).seconds, tracks.pause(hand).seconds) >= REST
        self._hands.take(thing.id, hand, position, exactly=still)
        return tracks.scene.agents[hand]

    def _in_hand(self, thing: Thing) -> Thing | None:
        """Where a thing is if the hand that gripped it still has it."""
        hand = self._hands.gripping(thing.id)
        if hand is None or self._tracks.unseen[hand] >= DROPOUT:
            return None
        return moved(thing, self._tracks.positions[hand] + self._hands.grips[thing.id].offset)

    def _glimpsed(self, row: int, resting: Thing, hand: int) -> bool:
        """Whether its last measurement, which alone proves little, puts it in the hand."""
        tracks = self._tracks
        away = math.dist(tracks.latest(row), resting.position)
        off = math.dist(
            tracks.latest(row), tracks.latest(hand) + self._hands.grips[resting.id].offset
        )
        return bool(tracks.unseen[row] < REST and away > GRIP and off < away / 1.5)

    def _is_lifted(self, thing: Thing, known: Placement, margin: float) -> bool:
        rise = thing.position[2] - known.thing.position[2]
        if not self._over_table(thing):
            return rise > margin or not known.agent
        return (abs(rise) > margin or bool(known.agent)) and self._clearance(thing) > margin

    def _clearance(self, thing: Thing) -> float:
        return thing.bottom - self._layout.surface_under(thing, self._workspace.table_height)

    def _over_table(self, thing: Thing) -> bool:
        return is_over_table(thing.position, self._workspace)
