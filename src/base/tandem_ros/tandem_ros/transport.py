"""Settings of the middleware, which it reads once: when a process builds its first node.

All that the stack knows of particular middlewares is here. One that is not named gets ROS's own
variables for discovery, which every RMW follows.
"""

import contextlib
import hashlib
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from xml.etree import ElementTree

from rclpy.utilities import get_rmw_implementation_identifier

from tandem_core import hosts
from tandem_core.files import MEGABYTE, data_home, shipped, write_atomically

LOOPBACK = "127.0.0.1"

_RANGE, _PEERS = "ROS_AUTOMATIC_DISCOVERY_RANGE", "ROS_STATIC_PEERS"
_FAST_DDS, _CYCLONE = "FASTRTPS_DEFAULT_PROFILES_FILE", "CYCLONEDDS_URI"
_MEMORY = "TANDEM_SHARED_MEMORY"
_OURS = "TANDEM_DDS_SETTINGS"
"""Repeats what was set here, so that a process that inherits it does not take it for the user's."""

OUTWARD = (
    *(_PEERS, _FAST_DDS, _CYCLONE, "FASTDDS_DEFAULT_PROFILES_FILE", "ROS_DISCOVERY_SERVER"),
    *(hosts.ADDRESS, hosts.PEERS),
)
"""Variables that can open DDS to the network, for a process that must not inherit that."""


@contextlib.contextmanager
def kept_on_loopback() -> Iterator[None]:
    """Keep DDS to loopback or, on one of a profile's hosts, to the hosts' addresses."""
    names = (_RANGE, _PEERS, _FAST_DDS, _CYCLONE, _MEMORY, _OURS)
    before = {name: os.environ.get(name) for name in names}
    try:
        for name in (_FAST_DDS, _CYCLONE):
            if before[name] == before[_OURS]:
                os.environ.pop(name, None)
        if before[_RANGE] == "LOCALHOST":
            os.environ.update(_settings(get_rmw_implementation_identifier()))
        else:
            os.environ.update(_static_peers())
        yield
    finally:
        for name, value in before.items():
            os.environ.pop(name, None)
            if value is not None:
                os.environ[name] = value


def make_room_for_images() -> None:
    """Two images fill Fast DDS's shared memory, and push out other messages that are unread."""
    if "fastrtps" in get_rmw_implementation_identifier():
        os.environ[_MEMORY] = str(8 * MEGABYTE)
        os.environ.setdefault(_FAST_DDS, str(shipped("config", "dds", "images.xml")))


def _settings(middleware: str) -> dict[str, str]:
    """`LOCALHOST` only narrows discovery: DDS still uses the machine's other interfaces.

    These settings name the one to use, unless the user has settings or peers of their own.
    """
    address, peers, theirs = os.environ.get(hosts.ADDRESS), _peers(), os.environ.get(_PEERS)
    if "fastrtps" in middleware and not theirs and not os.environ.get(_FAST_DDS):
        file = shipped("config", "dds", "loopback.xml")
        if address:
            file = _on_disk(_opened(file, address, peers))
        settings = {_FAST_DDS: str(file), _OURS: str(file), _MEMORY: str(MEGABYTE // 2)}
    elif "cyclonedds" in middleware and not theirs and not os.environ.get(_CYCLONE):
        listed = "".join(f'<Peer address="{peer}"/>' for peer in peers or [LOOPBACK])
        text = shipped("config", "dds", "cyclone.xml").read_text()
        text = text.format(address=address or LOOPBACK, peers=listed)
        settings = {_CYCLONE: text, _OURS: text}
    else:
        return _static_peers()
    return settings | {_RANGE: "SYSTEM_DEFAULT"}  # or the RMW adds transports and peers of its own


def _peers() -> list[str]:
    return [peer for peer in os.environ.get(hosts.PEERS, "").split(";") if peer]


def _static_peers() -> dict[str, str]:
    """The hosts, after any peers of the user's, in the way that every RMW understands."""
    listed = filter(None, [*os.environ.get(_PEERS, "").split(";"), *_peers()])
    return {_PEERS: ";".join(dict.fromkeys(listed))} if _peers() else {}


def _opened(loopback: Path, address: str, peers: Sequence[str]) -> bytes:
    """Fast DDS's settings for loopback, with this host's address in its place, and the peers'."""
    profiles = ElementTree.fromstring(loopback.read_text().replace(LOOPBACK, address))
    for element in profiles.iter():
        element.tag = element.tag.rpartition("}")[2]

    def add(path: str, text: str) -> None:
        profiles.findall(path)[0].append(ElementTree.fromstring(text))

    for peer in sorted(set(peers) - {address}):
        add(".//initialPeersList", f"<locator><udpv4><address>{peer}</address></udpv4></locator>")
    # What cannot leave for a silent host would block the publisher, and with it a halt.
    add(".//transport_descriptor[type='UDPv4']", "<non_blocking_send>true</non_blocking_send>")
    return ElementTree.tostring(profiles)


def _on_disk(content: bytes) -> Path:
    """Fast DDS reads only a real file, and without one it would listen on every interface."""
    file = data_home() / "dds" / f"{hashlib.sha256(content).hexdigest()[:16]}.xml"
    write_atomically(file, content)
    return file
