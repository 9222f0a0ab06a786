"""The executive's node."""

import random
from typing import Any

from std_msgs.msg import Bool
from std_srvs.srv import Trigger

from tandem_core.errors import Failure, SkillFailed
from tandem_core.events import Progress
from tandem_core.names import plain
from tandem_core.repertoire import Repertoire
from tandem_core.skill import Request
from tandem_executive.arbiter import Arbiter
from tandem_executive.interpreter import Executive
from tandem_executive.mishaps import Mishaps
from tandem_executive.ros.nets import Topics
from tandem_executive.turn import Patience
from tandem_executive.witness import Witness
from tandem_msgs import msg
from tandem_ros import convert, qos
from tandem_ros.links import unbroken
from tandem_ros.mirror import WorldMirror
from tandem_ros.node import TandemNode
from tandem_ros.skills import EXECUTIVE, Report, RequestClient, RequestServer, SkillsMirror


class ExecutiveNode(TandemNode):
    optional_inputs = ("recognition/observations",)

    def __init__(self, **options: Any) -> None:
        super().__init__("executive", **options)
        seconds = (0.1, 86_400)
        patience = Patience(
            self.parameter(
                "first_prompt",
                Patience.first_prompt,
                "Seconds until a partner is prompted.",
                seconds,
            ),
            self.parameter("give_up", Patience.give_up, "Seconds that a turn may last.", seconds),
        )
        longest = self.parameter(
            "longest_skill", Executive.longest_skill, "Seconds that a skill may last.", seconds
        )
        self._mishaps = Mishaps(
            self.parameter("mishaps", 0.0, "For trials: the share of skills that fail.", (0, 1)),
            random.Random(self.parameter("seed", 0, "Decides which those are.")),
        )
        self._world = WorldMirror(self)
        self._skills = SkillsMirror(self)
        self._skills.on_change.append(self._meet_providers)
        self._providers: dict[str, RequestClient] = {}
        self._arbiter = Arbiter()
        witness = Witness(self._world)
        self._world.on_facts.append(witness.notice)
        self._executive = Executive(
            self._arbiter, witness, self._perform, patience, longest, Topics(self)
        )

        self._progress = self.create_publisher(msg.Progress, "executive/progress", qos.EVENTS)
        self._stopped = self.create_publisher(Bool, "stopped", qos.LATCHED)
        self._stopped.publish(Bool(data=False))
        self.create_subscription(
            msg.Observation,
            "recognition/observations",
            lambda message: witness.observe(convert.observation_from_msg(message)),
            qos.EVENTS,
        )
        # Not through `serve`, which would queue the stop behind other tasks.
        self.create_service(Trigger, "stop", self._stop)
        self.create_service(Trigger, "resume", self._resume)
        RequestServer(self, EXECUTIVE, self._run)

    async def _run(self, request: Request, feed_back: Report) -> None:
        step = request.first_step

        def report(progress: Progress) -> None:
            nonlocal step
            step = progress.step
            feed_back(progress)
            self._progress.publish(convert.progress_to_msg(progress))

        try:
            async with unbroken(self):
                await self._executive.run(request, await self._repertoire(request), report)
        except SkillFailed as failed:
            failed.step = max(failed.step, step)
            raise

    async def _repertoire(self, request: Request) -> Repertoire:
        await self._world.until_ready()
        # The program, or a name in its arguments, may have been taught a moment ago.
        programs = (await self._world.library.latest()).programs
        if request.program:
            programs = programs | {plain(request.name): request.program}
        return Repertoire(dict(self._skills.skills), programs)

    def _meet_providers(self) -> None:
        for action in set(self._skills.providers.values()) - self._providers.keys():
            self._providers[action] = RequestClient(self, action)

    async def _perform(self, request: Request) -> None:
        if request.name not in self._skills.providers:
            raise SkillFailed(Failure.UNKNOWN_SKILL, request.name)
        self._mishaps.befall(self._skills.skills[request.name])
        await self._providers[self._skills.providers[request.name]].run(request)

    def _stop(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        self._stopped.publish(Bool(data=True))
        self._arbiter.stop()
        self.trouble = "stopped"
        response.success, response.message = True, "stopped until `resume` is called"
        return response

    def _resume(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        self._arbiter.resume()
        self._stopped.publish(Bool(data=False))
        self.trouble = ""
        response.success, response.message = True, "free to move; nothing restarts by itself"
        return response
