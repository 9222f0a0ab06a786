"""Run on the simulator's host: a JSON line each tick, of what the robot's body is really doing."""

import asyncio
import json

from sensor_msgs.msg import JointState

from tandem_msgs.srv import Truth
from tandem_ros import convert, qos, session
from tandem_ros.loop import wall_sleep


async def main(running):
    node = running.probe("bystander")
    client = node.create_client(Truth, "sim/truth")
    states = asyncio.Queue()
    node.create_subscription(JointState, "joint_states", states.put_nowait, qos.STREAM)
    while True:
        state = await states.get()
        if states.empty():
            truth = await node.call(client, Truth.Request(), patience=180)
            time, holding = convert.seconds(state.header.stamp), "robot" in truth.held_by
            seen = {"time": time, "posture": list(state.position), "holding": holding}
            print(json.dumps(seen), flush=True)
            await wall_sleep(0.1)


if __name__ == "__main__":
    session.run(main)
