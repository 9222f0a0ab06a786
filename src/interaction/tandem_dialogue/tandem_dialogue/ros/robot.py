"""The rest of the stack as the conversation sees it, over topics, services and actions."""

from collections.abc import Callable, Iterable, Sequence

from std_srvs.srv import Trigger

from tandem_core.errors import Failure, SkillFailed, Unavailable
from tandem_core.events import Observation, Progress
from tandem_core.library import Dispute, Item
from tandem_core.repertoire import Repertoire
from tandem_core.skill import Request
from tandem_core.world import World
from tandem_dialogue.bookmark import Bookmark
from tandem_dialogue.robot import Exchange, Rows
from tandem_dialogue.ros.interlocutors import Interlocutors
from tandem_msgs import msg, srv
from tandem_ros import convert, qos
from tandem_ros.mirror import WorldMirror
from tandem_ros.node import TandemNode
from tandem_ros.skills import RequestClient, SkillsMirror

LONGEST_SYNC = 300.0
IMAGINATION = "imagination"

_QUERIES = ("kb/query", "kb/distinguish", "kb/watch", "kb/unwatch", "peers/where")


class RosRobot:
    def __init__(self, node: TandemNode) -> None:
        self.title = node.profile.title
        self.stopped = False
        self.mirror = WorldMirror(node)
        self.interlocutors = Interlocutors(node)
        self.bookmark = Bookmark(node.folder / "private" / "plan.bookmark")
        self._node = node
        self._skills = SkillsMirror(node)
        self._executive = RequestClient(node)
        self._imaginations: list[RequestClient] = []
        if IMAGINATION in node.profile.nodes and IMAGINATION not in node.without:
            self._imaginations = [
                RequestClient(node, f"{IMAGINATION}/{a}") for a in ("run", "rerun")
            ]
            self._mark = node.create_client(Trigger, f"{IMAGINATION}/mark")
        self._stop = node.create_client(Trigger, "stop")
        self._resume = node.create_client(Trigger, "resume")
        self._teach = node.create_client(srv.Teach, "recognition/teach")
        self._revise = node.create_client(srv.Revise, "kb/revise")
        self._sync = node.create_client(srv.Sync, "knowledge/sync")
        self._queries = {name: node.create_client(srv.Query, name) for name in _QUERIES}
        self._watches: dict[str, Callable[[Rows], None]] = {}
        node.create_subscription(msg.Answer, "kb/events", self._on_event, qos.EVENTS)

    def missing(self) -> list[str]:
        """What the dialogue still waits for before it can start."""
        needs = {
            "the scene or the library": self.mirror.ready,
            "the skills": self._skills.ready,
            "the executive": self._executive.ready,
        }
        return [need for need, ready in needs.items() if not ready] + self.interlocutors.missing()

    def world(self) -> World:
        return self.mirror()

    def repertoire(self) -> Repertoire:
        return Repertoire(self._skills.skills, self.mirror.library.current.programs)

    async def run(self, request: Request, report: Callable[[Progress], None]) -> None:
        await self._executive.run(request, report)

    def keep_place(self, request: Request | None) -> None:
        self.bookmark.keep(request)

    async def imagine(self, request: Request, *, from_mark: bool = False) -> None:
        if not self._imaginations:
            raise SkillFailed(Failure.UNAVAILABLE, IMAGINATION)
        await self._imaginations[from_mark].run(request)

    async def mark(self) -> None:
        if self._imaginations:
            await self._node.call(self._mark, Trigger.Request())

    async def offer(self, text: str, speaker: str) -> bool:
        return await self.interlocutors.offer(text, speaker)

    async def stop(self) -> None:
        await self._node.call(self._stop, Trigger.Request())
        self.stopped = True

    async def resume(self) -> None:
        await self._node.call(self._resume, Trigger.Request())
        self.stopped = False

    async def teach(self, observation: Observation, preposition: str, teacher: str) -> None:
        request = srv.Teach.Request(
            observation=observation.id,
            action=observation.action,
            agent=observation.agent,
            objects=list(observation.objects),
            preposition=preposition,
            teacher=teacher,
        )
        await self._node.call(self._teach, request)
        await self.mirror.library.latest()

    async def save(self, items: Iterable[Item]) -> None:
        await self.mirror.library.save(items)

    async def forget(self, name: str, kind: str = "") -> None:
        await self.mirror.library.forget(name, kind)

    async def rename(self, name: str, new_name: str, kind: str = "") -> None:
        await self.mirror.library.rename(name, new_name, kind)

    async def query(self, service: str, terms: Sequence[str]) -> Rows:
        return convert.answer_from_msg(await self._answer(service, terms))

    async def revise(
        self, add: Sequence[str] = (), retract: Sequence[str] = (), memory: str = ""
    ) -> None:
        request = srv.Revise.Request(add=list(add), retract=list(retract), memory=memory)
        await self._node.call(self._revise, request)

    async def watch(self, patterns: Sequence[str], then: Callable[[Rows], None]) -> Rows:
        answer = await self._answer("kb/watch", patterns)
        self._watches[answer.name] = then
        return convert.answer_from_msg(answer)

    async def sync(
        self, send: bool, keep_ours: Sequence[str], keep_theirs: Sequence[str]
    ) -> Exchange:
        request = srv.Sync.Request(
            receive=True, send=send, keep_ours=list(keep_ours), keep_theirs=list(keep_theirs)
        )
        done = await self._node.call(self._sync, request, LONGEST_SYNC)
        await self.mirror.library.latest()
        disputes = map(Dispute, done.disputed, done.our_meanings, done.their_meanings)
        return Exchange(
            tuple(done.received), tuple(done.sent), tuple(done.refused), tuple(disputes)
        )

    async def _answer(self, service: str, terms: Sequence[str]) -> msg.Answer:
        if service.startswith("peers/") and "peers" not in self._node.profile.nodes:
            raise Unavailable("this robot has no peers node")
        request = srv.Query.Request(terms=list(terms))
        return (await self._node.call(self._queries[service], request)).answer

    def _on_event(self, answer: msg.Answer) -> None:
        if then := self._watches.pop(answer.name, None):
            self._node.spawn(self._answer("kb/unwatch", [answer.name]))
            then(convert.answer_from_msg(answer))
