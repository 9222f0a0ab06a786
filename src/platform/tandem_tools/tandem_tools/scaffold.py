"""The files of a new skill, robot or node. Each works as it is, and comes with its test."""

import json
import keyword
import os
import re
import sys
from collections.abc import Mapping
from pathlib import Path

from tandem_core import skill_files
from tandem_core.errors import BadInput
from tandem_core.files import read_text, write_atomically
from tandem_core.profile import Profile

Files = dict[Path, str]

_TOY = "things:\n  - {id: toy, name: toy, shape: ball, colour: red, at: middle}\n"
_MILK = "things:\n  - {id: milk, label: milk, at: desk}\n"
_AT_DESK = "  - expect: done\n  - holds: robot isAt desk\n"


def skill(name: str, profile: Profile) -> Files:
    if _checked(name) in skill_files.skill_names(profile):
        raise BadInput(f"{profile.title} already has a skill called {name}")
    provider = next((n for n in ("service", "motor", "dialogue") if n in profile.skills), None)
    if provider is None:
        raise BadInput("lists no skills, not even `dialogue: [say]`", profile.path)
    verb = name.replace("_", " ")
    scenario, touched = {
        "service": (f"{_MILK}steps:\n  - say: {verb} the milk.\n{_AT_DESK}", []),
        "motor": (f"{_TOY}steps:\n  - say: {verb} the toy.\n", ["toy"]),
        "dialogue": (f"steps:\n  - say: {verb}.\n  - expect: how I {verb}\n", []),
    }[provider]
    folder = skill_files.user_folder(profile, provider)
    return {
        folder / f"{name}.py": _filled(f"skill_{provider}.py", name=name, verb=verb),
        folder / f"test_{name}.py": _test(name, repr(str(profile.path)), scenario, touched),
    }


def robot(name: str, like: Profile, parent: Path) -> Files:
    """A copy of another's profile and body, to be changed step by step."""
    folder, lines = parent / _checked(name), {"name": name, "title": name.title()}
    files = {}
    if like.body:
        body = like.file(like.body)
        lines["body"] = f"{name}_body.yaml"
        text = read_text(body)
        urdf = re.search(r"^urdf: ([\w.-]+)$", text, re.MULTILINE)
        if urdf and body.with_name(urdf[1]).is_file():
            files[folder / f"{name}.urdf"] = read_text(body.with_name(urdf[1]))
            text = _with_lines(text, {"urdf": f"{name}.urdf"})
        files[folder / lines["body"]] = _with_lines(text, {"name": name})
    files[folder / f"{name}.yaml"] = _with_lines(read_text(like.path), lines)
    at_table = "motor" in like.skills and not like.base
    scenario = f"{_TOY}steps:\n  - say: Touch the toy.\n" if at_table else _greeting(name)
    profile = f'Path(__file__).with_name("{name}.yaml")'
    files[folder / f"test_{name}.py"] = _test(name, profile, scenario, ["toy"] * at_table)
    return files


def node(name: str, parent: Path) -> Files:
    folder = parent / _checked(name)
    names = {"name": name, "Name": name.title().replace("_", "")}
    return {
        folder / "package.xml": _filled("package.xml", **names),
        folder / "setup.cfg": _filled("setup.cfg", **names),
        folder / "setup.py": "from setuptools import setup\n\nsetup()\n",
        folder / "resource" / name: "",
        folder / name / "__init__.py": "",
        folder / name / "node.py": _filled("node.py", **names),
        folder / "test" / f"test_{name}.py": _filled("test_node.py", **names),
    }


def write(files: Files) -> None:
    """Nothing is written if any of them is there already."""
    for path in files:
        if os.path.lexists(path):
            raise BadInput("is already there, and is left as it is", path)
    for path, text in files.items():
        write_atomically(path, text)


def _checked(name: str) -> str:
    if not re.fullmatch(r"[a-z][a-z0-9]*(_[a-z0-9]+)*", name) or len(name) > 40:
        raise BadInput(f"{name[:60]!r} should be a short name in lower case, such as wave_at")
    if keyword.iskeyword(name) or name in sys.stdlib_module_names or name.startswith("test_"):
        raise BadInput(f"{name!r} means something else to Python; choose another name")
    return name


def _greeting(name: str) -> str:
    return f"steps:\n  - expect: I am {name}\n"


def _test(name: str, robot: str, scenario: str, touched: list[str]) -> str:
    key, value = ("touched", touched) if touched else ("failures", [])
    values = {"robot": robot, "scenario": scenario, "key": f'"{key}"', "value": json.dumps(value)}
    return _filled("test_scenario.py", name=name, **values)


def _filled(template: str, **values: str) -> str:
    text = read_text(Path(__file__).with_name("templates") / f"{template}.in")
    return re.sub(r"@(\w+)@", lambda found: values[found[1]], text)


def _with_lines(text: str, values: Mapping[str, str]) -> str:
    """As text, so that the comments stay."""
    for key, value in values.items():
        text, count = re.subn(rf"^{key}:.*", f"{key}: {value}", text, flags=re.MULTILINE)
        text += "" if count else f"{key}: {value}\n"
    return text
