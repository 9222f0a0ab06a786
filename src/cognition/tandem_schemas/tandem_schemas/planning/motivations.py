"""The primary motivations, from which all priority comes, and the competition between them."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import ClassVar

from tandem_core.errors import Failure, SkillFailed
from tandem_core.skill import Priority
from tandem_schemas.beliefs.history import Field
from tandem_schemas.beliefs.schema import ObjectSchema
from tandem_schemas.planning.fragments import GRASPS, Explore
from tandem_schemas.planning.hierarchy import BONUS, Action, Mind, Node, Support

COLLISION = 0.95
STATEMENT = 0.7
"""Above a command's, since to note or to answer something takes no time."""
COMMAND = 0.6
CURIOSITY = 0.1

SETTLING = 1.0
"""Seconds of peace after which curiosity stirs."""


@dataclass(frozen=True)
class Bid:
    root: Node
    support: Support


class Motivation:
    name: ClassVar[str]

    def __init__(self, mind: Mind) -> None:
        self.mind = mind

    def bids(self) -> Sequence[Bid]:
        """The processes that it supports now."""
        raise NotImplementedError

    def needs_body(self, root: Node) -> bool:
        """Whether every lower bid must wait for this one."""
        return True

    def ended(self, root: Node, failed: SkillFailed | None) -> None:
        raise NotImplementedError


class Collision(Motivation):
    """Supports an action directly, with no plan. The first centimetres are the motor's reflex."""

    name = "collision"

    def __init__(self, mind: Mind) -> None:
        super().__init__(mind)
        self._backing: Action | None = None

    def bids(self) -> Sequence[Bid]:
        mind = self.mind
        news, mind.collisions.unanswered = mind.collisions.unanswered, False
        if news and not self._backing and mind.beliefs.arm_is_out and mind.effector.offers("rest"):
            self._backing, mind.effector.recoiling = Action(mind, "rest", mind.beliefs.hands), True
            claimant = mind.beliefs.claimant
            what = f"the {claimant.label}" if claimant else "something"
            mind.voice.say(f"Oops, I bumped into {what}.", "Because I felt it.")
        return [Bid(self._backing, Support(COLLISION, Priority.URGENT))] if self._backing else []

    def ended(self, root: Node, failed: SkillFailed | None) -> None:
        self._backing, self.mind.effector.recoiling = None, False


class Curiosity(Motivation):
    """Lifts each thing of which the robot knows nothing but its looks."""

    name = "curiosity"

    def __init__(self, mind: Mind, on: bool) -> None:
        super().__init__(mind)
        self.on = on
        self.exploring: Explore | None = None
        self._disturbed = 0.0

    def bids(self) -> Sequence[Bid]:
        beliefs = self.mind.beliefs
        calm = beliefs.time - self._disturbed > SETTLING and not beliefs.grips
        if self.on and calm and not self.exploring:
            new = [schema for schema in beliefs.present if self._is_new(schema)]
            if new:
                self.exploring = Explore(self.mind, max(new, key=lambda s: s.thing.position[1]))
        return [Bid(self.exploring, Support(CURIOSITY, Priority.IDLE))] if self.exploring else []

    def hold_back(self) -> None:
        """Something else is going on, so nothing new is begun."""
        self._disturbed = self.mind.beliefs.time

    def give_way(self) -> None:
        """What it was at may be changed by whatever comes instead, so it will start afresh."""
        self.hold_back()
        if self.exploring:
            self.exploring.discard()
            self.exploring = None

    def ended(self, root: Node, failed: SkillFailed | None) -> None:
        if self.exploring and failed:
            self.mind.explored.add(self.exploring.target)
        self.exploring = None

    def _is_new(self, schema: ObjectSchema) -> bool:
        """It takes no stack apart, and nothing from a person."""
        mind, beliefs = self.mind, self.mind.beliefs
        tried = mind.rates.own((grasp.__name__ for grasp in GRASPS), schema) is not None
        known = tried or schema.weight or schema in mind.explored or not schema.sighted
        table = beliefs.world.workspace.table_height
        alone = abs(schema.thing.bottom - table) < 0.02 and not beliefs.riders_of(schema)
        handy = not (beliefs.is_enclosed(schema) or schema.history.word(Field.OUT_OF_REACH))
        return not known and alone and handy and schema.shape != "box"


class Competition:
    """Gives the planner and the body to the highest bid. The one that has them gets a bonus."""

    def __init__(self, motivations: Iterable[Motivation]) -> None:
        self.motivations = tuple(motivations)
        self.winner: Node | None = None
        self.bids: list[tuple[Motivation, Bid]] = []

    def cycle(self) -> bool:
        """Returns whether a hierarchy has ended, which may have made way for another."""
        self.bids = [(source, bid) for source in self.motivations for bid in source.bids()]
        ranked = sorted(self.bids, key=lambda pair: -self.score(pair[1]))
        self.winner, ended = None, False
        for source, bid in ranked:
            if self.winner:
                bid.root.suspend()
            elif self._run(source, bid):
                ended = True
                break
            elif source.needs_body(bid.root):
                self.winner = bid.root
        return ended

    def score(self, bid: Bid) -> float:
        return bid.support.priority + BONUS * (bid.root is self.winner)

    @staticmethod
    def _run(source: Motivation, bid: Bid) -> bool:
        failure = None
        try:
            if not bid.root.support(bid.support):
                return False
        except SkillFailed as failed:
            failure = failed
        except Exception as error:  # a fault in one plan must not take the robot's mind down
            logging.getLogger(__name__).error("a plan failed", exc_info=error)
            failure = SkillFailed(Failure.FAULT, detail=type(error).__name__)
        bid.root.discard()
        source.ended(bid.root, failure)
        return True
