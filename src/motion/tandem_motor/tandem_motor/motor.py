"""What every motor skill works with: the arms, what they hold, and the ways they can go."""

import asyncio
import contextlib
import functools
import math
from collections.abc import AsyncIterator, Callable, Iterable, Sequence, Set
from dataclasses import replace

import numpy as np

from tandem_core.errors import Failure, SkillFailed
from tandem_core.scene import Array, Thing
from tandem_core.workspace import Workspace
from tandem_core.world import World
from tandem_description import Arm, Body
from tandem_motor import manner
from tandem_motor.bridge import Bridge
from tandem_motor.clearance import Surroundings
from tandem_motor.drive import Drive, Patience, Send
from tandem_motor.feeling import THRESHOLD, Feeling
from tandem_motor.hands import Held, Jaws
from tandem_motor.kinematics import Kinematics
from tandem_motor.offsets import Offsets
from tandem_motor.reflex import Reflex
from tandem_motor.routes import Route, Router, roomiest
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

LOOK = 0.4
"""Seconds in which sight catches up with what an arm was hiding."""

_HALTS = (Failure.STOPPED, Failure.UNAVAILABLE, Failure.COLLIDED)


class Motor:
    def __init__(
        self,
        body: Body,
        workspace: Workspace,
        world: Callable[[], World],
        send: Send,
        patience: Patience,
        tolerance: float = 0.003,
        contact_force: float = THRESHOLD,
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
        self.masses: dict[str, float] = {}
        """Of the things that have been weighed, in kg."""
        self.found: Thing | None = None
        """What an exploring fingertip is on."""
        self.steady = Steady()
        self.offsets = Offsets()
        self.feeling = Feeling(body, contact_force)
        self.reflex = Reflex(self.kinematics, self.drive, lambda: self.bridge().solids.values())
        self._hand, self._pace = "", 1.0
        self._homes: dict[str, Array] = {}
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

    def sense_forces(self, names: Sequence[str], forces: Array, points: Array) -> None:
        """The reflex: a contact that nothing expects makes the arm back away, in this very call."""
        if self.reflex.has_just_backed_away():
            self.feeling.start_over()
        for contact in self.feeling.sense(names, forces, points, self.held.keys()):
            gripping = contact.by_fingers and contact.arm.name in {*self.around, *self.lifting}
            if not gripping and self.reflex.react(contact):
                return

    async def await_forces(self) -> None:
        """For a skill that is nothing without force sensors."""
        await self.drive.settle()
        for _ in range(20):
            if self.feeling.available:
                return
            await self.drive.pause(0.1)
        raise SkillFailed(Failure.UNAVAILABLE, "forces")

    def pose(self, arm: Arm) -> tuple[Array, Array]:
        """The position and the rotation of a hand's centre."""
        return self.kinematics.frame(arm.hand.centre, self.drive.posture)

    def bridge(self) -> Bridge:
        carried = {t.id for held in self.held.values() for t in (held.thing, *held.contents)}
        world = self.world()
        scene = self.offsets.corrected(world, self.steady.steadied(world.scene))
        return Bridge(replace(world, scene=scene), carried)

    def arm_holding(self, thing: str) -> Arm | None:
        return next(
            (self.body.arms[arm] for arm, held in self.held.items() if held.id == thing), None
        )

    def resting(self, arm: Arm) -> Array:
        """The present posture, but with this arm at rest."""
        posture, joints = self.drive.posture.copy(), self.kinematics.indices(arm.controllers)
        posture[joints] = self.kinematics.rest[joints]
        return posture

    def free_arms(self, position: Array, subject: str) -> list[Arm]:
        """Those that hold nothing, the nearest to a position first."""
        arms = [arm for name, arm in self.body.arms.items() if name not in self.held]
        arms = [arm for arm in arms if self._hand in ("", arm.name)]
        if not arms:
            raise SkillFailed(Failure.HANDS_FULL, subject)

        def distance(arm: Arm) -> float:
            resting = self.kinematics.frame(arm.hand.centre, self.kinematics.rest)[0]
            # A near tie goes the same way each time, whatever the noise.
            return math.dist(resting, position) + math.copysign(0.02, resting[1])

        return sorted(arms, key=distance)

    def router(self, arm: Arm, solids: Iterable[Solid], meets: Set[str] = frozenset()) -> Router:
        """Routes from the present posture. The arm's load may end up against what it `meets`."""
        solids = [*solids, *self.reflex.obstacles]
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
            pace=self._pace,
            lean=held.lean if held else 0.0,
        )

    async def plan(self, choose: Callable[[], Route]) -> Route:
        """The route that is chosen from where the arms are or, failing that, from rest."""
        if out := self._out():
            with contextlib.suppress(SkillFailed):
                route = choose()
                if [arm.name for arm in out] == [route.arm.name]:
                    return route
            await self.rest()
            await self.drive.pause(LOOK)
        return self.reflex.warily(choose)

    @contextlib.asynccontextmanager
    async def acting(
        self, *, arms: bool = True, hand: str = "", pace: str = "", straight_on: bool = False
    ) -> AsyncIterator[None]:
        """A skill's turn. It starts from rest and ends there, unless it is halted or collides.

        A skill that does not have the `arms` leaves them wherever they are. One that gets its
        routes from `plan` may go `straight_on` from wherever the last skill was halted.
        """
        side, speed = manner.one_side(self.body, hand), manner.speed(pace)
        async with self._turn:
            self._hand, self._pace = side, speed
            await self.drive.settle()
            finish = self.rest if arms else self._face_table
            try:
                if arms:
                    await self._recover(straight_on)
                yield
                await finish()
            except SkillFailed as failed:
                if failed.failure not in _HALTS:
                    with contextlib.suppress(SkillFailed):  # the first failure is the cause
                        await finish()
                raise
            finally:
                self.lifting.clear()
                self.reflex.expect_nothing()

    async def move(self, posture: Array, pace: float = 1.0) -> None:
        """Straight through joint space, with no check for collisions: for fingers and the head."""
        stroke = np.array([self.drive.posture, posture])
        await self.drive.follow(timed([stroke], self.kinematics.limits, pace=pace))

    async def withdraw(self, arm: Arm, *known: Solid) -> None:
        """Up and back to rest. What the robot has just put down is better `known` than seen."""
        await self.drive.settle()
        await self._let_go(arm.name)
        solids = self.bridge().solids | {solid.id: solid for solid in known}
        held = self.held.get(arm.name)
        if held and self._is_over_origin(arm):
            solids[""] = held.origin.hollow()  # it may cover a thing that was never seen
        fingers = self.drive.posture if held else self.kinematics.rest

        def home() -> Route:
            router = self.router(arm, solids.values())
            router = router.alone() if set(self._out()) - {arm} else router
            return roomiest(router.home(fingers), held.id if held else "")

        route = self.reflex.warily(home)
        self.reflex.expect_parting(arm)
        await self.drive.follow(route.trajectory)
        self._homes[arm.name] = route.trajectory.end

    async def rest(self) -> None:
        """Withdraw each arm that is out, and look at the table."""
        for arm in self._out():
            await self.withdraw(arm)
        # A torso that straightened would tilt what a leaning hand holds.
        arms = [] if any(held.lean for held in self.held.values()) else self.body.arms.values()
        await self._face_table(*(name for arm in arms for name in arm.controllers[:-1]))
        self.reflex.shaken = False

    def load(self, arm: Arm) -> Solid:
        """Where the thing in a hand is now."""
        return self.held[arm.name].solid(*self.pose(arm))

    def _out(self) -> list[Arm]:
        """The arms that are not at rest."""

        def is_home(arm: Arm) -> bool:
            leans = arm.name in self.held and self.held[arm.name].lean
            home = self._homes.get(arm.name) if leans else None
            return self.kinematics.is_at_rest(self.drive.posture, arm.controllers[-1:], home)

        return [arm for arm in self.body.arms.values() if not is_home(arm)]

    def _is_over_origin(self, arm: Arm) -> bool:
        """Whether the arm holds a box that is yet to leave the spot where it stood."""
        origin = self.held[arm.name].origin
        return origin.shape == "box" and self.load(arm).gap(origin) < 0

    async def _let_go(self, arm: str) -> None:
        if arm in self.around:
            await self.move(self.jaws[arm].widened(self.drive.posture, LET_GO / 2))
            self.around.discard(arm)

    async def _recover(self, straight_on: bool) -> None:
        for name in sorted(self.around & self.held.keys()):  # halted just as it began to open
            await self.move(self.jaws[name].widened(self.drive.posture, -SQUEEZE))
            self.around.discard(name)
        for name in sorted(self.around):
            await self._let_go(name)
        if not straight_on or any(self._is_over_origin(self.body.arms[a]) for a in self.held):
            await self.rest()

    async def _face_table(self, *torso: str) -> None:
        if not self.kinematics.is_at_rest(self.drive.posture, [self.body.head, *torso]):
            posture = self.drive.posture.copy()
            joints = self.kinematics.indices([self.body.head, *torso])
            posture[joints] = self.kinematics.rest[joints]
            await self.move(posture)
