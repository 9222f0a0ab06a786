import ctypes.util
import os

import pytest

from tandem_core.profile import load_profile
from tandem_sim.simulation import Simulation


@pytest.fixture
def graphics():
    if not os.environ.get("MUJOCO_GL") and not ctypes.util.find_library("OSMesa"):
        pytest.skip("the camera needs OSMesa, or MUJOCO_GL")


@pytest.fixture
def staged():
    """`staged(toy=("ball", "left"))` is a simulation with those things, and with Larry."""
    made = []

    def stage(robot="bert2", seed=0, people=("Larry",), **things):
        simulation = Simulation(load_profile(str(robot)), seed)
        made.append(simulation)
        for who in people:
            simulation.perform("enter", who=who)
        for name, given in things.items():
            fields = dict(zip(("shape", "place", "size", "colour"), given, strict=False))
            simulation.perform("add", object=name, **fields)
        return simulation

    yield stage
    for simulation in made:
        simulation.close()
