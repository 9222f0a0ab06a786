"""Everyone who is with the robot: their agents, their shared plan, and their needs."""

import asyncio
from collections.abc import Callable, Sequence

from tandem_core.clock import now
from tandem_core.errors import Failure
from tandem_core.events import Event, Progress
from tandem_core.facts import COMMITTED, Fact
from tandem_core.meaning import Talk
from tandem_core.names import ROBOT
from tandem_language import parse
from tandem_partners.agents import Agent, GoalState, Summary, group
from tandem_partners.initiatives import Initiative
from tandem_partners.joint_goal import JointGoal
from tandem_partners.robot import Robot

ROUND = 0.5
"""Seconds between looks at everyone, while there is reason to look."""

_ANSWERS: dict[str, bool] = {Talk.YES: True, Talk.NO: False, Talk.CANCEL: False}
_ENDINGS = {"": GoalState.ACHIEVED, Failure.CANCELLED: GoalState.UNWANTED}


class Company:
    def __init__(
        self, robot: Robot, initiatives: Sequence[Initiative], changed: Callable[[], None]
    ) -> None:
        self.takes_initiative = False
        self.is_free = True
        """Nothing else is being said or done, and the stop is not pressed."""
        self._robot, self._initiatives, self._changed = robot, initiatives, changed
        self._agents: dict[str, Agent] = {}
        self._plan = ""
        self._players: dict[str, Agent] = {}
        self._goal: JointGoal | None = None
        self._since: dict[tuple[str, str], float] = {}
        self._not_before: dict[tuple[str, str], float] = {}
        self._stirred = asyncio.Event()

    def stir(self) -> None:
        """Something that it depends on has changed."""
        self._stirred.set()

    async def keep(self) -> None:
        async with asyncio.TaskGroup() as tasks:
            while True:
                self._stirred.clear()
                self._look_round()
                if goal := self._next_goal():
                    self._goal = goal
                    tasks.create_task(self._pursue(goal))
                self._changed()
                await asyncio.sleep(ROUND)
                if not (self._players or self._goal or self.takes_initiative):
                    await self._stirred.wait()

    def hear(self, text: str, speaker: str) -> bool:
        """Whether it is an answer to the robot's own proposal."""
        acts = parse(text).acts if self._goal or self._players else ()
        answer = _ANSWERS.get(acts[0].action) if acts else None
        for agent in self._players.values():
            if answer is not False and (speaker not in self._agents or speaker == agent.name):
                agent.confirm()
        goal = self._goal
        if goal is None or answer is None or not goal.agent.is_engaged:
            return False
        if answer and not goal.is_asking:
            return False
        goal.answer(answer)
        return len(acts) == 1  # "No, touch the toy" is for the dialogue too

    def follow(self, progress: Progress) -> None:
        """In a shared plan the dialogue does the talking, and this only watches."""
        players = [player for _, player in progress.cast if player != ROBOT]
        if not players:
            return
        if progress.event == Event.ENDED:
            if progress.program == self._plan:
                for agent in self._players.values():
                    agent.end(_ENDINGS.get(progress.subject, GoalState.IMPOSSIBLE))
                self._plan, self._players = "", {}
        elif (progress.program, players) != (self._plan, list(self._players)):
            self._plan, self._players = progress.program, self._cast(players)
            for agent in self._players.values():
                agent.engage(progress.program, GoalState.ACCEPTED)
        elif progress.event == Event.SEEN and progress.who in self._players:
            self._players[progress.who].confirm()
        self._changed()
        self.stir()

    @property
    def facts(self) -> frozenset[Fact]:
        return frozenset(Fact(who, COMMITTED, each.standing) for who, each in self._players.items())

    @property
    def summaries(self) -> list[Summary]:
        together = [self._summary(agent) for agent in self._players.values()]
        return [
            *map(self._summary, self._agents.values()),
            *([group(together)] if together[1:] else []),
        ]

    def _cast(self, players: Sequence[str]) -> dict[str, Agent]:
        """Any person may play any role, so a player who is not here is whoever is."""
        here = self._robot.world().people
        others = iter(sorted(set(here) - set(players)))
        names = {player: player if player in here else next(others, "") for player in players}
        return {player: self._agent(name) for player, name in names.items() if name}

    def _agent(self, name: str) -> Agent:
        return self._agents.setdefault(name, Agent(name))

    def _summary(self, agent: Agent) -> Summary:
        people = self._robot.acquaintances
        return Summary(
            name=agent.name,
            members=(),
            known=agent.name in people,
            means=self._robot.means(agent),
            trust=people[agent.name].trust(),
            commitment=round(agent.commitment, 2),
            goal=agent.goal,
            state=agent.state or "",
        )

    def _look_round(self) -> None:
        world = self._robot.world()
        engaged = [name for name, agent in self._agents.items() if agent.is_engaged]
        self._agents = {name: self._agent(name) for name in sorted({*world.people, *engaged})}
        for agent in self._agents.values():
            agent.watch(world)

    def _next_goal(self) -> JointGoal | None:
        """The first need that has shown for long enough, and that there is a way to meet."""
        since, self._since = self._since, {}
        self._not_before = {key: time for key, time in self._not_before.items() if time > now()}
        if not (self.takes_initiative and self.is_free) or self._goal or self._players:
            return None
        world = self._robot.world()
        for agent in self._agents.values():
            for initiative in self._initiatives:
                key = agent.name, initiative.name
                if key in self._not_before or not (values := initiative.signs(agent.name, world)):
                    continue
                self._since[key] = since.get(key, now())
                lasted = now() - self._since[key] >= initiative.lasting
                if lasted and (undertaking := initiative.way(values, world)):
                    self._not_before[key] = now() + initiative.again_after
                    return JointGoal(self._robot, agent, undertaking, self._changed)
        return None

    async def _pursue(self, goal: JointGoal) -> None:
        await goal.pursue()
        self._goal = None
