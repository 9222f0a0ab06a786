import json

from tandem_action_recognition.clip import read_clips


def test_a_name_in_another_letter_case_is_the_same_person(tmp_path):
    things = [
        {"id": kind, "kind": kind, "agent": agent, "positions": [[0, 0, 1], [0, 0, 1]]}
        for kind, agent in (("head", "Ann"), ("hand", "ANN"), ("object", None))
    ]
    (file := tmp_path / "clips.jsonl").write_text(json.dumps({"fps": 30, "things": things}))
    (clip,) = read_clips(file)
    assert [track.agent for track in clip.tracks] == ["Ann", "Ann", ""]
