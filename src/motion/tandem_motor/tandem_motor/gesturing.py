"""A gesture: take a hand to a pose, keep it there for a moment, and withdraw."""

from collections.abc import Callable, Iterable, Iterator

from tandem_core.scene import Array
from tandem_description import Arm
from tandem_motor.bridge import Bridge
from tandem_motor.manner import sides
from tandem_motor.motor import Motor
from tandem_motor.routes import Route, roomiest

Poses = Callable[[Motor, Arm, Bridge, str], Iterable[Array]]
"""The postures, best first, in which an arm makes a gesture at a thing, a place or a person."""


async def gesture(
    motor: Motor, reference: str, poses: Poses, seconds: float, hand: str = "", pace: str = ""
) -> None:
    """A thing that is in the robot's own hand needs none."""

    def routes(bridge: Bridge, subject: str) -> Iterator[Route]:
        for arm in motor.free_arms(bridge.position(subject), subject):
            router = motor.router(arm, bridge.solids.values())
            for posture in poses(motor, arm, bridge, subject):
                yield from router.to(posture)

    def choose() -> Route:
        bridge = motor.bridge()
        subject = bridge.subject(reference)
        return roomiest(routes(bridge, subject), subject)

    for side in sides(motor.body, hand):
        async with motor.acting(hand=side, pace=pace, straight_on=True):
            if not motor.arm_holding(motor.bridge().subject(reference)):
                route = await motor.plan(choose)
                await motor.drive.follow(route.trajectory)
                await motor.drive.pause(seconds)
