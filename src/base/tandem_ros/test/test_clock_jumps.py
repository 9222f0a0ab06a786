import asyncio

import pytest
from rosgraph_msgs.msg import Clock

from tandem_ros import convert, qos
from tandem_ros.loop import wall_sleep


@pytest.mark.parametrize("jump", [0, -900])
def test_a_wait_keeps_what_it_had_left_when_the_clock_jumps_back(ros, eventually, jump):
    async def main(running):
        nodes = [running.probe(name, use_sim_time=True) for name in ("first", "second")]
        clock = running.probe("simulator").create_publisher(Clock, "clock", qos.EVENTS)

        async def tick(time):
            message = Clock(clock=convert.stamp(time))
            await eventually(lambda: clock.publish(message) or nodes[1].now() == time)
            await wall_sleep(0.05)

        await tick(1000)
        sleeping = asyncio.create_task(asyncio.sleep(10))
        await wall_sleep(0.01)
        for time in (1004, 1004 + jump, 1009 + jump):
            await tick(time)
            assert not sleeping.done()
        await tick(1011 + jump)
        assert sleeping.done()

    ros(main)
