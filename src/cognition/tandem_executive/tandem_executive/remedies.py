"""What the robot was told to do about a failure for which no step has a branch."""

from tandem_core.errors import SkillFailed
from tandem_core.library import Library
from tandem_core.program import OBSTACLE, Program
from tandem_core.repertoire import Repertoire
from tandem_core.skill import Resource
from tandem_core.world import World


class Remedies:
    """Those that this body can carry out."""

    def __init__(self, library: Library, repertoire: Repertoire) -> None:
        self._repertoire = repertoire
        self._programs = {
            key: program
            for key, program in library.remedies.items()
            if not any(map(repertoire.lacks, program.calls))
        }

    def resources(self, name: str) -> frozenset[Resource]:
        """All that running `name` may need, since a claim cannot grow once it is made."""
        calls = list(self._repertoire.calls(name))
        for called in calls:  # grows as it is read
            for (skill, _), program in self._programs.items():
                inner = (each for call in program.calls for each in self._repertoire.calls(call))
                calls += [each for each in inner if skill == called and each not in calls]
        return frozenset().union(*map(self._repertoire.resources, calls))

    def of(self, failed: SkillFailed, world: World) -> tuple[Program, dict[str, str]] | None:
        """The remedy for a failure, and its arguments."""
        program = self._programs.get((failed.skill, failed.failure))
        values = dict(failed.arguments)
        if failed.detail in world.scene:
            values[OBSTACLE] = failed.detail
        return (program, values) if program and values.keys() >= set(program.arguments) else None
