import csv
import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tandem_core.errors import BadInput
from tandem_core.files import shipped
from tandem_description import load_body
from tandem_therapy import limits
from tandem_therapy.importing import take_in
from tandem_therapy.motion import FRAME, Curve, Motion, dump_motion, parse_motion
from tandem_therapy.store import MOTION

BODY = load_body(shipped("config", "bodies", "nao.yaml"))

LISTS = """\
names = list()
times = list()
keys = list()

names.append("HeadYaw")
times.append([ 1.00000, 2])
keys.append([0.5, -2.5e-01])
"""
CALL = """
try:
  # motion = ALProxy("ALMotion", IP, 9559)
  motion = ALProxy("ALMotion")
  motion.angleInterpolation(names, keys, times, True);
except BaseException, err:
  print err
"""
FORMS = {
    "simplified": "from naoqi import ALProxy\n" + LISTS + CALL,
    "no call": LISTS,
    "tests": LISTS + "if times == []:\n  print 'none'\n",
    "no lists": LISTS.split("\n\n")[1],
    "bezier": LISTS.replace(
        "[0.5, -2.5e-01]",
        "[[0.5, [3, -0.333333, 0], [3, 0.333333, 0]],\n [-0.25, [3, -0.333333, 0], [3, 0, 0]]]",
    )
    + "motion.angleInterpolationBezier(names, times, keys)",
    "box": "class MyClass(GeneratedClass):\n\tdef onInput_onStart(self):\n"
    + "".join(f"\t\t{line}\n" for line in (LISTS + CALL).split("\n")),
    "main": LISTS
    + 'def main(ip):\n    print "go"\n    m.post.angleInterpolation(names, keys, times, 1)',
    "literals": "names = ['HeadYaw']\ntimes = [[1, 2]]\nkeys = [(0.5, -0.25)]",
    "one joint": 'joint = "HeadYaw"\nangles = [28.64789*almath.TO_RAD, math.radians(-14.32394)]\n'
    "proxy.angleInterpolation(joint, angles, [1.0, 4 / 2], True)",
    "code page": "# -*- coding: latin-1 -*-\n# Mart\xedn\r\n" + LISTS.replace("\n", "\r\n"),
    "json": json.dumps({"names": ["HeadYaw"], "times": [[1, 2]], "keys": [[0.5, -0.25]]}, indent=1),
}


def xar(curves, timeline='fps="25"'):
    return (
        '<?xml version="1.0" encoding="UTF-8" ?><ChoregrapheProject xmlns="urn:project">'
        '<Box name="root"><Timeline enable="0"><BehaviorLayer><BehaviorKeyframe><Diagram>'
        f'<Box name="Greet"><Timeline enable="1" {timeline}><ActuatorList>{curves}</ActuatorList>'
        "</Timeline></Box></Diagram></BehaviorKeyframe></BehaviorLayer></Timeline></Box>"
        "</ChoregrapheProject>"
    )


def read(store, text, file="look.py"):
    return take_in(text.encode("latin-1"), file, store).motions


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_export_gives_the_same_motion(store, form):
    (joint, curve), *others = read(store, FORMS[form])["look"].curves.items()
    assert (joint, curve.times, others) == ("HeadYaw", (1, 2), [])
    assert curve.positions == pytest.approx((0.5, -0.25), abs=1e-5)


def test_each_function_of_a_file_is_a_motion_and_both_hips_turn_together(store):
    def function(name, joint):
        lines = LISTS.replace("HeadYaw", joint).split("\n")
        return f"def {name}():\n" + "".join(f"  {line}\n" for line in lines)

    found = read(store, function("look_left", "HeadYaw") + function("squat", "LHipYawPitch"))
    assert {name: list(motion.curves) for name, motion in found.items()} == {
        "look left": ["HeadYaw"],
        "squat": ["LHipYawPitch", "RHipYawPitch"],
    }
    assert len(read(store, LISTS + LISTS.replace("0.5", "0.6"))) == 2


def test_a_chain_stands_for_its_joints(store):
    curves = read(store, "m.angleInterpolation('Head', [0.1, 0.2], 2, True)")["look"].curves
    assert curves == {"HeadYaw": Curve((2,), (0.1,)), "HeadPitch": Curve((2,), (0.2,))}


