"""The simulated robot: a described body, with servos in its joints and hands that grip."""

from collections.abc import Callable, Mapping, Sequence

import mujoco
import numpy as np
from numpy.typing import ArrayLike

from tandem_core.errors import BadInput
from tandem_core.profile import Profile
from tandem_core.scene import Array
from tandem_core.schema import did_you_mean
from tandem_description import CAMERA, body_of
from tandem_sim.grip import Grip, add_grip
from tandem_sim.servos import Servos, add_servos

FEEL_EVERY = 0.02
"""Seconds between looks at the hands' contacts."""

CHATTER = 0.1
"""Seconds for which a contact must be broken to have ended."""


class SimulatedRobot:
    camera_site = CAMERA

    def __init__(self, profile: Profile) -> None:
        self.body = body_of(profile)
        self.controllers = {name: group.joints for name, group in self.body.controllers.items()}
        self.touching: set[str] = set()
        """The ids of the things that a hand is in contact with."""
        self._names = tuple(self.body.joints)
        self._servos = {name: Servos(self.body, name) for name in self.controllers}
        self.grips = [Grip(self.body, arm) for arm in self.body.arms.values()]
        self._commanded: dict[Servos, slice] = {}
        self._last_touch: dict[str, float] = {}
        self._stopped = False
        self._felt = -np.inf
        self._bound = False

    @property
    def held(self) -> set[str]:
        return {grip.thing for grip in self.grips if grip.thing}

    @property
    def is_reaching(self) -> bool:
        """Whether an arm is following a trajectory."""
        return any(self._servos[arm.controllers[-1]].moving for arm in self.body.arms.values())

    def course(self, controller: str) -> Callable[[float], float | None] | None:
        """For a moving arm: how far it is at a later time from its present trajectory, if any."""
        if not any(arm.controllers[-1] == controller for arm in self.body.arms.values()):
            return None
        servos = self._servos[controller]
        planned, first = servos.plan(), self._names.index(servos.joints[0])

        def astray(now: float) -> float | None:
            positions = self._data.qpos[self._qpos[first : first + len(servos.joints)]]
            return None if (due := planned(now)) is None else float(np.abs(positions - due).max())

        return astray if servos.moving else None

    def spec(self) -> mujoco.MjSpec:
        """A fresh model of the robot alone, for the world to add to."""
        spec = self.body.spec()
        add_servos(spec, self.body)
        for arm in self.body.arms.values():
            add_grip(spec, self.body, arm.hand)
        return spec

    def bind(self, model: mujoco.MjModel, data: mujoco.MjData, things: Mapping[str, int]) -> None:
        """Move into a newly compiled model, with the pose and grips that it had in the last.

        `things` has the MuJoCo body of each thing, by its id.
        """
        positions, velocities = np.array(list(self.body.rest.values())), np.zeros(len(self._names))
        if self._bound:
            _, positions, velocities, _ = self.joint_state()
        self._model: mujoco.MjModel = model
        self._data: mujoco.MjData = data
        self._bound = True
        joints = [model.joint(name).id for name in self._names]
        self._qpos, self._dofs = model.jnt_qposadr[joints], model.jnt_dofadr[joints]
        data.qpos[self._qpos], data.qvel[self._dofs] = positions, velocities
        self._control = data.ctrl
        for servos in self._servos.values():
            self._control[self._slots(servos)] = servos.setpoint
        self._thing_of = {body: thing for thing, body in things.items()}
        links = [model.body(link).id for arm in self.body.arms.values() for link in arm.hand.links]
        self._of_hand = np.isin(model.geom_bodyid, links)
        for grip in self.grips:
            grip.bind(model, data, dict(things))
        self.touching &= things.keys()
        self._last_touch = {thing: self._last_touch[thing] for thing in self.touching}
        mujoco.mj_forward(model, data)

    def command(
        self,
        controller: str,
        joint_names: Sequence[str],
        times: ArrayLike,
        positions: ArrayLike,
        velocities: ArrayLike | None,
        now: float,
    ) -> None:
        """Follow a trajectory, with `times` counted from `now`. An empty one holds still."""
        if controller not in self._servos:
            hint = did_you_mean(controller, self._servos)
            raise BadInput(f"no controller is called {controller!r}; {hint}")
        servos = self._servos[controller]
        if self._stopped:
            return
        if np.size(times):
            servos.follow(joint_names, times, positions, velocities, now, self._model.opt.timestep)
            self._commanded[servos] = self._slots(servos)
        else:
            servos.hold()

    def halt(self, stopped: bool) -> None:
        """The emergency stop. Setpoints stay where they are, so a grip keeps its force."""
        self._stopped = stopped
        if stopped:
            for servos in self._servos.values():
                servos.hold()

    def step(self, now: float) -> None:
        """Call this before each step of the physics."""
        for servos, slots in tuple(self._commanded.items()):
            self._control[slots] = servos.control(now)
            if not servos.moving:
                del self._commanded[servos]
        if not 0 <= now - self._felt < FEEL_EVERY - 1e-9:
            self._felt = now
            self._feel(now)

    def joint_state(self) -> tuple[tuple[str, ...], Array, Array, Array]:
        """Names, positions, velocities, and the efforts that loads and contacts call for."""
        data, dofs = self._data, self._dofs
        return self._names, data.qpos[self._qpos], data.qvel[dofs], -data.qfrc_constraint[dofs]

    def release(self, thing_id: str) -> None:
        """A person takes the thing out of the hand, or it is removed."""
        for grip in self.grips:
            if grip.thing == thing_id:
                grip.surrender()

    def _slots(self, servos: Servos) -> slice:
        first = self._model.actuator(servos.joints[0]).id
        return slice(first, first + len(servos.joints))

    def _feel(self, now: float) -> None:
        geoms = self._data.contact.geom
        contacts: dict[str, dict[int, list[int]]] = {}
        for row in np.nonzero(self._of_hand[geoms])[0].tolist():
            one, other = self._model.geom_bodyid[geoms[row]].tolist()
            for link, body in ((one, other), (other, one)):
                if thing := self._thing_of.get(body):
                    contacts.setdefault(thing, {}).setdefault(link, []).append(row)
        for grip in self.grips:
            if contacts or grip.thing:
                grip.update(contacts)
        self._last_touch.update(dict.fromkeys([*contacts, *self.held], now))
        self.touching = {thing for thing, time in self._last_touch.items() if now - time < CHATTER}
