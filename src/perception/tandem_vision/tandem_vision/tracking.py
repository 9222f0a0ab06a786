"""Which thing is which, from frame to frame and through any time out of sight.

The surest explanations take their pixels first: things that are where they were, then things that
have moved a little, then things that were missing. Only what is left over can be a new thing.
"""

import itertools
import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, field

import numpy as np

from tandem_core.pixels import Floats
from tandem_core.scene import Array
from tandem_vision.colours import NEUTRAL, well_lit
from tandem_vision.gauge import Gauge, Sighting, Snapshot, Support
from tandem_vision.newcomers import Newcomers
from tandem_vision.solids import Solid

FASTEST = 1.2
"""Metres a second by which a handled thing may outrun its predicted path."""

COASTING = 0.45
"""Seconds out of sight, after which a thing may be anywhere."""

STILL = 0.0015
"""Metres. A smaller shift is noise."""

CLEARLY = 0.6
"""How exposed a thing must be elsewhere, while it may yet be hidden where it was."""

MOST_TRACKS = 200


@dataclass(eq=False)
class Track:
    id: str
    hue: int
    colour: str
    solid: Solid
    regular: bool
    look: Floats
    """Its colour where it is well lit."""
    detail: float
    """How good the view was in which its shape and size were taken."""
    sure: bool
    """Whether it was at rest then, and hardly hidden."""
    last_seen: float
    seen: float = 0.0
    """How much of it is in sight now."""
    placed: float = 0.0
    """How much of it was in sight when its present place was taken."""
    velocity: Array = field(default_factory=lambda: np.zeros(3))
    gone: bool = False
    """Whether its last place has been seen to be empty."""
    unmoved: tuple[Snapshot, float] | None = None
    """How it looked, and how much of it was seen, if it stayed put in the last frame."""


Namer = Callable[[Gauge, Sighting, Collection[str]], str | None]
"""The lasting id of a thing that is known by sight, unless it is among those in use."""


