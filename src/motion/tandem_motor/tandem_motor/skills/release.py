"""Release: lower a held thing to where it is to go, let go, and withdraw."""

import functools
from collections.abc import Iterator

from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_description import Arm
from tandem_motor.manner import sides
from tandem_motor.motor import LET_GO, Motor
from tandem_motor.placing import Placement, placements
from tandem_motor.routes import Route, roomiest

TOUCHDOWN = 0.008
"""A load that meets something this near to where it was going has arrived."""


@skill(
    doing="Releasing",
    verbs=["drop", "let go", "let go of", "put down", "set down"],
    arguments={
        "object": Type.THING,
        "destination": Type.PLACE,
        "hand": Type.TEXT,
        "pace": Type.TEXT,
    },
    preconditions=["$agent holds $object"],
    effects=["not $agent holds $object", "$object isAt $destination"],
    resources=[Resource.ARM, Resource.HEAD],
)
async def release(
    motor: Motor, object: str = "", destination: str = "", hand: str = "", pace: str = ""
) -> None:
    """Put down a thing that is held, by default the last that was picked up."""
    named = sides(motor.body, hand)
    for side in [""] if object else [side for side in named if side in motor.held] or named[:1]:
        await _release(motor, object, destination, side, pace)


async def put_back(motor: Motor, thing: str, pace: str = "") -> None:
    """Where a thing that was borrowed stood: on the table, or on another thing."""
    origins = [held.origin for held in motor.held.values() if held.id == thing]
    solids = motor.bridge().solids.values()
    support = next((s.id for s in solids for origin in origins if s.bears(origin)), "")
    await _release(motor, thing, support, "", pace)


async def _release(motor: Motor, object: str, destination: str, side: str, pace: str) -> None:
    async with motor.acting(pace=pace, straight_on=True):
        if _was_halted_late(motor, object):
            return
        arm = _arm(motor, object, side)
        thing = motor.held[arm.name].id
        openings: dict[Route, float] = {}
        try:
            route = await motor.plan(lambda: _route(motor, arm, destination, openings))
        except SkillFailed as failed:
            if failed.failure == Failure.BLOCKED and failed.subject == thing:
                raise SkillFailed(Failure.NO_ROOM, thing, destination) from failed
            raise

        def still_held() -> None:
            if arm.name not in motor.held:
                raise SkillFailed(Failure.SLIPPED, thing)

        if await motor.reflex.guarded(arm, route.trajectory, still_held, TOUCHDOWN):
            await motor.drive.settle()
            still_held()
        placed = motor.load(arm)
        motor.around.add(arm.name)
        motor.leaving = thing
        await motor.move(motor.jaws[arm.name].widened(motor.drive.posture, openings[route]))
        motor.around.discard(arm.name)
        motor.held.pop(arm.name, None)
        await motor.withdraw(arm, placed)
        motor.leaving = ""


def _was_halted_late(motor: Motor, reference: str) -> bool:
    """Whether this goes on with a release that had done its work when it was halted."""
    thing, motor.leaving = motor.leaving, ""
    if not thing or motor.arm_holding(thing):
        return False
    return motor.world().find(reference).id == thing if reference else not motor.held


def _arm(motor: Motor, reference: str, side: str) -> Arm:
    if not reference:
        if not (holding := [name for name in motor.held if side in ("", name)]):
            raise SkillFailed(Failure.NOT_HOLDING)
        return motor.body.arms[holding[-1]]
    world = motor.world()
    # "The ball" is plain enough when only one of them is in a hand.
    for thing in (reference, *(thing.id for thing in world.candidates(reference))):
        if arm := motor.arm_holding(thing):
            return arm
    raise SkillFailed(Failure.NOT_HOLDING, world.find(reference).id)


def _route(motor: Motor, arm: Arm, destination: str, openings: dict[Route, float]) -> Route:
    """The way to the best placement with room for the hand. It notes how far to open there."""
    if arm.name not in motor.held:
        raise SkillFailed(Failure.SLIPPED)
    bridge, held, jaws = motor.bridge(), motor.held[arm.name], motor.jaws[arm.name]
    choices = placements(bridge, held, destination)
    router_for = functools.cache(lambda meets: motor.router(arm, bridge.solids.values(), meets))

    def routes(placement: Placement) -> Iterator[Route]:
        router, placed = router_for(placement.meets), placement.solid
        position = held.goal(placed, 0).position
        yaws = router.yaws(position, None if placed.is_round else placed.yaw - held.turn)
        for by in (LET_GO, LET_GO / 2):
            for yaw in yaws:
                opened = jaws.widened(router.start, by)
                for route in router.down_to(held.goal(placed, yaw), router.start, opened):
                    openings[route] = by
                    yield route

    failures = []
    for placement in choices:
        try:
            return roomiest(routes(placement), held.id)
        except SkillFailed as failed:
            failures.append(failed)
    raise failures[0]
