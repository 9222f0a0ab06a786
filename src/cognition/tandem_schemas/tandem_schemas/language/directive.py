"""An utterance as a plan fragment: its references, and then its clauses in turn."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tandem_core.errors import Failure, SkillFailed
from tandem_core.facts import Relation
from tandem_core.meaning import Act, Talk
from tandem_core.names import ROBOT
from tandem_core.phrasing import sentence
from tandem_schemas.beliefs.locations import impossible
from tandem_schemas.beliefs.schema import Behaviour, ObjectSchema
from tandem_schemas.language import remarks, verbs, wording
from tandem_schemas.language.discourse import Schemas
from tandem_schemas.language.scope import Scope, Steps
from tandem_schemas.planning.conditions import Done
from tandem_schemas.planning.fragments import TapBoth
from tandem_schemas.planning.hierarchy import Fragment, Mind, Node, Step, Support

LONGEST_WAIT = 300.0

LEAVING = 4.0
"""Seconds that a person's hand is given to get out of the way, once it has given the cue."""

CUES = {"touch": Relation.TOUCHES, "tap": Relation.TOUCHES, "take": Relation.HOLDS}

_MANNERS = {"slowly": ("pace", "slowly"), "quickly": ("pace", "quickly")}
_MANNERS |= {"left_hand": ("hand", "left"), "right_hand": ("hand", "right")}


class PersonHas(Node):
    """That a person has touched or taken a thing. It watches even while it has no support."""

    behaviour = Behaviour.CONDITION

    def __init__(self, mind: Mind, relation: Relation, things: Sequence[ObjectSchema]) -> None:
        super().__init__(mind, *things)
        self.seen: float | None = None
        self._relation, self._things = relation, things
        self._deadline = self.beliefs.time + LONGEST_WAIT

    @property
    def name(self) -> str:
        return f"Person{self._relation.capitalize()}"

    def cycle(self) -> None:
        if self.seen is None and self._is_so():
            self.seen = self.beliefs.time

    def advance(self, support: Support) -> bool:
        if self.seen is None and self.beliefs.time > self._deadline:
            raise SkillFailed(Failure.PARTNER_SILENT)
        if self.seen is None:
            return False
        return not self._is_so() or self.beliefs.time - self.seen > LEAVING

    def _is_so(self) -> bool:
        ids = {thing.id for thing in self._things}
        return any(
            who != ROBOT and how == self._relation and what in ids
            for who, how, what in self.beliefs.world.facts
        )


