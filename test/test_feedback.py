"""Learning to drive from a button."""

import json

from tandem_bringup.benchmarks.feedback import teach


def test_wall_following_is_learned_only_by_heeding_the_button():
    assert teach(0).first_clean_lap <= 4
    assert teach(0, learning=False, most_steps=1000).presses[0] > 30


def test_a_lesson_is_run_from_a_joystick_and_what_it_taught_is_saved(play, tmp_path):
    def press(button):
        return {"stage": {"action": "press", "object": str(button)}}

    moving, still = ({"until": f"{no}robot moves true", "timeout": 20} for no in ("", "not "))
    steps = [press(1), moving, {"wait": 1}, press(0), still, {"wait": 1}, {"holds": still["until"]}]
    steps += [{"operate": {"node": "feedback", "command": "back"}}, moving, still]
    steps += [press(1), moving, {"say": "Stop!"}, still]
    play({"robot": "pioneer", "steps": steps}, "--knowledge", tmp_path / "knowledge")
    saved = json.loads((tmp_path / "knowledge/private/driving.json").read_text())
    assert saved["punishments"] == 1
    assert all(policy["states"] for policy in saved["deciding"])
