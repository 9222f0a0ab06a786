"""The console of a robot that has no table."""

import numpy as np
import pytest
from nav_msgs.msg import Odometry
from std_msgs.msg import ColorRGBA

from tandem_console.views import scene
from tandem_core.profile import load_profile
from tandem_description import body_of
from tandem_ros import qos


def test_a_walking_robot_gets_a_floor_its_lights_and_no_table(bench):
    def script(rig):
        page = rig.page()

        def fed(key, wanted=lambda _: True):
            def fits(frame):
                return (frame.get("panel"), frame.get("key")) == ("scene", key)

            return page.next(lambda frame: fits(frame) and wanted(frame["value"]))["value"]

        room = fed("room")
        assert (room["table"], room["base"]) == (False, 0.16)
        assert {shape["light"] for shape in room["shapes"]} == {"", "eyes", "ears", "chest", "feet"}
        moved = Odometry()
        moved.pose.pose.position.x = 1.5
        rig.publish("lights/eyes", ColorRGBA(r=1.0), qos.LATCHED)
        assert fed("lights", bool) == {"eyes": [1, 0, 0]}

        def arrived():
            rig.publish("odom", moved, qos.LATCHED)
            page.call("scene", "none")  # any reply, to read what has come meanwhile
            return [f for f in page.frames if f.get("value") == [1.5, 0, 0]]

        rig.until(arrived)

    bench(script, robot="nao")


def test_what_a_robot_lacks_is_left_out(bench):
    def script(rig):
        page = rig.page()
        for panel in ("scene", "timeline"):
            shown = page.next(lambda f, name=panel: (f["kind"], f.get("panel")) == ("view", name))
            assert shown["view"] is None
        assert "Touch a thing" not in page.shows("knowledge", "None yet.")

    bench(script, robot="pioneer")


def test_only_a_robot_that_stays_at_a_table_is_drawn_at_one():
    robots = ("bert2", "laptop", "reem", "muecas")
    assert [scene.has_table(load_profile(robot)) for robot in robots] == [True, True, False, False]


def test_bent_knees_lower_the_body_and_leave_the_feet_on_the_floor():
    body = body_of(load_profile("nao"))
    links = [link for link, _ in body.shapes]
    bend = {"HipPitch": -0.5, "KneePitch": 1.0, "AnklePitch": -0.5}

    def heights(sides):
        joints = {side + joint: angle for side in sides for joint, angle in bend.items()}
        poses = np.array(scene.posture(body, joints))
        return poses[[links.index(name) for name in ("l_sole", "r_sole", "head")], 11]

    drop = 0.2029 * (1 - np.cos(0.5))
    assert heights("LR") - heights("") == pytest.approx([0, 0, -drop], abs=1e-3)
    assert heights("L") - heights("") == pytest.approx([drop, 0, 0], abs=1e-3)