class Directive(Fragment):
    def __init__(self, scope: Scope, acts: Sequence[Act], opening: str = "Ok") -> None:
        super().__init__(scope.mind)
        self.scope = scope
        self.acts = tuple(acts)
        self.index = 0
        """Of the act in hand."""
        self._remarks = {act: remarks.remark_for(scope.discourse, act) for act in acts}
        self.moves = not all(self._remarks.values())
        """False for statements and questions."""
        self.acted = False
        self._verbs = [self._remarks[act] or verbs.verb_for(scope, act) for act in acts]
        self._starts = [0] + [
            number
            for number, (before, act) in enumerate(itertools.pairwise(acts), start=1)
            if not (act.meanwhile or wording.goes_on_listing(before, act))
        ]
        self._opening = opening
        self._manner: dict[str, str] = {}

    @property
    def is_understood(self) -> bool:
        cues = (act.trigger for act in self.acts if act.trigger)
        claims = (act.condition for act in self.acts if act.condition)
        return (
            all(self._verbs)
            and all(cue.action in CUES and cue.object for cue in cues)
            and all(claim.action == "inform" and claim.object for claim in claims)
        )

    @property
    def label(self) -> str:
        return self.task if self.moves else "Reply"

    @property
    def task(self) -> str:
        """The act in hand as a command, with whatever is to go on at the same time."""
        return wording.commands(self._together(self.index))

    @property
    def cue(self) -> Act | None:
        """What it waits for a person to do, if it does."""
        waits = any(isinstance(node, PersonHas) and node.seen is None for node in self.children)
        return self.acts[self.index].trigger if waits else None

    def advance(self, support: Support) -> bool:
        return super().advance(replace(support, manner=self._manner))

    def steps(self) -> Iterator[Step]:
        """What is amiss with any clause is found before the first is begun, if it can be."""
        scope = self.scope
        for index, act in enumerate(self.acts):
            self.index = index
            if act.meanwhile:
                self._check_hands()
            if not self._remarks[act] and scope.is_timeless(act):
                yield from scope.roles(act)
        cued: set[Act] = set()
        for index in self._starts:
            self.index, act = index, self.acts[index]
            if act.trigger and act.trigger not in cued:
                cued.add(act.trigger)
                yield from self._await(act.trigger)
            if not act.condition or (yield from self._applies(act.condition)):
                yield from self._do(self._together(self.index))

    def _together(self, index: int) -> Sequence[Act]:
        start = max(number for number in self._starts if number <= index)
        end = next((number for number in self._starts if number > index), len(self.acts))
        return self.acts[start:end]

    def _check_hands(self) -> None:
        acts, hands = self._together(self.index), len(self.beliefs.hands)
        if len(acts) > hands:
            have = "one hand" if hands < 2 else f"{wording.number(hands)} hands"
            raise impossible(f"I have only {have}, and that takes {wording.number(len(acts))}")

    def _await(self, cue: Act) -> Iterator[Step]:
        assert cue.object is not None
        things = yield from self.scope.refer(cue.object)
        if not self._remarks[self.acts[self.index]]:
            self._announce(f" when you {wording.command(cue)}")
        yield (PersonHas(self.mind, CUES[cue.action], things),)

    def _applies(self, condition: Act) -> Steps[bool]:
        true = yield from self.scope.is_true(replace(condition, negated=False))
        claim = wording.claim(condition, true)
        otherwise = replace(condition, negated=not condition.negated)
        if true != condition.negated:
            self._opening = f"{sentence(claim)[:-1]}, so"
        elif all(act.condition != otherwise for act in self.acts):
            words = sentence(f"{claim}, so I will not {self.task}")
            self.mind.voice.say(words, f"Because {claim}.")
        return true != condition.negated

    def _announce(self, when: str = "") -> None:
        if self._opening:
            this = self.acts[self.index]
            terms = (this.condition, this.trigger)
            rest = [act for act in self.acts[self.index :] if not self._remarks[act]]
            tasks = [act for act in rest if (act.condition, act.trigger) == terms]
            opening = self._opening if self._opening.endswith("so") else f"{self._opening},"
            words = f"{opening} I will {wording.commands(tasks)}{when}."
            self.mind.voice.say(words, "Because you asked me to.")
        self._opening = ""

    def _do(self, acts: Sequence[Act]) -> Iterator[Step]:
        scope, roles = self.scope, []
        for act in acts:
            judged = act.action == Talk.WHETHER
            roles.append({} if judged else (yield from scope.roles(act)))
        if not self._remarks[acts[0]]:
            self._announce()
            self.acted = True
        self._manner.clear()
        self._manner.update(_MANNERS[w] for act in acts for w in act.manner if w in _MANNERS)
        things: Schemas = [thing for found in roles for thing in found.get("object", ())]
        scope.discourse.topic = roles[-1].get("object") or scope.discourse.topic
        clauses = list(zip(self._verbs[self.index :], acts, roles, strict=False))
        if len(acts) > 1 and not acts[1].meanwhile:  # one list
            last = roles[-1]
            clauses = [(clauses[-1][0], acts[-1], {**last, "object": things})]
        elif len(acts) == len(things) == 2 and all(
            verb is verbs.touch and not act.instrument for verb, act, _ in clauses
        ):
            yield (Done(self.mind, TapBoth, *things),)
            return
        # What is picked up stays in its hand, so that the other can be at work meanwhile.
        clauses.sort(key=lambda clause: clause[0] is not verbs.take)
        if any(verb is not verbs.take for verb, _, _ in clauses[:-1]):
            raise impossible("while one hand is at work, the other can only hold or touch a thing")
        for verb, act, found in clauses:
            assert verb is not None
            yield from verb(scope, act, found)
