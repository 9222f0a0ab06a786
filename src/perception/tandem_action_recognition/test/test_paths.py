import numpy as np
import pytest

from tandem_action_recognition.clip import Track
from tandem_action_recognition.paths import path_of


def shift(xs):
    return path_of(Track("toy", np.outer(xs, (1, 0, 0))), fps=30).shift[0]


def test_a_run_of_depth_outliers_is_dropped():
    assert shift([0.0] * 30 + [0.8] * 8) == 0


def test_a_skipped_frame_in_a_fast_sweep_is_no_outlier():
    sweep = np.delete(np.linspace(0, 1.2, 14), 7)
    assert shift([0.0] * 30 + list(sweep) + [1.2] * 10) == pytest.approx(1.2)
