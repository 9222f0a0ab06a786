"""Knowledge travels through a bare git repository, by dialogue and from the command line."""

import subprocess

THINGS = [
    {"id": "a", "name": "toy", "shape": "ball", "colour": "red", "at": "middle"},
    {"id": "b", "name": "box", "shape": "box", "colour": "blue", "at": "right"},
]
COVER = {"do": {"action": "cover", "object": "a", "with": "b"}}


def saying(*sentences):
    return [{"say": sentence} for sentence in sentences]


def test_a_bare_repository_carries_an_action_and_a_plan_from_bert2_to_icub(play, tandem, tmp_path):
    remote = tmp_path / "shared.git"
    subprocess.run(["git", "init", "--bare", "--quiet", remote], check=True, timeout=60)

    def scenario(robot, person, steps):
        stage = {"robot": robot, "things": THINGS, "people": [person], "steps": steps}
        play(stage, "--knowledge", tmp_path / robot, "--set", f"knowledge.remote={remote}")

    (tmp_path / "bert2" / "programs").mkdir(parents=True)
    (tmp_path / "bert2" / "programs" / "errand.yaml").write_text(
        "format: 1\nkind: program\nname: errand\nsteps: [{do: drive}]\n"
    )
    scenario(
        "bert2",
        "Larry",
        [
            *saying("Watch my actions."),
            COVER,
            *saying("Larry covered the toy with the box.", "Learn a shared plan called reveal."),
            *saying("Robert grasps the box.", "Larry touches the toy.", "It is finished."),
            *saying("Share what you know."),
            {"expect": 'I shared .*"cover".*"reveal"'},
        ],
    )
    scenario(
        "icub",
        "Ann",
        [
            *saying(
                "Learn a shared plan called reveal.", "Ann touches the box.", "It is finished."
            ),
            *saying("Update your knowledge."),
            {"expect": '"reveal" has two meanings'},
            *saying("Keep the other."),
            {"expect": 'I learned .*"cover"'},
            {"expect": 'cannot perform "errand" because my body has no skill for "drive"'},
            *saying("Who taught you cover?"),
            {"expect": r'Larry taught "cover" to bert2 at \S+ on \d{4}'},
            COVER,
            {"expect": "I saw Ann cover the toy with the box"},
            *saying("Let's do reveal.", "You go first."),
            {"do": {"action": "touch", "object": "a"}},
            {"expect": "we did it"},
            {"check": {"b": {"held_by": "robot"}, "a": {"covered_by": None}}},
        ],
    )

    done = tandem("sync", remote, "--knowledge", tmp_path / "third")
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "third" / "programs" / "reveal.yaml").exists()
