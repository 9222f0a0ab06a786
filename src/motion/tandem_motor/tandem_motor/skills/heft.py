"""Heft: weigh a thing by the force with which it pulls the fingertips down."""

import numpy as np

from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Resource, Type, skill
from tandem_motor.feeling import GRAVITY
from tandem_motor.motor import Motor
from tandem_motor.skills.grasp import grasp
from tandem_motor.skills.release import put_back

SAMPLES, PERIOD = 10, 0.05


@skill(
    doing="Weighing",
    verbs=["weigh"],
    arguments={"object": Type.THING},
    preconditions=["not ? covers $object"],
    resources=[Resource.ARM, Resource.HEAD],
)
async def heft(motor: Motor, object: str) -> None:
    """Weigh a thing in the hand. One that had to be picked up is put back."""
    await motor.await_forces()
    thing = motor.world().find(object).id
    if borrowed := not motor.arm_holding(thing):
        await grasp.run(motor, thing)
    async with motor.acting():
        weights = []
        for _ in range(SAMPLES):
            await motor.drive.pause(PERIOD)
            if not (arm := motor.arm_holding(thing)):
                raise SkillFailed(Failure.SLIPPED, thing)
            weights.append(-motor.feeling.loads[arm.name][2])
        motor.masses[thing] = max(0.0, float(np.mean(weights)) / GRAVITY)
    if borrowed:
        await put_back(motor, thing)
