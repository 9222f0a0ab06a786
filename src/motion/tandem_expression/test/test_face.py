import itertools

import numpy as np
import pytest

from tandem_core.errors import BadInput
from tandem_expression import facs
from tandem_expression.expressions import Display, Expression
from tandem_expression.face import Face
from tandem_expression.lips import Lips


def still_face():
    return Face(np.random.default_rng(0), blinks=False, idles=False)


def test_the_intensity_factor_is_the_papers():
    factors = [facs.intensity_factor(grade) for grade in "ABCDE"]
    assert factors == pytest.approx([0.018, 0.119, 0.5, 0.881, 0.982], abs=0.001)
    assert facs.intensity_factor(" c") == facs.intensity_factor("3")


def test_it_rises_and_falls_on_the_papers_parabolas():
    display = Display(Expression({}, rise=2, fall=4), start=10, release=12)
    levels = [display.level(time) for time in (9, 10, 11, 12, 14, 16, 17)]
    assert levels == [0, 0, 0.75, 1, 0.25, 0, 0]
    display.release = 11
    assert [display.level(time) for time in (11, 13, 15)] == [0.75, 0.1875, 0]


def test_units_sides_grades_and_blends_are_read():
    look = Expression.parse("AU4C + au10L + R12 B, 62 + AU65C", "C").look
    units = {"AU4": 0.25, "AU10L": 0.491, "AU12R": 0.06, "AU45": 0.25}
    assert facs.units_of(look) == pytest.approx(units, abs=0.001)
    assert look["eye_yaw"] == pytest.approx(-0.22, abs=0.01)
    blend = Expression.parse("Happiness C and scared")
    assert blend.emotions == pytest.approx({"happy": 0.491, "afraid": 0.982}, abs=0.001)
    assert (blend.look["AU12L"], blend.look["AU5R"]) == pytest.approx((0.48, 0.96), abs=0.01)


@pytest.mark.parametrize(
    ("text", "intensity", "cause"),
    [
        ("hapy", "E", "did you mean 'happy'"),
        ("happy +", "E", "no expression"),
        ("AU3", "E", "unit 3 is none of"),
        ("AU51L", "E", "has no sides"),
        ("sad F", "E", "A to E"),
        ("sad", "nan", "A to E"),
        ("sad", "", "A to E"),
    ],
)
def test_nonsense_is_refused_with_its_cause(text, intensity, cause):
    with pytest.raises(BadInput, match=cause):
        Expression.parse(text, intensity)


def test_opposed_units_cancel_on_each_side_and_the_brows_do_not():
    face = still_face()
    face.show(Expression.parse("AU12E + L15C + AU1 + AU4 + AU24C + AU26D + AU5 + R45"), 0, hold=9)
    units = facs.units_of(face.look(5), least=0.1)
    wanted = {"AU12L": 0.47, "AU12R": 0.96, "AU1": 0.96, "AU4": 0.96, "AU26": 0.37}
    assert units == pytest.approx(wanted | {"AU5L": 0.96, "AU45R": 0.96}, abs=0.01)


def test_the_robots_emotional_state_follows_what_it_shows():
    face = still_face()
    face.show(Expression.parse("sad C"), 0, hold=5)
    assert face.emotions(0)["neutral"] == 1
    assert (face.emotions(3)["sad"], face.emotions(3)["neutral"]) == pytest.approx(
        (0.49, 0.51), 0.01
    )
    face.feel({"happy": 1.0}, 3)
    assert sum(face.emotions(4).values()) == pytest.approx(1)
    assert face.emotions(20)["happy"] == pytest.approx(1)


def test_the_eyes_lead_and_turn_back_as_the_neck_catches_up():
    face = still_face()
    face.aim((0.5, 0), (0, 0, 0.4), now=0)
    early, late = face.look(0.15), face.look(3)
    assert early["eye_yaw"] > early["head_yaw"] > 0.1
    assert (late["eye_yaw"], late["head_yaw"]) == pytest.approx((0.1, 0.4), abs=0.001)


def test_left_alone_it_blinks_and_glances_about():
    face, looks = Face(np.random.default_rng(1)), []
    for tick in range(600):
        face.live(tick / 10)
        looks.append(face.look(tick / 10))
    blinks = sum(shut for shut, _ in itertools.groupby(k.get("AU45L", 0) > 0.9 for k in looks))
    assert 10 <= blinks <= 30
    assert 0.01 < np.std([look["head_yaw"] for look in looks]) < 0.06


def test_text_is_mouthed_line_after_line_and_a_voice_goes_before_it():
    lips = Lips()
    lips.read("Mama.", 10)
    assert [lips.opening(10 + 0.07 * n) for n in range(7)] == pytest.approx([0, 0, 1, 0, 1, 0, 0])
    lips.read("你好", 10.1)
    assert lips.opening(10.14) == pytest.approx(1)
    assert max(lips.opening(time / 100) for time in range(1070, 1120)) == pytest.approx(0.7, 0.1)
    lips.hear(0.4, 10.1)
    assert (lips.opening(10.14), lips.opening(20)) == (0.4, 0)
    lips.read("a" * 100_000, 20)
    assert (lips.opening(45), lips.opening(55)) == (1, 0)


def test_pressed_lips_still_talk():
    face = still_face()
    face.show(Expression.parse("angry"), 0, hold=9)
    face.lips.hear(1.0, 5)
    units = facs.units_of(face.look(5))
    assert (units["AU26"], "AU24" in units, units["AU4"] > 0.9) == (0.6, False, True)
