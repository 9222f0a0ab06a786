"""The Object Schema Model as a whole, and the cycle in which every active process has its turn."""

import asyncio
from collections.abc import Callable
from dataclasses import replace

from tandem_core.clock import now
from tandem_core.scene import Scene
from tandem_core.turns import BUSY, Stance, State, Voice
from tandem_schemas.beliefs.context import Beliefs, Contact, Thresholds
from tandem_schemas.beliefs.detection import CollisionDetector, GraspDetector, RegionDetector
from tandem_schemas.beliefs.history import Field
from tandem_schemas.language.discourse import Discourse
from tandem_schemas.language.social import Social
from tandem_schemas.memory import Memory
from tandem_schemas.planning.effector import Effector
from tandem_schemas.planning.fragments import FRAGMENTS
from tandem_schemas.planning.hierarchy import Mind
from tandem_schemas.planning.motivations import Collision, Competition, Curiosity
from tandem_schemas.robot import Robot

PERIOD = 0.1
"""Seconds between cycles, unless words, a bump or the end of a skill call for one sooner."""

USUAL = Thresholds()


class Model:
    def __init__(
        self,
        robot: Robot,
        voice: Voice,
        *,
        curious: bool = False,
        mirrored: bool = False,
        thresholds: Thresholds = USUAL,
    ) -> None:
        self.beliefs = beliefs = Beliefs(robot.world(), thresholds)
        RegionDetector(beliefs)
        GraspDetector(beliefs)
        effector = Effector(robot, self._wake)
        self.mind = Mind(beliefs, CollisionDetector(beliefs), effector, voice, FRAGMENTS)
        self.curiosity = Curiosity(self.mind, curious)
        self.social = Social(Discourse(self.mind, robot, mirrored), self.curiosity)
        self.competition = Competition((Collision(self.mind), self.social, self.curiosity))
        self.memory = Memory(self.mind, robot, self._wake)
        self.on_cycle: Callable[[], None] = lambda: None
        self._robot = robot
        self._awake = False
        self._dormant = False

    async def run(self) -> None:
        await self.memory.recall()
        self._awake = True
        try:
            while True:
                self.cycle()
                await asyncio.sleep(PERIOD - now() % PERIOD + 1e-6)
        finally:
            self._awake = False
            self.mind.effector.close()

    def hear(self, text: str, speaker: str) -> bool:
        """Whether it takes the utterance. If so, the arm has its new orders on return."""
        self._dormant = self._robot.stopped
        if self._awake:
            self._perceive()
        taken = self.social.hear(text, speaker)
        if self._awake:
            self._act()
        elif taken:
            self.mind.voice.take(BUSY)
        return taken

    def feel(self, contacts: tuple[Contact, ...]) -> None:
        self.mind.collisions.feel(contacts)
        if self.mind.collisions.unanswered:
            self._wake()

    def stop(self) -> None:
        """The emergency stop. Curiosity too sleeps until someone speaks, or switches it on."""
        self._dormant = True
        self.social.stop()
        self._wake()

    def be_curious(self, on: bool) -> None:
        self.curiosity.on, self._dormant = on, self._robot.stopped

    def cycle(self) -> None:
        self._perceive()
        self._act()

    def _wake(self) -> None:
        if self._awake:
            self.cycle()

    def _perceive(self) -> None:
        beliefs, effector = self.beliefs, self.mind.effector
        beliefs.arm_is_out = effector.busy or effector.astray
        had_collision = bool(beliefs.collision_points)
        held = list(beliefs.grips.values())
        beliefs.cycle(self._robot.world(), now())
        for schema in beliefs.grips.values():
            if (mistake := schema.mistaken_for) and schema not in held:
                because = "Because what I see does not agree with what I feel."
                self.mind.voice.say(f"What I am holding is not the {mistake.label}.", because)
        self.memory.cycle()
        if had_collision:
            self._report_claims()

    def _report_claims(self) -> None:
        """So that the motor's next attempt goes where the thing was felt, if it is not seen."""
        beliefs = self.beliefs
        claimed = [
            replace(schema.thing, visible=True, confidence=0.5)
            for schema in beliefs.present
            if schema.history.time(Field.FELT_AT) == beliefs.time and not schema.in_hand
            if not beliefs.world.scene[schema.id].visible
        ]
        if claimed:
            self._robot.report(Scene.of(claimed, beliefs.time))
            self._robot.report(Scene.of((), beliefs.time))  # it is remembered, and not in view

    def _act(self) -> None:
        if self._dormant or self._robot.occupied or self.social.stance:
            self.curiosity.hold_back()
        while self.competition.cycle():
            self.memory.cycle()
        stance = self.social.stance
        self.memory.save(rates=not self.mind.effector.busy and stance != BUSY)
        unsaved = self.memory.busy and not self.curiosity.exploring
        self.mind.voice.take(BUSY if unsaved else stance or self._at_ease())
        self.on_cycle()

    def _at_ease(self) -> Stance:
        names = [schema.label for schema in self.beliefs.present if schema.sighted][:2]
        ideas = [f"Describe the {name}." for name in names[:1]]
        ideas += [f"Group the {names[0]} and the {name}." for name in names[1:]]
        return Stance(State.IDLE, suggestions=tuple(ideas))
