"""What a robot's profile means for its knowledge."""

from collections.abc import Set

from tandem_core.library import Library
from tandem_core.names import plain
from tandem_core.profile import Profile
from tandem_core.repertoire import Repertoire
from tandem_core.skill import Skill
from tandem_core.skill_files import skill_names


def skills_of(profile: Profile) -> set[str]:
    return set(map(plain, skill_names(profile)))


def lacking(name: str, library: Library, skills: Set[str]) -> list[str]:
    """What a program needs, by itself or through others, that is neither a skill nor a program."""
    return Repertoire({each: Skill(each) for each in skills}, library.programs).lacks(name)