def test_an_export_is_never_run(store, tmp_path):
    mark = tmp_path / "ran"
    assert read(store, f"open({str(mark)!r}, 'w')\n" + LISTS)
    with pytest.raises(BadInput, match="line 7: works out its values as it runs"):
        read(store, LISTS.replace("0.5", f"open({str(mark)!r}, 'w').write('x')"))
    assert not mark.exists()


def test_handles_shape_the_curve_between_keys(store):
    keys = "[[0, [2, 0, 0], [2, 0.333333, 0.6]], [0, [2, -0.333333, 0.6], [2, 0, 0]]]"
    curve = read(store, LISTS.replace("[0.5, -2.5e-01]", keys))["look"].curves["HeadYaw"]
    u = np.linspace(0, 1, 26)
    assert curve.at(1 + u) == pytest.approx(1.8 * u * (1 - u), abs=0.006)


def test_a_behaviour_has_degrees_frames_and_muted_curves(store):
    curves = (
        '<ActuatorCurve actuator="HeadYaw" unit="0"><Key frame="10" value="0">'
        '<Tangent side="right" interpType="linear"/></Key><Key frame="30" value="90">'
        '<Tangent side="left" interpType="linear"/></Key><Key frame="90" value="0"/>'
        "</ActuatorCurve>"
        '<ActuatorCurve actuator="LHand" unit="1"><Key frame="5" value="0.8"/></ActuatorCurve>'
        '<ActuatorCurve actuator="HeadPitch" mute="1"><Key frame="5" value="3"/></ActuatorCurve>'
    )
    motion = read(store, xar(curves, 'fps="10" end_frame="40"'), "behavior.xar")["Greet"]
    assert (sorted(motion.curves), motion.duration) == (["HeadYaw", "LHand"], 3)
    assert motion.curves["LHand"] == Curve((0.5,), (0.8,))
    assert motion.curves["HeadYaw"].at([1.4, 3]) == pytest.approx([0.314, math.pi / 2], abs=0.006)


KNEE = '<ActuatorCurve actuator="KneePitch"><Key frame="5" value="3"/></ActuatorCurve>'


@pytest.mark.parametrize(
    ("file", "text", "cause"),
    [
        ("a.xar", xar(KNEE), "box 'Greet': was made for a Pepper: it moves KneePitch"),
        ("a.py", LISTS.replace("HeadYaw", "HipRoll"), "line 1: was made for a Pepper"),
        ("a.xar", xar(KNEE.replace('"3"', '"3,5"')), "<Key value> needs a number, not '3,5'"),
        ("a.xar", xar(KNEE, 'fps="0"'), "`fps` must be above zero"),
        ("a.xar", xar(""), "has no Timeline box that moves a joint"),
        ("a.xar", xar(KNEE)[:200], "not XML"),
        ("a.xar", '<!DOCTYPE a [<!ENTITY b SYSTEM "c">]><a>&b;</a>', "b is not plain text"),
        ("a.py", LISTS.replace("HeadYaw", "HeadYawn"), "no joint called 'HeadYawn'; did you mean"),
        ("a.py", LISTS.replace(", 2]", "]"), "HeadYaw has 1 times and 2 keys"),
        ("a.py", LISTS.replace(", 2]", ", 0.5]"), "has a key at 0.5 s after one at 1 s"),
        ("a.py", LISTS.replace("0.5", "1e999"), "line 7"),
        ("a.py", LISTS[:-8], "line 7: a bracket or a quote is never closed"),
        ("a.py", LISTS + LISTS.split("\n\n")[1], "HeadYaw is named twice"),
        ("a.py", LISTS + CALL.replace("True", "False"), "line 12: its angles are relative"),
        ("a.py", LISTS + "for t in range(2):\n  times[0][t] *= 2\n", "line 9: works out"),
        (
            "a.py",
            LISTS + "slow = scale(times)\nm.angleInterpolation(names, keys, slow, 1)",
            "line 8",
        ),
        ("a.py", "print('hello')", "has no motion"),
        ("a.json", '{"names": []}', "needs `names`, `times` and `keys`"),
        ("a.motion", "format: 2\nkeys: []", "has format 2"),
        ("a.crg", "PK\x03\x04", "take the `behavior.xar` out of it"),
    ],
    ids=lambda value: value[:24],
)
def test_a_bad_file_is_refused_with_its_cause_and_nothing_is_kept(store, file, text, cause):
    with pytest.raises(BadInput) as refusal:
        read(store, text, file)
    assert str(refusal.value).startswith(file)
    assert cause in str(refusal.value)
    assert not store.folder.exists()


