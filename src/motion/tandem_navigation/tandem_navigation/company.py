"""Going with a person: up to them, after them, or ahead of them."""

import asyncio
import contextlib
import math
from collections.abc import AsyncIterator, Callable

from tandem_core.clock import now
from tandem_core.errors import Failure, SkillFailed
from tandem_core.planar import Point, wrapped
from tandem_navigation.navigator import Navigator
from tandem_navigation.people import Companion
from tandem_navigation.trip import Goal, State

GLANCE = 0.2
"""Seconds between looks at the person."""

SPEAKING = 1.0
"""Metres, from centre to centre, at which the robot stands from someone."""

CLOSE, LAGGING, BEHIND = 2.0, 2.2, 3.2
"""Metres from a guide: near enough to go on, so far that it slows, and so far that it waits."""

MISSED = 2.5
"""Seconds out of sight after which a guide looks back."""

TRUSTED = 8.0
"""The same, once a look back has shown that it cannot see behind it."""


async def notice(navigator: Navigator, person: str) -> Companion:
    """Find the person, turning to look for them if need be."""
    await navigator.chassis.ready(on_the_map=True)
    companion = Companion(person, navigator.scene, navigator.chassis)
    for quarter in range(5):
        for _ in range(4):
            if companion.look() or companion.is_known:
                return companion
            await asyncio.sleep(GLANCE)
        if quarter < 4:
            await navigator.turn(math.pi / 2)
    raise SkillFailed(Failure.NOBODY_THERE)


async def approach(navigator: Navigator, companion: Companion) -> None:
    """Go to speaking distance, and face them."""
    for _ in range(20):
        if await _go_after(navigator, companion):
            await navigator.face(companion.point)
            if await _in_view(companion) and companion.distance < SPEAKING + 0.5:
                return
            if companion.unseen_for > 1:
                raise SkillFailed(Failure.NOBODY_THERE)
    raise SkillFailed(Failure.PERSON_LOST)


async def follow(
    navigator: Navigator, companion: Companion, arrived: Callable[[Point], bool] | None
) -> None:
    """Keep behind them until they stand at the destination or, with none, stand for good."""
    trip, stood, since = navigator.trip, companion.point, now()
    while True:
        if not companion.look():
            await _search(navigator, companion)
        elif companion.distance > SPEAKING + 0.3:
            await _go_after(navigator, companion)
        else:
            trip.stands(State.WAITING, "I am right behind you")
            navigator.chassis.halt()
            if abs(navigator.chassis.pose.bearing(companion.point)) > 0.3:
                await navigator.face(companion.point)
            await asyncio.sleep(GLANCE)
        if math.dist(stood, companion.point) > 0.4:
            stood, since = companion.point, now()
        if companion.distance > SPEAKING + 0.5:
            continue
        if arrived and arrived(companion.point) and now() - since > 1:
            return
        if now() - since > navigator.wait_for * (2 if arrived else 1):
            if arrived:
                raise SkillFailed(Failure.PARTNER_SILENT, detail="we have stopped short")
            return


async def guide(navigator: Navigator, companion: Companion, goal: Goal) -> None:
    """Lead the way, slowing and then waiting for someone who drops behind."""
    trip, trust = navigator.trip, MISSED
    while True:
        set_out = now()
        async with _under_way(navigator, goal) as travel:
            while not travel.done():
                seen = companion.look()
                lag = (companion.distance - LAGGING) / (BEHIND - LAGGING) if seen else 0.0
                if lag > 1 or min(companion.unseen_for, now() - set_out) > trust:
                    break
                trip.pace = navigator.chassis.limits.speed * (1 - 0.7 * max(0.0, lag))
                await asyncio.wait([travel], timeout=GLANCE)
            else:
                return travel.result()
        navigator.chassis.halt()
        waited = now()
        if not seen and await _look_back(navigator, companion):
            trust = TRUSTED
        await _wait_for(navigator, companion, waited)


async def _look_back(navigator: Navigator, companion: Companion) -> bool:
    """Turn until they are in view. Returns whether they had been there all along."""
    navigator.trip.stands(State.WAITING, "I am looking back for you")
    facing, behind = navigator.chassis.pose.theta, navigator.trail[0] if navigator.trail else None
    way = math.copysign(math.tau, navigator.chassis.pose.bearing(behind or companion.point))
    async with _ending(asyncio.ensure_future(navigator.turn(way))) as turning:
        while not turning.done() and not companion.look():
            await asyncio.wait([turning], timeout=GLANCE)
    navigator.chassis.halt()
    if companion.unseen_for > GLANCE:
        if behind:
            await navigator.face(behind)
        return False
    turned = abs(wrapped(navigator.chassis.pose.theta - facing)) > 0.5
    if companion.distance > CLOSE:
        await navigator.face(companion.point)
    return turned and companion.distance < BEHIND


async def _wait_for(navigator: Navigator, companion: Companion, since: float) -> None:
    """Someone who is in sight, and looking at something, gets twice as long."""
    while True:
        # Someone who is held up in a crowd may come no nearer, so after a while less will do.
        enough = CLOSE if now() - since < navigator.wait_for / 2 else BEHIND - 0.4
        if companion.look() and companion.distance < enough:
            return
        in_sight = companion.unseen_for < MISSED
        cause = "you have dropped behind" if in_sight else "I do not see you"
        navigator.trip.stands(State.WAITING, cause)
        if navigator.chassis.watchdog.stopped:
            raise SkillFailed(Failure.STOPPED)
        if now() - since > navigator.wait_for * (2 if in_sight else 1):
            raise SkillFailed(Failure.PERSON_LOST)
        await asyncio.sleep(GLANCE)


async def _go_after(navigator: Navigator, companion: Companion, short: float = SPEAKING) -> bool:
    """Drive towards where they are. Returns whether it arrived before they had moved on."""
    goal = Goal(companion.point, slack=SPEAKING, short=short)
    async with _under_way(navigator, goal) as travel:
        while not travel.done():
            await asyncio.wait([travel], timeout=GLANCE)
            if companion.look() and math.dist(companion.point, goal.point) > 0.5:
                return False
            if companion.unseen_for < GLANCE and companion.distance < SPEAKING:
                return True
        travel.result()
    await asyncio.sleep(GLANCE / 2)
    return True


async def _search(navigator: Navigator, companion: Companion) -> None:
    """Go to where they were last seen, and look round from there."""
    await _go_after(navigator, companion, short=0.4)
    deadline = now() + navigator.wait_for
    while not await _in_view(companion):
        navigator.trip.stands(State.WAITING, "I do not see you")
        if now() > deadline:
            raise SkillFailed(Failure.PERSON_LOST)
        await navigator.turn(math.pi / 2)


async def _in_view(companion: Companion) -> bool:
    for _ in range(3):
        if companion.look():
            return True
        await asyncio.sleep(GLANCE)
    return False


def _under_way(
    navigator: Navigator, goal: Goal
) -> contextlib.AbstractAsyncContextManager["asyncio.Future[None]"]:
    return _ending(asyncio.ensure_future(navigator.travel(goal)))


@contextlib.asynccontextmanager
async def _ending(task: "asyncio.Future[None]") -> AsyncIterator["asyncio.Future[None]"]:
    """A task that does not outlast the block."""
    try:
        yield task
    finally:
        task.cancel()
        await asyncio.gather(task, return_exceptions=True)
