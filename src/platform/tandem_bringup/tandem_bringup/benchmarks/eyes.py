"""Vision on the simulator's camera, for a rig."""

import math

import numpy as np

from tandem_core.profile import Profile
from tandem_sim.simulation import Reading, Simulation
from tandem_vision.camera import Camera, Lens, View
from tandem_vision.sight import Sight


class Eyes:
    def __init__(self, simulation: Simulation, profile: Profile) -> None:
        self._simulation = simulation
        self._sight = Sight(profile.workspace)
        self._period = 1 / simulation.cameras["camera"].entry.rate
        self._camera: Camera | None = None
        self._last = -math.inf

    def look(self) -> Reading | None:
        """What is in sight, if a picture is due."""
        if self._simulation.time - self._last < self._period - 1e-6:
            return None
        shot = self._simulation.picture()
        if self._camera is None or not np.allclose(self._camera.pose, shot.pose, 0, 1e-4):
            (fx, _, cx), (_, fy, cy), _ = shot.intrinsics.tolist()
            height, width, _ = shot.colour.shape
            self._camera = Camera(Lens(width, height, (fx, fy), (cx, cy)), shot.pose)
        self._last = shot.time
        return Reading(
            "vision", self._sight.see(View(shot.time, self._camera, shot.colour, shot.depth))
        )
