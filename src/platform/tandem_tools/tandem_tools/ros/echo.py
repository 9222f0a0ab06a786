"""Sends one message to itself through DDS, and prints the middleware's name."""

import asyncio
import sys

from rclpy.utilities import get_rmw_implementation_identifier

from tandem_msgs import msg
from tandem_ros import qos, session
from tandem_ros.loop import wall_timeout
from tandem_ros.node import PATIENCE


async def _echo(running: session.Session) -> None:
    heard = asyncio.Event()
    running.probe("ear").create_subscription(msg.Facts, "echo", lambda _: heard.set(), qos.LATCHED)
    running.probe("mouth").create_publisher(msg.Facts, "echo", qos.LATCHED).publish(msg.Facts())
    async with wall_timeout(PATIENCE):
        await heard.wait()


if __name__ == "__main__":
    try:
        with session.private_domain() as domain:
            session.run(_echo, domain=domain)
    except TimeoutError:
        sys.exit("it never arrived. Is the loopback interface up, and open in the firewall?")
    print(get_rmw_implementation_identifier())
