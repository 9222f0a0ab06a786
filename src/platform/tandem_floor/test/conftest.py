import pytest

from tandem_core.profile import load_profile
from tandem_floor.floor import Floor
from tandem_floor.sensors import Sensors
from tandem_floor.stage import Stage


@pytest.fixture(scope="session")
def sites():
    return {name: load_profile("pioneer").load_site(name) for name in ("flat", "museum", "hall")}


@pytest.fixture
def staged(sites):
    """`staged(site, robot, seed, **sensors)` gives a floor and its stage."""

    def build(site="flat", robot="pioneer", seed=0, **sensors):
        own = Sensors(format=1, **sensors) if sensors else None
        floor = Floor(
            load_profile(robot), sites[site] if isinstance(site, str) else site, seed, own
        )
        return floor, Stage(floor)

    return build
