"""Every thing that any source has seen, and where it is or last was."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tandem_core.scene import Array, Scene, Vector

FARTHEST = 1000.0
"""Metres. No indoor sensor sees this far: such a number is in another unit, or is a fault."""

CLOCK_JUMP = 5.0
"""A report that is this many seconds older than the last means that the clock was reset."""

_LABELS = ("kinds", "agents", "shapes", "colours")
_NUMBERS = ("positions", "orientations", "sizes", "confidences", "visible", "ages")


@dataclass(frozen=True)
class Memory:
    """All in seconds."""

    silence: float = 2.5
    """After this long without a report, a source no longer vouches for what it saw."""
    blend: float = 0.05
    """Between sources, a measurement this much older counts for 1/e as much."""
    half_life: float = 60.0
    """Of the confidence in an unseen thing."""
    forget_after: float = 3600.0


@dataclass(frozen=True)
class _Report:
    scene: Scene
    rows: NDArray[np.intp]


class Egosphere:
    def __init__(self, memory: Memory) -> None:
        self._memory = memory
        self._known = Scene.of()
        self._measured: Array = np.empty(0)
        self._reports: dict[str, _Report] = {}
        self.time = -math.inf

    def report(self, source: str, seen: Scene) -> list[str]:
        """Take all that `source` sees now. Returns the ids left out for impossible numbers."""
        sound = _sound(seen)
        refused = [seen.ids[row] for row in np.flatnonzero(~sound)]
        if refused or not seen.visible.all():
            seen = select(seen, sound & seen.visible)
        last = self._reports.get(source)
        if last and seen.time < last.scene.time - CLOCK_JUMP:
            self._rewind(seen.time)
        self.time = max(self.time, seen.time)
        same = last and all(getattr(last.scene, f) == getattr(seen, f) for f in ("ids", *_LABELS))
        rows = last.rows if last and same else self._admit(seen)
        self._reports[source] = _Report(seen, rows)
        known = self._known
        known.positions[rows] = seen.positions
        known.orientations[rows] = seen.orientations
        known.confidences[rows] = seen.confidences
        # A thing's size does not change, so the noise in it can be averaged away.
        known.sizes[rows] += 0.2 * (seen.sizes - known.sizes[rows])
        self._measured[rows] = np.maximum(self._measured[rows], seen.time)
        return refused

    def scene(self, now: float) -> Scene:
        now = max(now, self.time)
        self._keep(self._measured >= now - self._memory.forget_after)
        known = self._known
        total, weights = np.zeros_like(known.positions), np.zeros(len(known))
        for report in self._reports.values():
            seen, rows = report.scene, report.rows
            if now - seen.time <= self._memory.silence:
                recency = np.exp((seen.time - self._measured[rows]) / self._memory.blend)
                weight = np.maximum(seen.confidences * recency, 1e-30)
                total[rows] += weight[:, None] * seen.positions
                weights[rows] += weight
        visible = weights > 0
        positions = known.positions.copy()
        positions[visible] = total[visible] / weights[visible, None]
        ages = now - self._measured
        fading = np.where(visible, 1.0, 0.5 ** (ages / self._memory.half_life))
        return replace(
            known,
            time=now,
            positions=positions,
            orientations=known.orientations.copy(),
            sizes=known.sizes.copy(),
            confidences=known.confidences * fading,
            visible=visible,
            ages=ages,
        )

    def _admit(self, seen: Scene) -> NDArray[np.intp]:
        """The rows of the reported things, adding the new ones and taking over their labels."""
        known = self._known
        new = np.array([name not in known for name in seen.ids], bool)
        if new.any():
            known = _join(known, select(seen, new))
            self._measured = np.append(self._measured, np.full(new.sum(), seen.time))
        rows = [known.index[name] for name in seen.ids]
        for field in _LABELS:
            labels = list(getattr(known, field))
            for row, label in zip(rows, getattr(seen, field), strict=True):
                labels[row] = label or labels[row]
            if tuple(labels) != getattr(known, field):
                known = replace(known, **{field: tuple(labels)})  # type: ignore[arg-type]
        self._known = known
        return np.array(rows, np.intp)

    def _keep(self, kept: NDArray[np.bool_]) -> None:
        if not kept.all():
            self._known, self._measured = select(self._known, kept), self._measured[kept]
            moved_to = np.cumsum(kept) - 1
            self._reports = {
                source: _Report(report.scene, moved_to[report.rows])
                for source, report in self._reports.items()
                if kept[report.rows].all()
            }

    def _rewind(self, now: float) -> None:
        self._measured += now - self.time
        self._reports.clear()
        self.time = now


def select(scene: Scene, wanted: NDArray[np.bool_]) -> Scene:
    rows = np.flatnonzero(wanted)
    fields: dict[str, Any] = {f: getattr(scene, f)[rows] for f in _NUMBERS}
    fields |= {f: tuple(getattr(scene, f)[row] for row in rows) for f in ("ids", *_LABELS)}
    return replace(scene, **fields)


def search(
    scene: Scene,
    ids: list[str],
    kind: str = "",
    only_visible: bool = False,
    near: Vector = (0.0, 0.0, 0.0),
    within: float = 0.0,
) -> Scene:
    """The things that meet every criterion which is set."""
    wanted = scene.visible.copy() if only_visible else np.ones(len(scene), bool)
    if ids:
        wanted &= np.isin(scene.ids, ids)
    if kind:
        wanted &= np.isin(scene.kinds, [kind])
    if within > 0:
        wanted &= np.linalg.norm(scene.positions - near, axis=1) <= within
    return select(scene, wanted)


def _join(first: Scene, second: Scene) -> Scene:
    fields: dict[str, Any] = {f: getattr(first, f) + getattr(second, f) for f in ("ids", *_LABELS)}
    fields |= {f: np.concatenate([getattr(first, f), getattr(second, f)]) for f in _NUMBERS}
    return replace(first, **fields)


def _sound(seen: Scene) -> NDArray[np.bool_]:
    """Comparisons with NaN are false, so each of these also refuses it."""
    sound: NDArray[np.bool_] = (
        (np.abs(seen.positions) < FARTHEST).all(axis=1)
        & ((seen.sizes >= 0) & (seen.sizes < FARTHEST)).all(axis=1)
        & (np.abs(np.linalg.norm(seen.orientations, axis=1) - 1) < 0.1)
        & (seen.confidences >= 0)
        & (seen.confidences <= 1)
    )
    if len(seen.index) < len(seen) or "" in seen.index:  # an id is missing or is there twice
        sound &= [bool(name) and seen.index[name] == row for row, name in enumerate(seen.ids)]
    return sound
