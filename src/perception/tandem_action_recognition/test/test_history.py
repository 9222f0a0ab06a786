from dataclasses import replace

import numpy as np
import pytest

from tandem_action_recognition.clip import Track
from tandem_action_recognition.history import Samples, clip_of
from tandem_action_recognition.paths import path_of
from tandem_core.scene import Scene


def framed(times, xs):
    samples = Samples(np.array(times), Track("toy", np.outer(xs, (1, 0, 0))))
    return clip_of([samples], times[0], times[-1]).tracks[0]


@pytest.mark.parametrize("lost", [1, 2, 3, 4, 6])
def test_a_dropout_anywhere_in_a_fast_carry_loses_none_of_the_way(lost):
    xs = np.concatenate([np.zeros(30), np.linspace(0, 1.1, 13), np.full(10, 1.1)])
    for first in range(28, 43):
        kept = np.delete(np.arange(len(xs)), range(first, first + lost))
        assert path_of(framed(kept / 30, xs[kept]), 30).shift[0] == pytest.approx(1.1), first


def test_one_skipped_frame_is_bridged_and_a_longer_dropout_is_unseen():
    kept = np.delete(np.arange(16), [3, 8, 9])
    wanted = np.where(np.isin(np.arange(16), [8, 9]), np.nan, np.arange(16) / 10)
    assert framed(kept / 30, kept / 10).positions[:, 0] == pytest.approx(wanted, nan_ok=True)


@pytest.mark.parametrize("late", [4, 6, 9])
def test_a_camera_that_lags_behind_the_hands_changes_no_name(puppets, shown, late):
    bob = puppets("bob").cover("cup").put("box", 0.4, 0.3).take("cup").touch("toy")
    scenes = bob.put("cup", 0.5, 0.0).grasp("toy").wait(1).scenes
    bob.scenes = [
        Scene.of(
            (
                replace(old, age=old.age + now.time - then.time) if old.kind == "object" else new
                for old, new in zip(then, now, strict=True)
            ),
            now.time,
        )
        for then, now in zip(scenes, scenes[late:], strict=False)
    ]
    seen = bob.watched([*shown.values(), puppets().grasp("toy").lesson("grasp")])
    assert [one.action for one in seen] == ["cover", "uncover", "take", "touch", "put", "grasp"]
