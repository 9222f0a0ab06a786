import json
from dataclasses import replace

import numpy as np
import pytest
from rosbags.rosbag2 import StoragePlugin, Writer
from rosbags.typesys import Stores, get_typestore

from tandem_action_recognition import benchmark
from tandem_action_recognition.bags import read_bag
from tandem_action_recognition.clip import dump_clip, read_clips
from tandem_action_recognition.command import recognize
from tandem_action_recognition.episode import episode_of
from tandem_action_recognition.lesson import demonstration
from tandem_action_recognition.recogniser import Recogniser
from tandem_core.errors import BadInput
from tandem_core.library import Library


@pytest.fixture(scope="module")
def taught(puppets, tmp_path_factory):
    clips = [
        replace(puppets().put("toy", 0.55, 0.1).withdraw().clip(), action="put"),
        replace(puppets().push("toy", 0.6, -0.1).withdraw().clip(), action="push"),
        replace(puppets().touch("toy").withdraw().clip(), action="touch"),
        replace(puppets().cover("toy").withdraw().clip(), action="cover", objects=("toy", "box")),
    ]
    file = tmp_path_factory.mktemp("clips") / "taught.jsonl"
    file.write_text("\n".join(map(dump_clip, clips)))
    return file


@pytest.fixture
def answer(taught, tmp_path, capsys):
    def ask(clip):
        file = clip
        if isinstance(clip, dict):
            (file := tmp_path / "clip.jsonl").write_text(json.dumps(clip))
        recognize([file], [taught], as_json=True)
        return json.loads(capsys.readouterr().out)

    return ask


def disguised(clip, stride):
    """Renamed, reordered, mirrored, turned, shifted and resampled."""
    cos, sin = np.cos(2.0), np.sin(2.0)
    change = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]]) @ np.diag([1, -1, 1])
    frames = np.arange(0, len(clip.tracks[0].positions), stride).astype(int)
    tracks = [
        replace(t, id=t.id[::-1], agent=t.agent.upper(), positions=t.positions[frames] @ change + 3)
        for t in reversed(clip.tracks)
    ]
    return replace(clip, tracks=tuple(tracks), fps=clip.fps / stride)


@pytest.mark.parametrize("stride", [0.5, 1, 3])
def test_names_viewpoint_and_frame_rate_do_not_matter(puppets, answer, stride):
    for action, objects, bob in (
        ("cover", ["puc", "xob"], puppets("bob").cover("cup")),
        ("push", ["xob"], puppets("bob").push("box", 0.3, 0.35)),
        ("put", ["puc"], puppets("bob").put("cup", 0.3, -0.35)),
        (None, ["puc"], puppets("bob").take("cup")),
    ):
        found = answer(json.loads(dump_clip(disguised(bob.withdraw().clip(), stride))))
        assert (found["action"], found["agent"], found["objects"]) == (action, "BOB", objects)


def thing(positions, name="toy", **fields):
    return {"id": name, "positions": positions, **fields}


SLIDE = [[0.02 * frame, 0, 0] for frame in range(30)]


@pytest.mark.parametrize(
    ("things", "reason"),
    [
        ([], "no object is ever seen"),
        ([thing([])], "no object is ever seen"),
        ([thing([None] * 5), thing(SLIDE[:5], "hand", kind="Hand")], "no object is ever seen"),
        ([thing(SLIDE)], "no hand was at it and it slid"),
        ([thing(SLIDE[:1], size=[0, 0, 0])], "no hand was at it and it stayed"),
    ],
)
def test_a_clip_with_little_in_it_is_answered(answer, things, reason):
    found = answer({"id": 7, "fps": 30, "things": things})
    assert (found["id"], found["action"], found["agent"]) == ("7", None, None)
    assert found["reason"].startswith(reason)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"things": [thing(SLIDE), thing(SLIDE[:9], "cup")]},
            "cup: has 9 positions, and 'toy' has 30",
        ),
        ({"things": [thing((1000 * np.array(SLIDE)).tolist())]}, "not millimetres"),
        ({"things": [thing(SLIDE, size=[50, 50, 50])]}, "not millimetres"),
        (
            {"things": [thing([[0, 0, 0], [1, "2", 3]])]},
            r"toy, positions\[1\]: must be \[x, y, z\]",
        ),
        ({"things": [thing(SLIDE)] * 2}, "2 things have the id 'toy'"),
        ({"things": [thing(SLIDE, kind="foot")]}, "kind"),
        ({"fps": 0}, "fps"),
        ({"format": 2}, "format"),
    ],
)
def test_a_bad_clip_is_refused_with_its_line_and_cause(answer, change, message):
    with pytest.raises(BadInput, match=f"clip.jsonl: line 1: .*{message}"):
        answer({"fps": 30, "things": []} | change)


