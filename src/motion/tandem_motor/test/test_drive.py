import asyncio

from tandem_core import virtual_time
from tandem_core.profile import load_profile
from tandem_description import body_of
from tandem_motor.drive import DELAY, Drive
from tandem_motor.kinematics import Kinematics


def test_after_a_stop_is_released_the_controllers_get_time_to_hear_of_it():
    kinematics = Kinematics(body_of(load_profile("bert2")))
    drive = Drive(kinematics, lambda *_: None, lambda: asyncio.timeout(1))

    async def report():
        for frame in range(1000):
            drive.sense(frame * 0.05, list(kinematics.body.joints), list(kinematics.rest))
            await asyncio.sleep(0.05)

    async def main():
        reporting = asyncio.create_task(report())
        drive.stop(True)
        await asyncio.sleep(5.01)
        drive.stop(False)
        await drive.settle()
        reporting.cancel()

    virtual_time.run(main())
    assert 5 + DELAY / 2 <= drive.time < 5 + DELAY
