"""Which of the regions that no known thing accounts for are things, and not limbs or shadows."""

import math
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass

import numpy as np

from tandem_core.scene import Array
from tandem_vision.colours import NEUTRAL
from tandem_vision.gauge import FEWEST_PIXELS, Gauge, Region, Sighting
from tandem_vision.solids import Model, Solid

PROBATION = 0.18
"""Seconds for which something must look like a thing before it is taken for one."""

DOUBT = 3.0
"""The same, for a half-hidden one that may yet turn out to be a corner of a missing thing,
or a grey one that may be the robot's fingers.
"""

RETRY = 1.5
"""Seconds before another look at a region that was no thing, unless it changes."""

MOST_GLANCES = 3
"""Moving regions measured in a frame, so that clutter cannot take all its time."""


@dataclass(eq=False)
class _Spare:
    hue: int
    mark: Array
    """Its middle and its width, in pixels."""
    dismissed: float = -math.inf
    still: bool = False


class Newcomers:
    def __init__(self) -> None:
        self._spares: list[_Spare] = []
        self._on_probation: list[tuple[Sighting, float]] = []

    @property
    def undecided(self) -> bool:
        return bool(self._on_probation) or not all(spare.still for spare in self._spares)

    def update(
        self, gauge: Gauge, standing: Sequence[Solid], seen: Sequence[Solid], missing: Set[int]
    ) -> list[Sighting]:
        """Those that have just passed their probation, from left to right.

        `missing` has the hues of the known things that could turn up anywhere.
        """
        now, before, self._on_probation = gauge.view.time, self._on_probation, []
        passed, solids = [], list(seen)
        for new in sorted(
            self._measure(gauge, standing), key=lambda s: (not s.regular, -len(s.region))
        ):
            if any(_is_part(new.solid, solid) for solid in solids):
                continue
            solids.append(new.solid)
            since = min((since for old, since in before if _same(old, new)), default=now)
            doubtful = new.region.hue in missing and not new.sure
            doubtful = doubtful or _is_beside_a_limb(new.region, gauge.regions())
            if now - since < (DOUBT if doubtful else PROBATION * (1 if new.regular else 4)):
                self._on_probation.append((new, min(since, now)))
            else:
                passed.append(new)
        return sorted(passed, key=lambda sighting: -sighting.solid.centre[1])

    def _measure(self, gauge: Gauge, standing: Sequence[Solid]) -> Iterator[Sighting]:
        now, glances, bearers = gauge.view.time, 0, list(standing)
        # From the bottom of the picture up, so that a thing is found before what stands on it.
        regions = sorted((r for r in gauge.regions() if not r.cut_off), key=lambda r: -r.rows.max())
        self._spares = [self._spare(region) for region in regions]
        for region, spare in zip(regions, self._spares, strict=True):
            if 0 <= now - spare.dismissed < RETRY:
                continue
            if not spare.still:
                if region.hue == NEUTRAL or glances == MOST_GLANCES:
                    continue
                glances += 1
            things = list(filter(_is_a_thing, gauge.measure(region, bearers, split=spare.still)))
            if spare.still and not things:
                spare.dismissed = now
            bearers += [thing.solid for thing in things]
            yield from things

    def _spare(self, region: Region) -> _Spare:
        mark = np.array([*region.pixels.mean(axis=0), math.sqrt(len(region))])
        for spare in self._spares:
            if spare.hue == region.hue and np.abs(spare.mark - mark).max() < 0.8:
                spare.still = True
                return spare
        return _Spare(region.hue, mark)


def _is_a_thing(sighting: Sighting) -> bool:
    """More is asked of what could be a limb, a shadow or a sleeve: the grey, and the airborne."""
    grey = sighting.region.hue == NEUTRAL
    if not sighting.regular:
        return sighting.sure and not grey and len(sighting.region) > 5 * FEWEST_PIXELS
    if sighting.resting:
        return sighting.exposure > (0.5 if grey else 0.35)
    return bool(sighting.exposure > 0.6 and sighting.solid.size.min() > 0.025)


def _is_beside_a_limb(region: Region, spare: Sequence[Region]) -> bool:
    """Closed fingers that rest on a thing make a fine cup, but something larger is next to them."""
    middle, width = region.pixels.mean(axis=0), math.sqrt(len(region))
    return region.hue == NEUTRAL and any(
        np.abs(other.pixels - middle).max(axis=1).min() < 2 * width
        for other in spare
        if other.hue == NEUTRAL and len(other) > 2 * len(region)
    )


def _same(before: Sighting, now: Sighting) -> bool:
    may_move = now.regular and now.region.hue != NEUTRAL
    near = math.dist(before.solid.centre, now.solid.centre) < (0.06 if may_move else 0.004)
    return near and before.region.hue == now.region.hue and before.solid.is_like(now.solid, 0.1)


def _is_part(new: Solid, known: Solid) -> bool:
    """Such as a label or a highlight, but not what a cup holds."""
    held = known.model == Model.CUP and new.model != Model.CUP and new.size.min() > 0.025
    hull = Solid(Model.CYLINDER, known.form) if known.model == Model.CUP else known
    return not held and bool(hull.distance(new.centre[None])[0] < 0.003)
