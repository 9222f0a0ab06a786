"""Fixtures for every package's tests, and for the whole-stack tests."""

import os
import time
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).parent

os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _own_data_home(tmp_path_factory, monkeypatch):
    """No test may touch what the user's robots have learned."""
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path_factory.mktemp("data")))


@pytest.fixture(scope="session")
def public_data():
    """The public data sets, which are not part of the repository."""
    folder = Path(os.environ.get("TANDEM_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip(f"no public data in {folder}; set TANDEM_DATA")
    return folder


@pytest.fixture
def ros():
    """`ros(main)` runs `async def main(session)` on real DDS, in a domain of its own."""
    from tandem_ros import session

    with session.private_domain() as domain:
        yield lambda main: session.run(main, domain=domain)


@pytest.fixture
def eventually():
    """`await eventually(check)` returns the first true value of `check()`."""
    from tandem_ros.loop import wall_sleep

    async def wait(check, seconds=30.0):
        deadline = time.monotonic() + seconds
        while not (value := check()):
            assert time.monotonic() < deadline, "the condition never held"
            await wall_sleep(0.01)
        return value

    return wait
