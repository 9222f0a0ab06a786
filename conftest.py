"""Fixtures for every package's tests, and for the whole-stack tests."""

import os
import signal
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


@pytest.fixture
def in_child():
    """`in_child(work)` forks, and gives the child's id. It exits with 1 if `work` raises."""

    def fork(work):
        if (child := os.fork()) == 0:
            status = 1
            try:
                work()
                status = 0
            finally:
                os._exit(status)
        return child

    return fork


@pytest.fixture
def kill_while_saving(in_child):
    """Runs `save(pipe)`, which writes a byte for each save, and kills it `delay` s after the first.

    Returns how many saves were acknowledged.
    """

    def run(save, delay):
        reading, writing = os.pipe()
        child = in_child(lambda: save(writing))
        os.close(writing)
        with os.fdopen(reading, "rb") as receipts:
            first = receipts.read(1)
            time.sleep(delay)
            os.kill(child, signal.SIGKILL)
            assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGKILL
            return len(first + receipts.read())

    return run
