"""A table with a camera over it, drawn by the studio."""

import math
from dataclasses import replace

import cv2
import numpy as np
import pytest

from tandem_core.profile import load_profile
from tandem_vision.camera import Camera, Lens
from tandem_vision.sight import Sight
from tandem_vision.studio import Prop, Studio

COLOURS = {
    "red": (0.85, 0.08, 0.08),
    "orange": (1.0, 0.5, 0.03),
    "yellow": (0.95, 0.88, 0.08),
    "green": (0.1, 0.65, 0.15),
    "blue": (0.08, 0.22, 0.88),
    "purple": (0.5, 0.12, 0.72),
    "white": (0.97, 0.97, 0.97),
    "black": (0.05, 0.05, 0.05),
    "skin": (0.9, 0.62, 0.55),
    "shadow": (0.36, 0.29, 0.21),
    "salmon": (0.95, 0.55, 0.45),
}


class Table:
    """Films props at 10 Hz, and keeps every scene that vision made of them."""

    def __init__(self, with_depth=False, size=(480, 360)):
        self.workspace = load_profile("laptop").workspace
        self.level = self.workspace.table_height
        lens = Lens.of(*size, math.radians(62))
        self.camera = Camera.looking(lens, (0.0, 0.03, 1.17), (0.38, 0.0, self.level))
        self.studio = Studio(self.camera, self.level, np.random.default_rng(0))
        self.with_depth = with_depth
        self.sight = Sight(self.workspace)
        self.scenes = []
        self.time = 0.0

    def prop(self, shape, colour, x, y, size=0.045, up=0.0, yaw=0.0):
        if not isinstance(size, tuple):
            size = (size, size, size * (1.3 if shape in ("cylinder", "cup") else 1))
        return Prop(shape, COLOURS[colour], (x, y, self.level + up + size[2] / 2), size, yaw)

    def moved(self, prop, by, steps):
        shifts = np.linspace((0, 0, 0), by, steps + 1)[1:]
        return [replace(prop, centre=tuple(np.add(prop.centre, s).tolist())) for s in shifts]

    def view(self, *props):
        self.time += 0.1
        return self.studio.view(self.time, props, self.with_depth)

    def see(self, *props, frames=1):
        self.scenes += [self.sight.see(self.view(*props)) for _ in range(frames)]
        return self.scenes[-1]

    def at(self, prop, within=0.004):
        """The one thing that was last seen where a prop is."""
        (thing,) = (t for t in self.scenes[-1] if math.dist(t.position, prop.centre) < within)
        return thing

    def ids(self):
        return {name for scene in self.scenes for name in scene.ids}

    def film(self, path, frames):
        size = (self.camera.lens.width, self.camera.lens.height)
        video = cv2.VideoWriter(str(path), cv2.VideoWriter_fourcc(*"MJPG"), 10, size)
        for props in frames:
            video.write(self.view(*props).picture[..., ::-1])
        video.release()
        return path


@pytest.fixture(params=["plane", "depth"])
def table(request):
    return Table(with_depth=request.param == "depth")


@pytest.fixture
def plain():
    return Table()


@pytest.fixture
def deep():
    return Table(with_depth=True)