class Tracker:
    def __init__(self, namer: Namer) -> None:
        self.tracks: list[Track] = []
        self._namer = namer
        self._newcomers = Newcomers()
        self._issued: set[str] = set()

    @property
    def settled(self) -> bool:
        """Whether the same picture again would change nothing."""
        moving = any(track.seen and track.velocity.any() for track in self.tracks)
        return not (moving or self._newcomers.undecided)

    def repeat(self, time: float) -> list[Track]:
        """The things in sight, in a picture that is the same as the last."""
        visible = [track for track in self.tracks if track.seen]
        for track in visible:
            track.last_seen = time
        return visible

    def update(self, gauge: Gauge) -> list[Track]:
        """The things in sight."""
        waiting = sorted(self.tracks, key=lambda track: (not track.seen, -track.solid.reach))
        for track in waiting:
            track.seen = 0.0
        waiting = [t for t in waiting if not self._stay(t, gauge)]
        waiting.sort(key=lambda t: _unrest(t, gauge))
        waiting = [t for t in waiting if not self._follow(t, gauge)]
        missing = [track for track in waiting if not self._covered(track)]
        self._find_again(missing, gauge)
        hues = {track.hue for track in missing if not track.seen}
        standing = [track.solid for track in self.tracks if not track.gone]
        seen = [track.solid for track in self.tracks if track.seen]
        for sighting in self._newcomers.update(gauge, standing, seen, hues):
            self._start(sighting, gauge)
        return self.repeat(gauge.view.time)

    def _stay(self, track: Track, gauge: Gauge) -> bool:
        """The cheap case, with no fit: nothing says that it has moved."""
        if track.gone or track.velocity.any():
            return False
        if track.unmoved and gauge.claim_again(track.unmoved[0]):
            track.seen, track.last_seen = track.unmoved[1], gauge.view.time
            return True
        track.unmoved = None
        support = gauge.support(track.solid, track.hue)
        better_view = support.seen > track.placed + 0.15
        if better_view or support.astray > 0.04 or not _holds(track, support):
            return False
        track.unmoved = (self._take(track, track.solid, support, gauge), support.seen)
        return True

    def _follow(self, track: Track, gauge: Gauge) -> bool:
        elapsed = gauge.view.time - track.last_seen
        old = track.solid
        here = Support(0.0, 1.0) if track.gone else gauge.support(old, track.hue)
        if not here.seen and here.empty < 0.25 and not track.velocity.any():
            return False  # it is hidden, and whatever moves near it is something else
        found = None
        if elapsed < COASTING or here.seen:
            ahead = min(max(elapsed, 0.0), 0.2)
            reach = 0.01 + FASTEST * ahead if here.empty > 0.3 or not here.seen else 0.015
            found = gauge.follow(old.at(old.centre + track.velocity * ahead), track.hue, reach)
        there = gauge.support(found, track.hue) if found else Support(0.0, 1.0)
        fits = found is not None and _accounts_for(found, track, there, gauge)
        if _holds(track, here):
            # A hand in front of a thing changes what is seen of it, and must not move it.
            gain = there.seen - here.seen + 2 * (here.empty - there.empty)
            refine = track.velocity.any() or here.seen > track.placed + 0.15
            better = fits and gain > (-0.02 if refine else 0.04)
            if not (found and better) or self._sinks_into_another(track, found):
                self._take(track, old, here, gauge)
                return True
        if found and fits:
            self._take(track, found, there, gauge)
            return True
        track.gone = track.gone or here.empty > 0.25
        if elapsed >= COASTING:
            track.velocity = np.zeros(3)
        return False

    def _sinks_into_another(self, track: Track, moved: Solid) -> bool:
        """In a stack, the upright sides that show of a thing fit as well a little lower down."""
        if track.velocity.any():
            return False
        solid, before, after = track.solid, track.solid.skin(), moved.skin()
        return any(
            other.solid.distance(after).min() < min(other.solid.distance(before).min(), -STILL)
            for other in self.tracks
            # A box is hollow, and may be round another thing.
            if not other.gone and solid.distance(other.solid.centre[None])[0] > 0
        )

    def _covered(self, track: Track) -> bool:
        """A thing that was left under another is still there, whatever turns up elsewhere."""
        solid = track.solid
        return not track.gone and any(
            other.seen and other.solid.top > solid.top and other.solid.is_over(solid.centre)
            for other in self.tracks
        )

    def _find_again(self, missing: list[Track], gauge: Gauge) -> None:
        """Each spare region goes to the missing thing that it shows best, or else the nearer."""
        hues = {track.hue for track in missing}
        for region in [r for r in gauge.regions() if r.hue in hues] if missing else []:
            colour, look, offers = gauge.colour(region), well_lit(gauge.colours(region)), []
            for track in missing:
                if track.seen or (track.hue, track.colour) != (region.hue, colour):
                    continue
                if region.cut_off or np.abs(look - track.look).max() > 0.12 + 0.2 * look.max():
                    continue
                if (solid := gauge.place(track.solid, region)) is None:
                    continue
                support = gauge.support(solid, track.hue)
                enough = support.seen > (0.55 if track.hue == NEUTRAL else 0.3)
                enough = enough and (track.gone or gauge.exposure(solid, track.hue) > CLEARLY)
                explained = gauge.explains(solid, region).mean()
                if enough and explained > 0.9 and support.empty < _slack(track):
                    away = math.dist(solid.centre, track.solid.centre)
                    score = support.seen + explained - 3 * support.empty - 0.3 * away
                    offers.append((score, track, solid, support))
            if offers:
                _, track, solid, support = max(offers, key=lambda offer: offer[0])
                self._take(track, solid, support, gauge)

    def _take(self, track: Track, solid: Solid, support: Support, gauge: Gauge) -> Snapshot:
        elapsed, shift = gauge.view.time - track.last_seen, solid.centre - track.solid.centre
        moving = 0 < elapsed < COASTING and np.linalg.norm(shift) > STILL
        track.velocity = shift / elapsed if moving else np.zeros(3)
        if moving and not track.regular:  # it may be set down in a way that shows its shape
            track.detail = 0.0
        news = solid is not track.solid or support.seen > track.placed
        if news:
            track.solid, track.placed = solid, support.seen
        if not moving and (news or not track.sure):
            detail = _detail(gauge, solid, gauge.exposure(solid, track.hue))
            if detail > 1.15 * track.detail:
                track.detail = detail
                self._measure_again(track, gauge)
        track.seen, track.last_seen, track.gone = support.seen, gauge.view.time, False
        return gauge.claim(track.solid, track.hue)

    def _measure_again(self, track: Track, gauge: Gauge) -> None:
        old = track.solid
        region = gauge.region_of(old, track.hue)
        if region is None or region.cut_off:
            return
        others = [other.solid for other in self.tracks if other is not track and not other.gone]
        for sighting in gauge.measure(region, others, split=True):
            near = math.dist(sighting.solid.centre, old.centre) < old.reach / 2
            if near and sighting.regular and (sighting.sure or not track.sure):
                track.solid, track.regular, track.sure = sighting.solid, True, sighting.sure
                track.look = well_lit(gauge.colours(sighting.region))
                track.colour = gauge.colour(sighting.region)

    def _start(self, sighting: Sighting, gauge: Gauge) -> None:
        colour, hue, solid = gauge.colour(sighting.region), sighting.region.hue, sighting.solid
        missing = [t for t in self.tracks if not t.seen and not self._covered(t)]
        present = {track.id for track in self.tracks if track not in missing}
        name = self._namer(gauge, sighting, present)
        heirs = [t for t in missing if t.id == name] or [
            t for t in missing if not name and t.colour == colour and _could_be(t, sighting)
        ]
        if heirs:
            heir = min(heirs, key=lambda track: math.dist(track.solid.centre, solid.centre))
            self.tracks.remove(heir)
            name = heir.id
        elif not name:
            numbered = (f"{colour}_{number}" for number in itertools.count(1))
            name = next(name for name in numbered if name not in self._issued)
        self._issued.add(name)
        look, sure = well_lit(gauge.colours(sighting.region)), sighting.sure
        detail = _detail(gauge, solid, sighting.exposure) * (1 if sighting.resting else 0.8)
        track = Track(
            name, hue, colour, solid, sighting.regular, look, detail, sure, gauge.view.time
        )
        track.seen = track.placed = gauge.support(solid, hue).seen
        self.tracks.append(track)
        if len(self.tracks) > MOST_TRACKS:
            self.tracks.remove(min(self.tracks, key=lambda track: track.last_seen))


