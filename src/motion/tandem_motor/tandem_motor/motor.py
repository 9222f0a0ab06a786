"""What every motor skill works with: the arms, what they hold, and the ways they can go."""

import asyncio
import contextlib
import functools
import math
from collections.abc import AsyncIterator, Callable, Iterable, Set
from dataclasses import replace

import numpy as np

from tandem_core.errors import Failure, SkillFailed
from tandem_core.scene import Array
from tandem_core.workspace import Workspace
from tandem_core.world import World
from tandem_description import Arm, Body
from tandem_motor.bridge import Bridge
from tandem_motor.clearance import Surroundings
from tandem_motor.drive import Drive, Patience, Send
from tandem_motor.hands import Held, Jaws
from tandem_motor.kinematics import Kinematics
from tandem_motor.routes import Router, roomiest
from tandem_motor.solids import Solid
from tandem_motor.steady import Steady
from tandem_motor.trajectory import timed

FINGERTIP = 0.012
"""How far the fingers reach below a hand's centre."""

SQUEEZE = 0.034
"""How much narrower than a thing the fingers are told to close. They get there if it is gone."""

SLIP = 0.005
"""The change in aperture that shows a hand to have lost its thing."""

LET_GO = 0.02
"""How much wider than a thing the fingers open, to leave it."""


class Motor:
    def __init__(
        self,
        body: Body,
        workspace: Workspace,
        world: Callable[[], World],
        send: Send,
        patience: Patience,
        tolerance: float = 0.003,
    ) -> None:
        self.body = body
        self.workspace = workspace
        self.world = world
        self.kinematics = Kinematics(body)
        self.drive = Drive(self.kinematics, send, patience, tolerance)
        self.jaws = {name: Jaws(self.kinematics, arm) for name, arm in body.arms.items()}
        self.held: dict[str, Held] = {}
        """By the name of the arm, oldest first."""
        self.lifting: dict[str, float] = {}
        """For a grasp that is yet to prove itself, the height at which the hand has it for sure."""
        self.around: set[str] = set()
        """The arms whose fingers may be pressing on a thing that they do not hold."""
        self.leaving = ""
        """The id of a thing that was let go of by a release that is not over yet."""
        self.steady = Steady()
        self._surroundings = Surroundings(body, workspace)
        self._turn = asyncio.Lock()

    @property
    def holding(self) -> dict[str, Held]:
        """What the robot tells others that it holds."""
        return {arm: held for arm, held in self.held.items() if arm not in self.lifting}

    def feel(self) -> None:
        """Call this after each joint state, to notice what slips or is taken."""
        self.steady.observe(self.world().scene)
        for name, held in list(self.held.items()):
            if abs(self.jaws[name].aperture(self.drive.posture) - held.aperture) > SLIP:
                del self.held[name]
            elif self.pose(self.body.arms[name])[0][2] > self.lifting.get(name, np.inf):
                del self.lifting[name]

    def pose(self, arm: Arm) -> tuple[Array, Array]:
        """The position and the rotation of a hand's centre."""
        return self.kinematics.frame(arm.hand.centre, self.drive.posture)

    def bridge(self) -> Bridge:
        carried = {thing for held in self.held.values() for thing in (held.id, *held.contents)}
        world = self.world()
        return Bridge(replace(world, scene=self.steady.steadied(world.scene)), carried)

    def arm_holding(self, thing: str) -> Arm | None:
        return next(
            (self.body.arms[arm] for arm, held in self.held.items() if held.id == thing), None
        )

    def free_arms(self, position: Array, subject: str) -> list[Arm]:
        """Those that hold nothing, the nearest to a position first."""
        arms = [arm for name, arm in self.body.arms.items() if name not in self.held]
        if not arms:
            raise SkillFailed(Failure.HANDS_FULL, subject)

        def distance(arm: Arm) -> float:
            resting = self.kinematics.frame(arm.hand.centre, self.kinematics.rest)[0]
            # A near tie goes the same way each time, whatever the noise.
            return math.dist(resting, position) + math.copysign(0.02, resting[1])

        return sorted(arms, key=distance)

    def router(self, arm: Arm, solids: Iterable[Solid], meets: Set[str] = frozenset()) -> Router:
        """Routes from the present posture. The arm's load may end up against what it `meets`."""
        solids = list(solids)
        held = self.held.get(arm.name)
        clearance = self._surroundings.with_things(solids, self.held)
        return Router(
            self.kinematics,
            arm,
            self.drive.posture,
            solids,
            self.workspace.table_height,
            hang=max(FINGERTIP, held.hang if held else 0),
            measure=functools.partial(clearance.along, meant=meets, load=held.id if held else ""),
        )

    @contextlib.asynccontextmanager
    async def acting(self, *, arms: bool = True) -> AsyncIterator[None]:
        """A skill's turn. It starts from rest and ends there, unless it is halted.

        A skill that does not have the `arms` leaves them wherever they are.
        """
        async with self._turn:
            await self.drive.settle()
            finish = self.rest if arms else self._face_table
            try:
                if arms:
                    await self._recover()
                yield
                await finish()
            except SkillFailed as failed:
                if failed.failure not in (Failure.STOPPED, Failure.UNAVAILABLE):
                    with contextlib.suppress(SkillFailed):  # the first failure is the cause
                        await finish()
                raise
            finally:
                self.lifting.clear()

    async def move(self, posture: Array, pace: float = 1.0) -> None:
        """Straight through joint space, with no check for collisions: for fingers and the head."""
        stroke = np.array([self.drive.posture, posture])
        await self.drive.follow(timed([stroke], self.kinematics.limits, pace=pace))

    async def withdraw(self, arm: Arm, *known: Solid) -> None:
        """Up and back to rest. What the robot has just put down is better `known` than seen."""
        await self.drive.settle()
        if arm.name in self.around:
            await self.move(self.jaws[arm.name].widened(self.drive.posture, LET_GO / 2))
            self.around.discard(arm.name)
        solids = self.bridge().solids | {solid.id: solid for solid in known}
        held = self.held.get(arm.name)
        if held and held.origin.shape == "box" and self.load(arm).gap(held.origin) < 0:
            solids[""] = held.origin.hollow()  # it may cover a thing that was never seen
        fingers = self.drive.posture if held else self.kinematics.rest
        route = roomiest(self.router(arm, solids.values()).home(fingers), held.id if held else "")
        await self.drive.follow(route.trajectory)

    async def rest(self) -> None:
        """Withdraw each arm that is out, and look at the table."""
        for arm in self.body.arms.values():
            if not self.kinematics.is_at_rest(self.drive.posture, arm.controllers[-1:]):
                await self.withdraw(arm)
        await self._face_table(
            *(n for arm in self.body.arms.values() for n in arm.controllers[:-1])
        )

    def load(self, arm: Arm) -> Solid:
        """Where the thing in a hand is now."""
        return self.held[arm.name].solid(*self.pose(arm))

    async def _recover(self) -> None:
        for name in sorted(self.around & self.held.keys()):  # halted just as it began to open
            await self.move(self.jaws[name].widened(self.drive.posture, -SQUEEZE))
            self.around.discard(name)
        await self.rest()

    async def _face_table(self, *torso: str) -> None:
        if not self.kinematics.is_at_rest(self.drive.posture, [self.body.head, *torso]):
            posture = self.drive.posture.copy()
            joints = self.kinematics.indices([self.body.head, *torso])
            posture[joints] = self.kinematics.rest[joints]
            await self.move(posture)
