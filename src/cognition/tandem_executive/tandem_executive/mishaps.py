"""Skills that fail at random, to try how well whoever asks for them copes."""

import random
from dataclasses import dataclass

from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Resource, Skill

_CAUSES = {Resource.ARM: Failure.SLIPPED, Resource.BASE: Failure.BLOCKED}


@dataclass(frozen=True)
class Mishaps:
    share: float
    rng: random.Random

    def befall(self, skill: Skill) -> None:
        """Raise, in that share of calls, a failure that such a skill might have."""
        if self.rng.random() < self.share:
            likely = [cause for resource, cause in _CAUSES.items() if resource in skill.resources]
            cause = self.rng.choice([Failure.FAULT, Failure.TIMED_OUT, *likely])
            raise SkillFailed(cause, detail="a mishap" if cause == Failure.FAULT else "")
