"""The steps of "Adding a robot" in docs/robots.md, as they are written there."""

import re
import shlex
from pathlib import Path

PAGE = Path(__file__).parent.parent / "docs" / "robots.md"


def test_a_robot_is_added_from_a_urdf_of_its_makers(tandem, tmp_path):
    steps = PAGE.read_text().partition("## Adding a robot")[2]
    files = re.findall(r"```yaml\n# (\S+)\n(.*?)```", steps, re.DOTALL)
    commands = re.findall(r"^\./tandem (.*)", steps, re.MULTILINE)
    assert (len(files), len(commands)) == (3, 2)
    for name, text in files:
        (tmp_path / name).write_text(text)
    played, written = (tandem(*shlex.split(command), cwd=tmp_path) for command in commands)
    assert played.returncode == 0, played.stdout + played.stderr
    assert "the toy is held by robot" in played.stdout
    assert "r_elbow" in (tmp_path / written.stdout.split()[0]).read_text()
