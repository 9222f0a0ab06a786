"""What goes into the inner model, and what comes out. Nothing else passes between the two."""

from dataclasses import dataclass, field
from pathlib import Path

from tandem_core.errors import Failure, SkillFailed
from tandem_core.planar import Pose
from tandem_core.skill import Request, Skill
from tandem_core.world import World


@dataclass(frozen=True)
class Trial:
    request: Request
    world: World
    """As the robot takes it to be."""
    robot: Path
    """The profile."""
    knowledge: Path
    """The real folder, which is only read."""
    skills: dict[str, list[Skill]]
    """What each node offers."""
    pose: Pose | None = None
    """Where a mobile robot takes itself to be."""
    domain: int = 0
    """The real robot's DDS domain, to be kept out of."""


@dataclass(frozen=True)
class Verdict:
    """How a trial ended: a `SkillFailed` as a value, or with no `failure` a success."""

    failure: Failure | None = None
    subject: str = ""
    detail: str = ""
    skill: str = ""
    arguments: dict[str, str] = field(default_factory=dict)
    step: int = 0

    @classmethod
    def of(cls, failed: SkillFailed) -> "Verdict":
        cause = (failed.failure, failed.subject, failed.detail)
        return cls(*cause, failed.skill, failed.arguments, failed.step)

    def enforce(self) -> None:
        if self.failure:
            failed = SkillFailed(self.failure, self.subject, self.detail)
            failed.skill, failed.arguments, failed.step = self.skill, self.arguments, self.step
            raise failed
