"""Settings of the middleware, which it reads once: when a process builds its first node."""

import os

from tandem_core.files import shipped


def make_room_for_images() -> None:
    """Two images fill Fast DDS's shared memory, and push out other messages that are unread."""
    profile = shipped("config", "dds", "images.xml")
    os.environ.setdefault("FASTRTPS_DEFAULT_PROFILES_FILE", str(profile))