def _unrest(track: Track, gauge: Gauge) -> float:
    """How likely it is to have moved, so that a still thing claims before a passing twin."""
    if track.gone or track.velocity.any():
        return 1.0 + track.gone
    return gauge.support(track.solid, track.hue).empty


def _slack(track: Track) -> float:
    """The share of a thing's outline that may be empty. A bounding block has empty corners."""
    return 0.03 if track.regular else 0.45


def _holds(track: Track, support: Support) -> bool:
    return support.seen > 0.05 and support.empty < _slack(track)


def _accounts_for(solid: Solid, track: Track, support: Support, gauge: Gauge) -> bool:
    """Whether a solid is the thing, and not merely pressed against something of its hue."""
    if support.seen < 0.12 or support.empty > _slack(track) + 0.07:
        return False
    if track.hue == NEUTRAL:
        # Robots are grey, and a palm makes a fine block. What it holds, the robot knows by touch.
        region = gauge.region_of(solid, NEUTRAL)
        return bool(region and not region.cut_off and gauge.explains(solid, region).mean() > 0.85)
    if support.seen > 0.6:
        return True
    near = gauge.near(solid, track.hue, 0.01)
    return bool(len(near) and gauge.explains(solid, near).mean() > 0.75)


def _detail(gauge: Gauge, solid: Solid, exposure: float) -> float:
    return exposure**2 / gauge.camera.pixel_size(solid.centre)


def _could_be(track: Track, sighting: Sighting) -> bool:
    """Whether a missing thing could look like this: it may have toppled, or been badly measured."""
    if track.regular and sighting.regular and track.sure and sighting.sure:
        return track.solid.is_like(sighting.solid, 0.15)
    return track.solid.unlike_in_size(sighting.solid) < (0.4 if track.sure else 0.7)
