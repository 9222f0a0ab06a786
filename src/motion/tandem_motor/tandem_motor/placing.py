"""Where a held thing may go, for a destination."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import TABLE
from tandem_core.names import plain
from tandem_core.scene import Array
from tandem_motor.bridge import Bridge
from tandem_motor.hands import Held
from tandem_motor.solids import WALL, Solid

FINGER_ROOM = 0.04
"""The gap that is left between things where it can be, so that a hand gets round each."""

LEAST_GAP = 0.012
NEARBY = 0.15
"""How far from a spot, given as "u v", a thing may be put if that spot is taken."""

DROP, DROP_ON_THING = 0.0015, 0.003
"""How far above its support a thing is let go, so that the arm never presses it down."""

FINGERTIPS = 0.024
"""How far a hand's centre stays above the rim of a cup, which is too narrow for the fingers."""

BORDER = 0.015
"""How far a spot stays inside its place, so that it is also seen to be there."""


@dataclass(frozen=True)
class Placement:
    solid: Solid
    """The held thing, as it is let go."""
    meets: frozenset[str] = frozenset({TABLE})
    """What it is meant to come close to."""


def placements(bridge: Bridge, held: Held, destination: str) -> list[Placement]:
    """The best few, best first."""
    world, workspace, load = bridge.world, bridge.workspace, held.origin
    spot = workspace.spot_called(destination)
    if plain(destination) in ("", TABLE):
        found = _back(bridge, load)
    elif spot is not None:
        found = _at_spot(bridge, load, destination, workspace.point(spot)[:2])
    elif destination in world.scene or world.candidates(destination):
        target = world.find(destination)
        if target.id == held.id:
            raise SkillFailed(Failure.BAD_ARGUMENTS, held.id, "a thing cannot go on itself")
        found = _on_thing(bridge, held, bridge.exposed(target))
    elif bridge.person(destination) is not None:
        side = np.clip(
            bridge.position(destination)[1], -workspace.half_width / 2, workspace.half_width / 2
        )
        found = _free(bridge, load, (workspace.far, side), math.inf, sideways=0.3)
    else:
        raise _unknown(bridge, destination)
    if best := list(itertools.islice(found, 8)):
        return best
    raise SkillFailed(Failure.NO_ROOM, held.id, destination)


def _unknown(bridge: Bridge, destination: str) -> SkillFailed:
    """A thing that is known by name and is not here is `NOT_SEEN`."""
    things = bridge.world.library.things
    known = any(plain(destination) in map(plain, record.names) for record in things)
    return SkillFailed(Failure.NOT_SEEN if known else Failure.UNKNOWN_PLACE, destination)


def _standing(bridge: Bridge, load: Solid, x: float, y: float) -> Solid:
    return load.at(x, y, bridge.workspace.table_height + DROP)


def _back(bridge: Bridge, load: Solid) -> Iterator[Placement]:
    """On the very spot that it came from, if that is within the workspace and still free."""
    there = _standing(bridge, load, load.x, load.y)
    u, v = bridge.workspace.spot((load.x, load.y, 0))
    within = abs(u) < 1.02 and -0.02 < v < 1.02
    if within and all(other.gap(there) >= LEAST_GAP / 2 for other in bridge.solids.values()):
        yield Placement(there)
    yield from _free(bridge, load, (load.x, load.y), math.inf)


def _at_spot(
    bridge: Bridge, load: Solid, name: str, point: tuple[float, float]
) -> Iterator[Placement]:
    workspace, there = bridge.workspace, _standing(bridge, load, *point)
    if not workspace.near - workspace.table_margin < point[0] < workspace.far_edge:
        raise SkillFailed(Failure.OUT_OF_REACH, load.id, name)
    place = plain(name) if plain(name) in workspace.places else ""
    others = sorted(bridge.solids.values(), key=there.distance)
    for other in others:
        within = not place or workspace.place_at((other.x, other.y, 0)) == place
        free = other.bottom == workspace.table_height and not bridge.cover_of(other.id)
        near = other.gap(there) < (FINGER_ROOM / 2 if place else 0)
        if within and near and free and other.shape != "box" and load.can_cover(other):
            yield from _over(bridge, load, other)
            return
    if all(other.gap(there) >= (FINGER_ROOM / 2 if place else LEAST_GAP / 2) for other in others):
        yield Placement(there)
    yield from _free(bridge, load, point, math.inf if place else NEARBY, place)


def _free(
    bridge: Bridge,
    load: Solid,
    point: tuple[float, float],
    within: float,
    place: str = "",
    sideways: float = 0.7,
) -> Iterator[Placement]:
    """Spots on the table near a point. A step sideways costs less, since it hides nothing."""
    workspace = bridge.workspace
    axes = (
        np.union1d(np.arange(low, high + 1e-6, 0.01), np.clip(at, low, high))
        for low, high, at in (
            (workspace.near, workspace.far, point[0]),
            (-workspace.half_width, workspace.half_width, point[1]),
        )
    )
    spots = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    gaps = np.full(len(spots), FINGER_ROOM)
    for other in bridge.solids.values():
        gaps = np.minimum(gaps, other.gaps(load, spots))
    allowed = (gaps >= LEAST_GAP) & (_distances(spots, point) <= within)
    for name, spot in workspace.places.items():
        if place and name != place:
            other_place = _distances(spots, workspace.point(spot)[:2])
            allowed &= _distances(spots, point) + BORDER < other_place
    cost = np.hypot(*((spots - point) * (1, sideways)).T) + 3 * (FINGER_ROOM - gaps)
    while allowed.any():
        best = spots[np.where(allowed, cost, np.inf).argmin()]
        yield Placement(_standing(bridge, load, *best))
        allowed &= _distances(spots, best) > 0.025


def _distances(spots: Array, point: tuple[float, float]) -> Array:
    distances: Array = np.hypot(*(spots - point).T)
    return distances


def _over(bridge: Bridge, box: Solid, target: Solid) -> Iterator[Placement]:
    """Centred if the neighbours allow it, and otherwise as far to one side as still covers."""
    box = box if target.is_round else replace(box, yaw=target.yaw)
    slack = max(0.0, (box.width - target.width) / 2 - WALL - 0.006)
    shifts = sorted(itertools.product((0, -slack, slack), repeat=2), key=lambda s: math.hypot(*s))
    for x, y in dict.fromkeys(shifts):
        placed = box.at(target.x + x, target.y + y, target.bottom + DROP)
        under = {other.id for other in bridge.solids.values() if other.bears(target)}
        if all(
            other.gap(placed) > 0 or placed.covers(other) or other.id in under
            for other in bridge.solids.values()
        ):
            yield Placement(placed, frozenset({TABLE, target.id, *under}))


def _on_thing(bridge: Bridge, held: Held, target: Solid) -> Iterator[Placement]:
    load = held.origin
    if load.can_cover(target):
        yield from _over(bridge, load, target)
        return
    while riders := bridge.riders(target):
        target = max(riders, key=lambda rider: rider.top)
    inside = [other for other in bridge.solids.values() if target.contains(other)]
    bottom = max(solid.top for solid in (target, *inside)) + DROP_ON_THING
    if target.can_contain(load) and not inside:
        bottom = max(target.top + FINGERTIPS - held.hang, target.bottom + WALL + DROP_ON_THING)
    elif target.shape == "ball" or (load.shape == "box" and load.width > target.width + WALL):
        return  # nothing stays on a ball, nor a box on what is narrower than its opening
    yield Placement(load.at(target.x, target.y, bottom), frozenset({target.id}))
