"""The MuJoCo world: a robot at a table, with things and people that come and go."""

import math
from collections.abc import Mapping, Sequence, Set
from typing import Any

import mujoco
import numpy as np
from numpy.typing import NDArray

from tandem_core.profile import Profile
from tandem_core.scene import Array
from tandem_core.workspace import PERSON
from tandem_description import Arm
from tandem_sim import scenery
from tandem_sim.catalogue import Prop
from tandem_sim.contacts import Contacts, Jolt
from tandem_sim.layout import Placed
from tandem_sim.person import Person, Pose
from tandem_sim.reactions import Reactions
from tandem_sim.robot import FEEL_EVERY, SimulatedRobot
from tandem_sim.scenery import UNSEEN_GROUP

TIMESTEP = 0.005

STILL = 1e-3
"""In m/s and rad/s. Once every joint has been slower for `SETTLING` seconds, stepping stops."""

SETTLING = 0.5

SEEN_GROUPS = np.array([1, 1, 1, 0, 0, 0], np.uint8)
"""The geom groups that cameras see. By MuJoCo's custom, the others are for collision only."""


class Physics:
    def __init__(self, profile: Profile, sensitive: bool = False) -> None:
        """A robot that is `sensitive` to forces has its contacts looked at on every step."""
        self.robot = SimulatedRobot(profile)
        self.contacts, self.reactions = Contacts(self.robot), Reactions()
        self.jolted = -math.inf
        """When the last contact began that a sensitive robot may react to."""
        self._sensitive = sensitive
        self._watch_every = 1 if sensitive else round(FEEL_EVERY / TIMESTEP)
        self.props: dict[str, Prop] = {}
        self.touched: list[str] = []
        """What the robot's hands touched: an entry for each unbroken run on one thing."""
        self.steps = 0
        self._spec = self.robot.spec()
        self._spec.option.timestep = TIMESTEP
        scenery.add_room(self._spec, profile.workspace)
        scenery.add_obstacles(self._spec)
        self._bodies: dict[str, Any] = {}
        self._figures: dict[str, dict[str, Any]] = {}
        self._lifted: set[str] = set()
        self._hidden: set[str] = set()
        self._touching: set[str] = set()
        self._things: dict[str, Placed] | None = None
        self._restless_until = SETTLING
        self.model = self._spec.compile()
        self.data = mujoco.MjData(self.model)
        self._bind()

    @property
    def time(self) -> float:
        return self.steps * TIMESTEP

    def step(self, count: int) -> None:
        """A jolt ends it early. A world in which nothing moves, or is about to, costs nothing."""
        if self.time >= self._restless_until:
            self.steps += count
            return
        model, data, robot = self.model, self.data, self.robot
        for _ in range(count):
            robot.step(self.steps * TIMESTEP)
            mujoco.mj_step(model, data)
            self.steps += 1
            if robot.touching != self._touching:
                self._note_touches()
            self.reactions.watch(model, data, self.time)
            # MuJoCo found these contacts before it stepped, so they began in the step before.
            if self.steps % self._watch_every == 0 and self._note_jolts(
                self.contacts.watch(self.time), self.time - (1 + self._watch_every) * TIMESTEP
            ):
                break
        self._things = None
        if np.abs(data.qvel).max(initial=0) > STILL:
            self.wake()

    def wake(self, seconds: float = 0.0) -> None:
        """Keep stepping for so long, and then until all is still."""
        self._restless_until = max(self._restless_until, self.time + seconds + SETTLING)

    def things(self) -> Mapping[str, Placed]:
        """The same object is returned for as long as none of them has moved."""
        if self._things is None:
            qpos = self.data.qpos.tolist()
            self._things = {}
            for name, at in self._addresses.items():
                x, y, z, w, i, j, k = qpos[at : at + 7]
                self._things[name] = Placed(self.props[name], (x, y, z), (i, j, k, w))
        return self._things

    def add(self, thing: Placed) -> None:
        self.props[thing.id] = thing.prop
        self._bodies[thing.id] = scenery.add_prop(self._spec, thing.prop)
        self._recompile()
        self.set_down(thing)

    def remove(self, name: str) -> None:
        self.robot.release(name)
        self._lifted.discard(name)
        del self.props[name]
        self._spec.delete(self._bodies.pop(name))
        self._recompile()

    def carry(self, thing: Placed) -> None:
        """Hold a thing at a pose, where it neither falls nor touches anything."""
        if thing.id not in self._lifted:
            self.robot.release(thing.id)
            self._lifted.add(thing.id)
            self._make_solid(thing.id, False)
            self.wake()
        self._pose(thing)

    def set_down(self, thing: Placed) -> None:
        """Leave a thing at a pose, to gravity and contact."""
        self.robot.release(thing.id)
        self._lifted.discard(thing.id)
        self._make_solid(thing.id, True)
        self._pose(thing)
        self.wake()

    def hand(self, arm: Arm) -> tuple[Array, Array]:
        """The position and the velocity of a hand's centre."""
        return self.data.site(arm.hand.centre).xpos.copy(), self.contacts.velocity(arm)

    def obstruct(self, obstacle: str, centre: Array | None) -> bool:
        """Put an obstacle somewhere if it has room there, or with None take it away."""
        model, data = self.model, self.data
        row, own = model.body(obstacle).mocapid[0], model.geom(obstacle).id
        before = data.mocap_pos[row].copy()
        data.mocap_pos[row] = scenery.PARKED if centre is None else centre
        mujoco.mj_kinematics(model, data)
        solid = np.flatnonzero((model.geom_contype > 0) & (model.geom_bodyid > 0))
        gaps = (mujoco.mj_geomDistance(model, data, own, other, 0.01, None) for other in solid)
        if not (fits := all(gap > 0.002 for gap in gaps)):
            data.mocap_pos[row] = before
        return fits

    def push(self, link: str, force: Array) -> None:
        """A person presses on the middle of a link, until they `let_up`."""
        body = self.data.body(link)
        body.xfrc_applied[:3] = force
        self.contacts.bumped.add(PERSON)
        away = force / np.linalg.norm(force)
        self._note_jolts([Jolt(PERSON, body.id, body.xipos.copy(), away, True)], self.time)
        self.wake()

    def let_up(self) -> None:
        self.data.xfrc_applied[:] = 0

    def add_person(self, person: Person) -> None:
        self._figures[person.name] = scenery.add_person(self._spec, person)
        self._recompile()

    def show(self, figures: Mapping[str, Mapping[str, Pose]], hidden: Set[str]) -> None:
        """Bring all geometry up to date for rays and pictures, with people in these poses.

        `hidden` names the things, and the parts of people, that are out of the room.
        """
        for name in self._hidden ^ hidden:
            self.model.geom_group[self._geoms(name)] = UNSEEN_GROUP if name in hidden else 0
        self._hidden = set(hidden)
        for name, figure in figures.items():
            for part, (position, (x, y, z, w)) in figure.items():
                row = self._mocap[name][part]
                self.data.mocap_pos[row] = position
                self.data.mocap_quat[row] = (w, x, y, z)
        mujoco.mj_kinematics(self.model, self.data)

    def eye(self) -> tuple[Array, Array]:
        """The position and rotation of the robot's head camera: x forwards, z up."""
        site = self.data.site(self.robot.camera_site)
        return site.xpos.copy(), site.xmat.reshape(3, 3).copy()

    def in_sight(self, points: Array, owners: Sequence[str]) -> Array:
        """For each point, 1 if nothing but its owner (a thing or a person's part) is in the way."""
        site = self.model.site(self.robot.camera_site)
        origin = self.data.site_xpos[site.id]
        rays = points - origin
        ranges = np.linalg.norm(rays, axis=1)
        geoms, distances = np.empty(len(rays), np.int32), np.empty(len(rays))
        directions = (rays / ranges[:, None]).ravel()
        mujoco.mj_multiRay(
            *(self.model, self.data, origin, directions, SEEN_GROUPS, True, int(site.bodyid[0])),
            *(geoms, distances, None, len(rays), math.inf),
        )
        own = self.model.geom_bodyid[geoms] == [self._owners[owner] for owner in owners]
        clear: Array = (own | (geoms < 0) | (distances > ranges)).astype(float)
        return clear

    def meets_robot(self, name: str) -> bool:
        """Whether a thing that is being carried is in the same space as a part of the robot."""
        model, data = self.model, self.data
        mujoco.mj_kinematics(model, data)
        others = np.isin(model.geom_bodyid, [0, *self._owners.values()])
        solid = np.flatnonzero(~others & (model.geom_contype > 0))
        return any(
            mujoco.mj_geomDistance(model, data, own, other, 0.01, None) < -0.002
            for own in self._geoms(name)
            for other in solid
        )

    def _geoms(self, owner: str) -> NDArray[np.intp]:
        return np.flatnonzero(self.model.geom_bodyid == self._owners[owner])

    def _note_jolts(self, jolts: list[Jolt], began: float) -> bool:
        for jolt in jolts:
            if jolt.bump:
                self.reactions.bumped(jolt, began)
        if felt := bool(jolts) and self._sensitive:
            self.jolted = self.time
        return felt

    def _note_touches(self) -> None:
        for name in sorted(self.robot.touching - self._touching):
            if self.touched[-1:] != [name]:
                self.touched.append(name)
        self._touching = set(self.robot.touching)

    def _pose(self, thing: Placed) -> None:
        at, body = self._addresses[thing.id], self._owners[thing.id]
        x, y, z, w = thing.orientation
        self.data.qpos[at : at + 7] = (*thing.position, w, x, y, z)
        dof = self.model.body_dofadr[body]
        self.data.qvel[dof : dof + 6] = 0
        self._things = None

    def _make_solid(self, name: str, solid: bool) -> None:
        model, body = self.model, self._owners[name]
        geoms = self._geoms(name)
        model.geom_contype[geoms] = model.geom_conaffinity[geoms] = solid
        model.body_contype[body] = model.body_conaffinity[body] = solid
        model.body_gravcomp[body] = not solid

    def _recompile(self) -> None:
        self.model, self.data = self._spec.recompile(self.model, self.data)
        self._bind()
        self.wake()

    def _bind(self) -> None:
        model = self.model
        things = {name: model.body(body.name).id for name, body in self._bodies.items()}
        self._addresses = {
            name: int(model.jnt_qposadr[model.body_jntadr[body]]) for name, body in things.items()
        }
        self._owners = dict(things)
        self._hidden = set()
        self._mocap: dict[str, dict[str, int]] = {name: {} for name in self._figures}
        for name, parts in self._figures.items():
            for part, body in parts.items():
                self._owners[f"{name}/{part}"] = index = model.body(body.name).id
                self._mocap[name][part] = int(model.body_mocapid[index])
        for name in self._lifted:
            self._make_solid(name, False)
        self._things = None
        mujoco.mj_kinematics(model, self.data)
        self.robot.bind(model, self.data, things)
        self.contacts.bind(model, self.data, things)
