"""Settings of the middleware, which it reads once: when a process builds its first node."""

import contextlib
import os
from collections.abc import Iterator

from rclpy.utilities import get_rmw_implementation_identifier

from tandem_core.files import MEGABYTE, shipped

_PROFILE = "FASTRTPS_DEFAULT_PROFILES_FILE"
_RANGE = "ROS_AUTOMATIC_DISCOVERY_RANGE"
_MEMORY = "TANDEM_SHARED_MEMORY"


@contextlib.contextmanager
def kept_on_loopback() -> Iterator[None]:
    """`LOCALHOST` only narrows discovery: Fast DDS still listens on every interface.

    This binds it to loopback as well, unless the user has a profile or peers of their own.
    """
    before = {name: os.environ.get(name) for name in (_PROFILE, _RANGE, _MEMORY)}
    theirs = os.environ.get(_PROFILE) or os.environ.get("ROS_STATIC_PEERS")
    fast_dds = "fastrtps" in get_rmw_implementation_identifier()
    if fast_dds and not theirs and os.environ.get(_RANGE) == "LOCALHOST":
        os.environ[_PROFILE] = str(shipped("config", "dds", "loopback.xml"))
        os.environ[_RANGE] = "SYSTEM_DEFAULT"  # or it adds a transport on all interfaces
        os.environ[_MEMORY] = str(MEGABYTE // 2)
    try:
        yield
    finally:
        for name, value in before.items():
            os.environ.pop(name, None)
            if value is not None:
                os.environ[name] = value


def make_room_for_images() -> None:
    """Two images fill Fast DDS's shared memory, and push out other messages that are unread."""
    os.environ[_MEMORY] = str(8 * MEGABYTE)
    os.environ.setdefault(_PROFILE, str(shipped("config", "dds", "images.xml")))
