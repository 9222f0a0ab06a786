"""A partner's turn: waiting until the step is seen to be done."""

import asyncio
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from tandem_core.clock import now
from tandem_core.errors import Failure, SkillFailed
from tandem_core.events import Event, Observation
from tandem_core.facts import Condition, Relation, matching
from tandem_core.scene import Vector
from tandem_executive.grounding import satisfied
from tandem_executive.witness import Witness

SETTLING = 0.8
"""Seconds that the facts may lag behind an observation of the same action."""

GLANCE = 0.5
STILL = 0.02
LONGEST_LIFT = 4.0
"""A held thing is at rest once it moves less than `STILL` metres in `GLANCE` seconds."""


@dataclass(frozen=True)
class Patience:
    """In seconds. Each prompt comes twice as late as the last, so the robot does not nag."""

    first_prompt: float = 8.0
    give_up: float = 300.0


class Turn:
    """A step is judged by its effects, so any person may do it, and in any way.

    What was done from `since` on counts: a partner need not wait for the robot to finish.
    """

    def __init__(self, effects: Sequence[Condition], witness: Witness, since: float) -> None:
        self._witness = witness
        self._since = since
        touches = [c for c in effects if c.wanted and c.fact.predicate == Relation.TOUCHES]
        self._to_touch = [touch.fact.object for touch in touches]
        self._states = [effect for effect in effects if effect not in touches]
        world = witness.world()
        named = {term for effect in effects for term in effect.fact if term in world.scene}
        covers = matching(world.facts, predicate=Relation.COVERS)
        self._things = named | {cover.subject for cover in covers if cover.object in named}
        self._started = self._judged = now()

    async def wait(self, patience: Patience, tell: Callable[[Event, str], None]) -> float:
        """Returns the time at which the step was seen to be done."""
        await self._seen(patience, tell)
        seen_at = now()
        # A thing is held from the moment it leaves the table, when it is still in the way.
        for _ in range(round(LONGEST_LIFT / GLANCE)):
            before = self._in_the_air()
            if before:
                await asyncio.sleep(GLANCE)
            after = self._in_the_air()
            if all(math.dist(at, before.get(name, at)) < STILL for name, at in after.items()):
                break
        return seen_at

    def _in_the_air(self) -> dict[str, Vector]:
        scene = self._witness.world().scene
        held = matching(self._witness.facts, predicate=Relation.HOLDS)
        return {fact.object: scene[fact.object].position for fact in held if fact.object in scene}

    async def _seen(self, patience: Patience, tell: Callable[[Event, str], None]) -> None:
        delay = patience.first_prompt
        while (left := self._started + patience.give_up - now()) > 0:
            await self._witness.until(lambda: self._done() or self._unjudged(), min(delay, left))
            if observation := self._unjudged():
                self._judged = observation.end
                if not await self._witness.until(self._done, SETTLING) and self._strays(
                    observation
                ):
                    tell(Event.WRONG, next(iter(observation.objects), ""))
            elif self._states and not self._to_touch and self._states_hold():
                return  # done, or else true all along and left as it was
            elif not self._done() and delay < left:
                tell(Event.PROMPT, "")
                delay *= 2
            if self._done():
                return
        raise SkillFailed(Failure.PARTNER_SILENT)

    def _done(self) -> bool:
        witness = self._witness
        if not self._states and not self._to_touch:  # nothing to see, so any action will do
            return any(seen.start >= self._since for seen in witness.observations)
        touched = (witness.only_touched.get(thing, -math.inf) for thing in self._to_touch)
        acted = not self._things or any(
            thing in witness.in_hand or witness.let_go.get(thing, -math.inf) > self._since
            for thing in self._things
        )
        return acted and all(time > self._since for time in touched) and self._states_hold()

    def _states_hold(self) -> bool:
        facts, world = self._witness.facts, self._witness.world()
        return all(satisfied(state, facts, world) for state in self._states)

    def _unjudged(self) -> Observation | None:
        fresh = (
            seen
            for seen in self._witness.observations
            if seen.agent and seen.start >= self._started and seen.end > self._judged
        )
        return next(fresh, None)

    def _strays(self, observation: Observation) -> bool:
        """Picking up the right thing is a start, and moving its cover may be one too."""
        handled = next(iter(observation.objects), "")
        still_at_it = self._things.intersection(observation.objects) & self._witness.in_hand
        named = {term for state in self._states for term in state.fact} | set(self._to_touch)
        clearing = any(thing in self._things - named for thing in observation.objects)
        return bool(handled) and not still_at_it and not clearing
