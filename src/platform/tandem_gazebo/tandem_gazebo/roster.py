"""Which models are in Gazebo, and what must come and go for them to match the cast."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace

import numpy as np

from tandem_core.scene import Array, Quaternion, Thing, Vector
from tandem_gazebo import scenery, sdf
from tandem_gazebo.cast import Cast
from tandem_gazebo.recording import SAME_TIME, Piece
from tandem_gazebo.setting import TICK, figure_names, load_name, thing_names


@dataclass
class Changes:
    gone: list[str] = field(default_factory=list)
    new: dict[str, str] = field(default_factory=dict)
    """The SDF of each, by its name."""


@dataclass
class _Steered:
    position: Array
    time: float
    velocity: Array


class Roster:
    """A thing that is grasped is made anew, under the name that the hand's joint looks for.

    One joint for each hand is then enough. With one for each hand and thing, every hand would
    fasten a thing as it appeared, because a detachable joint starts attached.
    """

    def __init__(self, cast: Cast, models: int) -> None:
        self.left_out: list[str] = []
        """The ids for which no name was free."""
        self._cast = cast
        self._pools = {"thing": thing_names(models), "figure": figure_names(models)}
        self._names: dict[Hashable, str] = {}
        self._born: dict[str, float] = {}
        self._pieces: dict[str, Piece] = {}
        self._steered: dict[str, _Steered] = {}

    def update(self, now: float) -> Changes:
        loads = self._cast.loads
        pieces = {(piece, loads.get(piece, "")): piece for piece in self._cast.pieces.values()}
        figures = {_looks(figure): figure for figure in self._cast.figures}
        stale = [key for key in self._names if key not in pieces and key not in figures]
        changes, self.left_out = Changes([self._names.pop(key) for key in stale]), []
        for key, piece in pieces.items():
            if name := self._admit(key, piece.prop.id, "thing", key[1] and load_name(key[1]), now):
                self._pieces[name] = piece
                changes.new[name] = sdf.document(scenery.thing_model(name, piece.latest[1]))
        for looks, figure in figures.items():
            if name := self._admit(looks, figure.id, "figure", "", now):
                self._steered[name] = _Steered(np.array(figure.position), now, np.zeros(3))
                changes.new[name] = sdf.document(scenery.figure_model(name, figure))
        for name in set(changes.gone) - changes.new.keys():  # free only now, so not used at once
            self._pieces.pop(name, None)
            self._steered.pop(name, None)
            del self._born[name]
        return changes

    def report(self, name: str, time: float, position: Vector, orientation: Quaternion) -> None:
        """Gazebo's word on a model. One of an earlier bearer of the name is dropped."""
        if time <= self._born.get(name, np.inf):
            return
        if piece := self._pieces.get(name):
            piece.add(time, replace(piece.latest[1], position=position, orientation=orientation))
        elif steered := self._steered.get(name):
            steered.position, steered.time = np.array(position), time

    def unreported(self, since: float) -> list[str]:
        """The ids of the things that Gazebo has, and has not spoken of since a time."""
        return [
            piece.prop.id
            for name, piece in self._pieces.items()
            if max(piece.latest[0], self._born[name]) < since + SAME_TIME
        ]

    def steer(self, now: float) -> dict[str, Array]:
        """The velocity that takes each figure, within a tick, to where the stage has it."""
        velocities = {}
        for figure in self._cast.figures:
            if name := self._names.get(_looks(figure)):
                steered = self._steered[name]
                steered.position += steered.velocity * (now - steered.time)
                steered.time = now
                steered.velocity = (figure.position - steered.position) / TICK
                velocities[name] = steered.velocity
        return velocities

    def _admit(self, key: Hashable, who: str, pool: str, name: str, now: float) -> str:
        """The name for one that is new."""
        if key in self._names:
            return ""
        name = name or next((free for free in self._pools[pool] if free not in self._born), "")
        if name:
            self._names[key], self._born[name] = name, now
        else:
            self.left_out.append(who)
        return name


def _looks(figure: Thing) -> Hashable:
    return (figure.id, figure.size, figure.shape, figure.colour)
