"""What each middleware is told. Nothing here opens a socket."""

import os
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tandem_core import hosts
from tandem_ros import transport

RANGE, PEERS = "ROS_AUTOMATIC_DISCOVERY_RANGE", "ROS_STATIC_PEERS"
FAST_DDS, CYCLONE = "FASTRTPS_DEFAULT_PROFILES_FILE", "CYCLONEDDS_URI"
PLACED = {hosts.ADDRESS: "192.0.2.1", hosts.PEERS: "192.0.2.1;192.0.2.2"}


@pytest.fixture
def told(monkeypatch):
    """`told(middleware, **variables)` gives the variables that change, with files read in."""

    def run(middleware, **variables):
        monkeypatch.setattr(transport, "get_rmw_implementation_identifier", lambda: middleware)
        before = {RANGE: "LOCALHOST", **variables}
        monkeypatch.setattr(os, "environ", before | {"AMENT_PREFIX_PATH": prefixes})
        with transport.kept_on_loopback():
            transport.make_room_for_images()
            changed = dict(os.environ.items() - before.items() - {("AMENT_PREFIX_PATH", prefixes)})
            if FAST_DDS in changed:
                changed[FAST_DDS] = Path(changed[FAST_DDS]).read_text()
        assert os.environ == before | {"AMENT_PREFIX_PATH": prefixes}
        return changed

    prefixes = os.environ.get("AMENT_PREFIX_PATH", "")
    return run


def addresses(text, *within):
    """Those under the first element with one of these tags."""
    elements = ElementTree.fromstring(text).iter()
    top = next(each for each in elements if each.tag.rpartition("}")[2] in within)
    found = (each.get("address") or (each.text or "").strip() for each in top.iter())
    return sorted(filter(None, found))


@pytest.mark.parametrize(
    ("middleware", "variable"), [("rmw_fastrtps_cpp", FAST_DDS), ("rmw_cyclonedds_cpp", CYCLONE)]
)
@pytest.mark.parametrize(
    ("placed", "own", "peers"),
    [({}, "127.0.0.1", ["127.0.0.1"]), (PLACED, "192.0.2.1", ["192.0.2.1", "192.0.2.2"])],
)
def test_dds_is_kept_to_one_address(told, middleware, variable, placed, own, peers):
    settings = told(middleware, **placed)[variable]
    assert addresses(settings, "interfaceWhiteList", "Interfaces") == [own]
    assert addresses(settings, "initialPeersList", "Peers") == peers


def test_any_other_middleware_gets_only_what_ros_itself_defines(told):
    assert told("rmw_other_cpp") == {}
    assert told("rmw_other_cpp", **PLACED) == {PEERS: "192.0.2.1;192.0.2.2"}


def test_the_users_own_settings_are_kept_and_the_hosts_added_to_them(told):
    assert told("rmw_cyclonedds_cpp", **{CYCLONE: "mine.xml"}) == {}
    assert told("rmw_cyclonedds_cpp", **PLACED, **{PEERS: "lab;192.0.2.2"}) == {
        PEERS: "lab;192.0.2.2;192.0.2.1"
    }


def test_hosts_still_find_each_other_when_dds_is_open_to_the_subnet(told):
    assert told("rmw_cyclonedds_cpp", **PLACED, **{RANGE: "SUBNET"}) == {
        PEERS: "192.0.2.1;192.0.2.2"
    }


def test_no_package_depends_on_a_middleware():
    manifests = list(Path(__file__).parents[3].glob("*/*/package.xml"))
    needs = {
        need.text
        for manifest in manifests
        for need in ElementTree.parse(manifest).getroot()
        if need.tag.endswith("depend")
    }
    assert "rclpy" in needs
    assert not [n for n in needs if any(word in n for word in ("rmw_", "dds", "fastrtps", "zenoh"))]
