import itertools

import numpy as np
import pytest

from tandem_core.errors import BadInput
from tandem_expression import facs
from tandem_expression.expressions import EMOTIONS, Expression

HEADS = ["muecas", "facs_head"]


def look(text):
    return facs.resolved(Expression.parse(text).look)


@pytest.mark.parametrize(("robot", "joints"), [("muecas", 16), ("facs_head", 23)])
def test_every_emotion_looks_different_on_each_head(servos_of, robot, joints):
    servos = servos_of(robot)
    assert len(servos.names) == joints
    postures = [servos.positions(look(emotion)) for emotion in EMOTIONS]
    assert min(abs(a - b).max() for a, b in itertools.combinations(postures, 2)) > 0.14


def test_a_sided_unit_moves_its_own_side_or_half_of_a_shared_servo(servos_of):
    def moved(robot):
        servos = servos_of(robot)
        positions = zip(servos.names, servos.positions({"AU12L": 1.0}), strict=True)
        return {name: at for name, at in positions if at}

    assert moved("facs_head") == {"left_zygomaticus": 0.25}
    assert moved("muecas") == {"lip_corners": 0.15}


@pytest.mark.parametrize("robot", HEADS)
def test_paths_keep_to_limits_and_speeds(servos_of, robot):
    servos, rng = servos_of(robot), np.random.default_rng(0)
    wild = [dict(zip(facs.CHANNELS, rng.uniform(-3, 3, 43), strict=True)) for _ in range(10)]
    path = servos.path(servos.rest, [each for each in wild for _ in range(120)], 0.01)
    assert ((servos.lower - 1e-9 <= path) & (path <= servos.upper + 1e-9)).all()
    assert abs(np.diff(path, axis=0)).max(axis=0) / 0.01 == pytest.approx(servos.speeds)
    assert path[-1] == pytest.approx(servos.positions(wild[-1]))


@pytest.mark.parametrize("robot", HEADS)
@pytest.mark.parametrize("emotion", ["happy", "sad", "angry", "surprised"])
def test_what_is_shown_is_what_the_servos_do_and_not_what_was_meant(servos_of, robot, emotion):
    servos, meant = servos_of(robot), look(emotion)
    there = servos.positions(meant)
    for share in (1, 0.5, 0):
        shown = servos.shown(share * there, meant)
        assert servos.positions(shown) == pytest.approx(share * there, abs=0.03)
    strongest = max(facs.units_of(meant), key=facs.units_of(meant).get)
    assert facs.units_of(servos.shown(there, meant))[strongest] > 0.9
    assert "AU12" not in facs.units_of(servos.shown(servos.rest, meant), least=0.05)


def test_a_head_shows_no_unit_or_side_that_it_has_no_servo_for(servos_of):
    servos, meant = servos_of("muecas"), {"AU20L": 1.0, "AU20R": 1.0, "AU12L": 1.0}
    assert facs.units_of(servos.shown(servos.positions(meant), meant)) == pytest.approx(
        {"AU12": 0.5}
    )


def test_a_joint_with_no_servo_is_held_with_the_rest_of_its_controller(servos_of, tmp_path):
    (head := tmp_path / "head.yaml").write_text("format: 1\nservos: {jaw: {moves: {AU26: 0.2}}}")
    servos = servos_of("muecas", head)
    assert servos.controllers == {"mouth": ("jaw", "lip_corners")}
    assert servos.positions(look("happy + AU26")) == pytest.approx((0.193, 0), abs=0.001)


@pytest.mark.parametrize(
    ("servo", "error"),
    [
        ("jow: {moves: {AU26: 1}}", "line 3, servos.jow: muecas has no such joint; did you mean"),
        ("jaw: {moves: {AU99: 1}}", "line 3, servos.jaw: 'AU99' is not one of"),
        ("jaw: {moves: {AU51: 1}}", "give `head_yaw` instead"),
        ("jaw: {moves: {AU26: .nan}}", "servos.jaw.moves.AU26"),
        ("jaw: {side: top, moves: {AU26: 1}}", "servos.jaw.side"),
    ],
)
def test_a_flaw_in_a_head_file_is_named(servos_of, tmp_path, servo, error):
    (head := tmp_path / "head.yaml").write_text(f"format: 1\nservos:\n  {servo}\n")
    with pytest.raises(BadInput, match=error):
        servos_of("muecas", head)
