"""What happens to things: being lifted, carried, put down and pushed."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tandem_core.names import ROBOT
from tandem_core.scene import Array, Thing
from tandem_core.workspace import Workspace
from tandem_spatial.geometry import gaps
from tandem_spatial.layout import Layout, Placement, can_contain, can_cover, is_over, moved
from tandem_spatial.relations import is_over_table
from tandem_spatial.tracks import DROPOUT, SIGMAS, Tracks

LIFT = 0.012
"""Metres, noise aside, by which a thing must clear what is beneath it to be aloft."""

GRIP = 0.05
"""Metres between a lifted thing and the hand that is taken to hold it."""

REST, LONG_REST = 0.18, 0.9
"""Seconds of stillness that make a rest: usually, and where there is reason for doubt."""

STEP = 0.03
"""A carried thing's placement follows it in steps of this many metres."""


@dataclass
class _Slide:
    since: float
    position: Array


@dataclass
class _Grip:
    hand: str
    offset: Array


class Handling:
    """Compares what is measured with a layout, and tells how the layout must change."""

    def __init__(self, workspace: Workspace, tracks: Tracks, layout: Layout) -> None:
        self._workspace, self._tracks, self._layout = workspace, tracks, layout
        self._slides: dict[str, _Slide] = {}
        self._grips: dict[str, _Grip] = {}
        self.hands: Sequence[int] = ()
        """The rows of people's hands and the robot's."""
        self.people: Mapping[str, Array] = {}
        """Where each person is who is present."""

    def changes(self, row: int, *, robot_holds: bool) -> Iterator[Placement]:
        """The new placements of one thing, each of which is to be applied before the next."""
        tracks = self._tracks
        known = self._layout.placements.get(tracks.scene.ids[row])
        thing = replace(
            tracks.scene[tracks.scene.ids[row]],
            position=tuple(tracks.positions[row].tolist()),
            size=tuple(tracks.sizes[row].tolist()),
            visible=True,
            age=0.0,
        )
        seen = tracks.unseen[row] < DROPOUT and tracks.counts[row] >= 3
        if robot_holds:
            yield from self._carry(row, thing, known, ROBOT)
        elif known and known.aloft:
            yield from (self._aloft if seen else self._unseen_aloft)(row, thing, known)
        elif seen:
            yield from self._disturbed(row, thing, known)

    def remembered(self, thing: Thing) -> Placement:
        """A thing that was last seen before this reasoning started."""
        return self._at_rest(replace(thing, visible=True, age=0.0), "")

    def settled(self, name: str) -> None:
        self._slides.pop(name, None)
        self._grips.pop(name, None)

    def _disturbed(self, row: int, thing: Thing, known: Placement | None) -> Iterator[Placement]:
        """A thing that is new, or is no longer where it rested."""
        tracks, now = self._tracks, self._tracks.scene.time
        pause = tracks.pause(row)
        hand = self._hand_at(row, thing)
        agent = "" if hand is None else tracks.scene.agents[hand]
        if self._is_lifted(row, thing, known, hand):
            if agent not in ("", ROBOT) or (known and pause.seconds < REST):
                yield from self._carry(row, thing, known, "" if agent == ROBOT else agent)
                return
        elif known:
            slide = self._slides.setdefault(thing.id, _Slide(now, tracks.positions[row]))
            if thing.position[2] < known.thing.position[2] + LIFT:
                slide.position = tracks.positions[row]
            # A slow push looks like a rest for longer than a quick one does.
            speed = math.dist(thing.position, known.thing.position) / (now - slide.since + 0.1)
            doubt = 2.5 * SIGMAS * tracks.noise[row] / max(speed, 1e-3)
            if hand is not None and pause.seconds < min(doubt, LONG_REST):
                return
        if pause.seconds >= REST:
            yield self._at_rest(moved(thing, pause.position), known.agent if known else "")

    def _aloft(self, row: int, thing: Thing, known: Placement) -> Iterator[Placement]:
        tracks = self._tracks
        pause = tracks.pause(row)
        hand = self._hand_at(row, thing, known.agent)
        agent = known.agent if hand is None else tracks.scene.agents[hand]
        if pause.seconds >= REST:
            still = moved(thing, pause.position)
            down = self._clearance(still) < LIFT + tracks.noise[row]
            if is_over_table(still.position, self._workspace):
                left = pause.seconds >= LONG_REST and self._let_go(thing, hand)
            else:
                down, left = False, self._let_go(thing, hand)
            if down or left:
                yield self._at_rest(still, known.agent)
                return
        if known.agent == ROBOT and hand is None:
            agent = ""
        yield from self._carry(row, thing, known, "" if agent == ROBOT else agent)

    def _unseen_aloft(self, row: int, thing: Thing, known: Placement) -> Iterator[Placement]:
        """It is in the hand that had it, until that hand has been off the table with it."""
        tracks = self._tracks
        if tracks.unseen[row] < DROPOUT:
            return
        hand = (
            tracks.scene.index.get(self._grips[thing.id].hand) if thing.id in self._grips else None
        )
        followed = hand is not None and tracks.unseen[hand] < DROPOUT
        if known.agent in ("", ROBOT):
            yield self._at_rest(self._dropped(known.thing), "")
        elif known.agent not in self.people:
            yield Placement(known.thing, agent=known.agent)
        elif not followed or hand is None:
            if tracks.unseen[row] > LONG_REST and self._is_leaving(known.thing):
                yield Placement(known.thing, agent=known.agent)
        elif not is_over_table(known.thing.position, self._workspace) and (
            tracks.pause(hand).seconds >= REST
        ):
            yield Placement(known.thing, agent=known.agent)
        else:
            yield from self._carry(row, thing, known, known.agent)

    def _carry(
        self, row: int, thing: Thing, known: Placement | None, agent: str
    ) -> Iterator[Placement]:
        tracks = self._tracks
        slide = self._slides.pop(thing.id, None)
        if known and slide and math.dist(slide.position, known.thing.position) > 2 * STEP:
            yield replace(known, thing=moved(known.thing, slide.position))
        grip = self._grips.get(thing.id)
        if tracks.unseen[row] < 0.15 or grip is None:
            if known and tracks.unseen[row] >= DROPOUT:
                thing = known.thing
            hand = self._hand_at(row, thing, agent)
            if hand is not None and tracks.scene.agents[hand] == agent:
                offset = thing.position - tracks.positions[hand]
                self._grips[thing.id] = _Grip(tracks.scene.ids[hand], offset)
        elif grip.hand in tracks.scene:
            thing = moved(thing, tracks.positions[tracks.scene.index[grip.hand]] + grip.offset)
        same = known and known.aloft and known.agent == agent
        if not (known and same and math.dist(thing.position, known.thing.position) < STEP):
            yield Placement(thing, aloft=True, agent=agent)

    def _is_lifted(self, row: int, thing: Thing, known: Placement | None, hand: int | None) -> bool:
        margin = LIFT + 2 * self._tracks.noise[row]
        if not is_over_table(thing.position, self._workspace):
            return hand is not None and self._tracks.pause(row).seconds < REST
        level = known and not known.agent and abs(thing.bottom - known.thing.bottom) < margin
        return not level and self._clearance(thing) > margin

    def _clearance(self, thing: Thing) -> float:
        """The height of its underside above whatever it would come down on."""
        return thing.bottom - self._surface(thing)

    def _surface(self, thing: Thing) -> float:
        things = self._layout.arrangement
        near = np.abs(things.positions[:, :2] - thing.position[:2]) < things.sizes[:, :2]
        surface = self._workspace.table_height
        for row in np.flatnonzero(near.all(axis=1)):
            other, base = things.placements[row], things.placements[row].thing
            if other.aloft or base.id == thing.id or not is_over(thing, base):
                continue
            if can_contain(base, thing):
                surface = max(surface, base.bottom)
            elif base.top < thing.position[2] and not can_cover(thing, base):
                surface = max(surface, base.top)
        return surface

    def _dropped(self, thing: Thing) -> Thing:
        return moved(thing, thing.position - np.array([0, 0, self._clearance(thing)]))

    def _hand_at(self, row: int, thing: Thing, favoured: str = "") -> int | None:
        tracks = self._tracks
        hands = [hand for hand in self.hands if tracks.unseen[hand] < DROPOUT]
        apart = gaps(
            np.array(thing.position),
            tracks.sizes[row],
            tracks.positions[hands],
            tracks.sizes[hands],
        )
        near = [
            (tracks.scene.agents[hand] != favoured, gap, hand)
            for hand, gap in zip(hands, apart.tolist(), strict=True)
            if gap < GRIP
        ]
        return min(near)[2] if near else None

    def _let_go(self, thing: Thing, hand: int | None) -> bool:
        """A hand that is merely hidden has not let go of what stays above the table."""
        grip, tracks = self._grips.get(thing.id), self._tracks
        row = tracks.scene.index.get(grip.hand) if grip else None
        hidden = row is not None and tracks.unseen[row] >= DROPOUT
        here = row is not None and tracks.scene.agents[row] in self.people
        return hand is None and not (hidden and here and not self._is_leaving(thing))

    def _is_leaving(self, thing: Thing) -> bool:
        """Whether it is beyond all the places, on its way to the person's side."""
        return self._workspace.place_at(thing.position) is None

    def _at_rest(self, thing: Thing, last_holder: str) -> Placement:
        self.settled(thing.id)
        if is_over_table(thing.position, self._workspace):
            return Placement(thing)
        if last_holder not in ("", ROBOT):
            return Placement(thing, agent=last_holder)
        apart = {name: math.dist(at[:2], thing.position[:2]) for name, at in self.people.items()}
        return Placement(thing, agent=min(apart, key=apart.__getitem__, default=""))