def test_a_breach_names_the_joint_and_the_time_and_the_fix_touches_nothing_else(store):
    motion = Motion(
        {
            "HeadPitch": Curve((1.0, 2.0, 4.0), (0.0, 0.7, 0.0)),
            "HeadYaw": Curve((1.0, 2.0, 2.2, 4.0), (-1.0, -1.0, 1.0, 1.0)),
        }
    )
    assert list(map(str, limits.breaches(motion, BODY))) == [
        "HeadPitch is at 40.1° at 2.00 s, beyond its limit of 29.5°",
        "HeadYaw moves at 859.4°/s from 2.00 s, and its limit is 473.7°/s",
    ]
    store.add(MOTION, "jerk", ".motion", dump_motion(motion).encode())
    store.mend("jerk")
    curves = store.motion("jerk").curves
    assert curves["HeadPitch"] == Curve((1.0, 2.0, 4.171), (0.0, 0.514872, 0.0))
    assert curves["HeadYaw"].times == (1.0, 2.0, 2.371, 4.171)
    assert parse_motion((store.folder / "motions/jerk.original").read_text()) == motion


KEYS = st.dictionaries(st.integers(0, 60), st.floats(-3, 3), min_size=1, max_size=6)


@given(st.dictionaries(st.sampled_from(sorted(BODY.joints)), KEYS, min_size=1, max_size=4))
def test_what_a_controller_is_sent_for_any_fixed_motion_is_within_the_limits(keys):
    curves = {
        joint: Curve(tuple(FRAME * f for f in sorted(own)), tuple(own[f] for f in sorted(own)))
        for joint, own in keys.items()
    }
    motion = parse_motion(dump_motion(limits.mended(Motion(curves), BODY)))
    assert not limits.breaches(motion, BODY)
    for course in limits.trajectories(motion, BODY, BODY.rest).values():
        for name, column in zip(course.joints, course.positions.T, strict=True):
            joint, path = BODY.joints[name], np.r_[BODY.rest[name], column]
            assert joint.lower - 1e-9 <= path.min() <= path.max() <= joint.upper + 1e-9
            assert np.abs(np.diff(path)).max() / FRAME <= joint.velocity
            end = motion.curves[name].positions[-1] if name in keys else BODY.rest[name]
            assert path[-1] == pytest.approx(end, abs=1e-5)


def test_the_shipped_motions_are_within_the_limits_and_end_at_rest(store):
    for name in store.names(MOTION):
        motion = store.motion(name)
        assert not limits.breaches(motion, BODY), name
        for joint, curve in motion.curves.items():
            assert curve.positions[-1] == pytest.approx(BODY.rest[joint], abs=0.02), (name, joint)


def test_the_body_has_the_makers_limits(public_data):
    rows = csv.reader((public_data / "nao/nao_v5_joint_limits.csv").read_text().splitlines()[1:])
    ours = {name: [j.lower, j.upper, j.velocity] for name, j in BODY.joints.items()}
    assert ours == {name: list(map(float, numbers)) for name, *numbers in rows}


def test_published_behaviours(store, public_data):
    def take(name):
        return take_in((public_data / "nao" / name).read_bytes(), name, store).motions

    (motion,) = take("nao_restaurant_gpl3.xar").values()
    assert (len(motion.curves), motion.duration) == (12, 2.4)
    assert motion.curves["LElbowYaw"].positions == pytest.approx([math.radians(-118.6)])
    with pytest.raises(BadInput, match="Pepper: it moves HipPitch, HipRoll and KneePitch"):
        take("sample_mit.xar")
