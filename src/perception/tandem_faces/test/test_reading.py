"""Units, emotions and pose, on geometry alone."""

import math

import numpy as np
import pytest
from transforms3d.euler import euler2mat

from tandem_faces import units
from tandem_faces.emotions import EMOTIONS, MOST_FRAMES, Classifier
from tandem_faces.pose import HeadPose, Lens

# Forwards, left and up, in millimetres from between the eyes. The first of a pair is on the right.
PAIRS = {
    (33, 263): (0, 45, 0),
    (133, 362): (0, 18, 0),
    (234, 454): (-70, 70, -20),
    (55, 285): (5, 13, 17),
    (107, 336): (5, 12, 23),
    (159, 386): (3, 31, 6),
    (145, 374): (3, 31, -3.5),
    (50, 280): (0, 45, -32),
    (101, 330): (4, 34, -26),
    (61, 291): (2, 25, -67.5),
}
MIDLINE = {10: 60, 151: 45, 2: -43, 0: -59, 13: -66, 14: -66, 17: -77, 175: -108, 152: -114}

BROWS, LOWER_LIDS, CORNERS = [55, 107, 285, 336], [145, 374], [61, 291]


def resting():
    face = np.zeros((478, 3))
    for (right, left), (x, y, z) in PAIRS.items():
        face[right], face[left] = (x, -y, z), (x, y, z)
    for index, z in MIDLINE.items():
        face[index] = (10, 0, z)
    return face / 1000


def moved(*moves):
    """Each move is some landmarks, and millimetres outwards and upwards."""
    face = resting()
    for indices, out, up in moves:
        face[indices, 1] += np.sign(face[indices, 1]) * out / 1000
        face[indices, 2] += up / 1000
    return face


def filmed(face, angles, at=(0.0, 0.0, 1.0), focal=500):
    facing = np.array([[0, 1, 0], [0, 0, -1], [-1, 0, 0]])
    return (face @ (facing @ euler2mat(*angles)).T + (at[0], at[1], 0)) * focal / at[2]


def evidence(**given):
    return dict.fromkeys(units.UNITS, -5.0) | given


@pytest.mark.parametrize(
    ("emotion", "moves"),
    [
        ("neutral", []),
        ("neutral", [([14, 17, 152, 175], 0, -8), (CORNERS, -1, -4)]),  # talking
        ("happy", [(CORNERS, 4, 4)]),
        ("happy", [(CORNERS, 9, 5), ([14, 17], 0, -9), (LOWER_LIDS, 0, 2)]),
        ("sad", [(CORNERS, 0, -4), (BROWS, 0, 7)]),
        ("angry", [(BROWS, -2, -4), (LOWER_LIDS, 0, 1.5), ([159, 386], 0, -1), (CORNERS, -4, 0)]),
        ("afraid", [(BROWS, 0, 7), (CORNERS, 6, -6), ([14, 17], 0, -8)]),
    ],
)
def test_a_face_that_moves_as_facs_describes_is_read_so_at_any_size_and_tilt(emotion, moves):
    mesh = filmed(moved(*moves), (0.4, -0.2, 0.3), at=(0.2, 0.1, 1.7))
    classifier = Classifier()
    classifier.observe(units.evidence(units.scores(HeadPose.of_mesh(mesh).upright(mesh))))
    assert classifier.emotion == emotion


def test_intensity_grows_with_the_smile():
    levels = [units.intensities(units.scores(moved((CORNERS, n, n))))["AU12"] for n in (0, 3, 12)]
    assert levels[0] == 0
    assert 0.2 < levels[1] < 0.6
    assert levels[2] > 0.9


def test_a_clear_frame_decides_at_once_and_faint_ones_add_up():
    classifier = Classifier()
    classifier.observe(evidence(AU12=9))
    assert classifier.emotion == "happy"
    seen = []
    for _ in range(3):
        classifier.observe(evidence(AU12=-0.3))
        seen.append(classifier.emotion)
    assert seen == ["happy", "neutral", "neutral"]
    assert classifier.beliefs[EMOTIONS.index("neutral")] >= 0.8


def test_the_fifth_frame_decides_however_unsure():
    classifier = Classifier()
    classifier.observe(evidence(AU12=9))
    for frame in range(1, MOST_FRAMES + 1):
        classifier.observe({"AU12": -0.05})
        assert (classifier.emotion == "happy") == (frame < MOST_FRAMES)
    assert classifier.beliefs.max() < 0.3
    assert classifier.beliefs.sum() == pytest.approx(1)


@pytest.mark.parametrize(
    ("angles", "direction"),
    [
        ((0.3, 0.1, -0.2), "straight"),
        ((0, 0, 0.6), "left"),
        ((-0.1, -0.3, -0.6), "right"),
        ((0, -0.6, 0.4), "up"),
        ((0, 0.5, 0), "down"),
    ],
)
def test_angles_follow_rep_103(angles, direction):
    pose = HeadPose.of_mesh(filmed(resting(), angles))
    assert pose.angles == pytest.approx(angles, abs=1e-6)
    assert pose.direction == direction


def test_range_comes_from_size_even_when_the_head_is_turned():
    pose = HeadPose.of_mesh(filmed(resting(), (0, 0, 0.7), at=(0.5, -0.2, 2.0)))
    assert pose.in_camera(Lens(500, (0, 0)))[:3, 3] == pytest.approx((0.5, -0.2, 2.0))


def test_a_straight_head_off_to_one_side_looks_at_the_camera():
    pose = HeadPose.of_mesh(filmed(resting(), (0, 0, 0), at=(1, 0, 1))).in_camera(Lens(500, (0, 0)))
    assert pose[:3, 0] == pytest.approx((-math.sqrt(0.5), 0, -math.sqrt(0.5)))
