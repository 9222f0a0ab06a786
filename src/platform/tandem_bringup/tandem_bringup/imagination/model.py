"""The inner model: the robot's own nodes, cut down to those that trying needs, in one process."""

import asyncio
import gc
import shutil
from pathlib import Path
from typing import Protocol

from tandem_bringup.imagination.trial import Trial, Verdict
from tandem_bringup.layout import Layout
from tandem_core.errors import Failure, SkillFailed, Unavailable
from tandem_core.events import Progress
from tandem_core.profile import Parameter, Profile, load_profile
from tandem_core.skill import Performer, Request
from tandem_ros import lockstep
from tandem_ros.loop import wall_sleep
from tandem_ros.node import TandemNode
from tandem_ros.process import node_class
from tandem_ros.session import Session
from tandem_ros.skills import RequestClient, offer_skills

NAME = "imagined"
"""Of the process and of its namespace."""

INSIDE = frozenset({"egosphere", "spatial", "knowledge", "executive", "motor"})
"""The nodes that run. Any other might reach a real device by some way of its own."""

SOCIAL = frozenset({"dialogue", "partners", "expression"})
"""These only talk and make faces. They do not run, and their skills succeed at once."""

LONGEST_TRIAL = 900.0
"""Seconds of imagined time."""

# The offsets make up for errors of the real eyes, which the imagined ones do not have.
_NOT_COPIED = (".tandem", ".git", "grasp.offsets")


class Setting(Protocol):
    """A simulator, and how to make its world like the one that the robot believes in."""

    @property
    def parameters(self) -> dict[str, Parameter]:
        """As `node.name`."""

    async def set(self, simulator: TandemNode, node: TandemNode, robot: RequestClient) -> None: ...

    def follow(self, progress: Progress) -> None:
        """Have the imagined people play their part."""


class InnerModel:
    def __init__(self, trial: Trial, folder: Path) -> None:
        self._trial = trial
        profile = load_profile(str(trial.robot))
        self._setting = _setting(trial, profile, folder)
        self._nodes = [node for node in profile.nodes if node in INSIDE]
        self.layout = Layout(
            profile,
            namespace=NAME,
            knowledge=_copy(trial.knowledge, folder / "knowledge"),
            speed=0.0,
            without=frozenset(profile.nodes) - {*self._nodes},
            settings={
                f"{profile.simulator}.followers": [NAME],
                f"{profile.simulator}.abreast": [NAME],
                **self._setting.parameters,
            },
        )

    async def attempt(self, running: Session) -> Verdict:
        """Raises a `TandemError` if the request could not even be tried."""
        layout, namespace = self.layout, self.layout.absolute_namespace
        simulator, *_ = [
            running.add(node_class(name), layout.parameters(name), namespace)
            for name in (layout.profile.simulator, *self._nodes)
        ]
        for name in self._trial.skills.keys() - {*self._nodes}:
            run = _nothing if name in SOCIAL else _unimaginable
            mute = {skill.name: Performer(skill, run) for skill in self._trial.skills[name]}
            offer_skills(running.probe(name, namespace), mute, name)
        node = running.probe(NAME, namespace, **layout.parameters(NAME))
        lockstep.follow(node, NAME)
        robot = RequestClient(node)
        gc.freeze()
        while not node.now():
            await wall_sleep(0.01)
        await self._setting.set(simulator, node, robot)
        try:
            await self._run(robot, self._trial.request)
        except SkillFailed as failed:
            return Verdict.of(failed)
        return Verdict()

    async def _run(self, robot: RequestClient, request: Request) -> None:
        try:
            async with asyncio.timeout(LONGEST_TRIAL):
                await robot.run(request, self._setting.follow)
        except TimeoutError:
            detail = f"it was not over after {LONGEST_TRIAL:g} s"
            raise SkillFailed(Failure.TIMED_OUT, detail=detail) from None


def _setting(trial: Trial, profile: Profile, folder: Path) -> Setting:
    if profile.simulator == "simulator" and profile.body:
        from tandem_bringup.imagination.table import TableSetting

        return TableSetting(trial, profile, folder)
    raise Unavailable(f"{profile.title} has no inner model")


def _copy(knowledge: Path, to: Path) -> Path:
    """Links are followed, so that nothing can be written through one."""
    ignore = shutil.ignore_patterns(*_NOT_COPIED, "*.tmp")
    try:
        if knowledge.exists():
            shutil.copytree(knowledge, to, ignore=ignore, ignore_dangling_symlinks=True)
    except OSError as error:
        raise Unavailable(f"{knowledge} cannot be copied: {error}") from error
    return to


async def _nothing(_: str, /, **arguments: str) -> None:
    pass


async def _unimaginable(provider: str, /, **arguments: str) -> None:
    raise Unavailable(f"the inner model has no {provider} node")
