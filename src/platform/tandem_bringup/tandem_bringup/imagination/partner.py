"""The imagined people of a shared plan. On their turn they bring about what the step is for."""

from collections.abc import Iterator, Mapping, Sequence

from tandem_bringup.imagination.trial import Trial
from tandem_core.events import Event, Observation, Progress
from tandem_core.facts import ANYTHING, TABLE, Condition, Relation
from tandem_core.names import plain
from tandem_core.program import Program, Step, fill
from tandem_core.repertoire import DEEPEST_CALL, Repertoire
from tandem_core.workspace import PERSON
from tandem_core.world import World
from tandem_executive.grounding import net_effects
from tandem_msgs import msg
from tandem_msgs.srv import Stage
from tandem_ros import convert, qos
from tandem_ros.mirror import WorldMirror
from tandem_ros.node import TandemNode

Deed = dict[str, str]
"""Fields of `Stage.srv`."""

LONGEST_DEED = 600.0


class Partner:
    def __init__(self, node: TandemNode, trial: Trial) -> None:
        self._node = node
        self._request = request = trial.request
        programs = trial.world.library.programs
        self._repertoire = Repertoire(
            {skill.name: skill for skills in trial.skills.values() for skill in skills},
            programs | ({plain(request.name): request.program} if request.program else {}),
        )
        self._world = WorldMirror(node)
        self._stage = node.create_client(Stage, "sim/stage")
        self._seen = node.create_publisher(msg.Observation, "recognition/observations", qos.EVENTS)

    def follow(self, progress: Progress) -> None:
        if progress.event == Event.TURN:
            self._node.spawn(self._take_turn(progress))

    async def _take_turn(self, turn: Progress) -> None:
        """If the person cannot do it, the executive finds them silent."""
        world, request, repertoire = self._world(), self._request, self._repertoire
        program = repertoire.find(request.name)
        assert isinstance(program, Program)
        for step, values in reachable(program.steps[turn.step :], request.arguments, repertoire):
            if repertoire.describe(step, world, values) == turn.description:
                await self._act(turn.who, net_effects(step, values, repertoire, world))
                return

    async def _act(self, who: str, effects: Sequence[Condition]) -> None:
        for deed in deeds(effects, self._world()):
            await self._node.call(self._stage, Stage.Request(who=who, **deed), LONGEST_DEED)
        if not effects:  # then any action will do
            now = self._node.now()
            self._seen.publish(convert.observation_to_msg(Observation(0, now, now, "", who, ())))


def reachable(
    steps: Sequence[Step], values: Mapping[str, str], repertoire: Repertoire, depth: int = 0
) -> Iterator[tuple[Step, Mapping[str, str]]]:
    """These steps, those within them and those of the programs they call, with their values."""
    for step in (inner for outer in steps for inner in outer.walk()):
        yield step, values
        called = repertoire.programs.get(plain(step.do))
        if called and depth < DEEPEST_CALL:
            yield from reachable(called.steps, fill(step.arguments, values), repertoire, depth + 1)


def deeds(effects: Sequence[Condition], world: World) -> list[Deed]:
    """What a simulated person does to make these true."""
    wanted = [deed for effect in effects if effect.wanted and (deed := _to_make(effect, world))]
    moved = {deed.get(role) for deed in wanted for role in ("object", "other")}
    first, last = [], []
    for subject, predicate, thing in (effect.fact for effect in effects if not effect.wanted):
        if predicate == Relation.COVERS and subject not in moved:
            first.append({"action": "uncover", "object": subject if thing == ANYTHING else thing})
        elif predicate == Relation.HOLDS and not wanted:
            last.append({"action": "release", "object": "" if thing == ANYTHING else thing})
    return [*first, *wanted, *last]


def _to_make(effect: Condition, world: World) -> Deed | None:
    subject, predicate, other = effect.fact
    match predicate:
        case Relation.HOLDS:
            return {"action": "grasp", "object": other}
        case Relation.TOUCHES:
            return {"action": "touch", "object": other}
        case Relation.COVERS:
            return {"action": "cover", "object": other, "other": subject}
        case Relation.IS_WITH:
            return {"action": "take", "object": subject}
        case Relation.IS_AT | Relation.IS_ON | Relation.IS_IN if other not in (ANYTHING, TABLE):
            if other == PERSON or other in world.people:
                return {"action": "take", "object": subject}
            to = {"other": other} if other in world.scene else {"place": other}
            if subject == ANYTHING:
                return {"action": "release", **to}
            return {"action": "put", "object": subject, **to}
    return None
