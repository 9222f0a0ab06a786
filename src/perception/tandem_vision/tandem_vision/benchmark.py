"""`tandem bench actions.vision`."""

import math
import time
from collections.abc import Iterator

import cv2
import numpy as np

from tandem_core.figures import Figure
from tandem_core.workspace import Workspace
from tandem_vision.camera import Camera, Lens, View
from tandem_vision.sight import Sight
from tandem_vision.studio import Prop, Studio

FRAMES, RATE = 150, 30

_TABLE = Workspace(table_height=0.75, near=0.25, far=0.5, half_width=0.25)
_STILL = (
    Prop("block", (0.1, 0.65, 0.15), (0.45, 0.16, 0.7725), (0.045,) * 3, 0.4),
    Prop("cylinder", (0.95, 0.88, 0.08), (0.46, 0.0, 0.78), (0.045, 0.045, 0.06)),
    Prop("block", (0.08, 0.22, 0.88), (0.47, -0.16, 0.79), (0.095, 0.095, 0.08), -0.2),
    Prop("ball", (0.5, 0.12, 0.72), (0.27, -0.17, 0.78), (0.06,) * 3),
    Prop("ball", (0.85, 0.08, 0.08), (0.27, 0.17, 0.7675), (0.035,) * 3),
)


def vision() -> Iterator[Figure]:
    """Six things, one of them always on the move, so that no frame is skipped. In CPU time."""
    cv2.setNumThreads(1)
    camera = Camera.looking(Lens.of(640, 480, math.radians(65)), (0, 0, 1.2), (0.4, 0, 0.75))
    studio = Studio(camera, _TABLE.table_height, np.random.default_rng(0))
    for case, with_depth in (("colour only", False), ("with depth", True)):
        sight, costs, baseline, errors = Sight(_TABLE), [], 0.0, []
        for frame in range(FRAMES):
            at = (0.35, 0.1 * math.sin(2 * max(frame - 15, 0) / RATE), 0.7725)
            props = [*_STILL, Prop("ball", (0.85, 0.08, 0.08), at, (0.045,) * 3)]
            view = studio.view(frame / RATE, props, with_depth)
            start = time.process_time()
            scene = sight.see(view)
            costs.append(time.process_time() - start)
            _blobs(view)
            baseline += time.process_time() - start - costs[-1]
            if frame >= 15:
                seen = [thing.position for thing in scene]
                errors += [min((math.dist(p.centre, s) for s in seen), default=1) for p in props]
        yield Figure(
            f"Vision at 640x480, {case}",
            f"{FRAMES / sum(costs):.0f} frames/s; 95% of centres within "
            f"{1000 * np.quantile(errors, 0.95):.1f} mm",
            f"{FRAMES / baseline:.0f} frames/s for colour blobs alone",
            "30 frames/s on one core",
        )


def _blobs(view: View) -> None:
    """The usual OpenCV recipe, which gives neither identity nor shape nor position."""
    hsv = cv2.cvtColor(view.picture, cv2.COLOR_RGB2HSV)
    for hue in range(0, 180, 23):
        mask = cv2.inRange(hsv, np.array([hue, 130, 40]), np.array([hue + 22, 255, 255]))
        cv2.connectedComponentsWithStats(mask)
