import math

import numpy as np
import pytest

from tandem_core.errors import BadInput
from tandem_core.profile import load_profile
from tandem_description import body_of
from tandem_motor.feeling import Feeling
from tandem_motor.messages import forces_from_msg
from tandem_msgs.msg import Forces


@pytest.fixture
def feel():
    """`feel(link=force, ...)` gives the links on which a contact begins."""
    feeling = Feeling(body_of(load_profile("trisk")))

    def sense(loaded=(), **forces):
        names = [f"right_hand_{name}" if "finger" in name else name for name in forces]
        values = np.array(list(forces.values()), float).reshape(-1, 3)
        return [contact.link for contact in feeling.sense(names, values, 0 * values, set(loaded))]

    return sense


def test_a_contact_is_news_once_and_only_on_an_arm(feel):
    assert feel(finger_1=(0.1, 0, 0.1), head=(9, 0, 0), tail=(9, 0, 0)) == []
    assert feel(forearm=(0, 2, 0)) == ["forearm"]
    assert feel(forearm=(0, 9, 0)) == []
    assert feel() == []
    assert feel(forearm=(0, 2, 0)) == ["forearm"]


def test_a_squeeze_a_weight_and_its_sway_are_no_contact(feel):
    def carrying(x, z):
        return feel(["right"], finger_3=(x / 2, 7, z / 2), finger_1=(x / 2, -7, z / 2))

    assert carrying(0, -10) == carrying(6, -10) == carrying(0, -4) == []
    assert carrying(0, 2) == ["right_hand_centre"]
    assert carrying(0, -10) == []
    assert carrying(12, -10) == ["right_hand_centre"]


def test_forces_that_make_no_sense_are_refused(feel):
    with pytest.raises(BadInput, match="finite"):
        feel(forearm=(math.nan, 0, 0))
    with pytest.raises(BadInput, match="three numbers"):
        forces_from_msg(Forces(names=["forearm"], forces=[1.0], positions=[0.0] * 3))
    elsewhere = Forces()
    elsewhere.header.frame_id = "wrist"
    with pytest.raises(BadInput, match="base_link"):
        forces_from_msg(elsewhere)
    assert forces_from_msg(Forces())[0].shape == (0, 3)
