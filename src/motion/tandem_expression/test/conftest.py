import asyncio

import numpy as np
import pytest

from tandem_core.files import shipped
from tandem_description import load_body
from tandem_expression.actor import Actor
from tandem_expression.face import Face
from tandem_expression.servos import Servos


@pytest.fixture
def actor():
    """One with no blinks or idle motion, on the running loop's clock."""
    face = Face(np.random.default_rng(0), blinks=False, idles=False)
    return Actor(face, lambda: asyncio.get_running_loop().time())


@pytest.fixture
def servos_of():
    def load(robot, head=None):
        body = load_body(shipped("config", "bodies", f"{robot}.yaml"))
        return Servos(head or shipped("config", "heads", f"{robot}.yaml"), body)

    return load
