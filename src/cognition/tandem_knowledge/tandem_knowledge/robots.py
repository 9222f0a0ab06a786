"""What a robot's profile means for its knowledge."""

from collections.abc import Set
from pathlib import Path

from tandem_core.library import Library
from tandem_core.names import plain
from tandem_core.profile import Profile
from tandem_core.repertoire import Repertoire
from tandem_core.skill import Skill


def skills_of(profile: Profile) -> set[str]:
    """A skill in a file of its own is taken to have the file's name."""
    names = (name.removesuffix(".py") for offered in profile.skills.values() for name in offered)
    return {plain(Path(name).name) for name in names}


def lacking(name: str, library: Library, skills: Set[str]) -> list[str]:
    """What a program needs, by itself or through others, that is neither a skill nor a program."""
    return Repertoire({each: Skill(each) for each in skills}, library.programs).lacks(name)