def test_a_showing_needs_a_name(puppets, taught, tmp_path):
    (tmp_path / "unnamed.jsonl").write_text(dump_clip(puppets().clip()))
    with pytest.raises(BadInput, match="has no `action`"):
        recognize([taught], [tmp_path / "unnamed.jsonl"])


def write_bag(path, clip, storage):
    """The things are given in the frame of a camera that is upside down."""
    store = get_typestore(Stores.LATEST)

    def make(name, *fields):
        return store.types[name.replace("/", "/msg/")](*fields)

    def transform(time, parent, child, shift, turn=(0, 0, 0, 1)):
        stamp = make("builtin_interfaces/Time", int(time), int(time % 1 * 1e9))
        pose = make("geometry_msgs/Vector3", *shift), make("geometry_msgs/Quaternion", *turn)
        header, pose = (
            make("std_msgs/Header", stamp, parent),
            make("geometry_msgs/Transform", *pose),
        )
        return make("geometry_msgs/TransformStamped", header, child, pose)

    with Writer(path, version=9, storage_plugin=storage) as bag:
        kind = "tf2_msgs/msg/TFMessage"
        static, moving = (
            bag.add_connection(t, kind, typestore=store) for t in ("/tf_static", "/tf")
        )
        camera = transform(1, "world", "camera", (0, 0, 2), (1, 0, 0, 0))
        bag.write(static, 0, store.serialize_cdr(store.types[kind]([camera]), kind))
        for frame in range(len(clip.tracks[0].positions)):
            seen = [
                transform(1 + frame / clip.fps, "camera", t.id, (at - (0, 0, 2)) * (1, -1, -1))
                for t in clip.tracks
                if not np.isnan(at := t.positions[frame]).any()
            ]
            bag.write(moving, frame, store.serialize_cdr(store.types[kind](seen), kind))


@pytest.mark.parametrize("storage", list(StoragePlugin))
def test_transforms_are_read_from_a_bag_or_its_one_file(puppets, answer, tmp_path, storage):
    write_bag(tmp_path / "put_2", puppets("bob").put("cup", 0.3, -0.35).withdraw().clip(), storage)
    file = next(one for one in (tmp_path / "put_2").iterdir() if one.suffix != ".yaml")
    for path in (tmp_path / "put_2", file):
        found = answer(path)
        assert (found["action"], found["agent"], found["objects"]) == ("put", "bob", ["cup"])
        assert read_bag(path).action == "put"
    file.write_bytes(file.read_bytes()[:300])
    with pytest.raises(BadInput, match="cannot be read as a bag"):
        answer(file)


@pytest.mark.parametrize(("name", "least"), [("cad120", 0.82), ("ecat", 0.84)])
def test_real_people_are_recognised_from_three_showings(public_data, monkeypatch, name, least):
    monkeypatch.setattr(benchmark, "DRAWS", 20)
    clips = list(read_clips(public_data / "clips" / f"{name}.jsonl.gz"))
    assert benchmark.recall(clips, benchmark.learner(clips), shots=3) > least


def test_real_clips_in_disguise_get_the_same_answers(public_data):
    clips = list(read_clips(public_data / "clips" / "cad120.jsonl.gz"))
    recogniser = Recogniser(
        Library(demonstration(episode_of(c), c.action) for c in clips[::9]).actions
    )
    pairs = [(clip, disguised(clip, 0.5)) for clip in clips[1::4]]
    answers = [{recogniser.recognise(episode_of(clip)).action for clip in pair} for pair in pairs]
    assert sum(len(found) > 1 for found in answers) <= 1
