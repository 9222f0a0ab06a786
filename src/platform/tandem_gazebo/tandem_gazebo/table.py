"""The table top, with Gazebo as its physics. MuJoCo only measures: rays, and what touches what."""

from collections.abc import Sequence
from typing import Any

import mujoco
import numpy as np

from tandem_core.errors import Refused
from tandem_core.names import plain
from tandem_core.profile import Profile
from tandem_core.scene import Array, Kind
from tandem_description import CAMERA, body_of
from tandem_gazebo.cast import Cast
from tandem_gazebo.recording import Piece
from tandem_gazebo.scenery import table_room
from tandem_gazebo.setting import STEP, Setting
from tandem_sim.camera import NoGraphics, Picture
from tandem_sim.direction import Cue
from tandem_sim.layout import Placed
from tandem_sim.physics import Physics
from tandem_sim.sensors import CameraEntry, load_sensors
from tandem_sim.simulation import Simulation

UNSTAGED = ("block", "shove", "hide")
"""These need forces, or a thing that is felt and not seen."""

TOUCHING = 0.0005
"""Each shape's margin, since Gazebo's contacts are hard and leave no overlap."""

_OPTICAL = np.array([[0, 0, 1, 0], [-1, 0, 0, 0], [0, -1, 0, 0], [0, 0, 0, 1]], float)


class GazeboTable(Simulation):
    def __init__(self, profile: Profile, seed: int = 0) -> None:
        entries = load_sensors(profile)
        cameras = {name: e for name, e in entries.items() if isinstance(e, CameraEntry)}
        setting = Setting(table_room(profile.workspace), body_of(profile), cameras=cameras)
        self.cast = Cast(setting)
        super().__init__(profile, seed, _Playback(profile, self.cast))
        self.forces.clear()

    def prepare(self) -> None:
        """Bring the cast up to date with the stage. A drum of a hand would be taken for a thing."""
        self.cast.figures = [
            thing
            for thing in self.scene()
            if thing.kind != Kind.HAND and thing.id not in self.cast.pieces
        ]

    def stage(self, action: str, **fields: Any) -> Cue:
        if plain(action) in UNSTAGED:
            raise Refused(f"{action!r} can be staged only in the built-in simulator")
        return super().stage(action, **fields)

    def command(
        self,
        controller: str,
        joints: Sequence[str],
        times: Array,
        positions: Array,
        velocities: Any,
    ) -> None:
        if limbs := self.cast.limbs:
            limbs.command(controller, self.time, joints, times, positions, velocities)

    def halt(self, stopped: bool) -> None:
        if limbs := self.cast.limbs:
            limbs.halt(stopped)

    @property
    def has_pictures(self) -> bool:
        """Gazebo's first may be some ticks in coming."""
        tracks = (t for shots in self.cast.shots.values() for t in (shots.colour, shots.depth))
        return all(track.at(self.time) is not None for track in tracks)

    def picture(self, camera: str = "camera", depth: bool = True) -> Picture:
        shots = self.cast.shots[camera]
        time, colour = shots.colour.report(self.time)
        if colour is None:
            raise NoGraphics(f"Gazebo has sent no picture from {camera!r}")
        eye = self.robot.body.link_poses(self.cast.joints.at(time))[CAMERA]
        metres = shots.depth.at(time) if depth else None
        return Picture(time, colour, metres, self.cameras[camera].intrinsics, eye @ _OPTICAL)


class _Playback(Physics):
    def __init__(self, profile: Profile, cast: Cast) -> None:
        self._cast = cast
        super().__init__(profile)

    def step(self, count: int) -> None:
        self.steps += count
        model, data, now = self.model, self.data, self.time
        before = data.qpos.copy()
        posture, earlier = self._cast.joints.at(now), self._cast.joints.at(now - STEP)
        data.qpos[self._positions] = list(posture.values())
        data.qvel[self._speeds] = [(posture[joint] - earlier[joint]) / STEP for joint in posture]
        for piece in self._cast.pieces.values():
            self._pose(piece.at(now))
        held = {hand: piece.prop.id for piece, hand in self._cast.loads.items()}
        for grip in self.robot.grips:
            name = held.get(grip.arm.hand.name, "")
            grip.thing = name if name in self._cast.pieces else ""
        if (data.qpos != before).any() or self.time < self._restless_until:
            mujoco.mj_fwdPosition(model, data)
        mujoco.mj_comVel(model, data)
        self.contacts.watch(now)
        pairs = model.geom_bodyid[data.contact.geom].tolist()
        met = {one for pair in pairs if self._hands & set(pair) for one in pair}
        touched = {name for name in self.props if self._owners[name] in met}
        self.robot.touching = touched | self.robot.held
        self._note_touches()

    def set_down(self, thing: Placed) -> None:
        super().set_down(thing)
        self._cast.pieces[thing.id] = Piece(thing)

    def carry(self, thing: Placed) -> None:
        super().carry(thing)
        self._cast.pieces.pop(thing.id, None)

    def remove(self, name: str) -> None:
        super().remove(name)
        self._cast.pieces.pop(name, None)

    def _bind(self) -> None:
        model, body = self.model, self.robot.body
        model.geom_margin[:] = TOUCHING
        joints = [model.joint(name).id for name in body.joints]
        self._positions, self._speeds = model.jnt_qposadr[joints], model.jnt_dofadr[joints]
        self._hands = {model.body(n).id for arm in body.arms.values() for n in arm.hand.links}
        super()._bind()
