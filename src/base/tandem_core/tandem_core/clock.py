"""The time that logic goes by."""

import asyncio


def now() -> float:
    """Seconds on the running event loop: ROS time in a node, and virtual time in a test."""
    return asyncio.get_running_loop().time()
