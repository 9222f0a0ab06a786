"""Colour and depth pictures of the simulated world."""

import importlib
import math
import os
from dataclasses import dataclass
from typing import Any

import mujoco
import numpy as np
from numpy.typing import NDArray

from tandem_core.errors import TandemError
from tandem_core.scene import Array
from tandem_sim.physics import SEEN_GROUPS, Physics
from tandem_sim.sensors import CameraEntry

NEAREST, FURTHEST = 0.04, 8.0
"""The range of depths that are drawn, in metres."""

# The optical frame's axes (right, down, forwards) in the head's (forwards, left, up).
_OPTICAL = np.array([[0.0, 0.0, 1.0], [-1.0, 0.0, 0.0], [0.0, -1.0, 0.0]])

_Buffers = tuple[NDArray[np.uint8], NDArray[np.float32] | None]


class NoGraphics(TandemError):
    """OpenGL could not be started."""


@dataclass(frozen=True, eq=False)
class Picture:
    time: float
    colour: NDArray[np.uint8]
    """Rows, columns, and red, green and blue."""
    depth: NDArray[np.float32] | None
    """Metres along the optical axis; NaN where nothing is in range."""
    intrinsics: Array
    """The 3 x 3 camera matrix. There is no distortion."""
    pose: Array
    """The 4 x 4 matrix from the optical frame to `base_link`."""


class Camera:
    """OpenGL starts with the first picture, so a camera that nobody uses costs nothing."""

    def __init__(self, entry: CameraEntry, rng: np.random.Generator, physics: Physics) -> None:
        self.entry = entry
        self._rng = rng
        self._physics = physics
        self._gl: Any = None
        self._model: Any = None
        self._context: Any = None
        self._scene: Any = None
        self._grain: NDArray[np.float32] | None = None
        self._drawn: tuple[object, _Buffers] | None = None

    @property
    def intrinsics(self) -> Array:
        width, height = self.entry.width, self.entry.height
        focal = height / 2 / math.tan(math.radians(self.entry.vertical_degrees) / 2)
        return np.array([[focal, 0, (width - 1) / 2], [0, focal, (height - 1) / 2], [0, 0, 1]])

    def picture(self, depth: bool = True) -> Picture:
        """What the robot's head sees now."""
        origin, turn = self._physics.eye()
        pose = np.eye(4)
        pose[:3, :3], pose[:3, 3] = turn @ _OPTICAL, origin
        return self.picture_from(pose, depth)

    def picture_from(self, pose: Array, depth: bool = True) -> Picture:
        entry = self.entry
        model, data = self._physics.model, self._physics.data
        shapes = (pose, data.geom_xpos, data.geom_xmat, model.geom_group)
        state = (model, depth, *(array.tobytes() for array in shapes))
        # Of a still world, only the noise is new.
        if self._drawn is None or self._drawn[0] != state:
            self._drawn = (state, self._render(pose, depth))
        colour, buffer = self._drawn[1]
        bright = colour[::-1] + self._noise(colour.shape) * np.float32(255 * entry.colour_noise)
        colour = np.clip(bright + 0.5, 0, 255, out=bright).astype(np.uint8)
        metres: NDArray[np.float32] | None = None
        if buffer is not None:
            buffer = buffer[::-1]
            metres = np.asarray(NEAREST / (1 - buffer * (1 - NEAREST / FURTHEST)), np.float32)
            metres += metres**2 * np.float32(entry.depth_noise) * self._noise(metres.shape)
            metres[buffer >= 1] = np.nan
        return Picture(self._physics.time, colour, metres, self.intrinsics, pose)

    def close(self) -> None:
        if self._context is not None:
            self._gl.make_current()
            self._context.free()
        if self._gl is not None:
            self._gl.free()
        self._gl = self._context = self._model = None

    def _noise(self, shape: tuple[int, ...]) -> NDArray[np.float32]:
        """A window on one long run of noise: fresh numbers would cost more than the rendering."""
        if self._grain is None:
            length = 6 * self.entry.width * self.entry.height
            self._grain = self._rng.standard_normal(length, np.float32)
        start = self._rng.integers(len(self._grain) // 2)
        return self._grain[start : start + math.prod(shape)].reshape(shape)

    def _render(self, pose: Array, depth: bool) -> _Buffers:
        self._prepare()
        entry, scene = self.entry, self._scene
        options = mujoco.MjvOption()
        options.geomgroup[:], options.sitegroup[:] = SEEN_GROUPS, 0
        view = mujoco.MjvCamera()
        view.type = mujoco.mjtCamera.mjCAMERA_USER
        half = NEAREST * math.tan(math.radians(entry.vertical_degrees) / 2)
        for eye in scene.camera:
            eye.pos, eye.forward, eye.up = pose[:3, 3], pose[:3, 2], -pose[:3, 1]
            eye.frustum_near, eye.frustum_far = NEAREST, FURTHEST
            eye.frustum_bottom, eye.frustum_top = -half, half
        everything = mujoco.mjtCatBit.mjCAT_ALL
        mujoco.mj_camlight(self._model, self._physics.data)
        mujoco.mjv_updateScene(
            self._model, self._physics.data, options, None, view, everything, scene
        )
        viewport = mujoco.MjrRect(0, 0, entry.width, entry.height)
        mujoco.mjr_render(viewport, scene, self._context)
        colour = np.empty((entry.height, entry.width, 3), np.uint8)
        buffer = np.empty((entry.height, entry.width), np.float32) if depth else None
        mujoco.mjr_readPixels(colour, buffer, viewport, self._context)
        return colour, buffer

    def _prepare(self) -> None:
        if self._gl is None:
            self._gl = _start_gl(self.entry.width, self.entry.height)
        self._gl.make_current()
        if self._model is self._physics.model:
            return
        if self._context is not None:
            self._context.free()
        model = self._model = self._physics.model
        model.vis.global_.offwidth, model.vis.global_.offheight = (
            self.entry.width,
            self.entry.height,
        )
        model.vis.quality.offsamples = model.vis.quality.shadowsize = 0
        model.vis.quality.numslices, model.vis.quality.numstacks = 20, 10
        model.vis.quality.numquads = 1
        self._context = mujoco.MjrContext(model, mujoco.mjtFontScale.mjFONTSCALE_50)
        mujoco.mjr_setBuffer(mujoco.mjtFramebuffer.mjFB_OFFSCREEN, self._context)
        self._scene = mujoco.MjvScene(model, maxgeom=model.ngeom + 100)
        for flag in (mujoco.mjtRndFlag.mjRND_SHADOW, mujoco.mjtRndFlag.mjRND_REFLECTION):
            self._scene.flags[flag] = False


def _start_gl(width: int, height: int) -> Any:
    backend = os.environ.get("MUJOCO_GL", "").strip().lower() or "osmesa"
    try:
        home = importlib.import_module("mujoco.osmesa") if backend == "osmesa" else mujoco
        context = home.GLContext(width, height)
        context.make_current()
    except Exception as error:  # each back end, and PyOpenGL beneath it, fails in its own way
        raise NoGraphics(
            f"the camera cannot render through {backend} ({type(error).__name__}: {error}); "
            "install OSMesa (`sudo apt install libosmesa6`), or set MUJOCO_GL to egl or glfw"
        ) from error
    return context
