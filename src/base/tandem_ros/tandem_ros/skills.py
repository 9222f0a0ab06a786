"""Both ends of the RunSkill action, and the `skills` topic on which providers declare theirs."""

import asyncio
import contextlib
import traceback
from collections.abc import Awaitable, Callable, Mapping
from functools import partial
from typing import Any

from rclpy.action import ActionClient, ActionServer, CancelResponse

from tandem_core import schema
from tandem_core.errors import BadInput, Failure, SkillFailed, TandemError, Unavailable
from tandem_core.events import Progress
from tandem_core.library import dump_item
from tandem_core.program import Program
from tandem_core.skill import Performer, Request, Skill
from tandem_msgs import msg
from tandem_msgs.action import RunSkill
from tandem_ros import convert, qos
from tandem_ros.links import LinkCut, unbroken
from tandem_ros.loop import from_ros, to_ros, wall_sleep, wall_timeout
from tandem_ros.node import PATIENCE, TandemNode

EXECUTIVE = "executive/run"
"""The action through which everyone else runs skills, so that the arbiter has its say."""

Report = Callable[[Progress], None]


class RequestServer:
    """A RunSkill action that runs `perform` as a task. Cancelling the goal cancels the task."""

    def __init__(
        self, node: TandemNode, name: str, perform: Callable[[Request, Report], Awaitable[None]]
    ) -> None:
        self._node = node
        self._perform = perform
        self._running: dict[bytes, asyncio.Task[Any]] = {}
        self._server = ActionServer(
            node,
            RunSkill,
            name,
            self._execute,
            cancel_callback=self._cancel,
            callback_group=node.overlapping,
        )

    async def _execute(self, handle: Any) -> RunSkill.Result:
        result = RunSkill.Result(failure=Failure.CANCELLED.value)
        if not handle.is_cancel_requested:
            key = bytes(handle.goal_id.uuid)
            task = self._running[key] = self._node.spawn(self._attempt(handle))
            await to_ros(task)
            del self._running[key]
            result = result if task.cancelled() else task.result()
        if not result.failure:
            handle.succeed()
        elif handle.is_cancel_requested:
            handle.canceled()
        else:
            handle.abort()
        return result

    async def _attempt(self, handle: Any) -> RunSkill.Result:
        def report(progress: Progress) -> None:
            handle.publish_feedback(RunSkill.Feedback(progress=convert.progress_to_msg(progress)))

        try:
            await self._perform(_request(handle.request), report)
        except SkillFailed as error:
            failed = error
        except TandemError as error:
            failure = Failure.UNAVAILABLE if isinstance(error, Unavailable) else Failure.FAULT
            failed = SkillFailed(failure, detail=str(error))
        except Exception as error:  # a fault in one skill must not take the others down
            self._node.get_logger().error(traceback.format_exc())
            failed = SkillFailed(Failure.FAULT, detail=f"{type(error).__name__}: {error}")
        else:
            return RunSkill.Result()
        return RunSkill.Result(
            failure=failed.failure.value,
            subject=failed.subject,
            detail=failed.detail,
            skill=failed.skill or handle.request.skill,
            names=list(failed.arguments),
            values=list(failed.arguments.values()),
            step=failed.step,
        )

    def _cancel(self, handle: Any) -> CancelResponse:
        if task := self._running.get(bytes(handle.goal_id.uuid)):
            task.cancel()
        return CancelResponse.ACCEPT


def offer_skills(node: TandemNode, performers: Mapping[str, Performer], provider: object) -> None:
    """Declare skills and run them on request, each with `provider` as its first argument."""

    async def perform(request: Request, _: Report) -> None:
        if request.name not in performers:
            raise SkillFailed(Failure.UNKNOWN_SKILL, request.name)
        performers[request.name].skill.check(request.arguments)
        async with unbroken(node):  # a stop could no longer get here
            await performers[request.name].run(provider, **request.arguments)

    action = f"{node.get_name()}/run"
    RequestServer(node, action, perform)
    declared = [convert.skill_to_msg(performer.skill) for performer in performers.values()]
    publisher = node.create_publisher(msg.Skills, "skills", qos.LATCHED)
    publisher.publish(msg.Skills(provider=action, skills=declared))


