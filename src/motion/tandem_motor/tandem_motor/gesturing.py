"""A gesture: take a hand to a pose, keep it there for a moment, and withdraw."""

from collections.abc import Callable, Iterable, Iterator

from tandem_core.scene import Array
from tandem_description import Arm
from tandem_motor.bridge import Bridge
from tandem_motor.motor import Motor
from tandem_motor.routes import Route

Poses = Callable[[Motor, Arm, Bridge, str], Iterable[Array]]
"""The postures, best first, in which an arm makes a gesture at a thing, a place or a person."""


async def gesture(
    motor: Motor, reference: str, poses: Poses, seconds: float, hand: str = "", pace: str = ""
) -> None:
    """A thing that is in the robot's own hand needs none."""

    def routes() -> Iterator[Route]:
        bridge = motor.bridge()
        for arm in motor.free_arms(bridge.position(subject), subject):
            router = motor.router(arm, bridge.solids.values())
            for posture in poses(motor, arm, bridge, subject):
                yield from router.to(posture)

    for side in motor.sides(hand):
        async with motor.acting(hand=side, pace=pace, straight_on=True):
            subject = motor.bridge().subject(reference)
            if not motor.arm_holding(subject):
                await motor.drive.follow((await motor.plan(routes, subject)).trajectory)
                await motor.drive.pause(seconds)
