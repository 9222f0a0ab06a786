"""Where a robot's skills are written, and what they are called, found without running them."""

import ast
import importlib.util
from importlib.metadata import entry_points
from pathlib import Path

from tandem_core.errors import BadInput
from tandem_core.files import data_home, read_text
from tandem_core.profile import Profile


def user_folder(profile: Profile, provider: str) -> Path:
    """It lies outside the knowledge folder, so that an exchange never carries code."""
    return data_home() / "skills" / profile.name / provider


def with_user_skills(profile: Profile) -> Profile:
    """The profile, with every skill file in this user's folders added to its providers."""
    skills = {}
    for provider, listed in profile.skills.items():
        files = sorted(user_folder(profile, provider).absolute().glob("[!_.]*.py"))
        own = [str(file) for file in files if not file.name.startswith(("test_", "conftest."))]
        skills[provider] = tuple(dict.fromkeys([*listed, *own]))
    return profile.model_copy(update={"skills": skills})


def built_in_folder(provider: str) -> Path | None:
    """The `skills` folder of the package that has this node. The package is not imported."""
    for entry in entry_points(group="tandem.nodes", name=provider):
        spec = importlib.util.find_spec(entry.module.partition(".")[0])
        if spec and spec.origin and (folder := Path(spec.origin).with_name("skills")).is_dir():
            return folder
    return None


def skill_names(profile: Profile) -> set[str]:
    """What the robot can do. A file may declare several skills, under any names."""
    names: set[str] = set()
    for provider, listed in with_user_skills(profile).skills.items():
        folder = built_in_folder(provider)
        for name in listed:
            if name.endswith(".py"):
                names |= _declared_in(profile.file(name))
            else:  # the provider's package may be installed only on another host
                names |= (folder and _declared_in(folder / f"{name}.py")) or {name}
    return names


def _declared_in(file: Path) -> set[str]:
    """A file that cannot be read declares none. Its provider says why, as it starts."""
    try:
        module = ast.parse(read_text(file))
    except (BadInput, SyntaxError, ValueError):
        return set()
    return {
        function.name
        for function in module.body
        if isinstance(function, ast.AsyncFunctionDef)
        for decorator in function.decorator_list
        if isinstance(decorator, ast.Call) and ast.unparse(decorator.func).endswith("skill")
    }