class SkillsMirror:
    """The skills on offer, and the action that runs each."""

    def __init__(self, node: TandemNode) -> None:
        self.skills: dict[str, Skill] = {}
        self.providers: dict[str, str] = {}
        self.on_change: list[Callable[[], None]] = []
        self._awaited = {f"{name}/run" for name in node.profile.skills if name not in node.without}
        node.create_subscription(msg.Skills, "skills", self._receive, qos.LATCHED_FROM_MANY)

    @property
    def ready(self) -> bool:
        """Whether every provider in the profile has declared its skills."""
        return not self._awaited

    def _receive(self, message: msg.Skills) -> None:
        declared = [convert.skill_from_msg(skill) for skill in message.skills]
        for name in [name for name, who in self.providers.items() if who == message.provider]:
            del self.skills[name], self.providers[name]
        for skill in declared:
            self.skills[skill.name] = skill
            self.providers[skill.name] = message.provider
        self._awaited.discard(message.provider)
        for notify in self.on_change:
            notify()


class RequestClient:
    def __init__(self, node: TandemNode, name: str = EXECUTIVE) -> None:
        self._name = name
        self._linked = partial(unbroken, node, name.partition("/")[0])
        self._client = ActionClient(node, RunSkill, name, callback_group=node.overlapping)

    @property
    def ready(self) -> bool:
        return bool(self._client.server_is_ready())

    async def run(self, request: Request, report: Report = lambda _: None) -> None:
        """Return on success, or raise `SkillFailed`. If cancelled, wait until the skill ends."""
        accepted, step = None, request.first_step

        def relay(update: Any) -> None:
            nonlocal step
            progress = convert.progress_from_msg(update.feedback.progress)
            step = progress.step
            report(progress)

        try:
            async with self._linked():
                async with wall_timeout(PATIENCE):
                    while not self.ready:
                        await wall_sleep(0.02)
                    accepted = from_ros(self._client.send_goal_async(_goal(request), relay))
                    handle = await asyncio.shield(accepted)
                result = await self._result(handle)
        except LinkCut as cut:
            _call_off(accepted)
            cut.step = step
            raise
        except TimeoutError:
            raise SkillFailed(Failure.UNAVAILABLE, self._name) from None
        except asyncio.CancelledError:
            if accepted is not None:
                await asyncio.shield(self._withdraw(accepted))
            raise
        if result.failure:
            failed = SkillFailed(Failure(result.failure), result.subject, result.detail)
            failed.skill, failed.step = result.skill, result.step
            failed.arguments = dict(zip(result.names, result.values, strict=False))
            raise failed

    async def _result(self, handle: Any) -> RunSkill.Result:
        """Wait for as long as the server is there."""
        ended = from_ros(handle.get_result_async())
        while self.ready:
            with contextlib.suppress(TimeoutError):
                async with wall_timeout(1.0):
                    return (await asyncio.shield(ended)).result
        raise TimeoutError

    async def _withdraw(self, accepted: "asyncio.Future[Any]") -> None:
        """Cancel a goal, even one that the server has yet to accept."""
        _call_off(accepted)
        with contextlib.suppress(TimeoutError, LinkCut):
            async with self._linked(), wall_timeout(PATIENCE):
                await self._result(await asyncio.shield(accepted))


def _call_off(accepted: "asyncio.Future[Any] | None") -> None:
    """However late the server answers: a goal that waited out a cut link must not start then."""
    if accepted is not None:
        accepted.add_done_callback(lambda answer: answer.result().cancel_goal_async())


def _goal(request: Request) -> RunSkill.Goal:
    return RunSkill.Goal(
        skill=request.name,
        names=list(request.arguments),
        values=list(request.arguments.values()),
        priority=int(request.priority),
        roles=list(request.cast),
        players=list(request.cast.values()),
        first_step=request.first_step,
        program=dump_item(request.program) if request.program else "",
    )


def _request(goal: RunSkill.Goal) -> Request:
    if len(goal.names) != len(goal.values) or len(goal.roles) != len(goal.players):
        detail = "each name needs a value, and each role a player"
        raise SkillFailed(Failure.BAD_ARGUMENTS, detail=detail)
    arguments = dict(zip(goal.names, goal.values, strict=True))
    cast = dict(zip(goal.roles, goal.players, strict=True))
    return Request(goal.skill, arguments, goal.priority, cast, goal.first_step, _program(goal))


def _program(goal: RunSkill.Goal) -> Program | None:
    try:
        return schema.parse(Program, goal.program, "program") if goal.program else None
    except BadInput as error:
        raise SkillFailed(Failure.BAD_ARGUMENTS, "program", str(error)) from error
